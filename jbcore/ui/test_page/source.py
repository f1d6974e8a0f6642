"""The data under test, and the visitor's own among them."""

import hashlib
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from jbcore.data import ReadOptions, Table, read_table, read_text
from jbcore.examples import Example

_OWN = "_own_data"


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
        if isinstance(self.content, str):
            return read_text(self.content, options=options)
        return read_table(self.content, name=self.name, options=options)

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
    """Hold this visitor's data, in place of any before."""
    st.session_state[_OWN] = Source.of(name, content)


def forget_own() -> None:
    del st.session_state[_OWN]
