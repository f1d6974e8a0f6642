"""Show the file itself, with what was made of each row and column."""

import pandas as pd
import streamlit as st

from jbcore.core.formatting import counted
from jbcore.data import Description
from jbcore.data.excerpt import Excerpt, Use

_ROW, _USE = "Row", "Read as"
_ELLIPSIS = "⋮"
# Grey and translucent, so that they suit the light theme and the dark.
_STYLES = {
    Use.HEADER: "font-weight: bold; background-color: rgba(0, 114, 178, 0.18)",
    Use.DATA: "",
    Use.SKIPPED: "color: #8a8a8a; background-color: rgba(128, 128, 128, 0.12)",
}
_ROW_HEIGHT, _USE_WIDTH = 26, 105  # Pixels.


def show_preview(excerpt: Excerpt, description: Description | None) -> None:
    """Both ends of the file. Without a description, no table was found and no row is judged."""
    n_shown = len(excerpt.rows[0].cells)
    records, styles = [], []
    for row in excerpt.rows:
        if row.n_hidden_before:
            records.append([_ELLIPSIS, f"{row.n_hidden_before:,} more", *[""] * n_shown])
            styles.append("")
        records.append([str(row.number or ""), row.use.value if description else "", *row.cells])
        styles.append(_STYLES[row.use] if description else "")
    frame = pd.DataFrame(records, columns=[_ROW, _USE, *_headings(n_shown, description)])
    st.dataframe(
        frame.style.apply(lambda _: styles),
        height="content",
        row_height=_ROW_HEIGHT,
        hide_index=True,
        column_config={
            _ROW: st.column_config.Column(pinned=True),
            _USE: st.column_config.Column(width=_USE_WIDTH),
        },
        alt="Both ends of the file, with each row marked as header, data or skipped",
    )
    if n_shown < excerpt.n_columns:
        st.caption(f"The first {n_shown} of {counted(excerpt.n_columns, 'column')}.")


def _headings(n_columns: int, description: Description | None) -> list[str]:
    """Each column's number, and its role if it was read."""
    described = description.columns if description else ()
    roles = {column.position: f": {column.role.value}" for column in described}
    return [f"{position + 1}{roles.get(position, '')}" for position in range(n_columns)]
