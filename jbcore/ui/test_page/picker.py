"""Choose where the data come from: an upload, pasted text or an example."""

import streamlit as st

from jbcore.data import DataError
from jbcore.examples import EXAMPLES
from jbcore.ui.test_page.settings import start_afresh
from jbcore.ui.test_page.source import Source, forget_own, keep_own, own_source
from jbcore.ui.text import plain
from jbcore.ui.uploads import take_upload

_ROUND = "_upload_round"
_BY_TITLE = {example.title: example for example in EXAMPLES.values()}
_REFUSAL = "_refusal"


def choose_source() -> Source:
    row = st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall")
    key = f"upload_{st.session_state.get(_ROUND, 0)}"
    row.file_uploader(
        "Upload a CSV, Excel or other data file",
        key=key,
        on_change=_use_upload,
        args=(key,),
        width=520,
        help="Text, Excel, ods, JSON, a web page, Parquet, Feather, R, gretl, Stata, SPSS, SAS, "
        "NumPy or MATLAB, also in an archive. Your data stay in the server's memory, for this tab "
        "only. Nothing is stored.",
    )
    with (
        row.popover("Paste numbers", icon=":material/content_paste:"),
        st.form("paste", border=False),
    ):
        st.text_area("A column, a row, or cells from a spreadsheet", key="pasted", height=180)
        st.form_submit_button("Test these numbers", type="primary", on_click=_use_pasted)
    if refusal := st.session_state.pop(_REFUSAL, None):
        st.error(plain(refusal), title="These data cannot be taken")

    if own := own_source():
        row.button("Back to the examples", icon=":material/close:", on_click=forget_own)
        row.markdown(f":material/description: Your data: **{plain(own.name)}**")
        return own
    title = row.selectbox(
        "Or try an example",
        _BY_TITLE,
        key="example",
        bind="query-params",
        on_change=lambda: start_afresh(_BY_TITLE[st.session_state["example"]]),
        width=185,
    )
    example = _BY_TITLE[title]
    return Source.of(title, example.csv(), example)


def _keep(name: str, content: bytes | str) -> None:
    try:
        keep_own(name, content)
    except DataError as error:
        st.session_state[_REFUSAL] = str(error)


def _use_upload(key: str) -> None:
    # A click during the upload's redraw calls this again, when the file has been taken.
    if hasattr(file := st.session_state[key], "getvalue"):
        _keep(file.name, take_upload(file))
        # A fresh, empty uploader, so that the next file replaces this one whatever its name.
        st.session_state[_ROUND] = st.session_state.get(_ROUND, 0) + 1


def _use_pasted() -> None:
    _keep("Pasted data", st.session_state["pasted"])
