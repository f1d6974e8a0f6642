"""Run the chosen analysis, within what a shared server can give one visitor."""

import time

import streamlit as st

from jbcore.analysis import Comparison, Request, analyse
from jbcore.data import Table
from jbcore.inference.cautions import NextStep
from jbcore.inference.request import can_combine
from jbcore.inference.roles import rows_hint
from jbcore.report.remarks import failures
from jbcore.ui.session import remembered
from jbcore.ui.test_page.controls import Choices
from jbcore.ui.test_page.next_steps import offer
from jbcore.ui.test_page.source import Source
from jbcore.ui.test_page.takeaway import command_for
from jbcore.ui.text import bullets, plain

_MOST_REGRESSION_CELLS = 5_000_000  # Rows × (regressors + 10): a few seconds.
_PATIENCE_SECONDS = 30


class _TooLong(Exception):
    """The analysis belongs on the command line."""


def answer(source: Source, table: Table, choices: Choices) -> Comparison | None:
    """The findings; or None, after showing what is missing or wrong."""
    if choices.missing:
        st.info(choices.missing)
        return None
    try:
        request = Request(**choices.fields)
        with st.spinner("Testing…"):
            found = remembered("answer", (table, request), lambda: _analyse(table, request))
    except _TooLong:
        st.info("This is too much to compute here. Run it on the command line:")
        st.code(command_for(source, choices), language=None, wrap_lines=True)
        return None
    except ValueError as error:
        st.error(plain(str(error)), title="This cannot be tested")
        return None
    hint = "" if request.by_row else rows_hint(table)
    if hint and not found.findings:
        st.info(plain(hint))
    elif not found.findings:
        alone = len(found.untestable) == 1
        problems = [found.untestable[0].problem] if alone else failures(found)
        st.error(bullets(problems), title="This cannot be tested")
    if hint and can_combine(choices.fields, by_row=True):
        by_row = request.changed(by_row=True, columns=None)
        offer([NextStep("Test each row", by_row)], source, "rows")
    return found if found.findings else None


def _analyse(table: Table, request: Request) -> Comparison:
    slopes = len(request.regressors)
    if slopes and table.n_rows * (slopes + 10) > _MOST_REGRESSION_CELLS:
        raise _TooLong
    deadline = time.monotonic() + _PATIENCE_SECONDS

    def progress(_: int) -> None:
        if time.monotonic() > deadline:
            raise _TooLong

    return analyse(table, request, progress=progress)
