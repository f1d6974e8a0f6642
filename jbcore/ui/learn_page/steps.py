"""The lesson's steps: words and one control on the left, one picture on the right."""

import secrets
from collections.abc import Sequence

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from jbcore.core.formatting import level_text, signed
from jbcore.figures.lesson.adjustment import adjustment_figure
from jbcore.figures.lesson.bias import bias_figure
from jbcore.figures.lesson.false_alarms import false_alarms_figure
from jbcore.figures.lesson.not_proof import not_proof_figure
from jbcore.figures.lesson.one_point import one_point_figure
from jbcore.figures.lesson.uniformity import uniformity_figure
from jbcore.lesson import LEVEL, SMALL_SAMPLE, samples
from jbcore.lesson import adjustment as adjusting
from jbcore.lesson import not_proof as proving
from jbcore.lesson.bias import shapes
from jbcore.lesson.false_alarms import BATCHES, CHI2_CRITICAL, MOST_SAMPLES, draw
from jbcore.lesson.one_point import REACH, moved_sample
from jbcore.lesson.uniformity import p_value_shares
from jbcore.report.lesson import drawn_numbers, power_numbers, shape_numbers
from jbcore.ui.charts import chart
from jbcore.ui.navigation import link
from jbcore.ui.text_table import show_table

_DRAWN, _SEED = "learn_drawn", "learn_seed"
_SEEDS = 10**6


def _halves() -> Sequence[DeltaGenerator]:
    return st.columns([2, 3], gap="medium")


def _choose_size(sizes: Sequence[int] = samples.SIZES, key: str = "learn_n") -> int:
    size: int = st.select_slider("Sample size N", sizes, SMALL_SAMPLE, key=key, bind="query-params")
    return size if size in sizes else SMALL_SAMPLE


def one_point() -> None:
    words, picture = _halves()
    with words:
        st.markdown(
            "The Jarque-Bera test asks whether a sample could come from a normal distribution. It "
            "looks at two things. **Skewness** S is how lopsided the sample is. **Kurtosis** K is "
            "how heavy its tails are. The normal has S\xa0=\xa00 and raw K\xa0=\xa03, and the "
            "statistic **LM** adds up how far the sample is from both."
        )
        st.latex(r"\mathrm{LM} = N\left(\frac{S^2}{6} + \frac{(K-3)^2}{24}\right)")
        position = st.slider(
            f"Move one of the {SMALL_SAMPLE} points",
            -REACH,
            REACH,
            3.5,
            0.1,
            "%.1f",
            key="learn_point",
            bind="query-params",
        )
        sample = moved_sample(min(max(position, -REACH), REACH))
        with st.container(horizontal=True):
            st.metric("Skewness S", signed(sample.result.skewness))
            st.metric("Raw kurtosis K", signed(sample.result.kurtosis))
            st.metric("LM", signed(sample.result.lm))
        st.markdown(
            "The **p-value** is the share of normal samples with an LM at least this large. It "
            f"falls below {LEVEL} where LM passes the **critical value**."
        )
    with picture:
        chart(
            one_point_figure(sample),
            "one_point",
            alt="A sample as a row of dots, above LM as a curve against one dot's position",
            sentence=sample.sentence,
        )


def false_alarms() -> None:
    words, picture = _halves()
    with words:
        st.markdown(
            "In huge normal samples, LM follows the **χ²(2)** (chi-squared) distribution. So most "
            f"software takes its {level_text(LEVEL)} critical value from there, and rejects above "
            f"{CHI2_CRITICAL:.2f} whatever the sample size. Rejecting a sample that really is "
            "normal is a **false alarm**."
        )
        st.markdown(
            f"**First predict.** How often will it reject normal samples of {SMALL_SAMPLE}?"
        )
        guess = st.slider(
            "Your prediction",
            0.0,
            15.0,
            100 * LEVEL,
            0.5,
            "%.1f%%",
            key="learn_guess",
            bind="query-params",
            label_visibility="collapsed",
        )
        st.markdown("**Then draw.** Each sample adds one mark to the histogram.")
        buttons, tally, more = (st.container(horizontal=True) for _ in range(3))
        more.button("Start again", on_click=_start_again, icon=":material/refresh:")
        with more.popover("Seed and count"):
            seed = st.number_input("Seed", 0, _SEEDS, 1, key=_SEED, bind="query-params")
            count = st.number_input(
                "Samples drawn", 1, MOST_SAMPLES, key=_DRAWN, bind="query-params"
            )
        for batch in BATCHES:
            full = count >= MOST_SAMPLES
            buttons.button(
                f"Draw {batch:,}", on_click=_draw_more, args=(batch,), disabled=full, type="primary"
            )
        drawn = draw(min(max(count, 1), MOST_SAMPLES), max(seed, 0))
        tally.metric("Samples", f"{drawn.statistics.size:,}")
        tally.metric("False alarms", f"{drawn.alarms:,}")
        tally.metric("Rate", drawn.rate.text)
    with picture:
        chart(
            false_alarms_figure(drawn),
            "false_alarms",
            alt="Histogram of LM for the samples drawn so far, against the χ²(2) curve",
            sentence=drawn.sentence(guess / 100),
            numbers=lambda: drawn_numbers(drawn),
        )


