"""Keep uploads in memory only, for no longer than they are used, and within one total.

Two of these jobs reach into Streamlit's and Starlette's internals. If a later version moves them,
the app still runs, and the log says what could not be done.
"""

import gc
import logging
import threading
import weakref
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

import streamlit as st

from jbcore.data import DataError
from jbcore.data.limits import in_megabytes, megabytes_set

if TYPE_CHECKING:
    from streamlit.runtime.uploaded_file_manager import UploadedFile

TOTAL_VARIABLE = "JBCORE_UPLOADS_MB"
_DEFAULT_TOTAL = 2048
_SHARE = "_upload_share"


class ServerFullError(DataError):
    """There is no room at the moment."""


@dataclass(eq=False)
class _Share:
    """The bytes that one visitor holds. It lives in their session, and ends with it."""

    file: int = 0
    table: int = 0


_shares: weakref.WeakSet[_Share] = weakref.WeakSet()
_lock = threading.Lock()


def hold(*, file: int | None = None, table: int = 0) -> None:
    """Count this visitor's file and its table, in bytes, in place of those before; or refuse."""
    own = st.session_state.setdefault(_SHARE, _Share())
    file = own.file if file is None else file
    with _lock:
        if file + table > own.file + own.table:
            _check_room(own, file + table)
        own.file, own.table = file, table
        _shares.add(own)


def _check_room(own: _Share, size: int) -> None:
    total = megabytes_set(TOTAL_VARIABLE, _DEFAULT_TOTAL)
    if size > total:
        raise DataError(
            f"Sorry, these data need {in_megabytes(size)} of memory, and this server's limit for "
            f"all uploads is {in_megabytes(total)}. Please upload only the columns you need."
        )

    def fits() -> bool:
        return size + sum(s.file + s.table for s in _shares if s is not own) <= total

    if not fits():
        gc.collect()  # Sessions that have ended may still wait for the collector.
    if not fits():
        raise ServerFullError(
            f"Sorry, the server is full: its limit for all uploads is {in_megabytes(total)}. "
            "Please try a smaller file, or reload the page in a few minutes."
        )


def keep_uploads_off_disk() -> None:
    """Streamlit's web server would pass any upload above 1 MB through a temporary file."""
    try:
        from starlette.formparsers import MultiPartParser

        if MultiPartParser.spool_max_size:
            MultiPartParser.spool_max_size = 0  # No limit; Streamlit enforces its own.
    except (ImportError, AttributeError):
        _log_once("Starlette has changed: uploads above 1 MB may pass through a temporary file.")


def take_upload(file: "UploadedFile") -> bytes:
    """The file's bytes. Streamlit would otherwise hold every upload until the tab closes."""
    try:
        from streamlit.runtime.scriptrunner import get_script_run_ctx

        if context := get_script_run_ctx():
            context.uploaded_file_mgr.remove_file(context.session_id, file.file_id)  # type: ignore[attr-defined]
    except (ImportError, AttributeError, TypeError):
        _log_once("Streamlit has changed: every upload stays in memory until its tab closes.")
    return file.getvalue()


@cache
def _log_once(message: str) -> None:
    logging.getLogger(__name__).warning(message)
