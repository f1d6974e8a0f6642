"""A header that is one field short: is the first column unnamed, as R writes it, or the last?"""

import re

from jbcore.core.formatting import counted
from jbcore.data.guess.block import Block
from jbcore.data.guess.header_texts import could_be_row_names, names_in
from jbcore.data.messages import Log, Severity
from jbcore.data.rules import rule
from jbcore.data.values.cells import Cells
from jbcore.data.values.kinds import Kind
from jbcore.data.values.names import may_name_dates, names_key

_PROBE = 200
_TOP_BYTES = 1 << 20
_YEAR_DIGITS = 4
_ROW_NAMES = "the first column holds row names, as R writes them"
_LAST_UNNAMED = "the last column has no name"


def starts_with_row_names(body: Block, header: int, log: Log) -> bool:
    first_name = names_in(body, header)[0]
    possible = (
        bool(first_name) and could_be_row_names(body) and not _names_the_dates(body, first_name)
    )
    is_sure = _dates_are_second(body, first_name) or (possible and _is_quoted_as_by_r(body))
    seems_not = _first_name_fits_the_first_column(first_name) or _rows_end_in_one_mark(body)
    chosen = is_sure or (possible and not seems_not)
    ends_in_words = _opening(body, body.width - 1).main_kind == Kind.TEXT
    assumed, other = (_ROW_NAMES, _LAST_UNNAMED) if chosen else (_LAST_UNNAMED, _ROW_NAMES)
    if _decimal_commas_may_be_torn(body):
        doubt = "If a comma in the rows is a decimal mark, save the file with another separator."
    elif possible and not is_sure and (ends_in_words or seems_not):
        doubt = (
            f"Either {assumed}, as was assumed, or {other}; then each name belongs one column "
            f"further {'left' if chosen else 'right'}. Check the preview, or add the missing name."
        )
    elif not (possible or ends_in_words):
        doubt = f"It was assumed that {assumed}. Check the preview."
    else:
        log.note("header-short", f"The header is one field short: {assumed}.")
        return chosen
    text = f"The rows have one field more than the header's {counted(body.width - 1, 'name')}."
    log.add(Severity.MISREAD, "header-short-unsure", f"{text} {doubt}", body.grid.rows[[header]])
    return chosen


def _opening(body: Block, column: int) -> Cells:
    return body.grid.columns[column].take(body.rows[:_PROBE])


@rule
def _names_the_dates(body: Block, first_name: str) -> bool:
    """Under "Date" or "Year", dates are a column and no row names."""
    shapes = _opening(body, 0).shapes_of(Kind.NUMBER).values()
    return may_name_dates(first_name) and all(len(shape) >= _YEAR_DIGITS for shape in shapes)


@rule
def _dates_are_second(body: Block, first_name: str) -> bool:
    """If "Date" is the first name and the dates are the second field, the names are shifted."""
    are_second = body.kinds[1] == Kind.DATE and body.kinds[0] != Kind.DATE
    return may_name_dates(first_name) and bool(are_second)


@rule
def _is_quoted_as_by_r(body: Block) -> bool:
    """R puts a row's number in quotation marks, and no other number."""
    row = int(body.grid.rows[body.first])
    lines = body.grid.text[:_TOP_BYTES].split(b"\n", row)
    line = lines[row - 1] if row <= len(lines) else b""
    return bool(re.match(rb'"\d+"', line) and re.search(rb'[,;\t ]-?\d[^"]*(?:$|[,;\t ])', line))


@rule
def _first_name_fits_the_first_column(first_name: str) -> bool:
    """A name such as "id" belongs to the column that tells the rows apart."""
    return names_key(first_name)


@rule
def _rows_end_in_one_mark(body: Block) -> bool:
    """Instruments end each row with the same word, such as "ok", and give it no name."""
    last = _opening(body, body.width - 1)
    return last.main_kind == Kind.TEXT and len(last.texts.unique()) == 1 and not body.counts_rows()


@rule
def _decimal_commas_may_be_torn(body: Block) -> bool:
    """Between commas, two columns of numbers without any point may be one with decimal commas."""
    if body.grid.separator != ",":
        return False
    columns = [_opening(body, column).shapes_of(Kind.NUMBER) for column in range(1, body.width)]
    has_points = any("." in shape for shapes in columns for shape in shapes.values())
    return not has_points and sum(map(bool, columns)) > 1
