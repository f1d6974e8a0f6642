"""Feather files, and Arrow's stream format."""

import pyarrow as pa

from jbcore.data.formats.parts import Part, parsing, single
from jbcore.data.formats.signatures import starts_with
from jbcore.data.formats.typed import arrow_columns
from jbcore.data.grid import ColumnSet
from jbcore.data.limits import check_rows, check_size
from jbcore.data.messages import Log
from jbcore.data.options import ReadOptions

_STREAM = rb"\xff{4}.{3}\0"
SIGNATURE = starts_with(rb"ARROW1\0|FEA1.{0,64}\0|" + _STREAM)


def parts(data: bytes, options: ReadOptions, log: Log) -> list[Part]:
    """Its size shows only once it is unpacked, so until then the limit on memory bounds it."""
    from pyarrow import feather

    with parsing("Feather file"):
        if starts_with(_STREAM)(data):
            table = pa.ipc.open_stream(data).read_all()
        else:
            table = feather.read_table(pa.BufferReader(data), use_threads=False)
        check_rows(table.num_rows)
        check_size(table.num_rows, table.num_columns)
        return single(ColumnSet.of(arrow_columns(table, table.schema)))
