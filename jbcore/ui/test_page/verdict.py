"""One tested sample: the verdict beside its picture, then the other figures and the numbers."""

from collections.abc import Iterable, Sequence

import streamlit as st

from jbcore.analysis import Verdict
from jbcore.inference.cautions import Caution
from jbcore.report import sentences, tables
from jbcore.report.consequences import consequences
from jbcore.report.departures import departure_sentence
from jbcore.report.illustration import Illustration
from jbcore.report.illustrations import illustrations
from jbcore.ui.charts import chart, side_by_side
from jbcore.ui.navigation import link
from jbcore.ui.test_page.bands import bands_are_ready
from jbcore.ui.test_page.next_steps import offer
from jbcore.ui.test_page.source import Source
from jbcore.ui.text import plain
from jbcore.ui.text_table import show_table

_MOST_CAUTIONS = 6


def show_verdict(verdict: Verdict, source: Source) -> None:
    """Draw everything about one sample."""
    finding = verdict.finding
    words, beside = st.columns([6, 5], gap="medium")
    with words:
        with st.container(border=True, key="verdict", gap="xsmall"):
            unsure = bool(verdict.doubt or verdict.contrary_opinion)
            show_headline(sentences.headline(verdict), verdict.rejected, unsure)
            st.markdown(plain(f"{sentences.explanation(verdict)} {departure_sentence(verdict)}"))
            if meaning := f"{finding.fit.lesson} {consequences(verdict)}".strip():
                st.markdown(plain(meaning))
            tested = f"Tested: {finding.description.text}."
            st.caption(plain(" ".join([tested, sentences.precision(verdict), *finding.remarks])))
            offer(verdict.own_steps, source, "next")
        show_cautions(verdict.cautions, source, "one")
        for remark in sentences.disagreements(verdict):
            st.info(plain(remark), icon=":material/compare_arrows:")
        st.markdown(_in_a_line(tables.sample_summary(finding.result).items()))
        show_about(source)
    pictures = illustrations(verdict)
    with beside:
        _show_picture(next(pictures), titled=False)
    if bands_are_ready([finding.result], verdict.level):
        others = list(pictures)
        for row in (others[:2], others[2:]) if len(others) > 3 else (others,):
            for picture in side_by_side(row):
                _show_picture(picture)
    _show_numbers(verdict)


def show_headline(text: str, rejected: bool, unsure: bool) -> None:
    icon = ":violet[:material/cancel:]" if rejected else ":green[:material/check_circle:]"
    if unsure:
        icon = ":orange[:material/warning:]"
    st.subheader(f"{icon} {plain(text)}", anchor=False)


def show_about(source: Source) -> None:
    if source.example:
        st.caption(f"About this example: {source.example.about}")


def show_cautions(cautions: Sequence[Caution], source: Source, place: str) -> None:
    """Draw each caution with its buttons. `place` tells them from others on the page."""
    for index, caution in enumerate(cautions[:_MOST_CAUTIONS]):
        st.warning(plain(caution.text), icon=":material/warning:")
        offer(caution.next_steps, source, f"{place}_{index}")
    if more := cautions[_MOST_CAUTIONS:]:
        st.caption(f"The HTML report lists {len(more):,} more.")


def _show_picture(picture: Illustration, *, titled: bool = True) -> None:
    if titled:
        st.markdown(f"**{picture.title}**")
    chart(picture.figure, picture.name, alt=picture.alt, sentence=plain(picture.sentence))


def _show_numbers(verdict: Verdict) -> None:
    ours, others = st.columns(2, gap="medium")
    with ours:
        show_table(tables.statistics_table(verdict), "LM and ALM side by side")
        link("lm_vs_alm", "LM or ALM: which should I use?")
    with others:
        show_table(tables.second_opinions_table(verdict), "Other tests of normality")
        st.caption(plain(sentences.second_opinion_sentence(verdict)))


def _in_a_line(numbers: Iterable[tuple[str, str]]) -> str:
    return " · ".join(f"{name} **{value}**".replace(" ", "&nbsp;") for name, value in numbers)
