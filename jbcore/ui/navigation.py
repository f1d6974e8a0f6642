"""The list of pages, the menu, and links between pages."""

from importlib.resources import files

import streamlit as st

from jbcore import TableError
from jbcore.core.storage import APP_ROOT
from jbcore.figures.download import DOWNLOAD_SCRIPT
from jbcore.ui.text import plain
from jbcore.ui.uploads import keep_uploads_off_disk

_ROUTED = "_routed"
_HISTORY_SCRIPT = (files(__package__) / "history.js").read_text("utf-8")
# Drawn here, and pages have no icons: the browser would fetch a named one from another host.
_ICON = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32">'
    '<path d="M1 27C10 27 10 4 16 4S22 27 31 27Z" fill="#2B87D8"/></svg>'
)


# Each key names a script in pages/ and is that page's URL. The app opens on the first.
PAGES = {
    "test": "Test",
    "surface": "Surface",
    "deviations": "Deviations",
    "critical_values": "Critical values",
    "lm_vs_alm": "LM vs ALM",
    "simulate": "Simulate",
    "learn": "Learn",
}


def _page(name: str) -> st.Page:
    script = APP_ROOT / "pages" / f"{name}.py"
    return st.Page(script, title=PAGES[name], default=name == next(iter(PAGES)))


def _menu() -> st.Page:
    st.session_state[_ROUTED] = True
    return st.navigation([_page(name) for name in PAGES], position="top")


def run_app() -> None:
    keep_uploads_off_disk()
    page = _menu()
    st.set_page_config(page_title=f"{page.title} · jbcore", page_icon=_ICON, layout="wide")
    try:
        page.run()
    except TableError as error:
        st.error(plain(str(error)), title="The p-value tables cannot be read")
    st.html(f"<script>{_HISTORY_SCRIPT}{DOWNLOAD_SCRIPT}</script>", unsafe_allow_javascript=True)


def open_page(heading: str, introduction: str = "") -> None:
    """Every page calls this first."""
    if _ROUTED not in st.session_state:
        # Until a server has built its menu once, Streamlit runs a linked page without app.py.
        _menu()
        st.rerun()
    st.title(heading, anchor=False)
    if introduction:
        st.markdown(introduction)


def link(name: str, label: str, **settings: object) -> None:
    """A link to another page, with some of its URL parameters set."""
    parameters = {key: str(value) for key, value in settings.items()}
    st.page_link(_page(name), label=label, icon=":material/arrow_forward:", query_params=parameters)
