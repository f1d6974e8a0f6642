"""The command that gives the page's result, for each kind of shell."""

import streamlit as st

from jbcore.analysis import Request
from jbcore.core.console import harmless
from jbcore.report.command import command_words
from jbcore.report.shells import commands_by_shell
from jbcore.ui.test_page.controls import Choices
from jbcore.ui.test_page.reading import read_options
from jbcore.ui.test_page.source import Source


def show_command(source: Source, choices: Choices, apa: bool = False) -> None:
    """Draw the command once if the shells agree on it, and else in a tab for each."""
    file = source.name if source.is_file else "data.csv"
    settings = read_options(source), Request(**choices.fields), choices.level, choices.method
    words = command_words(file, *settings)
    if apa:
        words.append("--apa")
    commands = commands_by_shell([harmless(word) for word in words])
    if len(different := set(commands.values())) == 1:
        st.caption("For bash, zsh or PowerShell:")
        st.code(different.pop(), language=None, wrap_lines=True)
        return
    for tab, command in zip(st.tabs(list(commands)), commands.values(), strict=True):
        tab.code(command, language=None, wrap_lines=True)
