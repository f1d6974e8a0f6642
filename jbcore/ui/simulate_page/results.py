"""Pieces of a run's results that both kinds have."""

from collections.abc import Callable

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from jbcore.figures.live import live_option
from jbcore.figures.numbers import figure_numbers
from jbcore.report.simulation.records import records, with_settings
from jbcore.report.simulation.reproduction import command_line, python_lines
from jbcore.simulation.plans import Outcome, plan_of
from jbcore.ui.charts import chart, download_csv


def run_chart(
    figure: go.Figure,
    name: str,
    outcome: Outcome,
    growing: bool,
    *,
    alt: str,
    sentence: str,
    numbers: Callable[[], pd.DataFrame] | None = None,
) -> None:
    """A figure that can follow a growing run, and whose CSV file carries the run's settings."""
    table = numbers or (lambda: with_settings(figure_numbers(figure), outcome))
    if not growing:
        chart(figure, name, alt=alt, sentence=sentence, numbers=table)
        return
    option = live_option(figure)
    st.echarts_chart(option, height=figure.layout.height, key=f"live_{name}", alt=alt)
    st.markdown(sentence)
    download_csv(name, table)


def show_takeaway(outcome: Outcome, name: str) -> None:
    plan = plan_of(outcome)
    st.markdown("**Reproduce this result**")
    st.code(command_line(plan), language=None, wrap_lines=True)
    # Not highlighted, since Streamlit's colours for code have too little contrast.
    st.code(python_lines(plan), language=None, wrap_lines=True)
    download_csv(name, lambda: records(outcome), "All results as CSV, with settings and seed")
