"""Choose where the data come from: an upload, pasted text or an example."""

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from jbcore.examples import EXAMPLES
from jbcore.ui.test_page.source import Source, forget_own, keep_own, own_source
from jbcore.ui.text import plain
from jbcore.ui.uploads import take_upload

_ROUND = "_upload_round"
_BY_TITLE = {example.title: example for example in EXAMPLES.values()}
_EXAMPLE_SETTINGS = ("analysis", "column", "transform", "group_by", "regressors", "raw_regressors")


def choose_source() -> Source:
    upload, other = st.columns([5, 4], vertical_alignment="bottom")
    key = f"upload_{st.session_state.get(_ROUND, 0)}"
    upload.file_uploader(
        "Upload a file: CSV, text, Excel, ods, Parquet, Stata or SPSS",
        key=key,
        on_change=_use_upload,
        args=(key,),
        help="Your data stay in the server's memory, for this tab only. Nothing is stored.",
    )
    row = other.container(horizontal=True, vertical_alignment="bottom")
    with (
        row.popover("Paste numbers", icon=":material/content_paste:"),
        st.form("paste", border=False),
    ):
        st.text_area("A column, a row, or cells from a spreadsheet", key="pasted", height=180)
        st.form_submit_button("Test these numbers", type="primary", on_click=_use_pasted)

    if own := own_source():
        row.button("Back to the examples", icon=":material/close:", on_click=forget_own)
        st.markdown(f":material/description: Your data: **{plain(own.name)}**")
        return own
    title = row.selectbox(
        "Or try an example", _BY_TITLE, key="example", bind="query-params", on_change=_reset
    )
    example = _BY_TITLE[title]
    st.caption(example.about)
    return Source.of(title, example.csv(), example)


def _use_upload(key: str) -> None:
    # A click during the upload's redraw calls this again, when the file has been taken.
    if isinstance(file := st.session_state[key], UploadedFile):
        keep_own(file.name, take_upload(file))
        # A fresh, empty uploader, so that the next file replaces this one whatever its name.
        st.session_state[_ROUND] = st.session_state.get(_ROUND, 0) + 1


def _use_pasted() -> None:
    keep_own("Pasted data", st.session_state["pasted"])


def _reset() -> None:
    example = _BY_TITLE[st.session_state["example"]]
    defaults: tuple[object, ...] = "One column", example.column, "none", None, [], False
    st.session_state.update(dict(zip(_EXAMPLE_SETTINGS, defaults, strict=True)))
