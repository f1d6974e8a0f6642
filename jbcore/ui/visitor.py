"""A browser tab as the owner of jobs and memory, and what happens when it has gone.

Streamlit keeps the session of a closed tab in case it reconnects, and frees it only when a later
visitor comes. Here a tab's job is stopped at once, and its data go in time or when room is needed.
"""

import asyncio
import gc
import logging
import threading
import time
import weakref
from functools import cache
from typing import cast

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from jbcore.jobs.pool import POOL

_KEY = "_visitor"
_GLANCE_SECONDS = 0.25
# Once Streamlit's own time to reconnect is over, it no longer finds a session to close it.
_SHARE_OF_TIME_TO_RECONNECT = 0.9
_CLOSING_SECONDS = 5


class Visitor:
    """It lives in its tab's session. `held` has the bytes of each part that it keeps there."""

    def __init__(self) -> None:
        context = get_script_run_ctx()
        self._server = runtime.get_instance() if runtime.exists() else None
        self._session_id = context.session_id if context else ""
        session = self._server.get_app_session(self._session_id) if self._server else None
        self._session = weakref.ref(session) if session else None
        self.held: dict[str, int] = {}
        self.last_seen = time.monotonic()

    @property
    def bytes_held(self) -> int:
        return sum(self.held.values())

    @property
    def connected(self) -> bool:
        return self._server is None or self._server.is_active_session(self._session_id)

    def close_session(self) -> None:
        """Free the session, unless its tab has come back. Only the server's own thread may."""
        server = self._server
        assert server is not None

        async def close() -> None:
            if self.connected:
                return
            self.held = {}
            server.close_session(self._session_id)
            # Streamlit's loop still refers to the last session that it served.
            if session := self._session and self._session():
                session._session_state = type(session.session_state)()

        loop = cast("asyncio.Future[None]", server.stopped).get_loop()
        asyncio.run_coroutine_threadsafe(close(), loop).result(_CLOSING_SECONDS)


_visitors: weakref.WeakSet[Visitor] = weakref.WeakSet()
_lock = threading.Lock()


def this_visitor() -> Visitor:
    if _KEY not in st.session_state:
        st.session_state[_KEY] = Visitor()
    visitor: Visitor = st.session_state[_KEY]
    with _lock:
        _visitors.add(visitor)
        _start_watching()
    return visitor


def all_visitors() -> list[Visitor]:
    with _lock:
        return list(_visitors)


def close_sessions(gone: list[Visitor]) -> None:
    """Give back the memory that these visitors hold. Their tabs can then no longer reconnect."""
    holders = [visitor for visitor in gone if visitor.bytes_held]
    for visitor in holders:
        try:
            visitor.close_session()
        except Exception as error:  # The server is stopping, or Streamlit has changed.
            logging.getLogger(__name__).warning("A closed tab was not freed: %r", error)
            visitor.held = {}
    if holders:
        gc.collect()  # A session is full of cycles.


@cache
def _start_watching() -> None:
    threading.Thread(target=_watch, name="jbcore visitors", daemon=True).start()


def _watch() -> None:
    while True:
        time.sleep(_GLANCE_SECONDS)
        _attend_to_the_gone()


def _attend_to_the_gone() -> None:
    now, overdue = time.monotonic(), []
    for visitor in all_visitors():
        if visitor.connected:
            visitor.last_seen = now
            continue
        POOL.stop_all_of(visitor)
        time_to_reconnect = st.get_option("server.disconnectedSessionTTL")
        if now - visitor.last_seen > _SHARE_OF_TIME_TO_RECONNECT * time_to_reconnect:
            overdue.append(visitor)
    close_sessions(overdue)
