"""Parquet files."""

import pyarrow as pa

from jbcore.data.formats.parts import Part, parsing, single
from jbcore.data.formats.signatures import starts_with
from jbcore.data.formats.typed import arrow_columns
from jbcore.data.grid import ColumnSet
from jbcore.data.limits import check_rows, check_size, check_unpacked
from jbcore.data.messages import Log
from jbcore.data.options import ReadOptions

SIGNATURE = starts_with(rb"PAR1[^\w,;\t\r\n ]")


def parts(data: bytes, options: ReadOptions, log: Log) -> list[Part]:
    import pyarrow.parquet as pq

    with parsing("Parquet file"):
        file = pq.ParquetFile(pa.BufferReader(data))
        meta, schema = file.metadata, file.schema_arrow
        check_rows(meta.num_rows)
        check_size(meta.num_rows, len(schema))
        check_unpacked(sum(meta.row_group(i).total_byte_size for i in range(meta.num_row_groups)))
        # As dictionaries, repeated texts can be measured before they are written out.
        stored = (file.schema.column(j).physical_type for j in range(meta.num_columns))
        texts = [j for j, kind in enumerate(stored) if kind == "BYTE_ARRAY"]
        table = pq.ParquetFile(pa.BufferReader(data), read_dictionary=texts).read(use_threads=False)
        return single(ColumnSet.of(arrow_columns(table, schema)))
