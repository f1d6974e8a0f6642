"""The data under test, and the visitor's own among them."""

import hashlib
import sys
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import streamlit as st

from jbcore.core.caching import computed_once
from jbcore.data import ReadOptions, Table
from jbcore.data.isolation import reading_refusal, reading_task
from jbcore.data.reader import read_upload
from jbcore.examples import Example
from jbcore.jobs.job import JobError
from jbcore.jobs.lanes import SMALL
from jbcore.ui.session import forget_remembered
from jbcore.ui.uploads import hold
from jbcore.ui.visitor import this_visitor
from jbcore.ui.waiting import forget_job, job_names, job_result

_OWN = "_own_data"
_TABLE = "table"

_example_table = computed_once(Example.table)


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

    @property
    def is_file(self) -> bool:
        """Whether the visitor has these data as a file of this name."""
        return not self.example and isinstance(self.content, bytes)

    def read(self, options: ReadOptions) -> Table | None:
        """The table, read once for each choice of options; or None, after showing the progress."""
        if self.example:
            forget_job(_TABLE)
            return _example_table(self.example)
        task = reading_task(
            partial(read_upload, self.content, self.name, options), len(self.content)
        )
        try:
            return job_result(_TABLE, (self, options), task, SMALL, "Reading the data")
        except JobError as error:
            raise reading_refusal(error, task) from None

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
    hold(this_visitor(), **dict.fromkeys(job_names(), 0), file=sys.getsizeof(content))
    _forget_results()
    st.session_state[_OWN] = Source.of(name, content)


def forget_own() -> None:
    st.session_state.pop(_OWN, None)
    _forget_results()
    hold(this_visitor(), file=0)


def _forget_results() -> None:
    for name in job_names():
        forget_job(name)
    forget_remembered()
