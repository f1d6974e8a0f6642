"""The data under test, and the visitor's own among them."""

import hashlib
import sys
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from jbcore.data import DataError, ReadOptions, Table, read_table
from jbcore.data.reader import read_upload
from jbcore.examples import Example
from jbcore.ui.uploads import ServerFullError, hold

_OWN = "_own_data"
_TABLE = "_table"


@dataclass(frozen=True)
class Source:
    """Two sources are equal if their names and contents are."""

    name: str
    digest: str
    content: bytes | str = field(compare=False, repr=False)
    example: Example | None = None

    @classmethod
    def of(cls, name: str, content: bytes | str, example: Example | None = None) -> "Source":
        data = content.encode(errors="replace") if isinstance(content, str) else content
        return cls(name, hashlib.sha256(data).hexdigest(), content, example)

    def read(self, options: ReadOptions) -> Table:
        """The table, read once for each choice of options. A refusal is remembered too."""
        if st.session_state.get(_TABLE, (None,))[0] != (self.name, self.digest, options):
            st.session_state.pop(_TABLE, None)  # Free the old one first.
            try:
                outcome: Table | str = self._read(options)
            except ServerFullError:
                raise
            except DataError as error:
                outcome = str(error)
            st.session_state[_TABLE] = (self.name, self.digest, options), outcome
        kept: Table | str = st.session_state[_TABLE][1]
        if isinstance(kept, str):
            raise DataError(kept)
        return kept

    def _read(self, options: ReadOptions) -> Table:
        if self.example:
            return read_table(self.content, name=self.name, options=options)
        hold(table=0)
        received = 0

        def admit(size: int) -> None:
            nonlocal received
            hold(table=(received := size))

        try:
            table = read_upload(self.content, self.name, options, admit)
            hold(table=max(received, table.footprint))
        except BaseException:
            hold(table=0)
            raise
        return table

    def setting(self, key: str) -> dict[str, Any]:
        """Widget arguments: an example's settings go in the URL, and those of own data never do."""
        if self.example:
            return {"key": key, "bind": "query-params"}
        return {"key": self.private_key(key), "persist_state": "session"}

    def private_key(self, key: str) -> str:
        """Settings belong to a file name, so a corrected file keeps them and another does not."""
        owner = self.digest if isinstance(self.content, str) else self.name
        return f"own_{key}_{hashlib.sha256(owner.encode(errors='replace')).hexdigest()[:12]}"


def own_source() -> Source | None:
    source: Source | None = st.session_state.get(_OWN)
    return source


def keep_own(name: str, content: bytes | str) -> None:
    """Hold this visitor's data, in place of any before. Raises `DataError` if there is no room."""
    hold(file=sys.getsizeof(content))
    st.session_state.pop(_TABLE, None)
    st.session_state[_OWN] = Source.of(name, content)


def forget_own() -> None:
    for key in (_OWN, _TABLE):
        st.session_state.pop(key, None)
    hold(file=0)
