"""A browser tab without the browser. It speaks Streamlit's own protocol to a real server."""

import json
import time
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from urllib.parse import parse_qs

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.sync.client import ClientConnection, connect

_PATIENCE_SECONDS = 60
_FINISHED = ForwardMsg.FINISHED_SUCCESSFULLY, ForwardMsg.FINISHED_FRAGMENT_RUN_SUCCESSFULLY


class Tab:
    """`shown` holds (kind, message) for each element on the page.

    `seconds` has the time of each redraw that the visitor caused, and `addresses` its page.
    """

    def __init__(self, url: str, socket: ClientConnection) -> None:
        self.shown: list[tuple[str, Any]] = []
        self.seconds: list[float] = []
        self.addresses: list[str] = []
        self.refresh: Any = None  # What the page has asked to have redrawn on a timer.
        self._last_start = 0.0
        self._url, self._socket = url, socket
        self._page = self._script = self._query = self._session = ""
        self._states: dict[str, WidgetState] = {}

    def open(self, page: str, query: str = "") -> None:
        self._page, self._script, self._query, self._states = page, "", query, {}
        self.redraw()

    def set(self, widget: Any, **value: Any) -> None:
        self._states[widget.id] = WidgetState(id=widget.id, **value)
        self.redraw()
        if any(field.endswith("trigger_value") for field in value):
            self._states.pop(widget.id, None)

    def report(self, picture: Any, setting: str) -> None:
        """As a lesson's picture does when the hand lets go."""
        events = WidgetState(id=f"$$STREAMLIT_INTERNAL_KEY_{picture.id}__events")
        self.set(events, json_trigger_value=json.dumps([{"event": "setting", "value": setting}]))
        if setting not in parse_qs(self._query).get(picture.id.rpartition("live_")[2], []):
            raise RuntimeError(f"/{self._page}?{self._query} did not take {setting}.")

    def follow_timer(self) -> None:
        time.sleep(max(self._last_start + self.refresh.interval - time.perf_counter(), 0))
        self.redraw(fragment_id=self.refresh.fragment_id, is_auto_rerun=True)

    def watch(self, seconds: float) -> None:
        """Leave the controls alone for so long, while the page's timer runs."""
        end = time.perf_counter() + seconds
        while self.refresh and time.perf_counter() < end:
            self.follow_timer()
        time.sleep(max(end - time.perf_counter(), 0))

    def all(self, kind: str) -> list[Any]:
        return [element for its_kind, element in self.shown if its_kind == kind]

    def upload(self, name: str, content: bytes) -> None:
        request = {"request_id": "1", "file_names": [name], "session_id": self._session}
        self._socket.send(BackMsg(file_urls_request=request).SerializeToString())
        while not (message := self._receive()).HasField("file_urls_response"):
            pass
        urls = message.file_urls_response.file_urls[0]
        self._put(urls.upload_url, name, content)
        info = {"name": name, "size": len(content), "file_id": urls.file_id, "file_urls": urls}
        uploader = self.all("file_uploader")[0]
        self.set(uploader, file_uploader_state_value={"uploaded_file_info": [info]})

    def redraw(self, **timer: Any) -> None:
        state = {
            "page_name": self._page,
            "page_script_hash": self._script,
            "query_string": self._query,
            "widget_states": {"widgets": self._states.values()},
        }
        self._last_start = time.perf_counter()
        self._socket.send(BackMsg(rerun_script=state | timer).SerializeToString())
        while True:
            message = self._receive()
            if message.HasField("script_finished") and message.script_finished in _FINISHED:
                break
            self._take(message)
        if not timer:
            self.seconds.append(time.perf_counter() - self._last_start)
            self.addresses.append(f"/{self._page}?{self._query}")
        if self.all("exception") or not self.all("heading"):
            raise RuntimeError(f"/{self._page}?{self._query} failed.")
        # Forget the widgets that have gone, and those whose value the server has overruled.
        kept = {getattr(e, "id", "") for _, e in self.shown if not getattr(e, "set_value", False)}
        self._states = {key: state for key, state in self._states.items() if key in kept}

    def _put(self, path: str, name: str, content: bytes) -> None:
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        cookie = direct.open(f"{self._url}/_stcore/health").headers["Set-Cookie"].split(";")[0]
        part = f'--part\r\nContent-Disposition: form-data; name="file"; filename="{name}"\r\n\r\n'
        headers = {
            "Cookie": cookie,
            "X-Xsrftoken": cookie.partition("=")[2],
            "Content-Type": "multipart/form-data; boundary=part",
        }
        body = part.encode() + content + b"\r\n--part--\r\n"
        direct.open(urllib.request.Request(self._url + path, body, headers, method="PUT")).close()

    def _receive(self) -> ForwardMsg:
        return ForwardMsg.FromString(self._socket.recv(_PATIENCE_SECONDS, decode=False))

    def _take(self, message: ForwardMsg) -> None:
        kind = message.WhichOneof("type")
        content = getattr(message, kind)
        if kind == "new_session":
            self._session = content.initialize.session_id
            if not message.metadata.run.fragment_ids:
                self.shown, self.refresh = [], None
        elif kind == "navigation":
            self._script = content.page_script_hash
        elif kind == "page_info_changed":
            self._query = content.query_string
        elif kind == "auto_rerun":
            self.refresh = content
        elif kind == "delta" and content.WhichOneof("type") in ("new_element", "add_block"):
            holder = getattr(content, content.WhichOneof("type"))
            if element_kind := holder.WhichOneof("type"):
                self.shown.append((element_kind, getattr(holder, element_kind)))


@contextmanager
def new_tab(url: str) -> Iterator[Tab]:
    address = url.replace("http", "ws") + "/_stcore/stream"
    with connect(address, max_size=None, proxy=None) as socket:
        yield Tab(url, socket)