def _draw_more(batch: int) -> None:
    st.session_state[_DRAWN] = min(st.session_state[_DRAWN] + batch, MOST_SAMPLES)


def _start_again() -> None:
    st.session_state[_DRAWN], st.session_state[_SEED] = 1, secrets.randbelow(_SEEDS)


def bias() -> None:
    words, picture = _halves()
    with words:
        st.markdown(
            "Each dot is one normal sample. χ²(2) assumes that the dots form an oval cloud around "
            "S\xa0=\xa00 and K\xa0=\xa03, and rejects those outside the ring. In small samples, "
            "three things go wrong with kurtosis:\n\n"
            "- It is **biased low**: a few values rarely reach far into the tails.\n"
            "- It is **skewed**: it can never be below 1, but one outlier sends it far up.\n"
            "- It is **tied to skewness**: that outlier makes the sample lopsided too, which bends "
            "the cloud into a U."
        )
        n = _choose_size()
        link("deviations", "How far off χ²(2) is at each N")
    with picture:
        cloud = shapes(n)
        chart(
            bias_figure(cloud),
            "skewness_and_kurtosis",
            alt="Normal samples by skewness and kurtosis, and the ring that χ²(2) draws",
            sentence=cloud.sentence,
            numbers=lambda: shape_numbers(cloud),
        )


def adjustment() -> None:
    words, picture = _halves()
    with words:
        st.markdown(
            "LM turns S and K into two scores, and adds their squares. χ²(2) is right if both "
            "follow the standard normal bell, independently. Urzúa's adjusted statistic, **ALM**, "
            "scores them by their exact **mean and variance** at this N. That shifts and stretches "
            "the curve, but cannot change its lopsided **shape**."
        )
        n = _choose_size()
        show_table(adjusting.comparison(n), "What χ²(2) assumes, and what LM and ALM have")
        link("lm_vs_alm", "Compare LM and ALM at every level")
    with picture:
        chart(
            adjustment_figure(n),
            "kurtosis_scores",
            alt="Densities of the kurtosis score of LM and of ALM, against the standard normal",
            sentence=adjusting.sentence(n),
        )


def uniformity() -> None:
    words, picture = _halves()
    with words:
        st.markdown(
            "The cure is to stop approximating. Simulate a great many normal samples of the same "
            "size as yours, and see what share have a larger LM. That is the **finite-sample "
            "p-value**, and jbcore looks it up in tables made this way.\n\n"
            "You can check any p-value. If the data are normal, it should fall below "
            f"{LEVEL} for {level_text(LEVEL)} of samples, and likewise at every other level. So "
            "its histogram should be flat, or **uniform**."
        )
        n = _choose_size()
        link("simulate", "Make such a table yourself", sim_view="Null distribution", sim_n=n)
    with picture:
        shares = p_value_shares(n)
        chart(
            uniformity_figure(shares),
            "p_values",
            alt="Histograms of finite-sample and χ²(2) p-values for the same normal samples",
            sentence=shares.sentence,
        )


def not_proof() -> None:
    words, picture = _halves()
    with words:
        st.markdown(
            "A correct p-value controls false alarms. It does not promise **power**: the chance "
            "of rejecting data that are not normal.\n\n"
            "The grey curve is the normal distribution. The uniform is nothing like it. "
            "The other is a gamma distribution with a skewness of just "
            f"{proving.TRIVIAL.moments.skewness:g}.\n\n"
            "In a small sample, not rejecting means only **no evidence against normality**. In a "
            "huge one, rejecting does not mean that the departure **matters**."
        )
        n = _choose_size(proving.SIZES, "learn_power_n")
        link("simulate", "Try other distributions", sim_view="Power")
    with picture:
        chart(
            not_proof_figure(n),
            "power",
            alt="A uniform and a nearly normal density, and how often each is rejected against N",
            sentence=proving.sentence(n),
            numbers=power_numbers,
        )
