"""The settings with which a visitor corrects the reader. Each shows the guess at first."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import streamlit as st

from jbcore.data import ReadOptions
from jbcore.data.guess.code_pages import PAGES
from jbcore.data.options import DECIMAL_NAMES, SEPARATOR_NAMES
from jbcore.ui.test_page.source import Source

_ENCODINGS = ("UTF-8", "UTF-16", *PAGES)
_ROW_SETTINGS = ("header_row", "rows")
_LISTS = ("missing", "replace")  # Typed with semicolons between their items.
_GUESS = "guess"
_NARROW, _WIDE = 150, 230  # Pixels.


@dataclass(frozen=True)
class Corrections:
    """What the visitor has changed, for one table of one sheet."""

    source: Source
    sheet: str | None
    table: int

    def _changes(self, name: str) -> dict[str, Any]:
        """Where a setting is kept. Row numbers hold for one table of one version of the file."""
        is_row = name in _ROW_SETTINGS
        scope = f"{self.source.digest}_{self.sheet}_{self.table}" if is_row else "file"
        changes: dict[str, Any] = st.session_state.setdefault(
            self.source.private_key(f"corrections_{scope}"), {}
        )
        return changes

    @property
    def changed(self) -> dict[str, Any]:
        return self._changes("encoding") | self._changes("rows")

    def options(self) -> ReadOptions:
        """Raises `DataError` for a setting that makes no sense."""
        given = self.changed
        for name in _LISTS:
            given[name] = tuple(filter(str.strip, given.get(name, "").split(";")))
        return ReadOptions(**given, sheet=self.sheet, table=self.table)

    def show(self, guess: ReadOptions, settings: Sequence[str]) -> None:
        """Offer those of the format's `settings` that apply, and those that apply to any."""
        offered = {*settings, *self.changed}
        choices = {
            "encoding": ("Encoding", _ENCODINGS, guess.encoding),
            "separator": ("Separator", SEPARATOR_NAMES.values(), _name(guess.separator)),
            "decimal": (
                "Decimal mark",
                DECIMAL_NAMES.values(),
                DECIMAL_NAMES.get(guess.decimal or ""),
            ),
        }
        with st.container(horizontal=True, vertical_alignment="bottom"):
            for name, (label, usual, guessed) in choices.items():
                if name in offered:
                    self._select(name, label, list(usual), guessed)
            if "header_row" in offered:
                st.number_input(
                    "Header row",
                    min_value=0,
                    value=None,
                    placeholder=_GUESS,
                    help="The row that holds the column names; 0 if there is none.",
                    width=_NARROW,
                    **self._bound("header_row", guess.header_row, guess),
                )
            self._show_texts(guess)
            if self.changed:
                st.button("Guess again", icon=":material/undo:", on_click=self._forget)

    def _select(self, name: str, label: str, choices: list[str], guessed: str | None) -> None:
        current = self.changed.get(name, guessed)
        st.selectbox(
            label,
            choices if current is None or current in choices else [*choices, current],
            index=None,
            placeholder=_GUESS,
            accept_new_options=name != "decimal",
            width=_NARROW,
            **self._bound(name, guessed),
        )

    def _show_texts(self, guess: ReadOptions) -> None:
        st.text_input(
            "Data rows",
            placeholder=_GUESS,
            help="The first and the last, as in 5:40, 5: or 2:9,11:20. All of them are data, "
            "even one called Total.",
            width=_NARROW,
            **self._bound("rows", guess.rows or ""),
        )
        st.text_input(
            "Missing codes",
            placeholder="such as -999; n.d.",
            help="Further values that mean missing, with semicolons between them.",
            width=_WIDE,
            **self._bound("missing", ""),
        )
        st.text_input(
            "Replace",
            placeholder="such as -=0; often=3",
            help="Read whole cells as others: OLD=NEW, with semicolons between them.",
            width=_WIDE,
            **self._bound("replace", ""),
        )

    def _bound(
        self, name: str, guessed: object, guess: ReadOptions | None = None
    ) -> dict[str, Any]:
        """Widget arguments that show the visitor's value or else the guess, and keep a change."""
        key = self.source.private_key(name)
        st.session_state[key] = self.changed.get(name, guessed)
        return {"key": key, "on_change": self._keep, "args": (name, key, guess)}

    def _keep(self, name: str, key: str, guess: ReadOptions | None) -> None:
        value, changes = st.session_state[key], self._changes(name)
        if value in (None, ""):
            changes.pop(name, None)
            return
        changes[name] = value
        if guess and guess.rows and self.table > 1:
            # A header row alone is the first table's, so a later table is held by its rows.
            changes.setdefault("rows", guess.rows)

    def _forget(self) -> None:
        self._changes("encoding").clear()
        self._changes("rows").clear()


def _name(separator: str | None) -> str | None:
    return SEPARATOR_NAMES.get(separator, separator) if separator else None
