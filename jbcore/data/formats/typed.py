"""Read Parquet, Stata and SPSS files, whose columns have names and types of their own."""

import io
import re
import warnings
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa

from jbcore.data.limits import check_size, check_unpacked
from jbcore.data.options import DataError, Remarks
from jbcore.data.values.cells import Cells
from jbcore.data.values.column import Column

_STATA_PERIOD = re.compile(r"%-?t([wmqh])")
_PERIODS_A_YEAR = {"w": 52, "m": 12, "q": 4, "h": 2}


def read_parquet(data: bytes, remarks: Remarks) -> list[Column]:
    import pyarrow.parquet as pq

    remarks.notes.append("Read as a Parquet file.")
    try:
        file = pq.ParquetFile(pa.BufferReader(data))
        meta = file.metadata
        check_size(meta.num_rows, meta.num_columns)
        check_unpacked(sum(meta.row_group(i).total_byte_size for i in range(meta.num_row_groups)))
        table = file.read()
        names = ["" if name.startswith("__index_level_") else name for name in table.column_names]
        return [
            Column(name, _cells(array), nominal=_is_categorical(array.type))
            for name, array in zip(names, table.columns, strict=True)
        ]
    except (pa.ArrowException, OSError, UnicodeError):
        raise _damaged("Parquet") from None


def read_labelled(
    data: bytes, program: str, encoding: str | None, remarks: Remarks
) -> list[Column]:
    """Read a "Stata" or "SPSS" file, with its value labels and declared missing codes."""
    import pyreadstat

    # It would put a user's column name in the server's log. The new name shows what happened.
    warnings.filterwarnings("ignore", "column .* is duplicated")
    read: Any = pyreadstat.read_dta if program == "Stata" else pyreadstat.read_sav
    settings = {"encoding": encoding, "user_missing": True, "output_format": "dict"}
    try:
        _, meta = read(io.BytesIO(data), metadataonly=True, **settings)
        if None in meta.column_names:
            raise _damaged(program)
        check_size(meta.number_rows or 0, meta.number_columns)
        values, meta = read(io.BytesIO(data), **settings)
    except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError, UnicodeError, OverflowError):
        raise _damaged(program) from None
    remarks.notes.append(f"Read in the format of {program}, with the missing codes it declares.")
    return [_labelled_column(name, values[name], meta) for name in meta.column_names]


def _labelled_column(name: str, values: list[Any], meta: Any) -> Column:
    labels = meta.variable_value_labels.get(name, {})
    if period := _STATA_PERIOD.match(meta.original_variable_types.get(name) or ""):
        return Column(name, _cells(pa.array([_period(v, period[1]) for v in values], pa.string())))
    if tags := meta.missing_user_values.get(name):  # Stata's .a to .z arrive as letters.
        declared = np.array([value in tags for value in values], bool)
        numbers = _cells(pa.array([None if value in tags else value for value in values]))
        texts = [f".{v}" if v in tags else numbers.text(i) for i, v in enumerate(values)]
        cells = replace(numbers, texts=pa.array(texts, pa.string()))
    else:
        cells = _cells(pa.array(values, from_pandas=True))
        declared = np.zeros(len(cells), bool)
    for span in meta.missing_ranges.get(name, ()):
        if isinstance(span["lo"], str):
            declared |= cells.spelled([span["lo"]])
        elif cells.stored is not None:
            declared |= (cells.stored >= span["lo"]) & (cells.stored <= span["hi"])
    if cells.stored is None and labels:
        cells = _cells(pa.array([labels.get(value, value) for value in values], from_pandas=True))
    coded = {float(code): text for code, text in labels.items() if not isinstance(code, str)}
    present = (
        {value for value, gone in zip(values, declared, strict=True) if not gone}
        if labels
        else set()
    )
    labelled = [value in labels for value in present if value is not None and value == value]
    measure = meta.variable_measure.get(name)
    nominal = any(labelled) and (
        measure in ("nominal", "ordinal") or (measure != "scale" and all(labelled))
    )
    return Column(name, cells, declared_missing=declared, value_labels=coded, nominal=nominal)


def _is_categorical(kind: pa.DataType) -> bool:
    return bool(pa.types.is_dictionary(kind) or pa.types.is_boolean(kind))


def _period(count: object, letter: str) -> str | None:
    """Stata counts weeks, months, quarters and half-years from 1960."""
    if not isinstance(count, int | float) or not np.isfinite(count):
        return None
    years, part = divmod(int(count), _PERIODS_A_YEAR[letter])
    return f"{1960 + years}{letter}{part + 1}"


def _cells(array: pa.Array | pa.ChunkedArray) -> Cells:
    if isinstance(array, pa.ChunkedArray):
        array = array.combine_chunks()
    if pa.types.is_dictionary(array.type):
        array = array.dictionary_decode()
    if pa.types.is_integer(array.type) or pa.types.is_floating(array.type):
        numbers = array.cast(pa.float64(), safe=False).to_numpy(zero_copy_only=False)
        return Cells.of_numbers(numbers, array.cast(pa.string()))
    if pa.types.is_decimal(array.type):
        texts = array.cast(pa.string())
        return Cells.of_numbers(texts.cast(pa.float64()).to_numpy(zero_copy_only=False), texts)
    try:
        return Cells.of(array.cast(pa.string()), {})
    except (pa.ArrowNotImplementedError, pa.ArrowInvalid):  # Lists, records and raw bytes.
        return Cells.of(pa.repeat("(not a single value)", len(array)), {})


def _damaged(program: str) -> DataError:
    return DataError(
        f"The {program} file cannot be opened: it is damaged, cut off or in another encoding."
    )
