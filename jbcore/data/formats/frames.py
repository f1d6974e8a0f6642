"""Take the columns of a DataFrame, a Series or an array as they are."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from jbcore.data.formats.typed import period_column, typed_column
from jbcore.data.limits import check_rows, check_size
from jbcore.data.options import DataError
from jbcore.data.values.cells import NOT_SINGLE, Cells
from jbcore.data.values.column import Column
from jbcore.data.values.dates import FIRST_YEAR, LAST_YEAR


def frame_columns(source: Any) -> list[Column]:
    """A frame's columns, after the levels of its index unless those only number the rows."""
    frame = _frame(source)
    check_rows(len(frame))
    check_size(*frame.shape)
    levels = [frame.index.get_level_values(level) for level in range(frame.index.nlevels)]
    index = [
        replace(_column(level.name, level.to_series()), is_index=True)
        for level in levels
        if level.name is not None or len(levels) > 1 or not _numbers_rows(level)
    ]
    return [*index, *(_column(name, frame.iloc[:, j]) for j, name in enumerate(frame.columns))]


def _numbers_rows(index: "pd.Index[Any]") -> bool:
    """Whether an index only numbers the rows. Years date them."""
    if not pd.api.types.is_integer_dtype(index.dtype):
        return False
    return not (len(index) and index.min() >= FIRST_YEAR and index.max() <= LAST_YEAR)


def _frame(source: Any) -> pd.DataFrame:
    if isinstance(source, pd.DataFrame):
        return source
    if isinstance(source, pd.Series | pd.Index | pd.api.extensions.ExtensionArray):
        series = pd.Series(source)
        return series.to_frame("" if series.name is None else series.name)
    if hasattr(source, "__arrow_c_stream__") and hasattr(source, "columns"):
        return pd.DataFrame(pa.table(source).to_pandas(types_mapper=pd.ArrowDtype))
    try:
        array = np.asanyarray(source, object if isinstance(source, list | tuple) else None)
    except ValueError:
        array = np.empty(())
    if array.ndim not in (1, 2):
        found = f"{array.ndim} dimensions" if array.ndim else f"the type {type(source).__name__}"
        raise DataError(
            "The data must be a path, bytes, a DataFrame, a Series or an array of one or two "
            f"dimensions; these have {found}."
        )
    if not array.dtype.isnative:
        array = array.astype(array.dtype.newbyteorder("="))
    frame = pd.DataFrame(array)
    return frame if array.dtype.names else frame.set_axis([""] * frame.shape[1], axis=1)


def _column(label: object, series: "pd.Series[Any]") -> Column:
    parts = label if isinstance(label, tuple) else (label,)
    name = " ".join(text for part in parts if part is not None and (text := str(part)))
    if isinstance(series.dtype, pd.CategoricalDtype):
        values = series.cat.categories.array.take(series.cat.codes.to_numpy(), allow_fill=True)
        if pd.api.types.is_integer_dtype(series.cat.categories.dtype):
            values = series.astype("Int64").array
        return replace(_column(name, pd.Series(values)), nominal=True, is_label=True)
    if isinstance(series.dtype, pd.PeriodDtype):
        counts = pa.array(pd.PeriodIndex(series).asi8, mask=series.isna().to_numpy())
        return period_column(name, pa.array(series.astype(str), pa.string()), counts)
    if isinstance(series.dtype, pd.SparseDtype):
        series = pd.Series(np.asarray(series))
    if series.dtype.kind == "c":
        return Column(name, Cells.of_values([NOT_SINGLE] * len(series)))
    if series.dtype == np.longdouble:
        series = series.astype(np.float64)
    try:
        if isinstance(series.dtype, pd.IntervalDtype):
            raise TypeError
        # A copy, since the table must not change with the frame.
        return typed_column(name, pa.array(series.copy(), from_pandas=True))
    except (pa.ArrowException, TypeError, OverflowError, UnicodeError):
        items = series.astype(object).where(series.notna(), None)
        return Column(name, Cells.of_values([_plain(item) for item in items]))


def _plain(item: object) -> object:
    return item.item() if isinstance(item, np.integer | np.floating) else item
