"""One small table in every format, written by other libraries."""

import gzip
import io
import zipfile

import numpy as np
import pandas as pd
import pyreadstat
import rdata
import xlwt
from scipy.io import savemat

X = [2, 3, 3, 4, 4, 5, 5, 6, 7, 14]
FRAME = pd.DataFrame({"G": list("abcdefghij"), "X": [float(x) for x in X]})
CSV = FRAME.to_csv(index=False).encode()


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def with_part(data, name, change):
    """A workbook with one of its XML parts changed."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {part: archive.read(part) for part in archive.namelist()}
    return zipped(parts | {name: change(parts.get(name))})


def saved(book):
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def ods(*sheets):
    """Each sheet is the XML of its rows."""
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    tables = "".join(
        f'<table:table table:name="S{i}">{s}</table:table>' for i, s in enumerate(sheets)
    )
    content = f"<office:document-content {spaces}>{tables}</office:document-content>"
    return zipped(
        {"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": content}
    )


def ods_row(*cells, repeated=1):
    repeats = f'table:number-rows-repeated="{repeated}"'
    return f"<table:table-row {repeats}>{''.join(cells)}</table:table-row>"


def ods_cell(value, extra=""):
    if isinstance(value, str):
        return f"<table:table-cell {extra}><text:p>{value}</text:p></table:table-cell>"
    return f'<table:table-cell office:value-type="float" office:value="{value}" {extra}/>'


def _xls(path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("S")
    for i, row in enumerate([list(FRAME), *FRAME.to_numpy().tolist()]):
        for j, value in enumerate(row):
            sheet.write(i, j, value)
    book.save(path)


WRITERS = {
    "csv": lambda path: path.write_bytes(CSV),
    "gz": lambda path: path.write_bytes(gzip.compress(CSV, mtime=0)),
    "zip": lambda path: path.write_bytes(zipped({"data.csv": CSV})),
    "json": lambda path: FRAME.to_json(path, orient="records"),
    "jsonl": lambda path: FRAME.to_json(path, orient="records", lines=True),
    "html": lambda path: FRAME.to_html(path, index=False),
    "xlsx": lambda path: FRAME.to_excel(path, index=False, engine="openpyxl"),
    "ods": lambda path: FRAME.to_excel(path, index=False, engine="odf"),
    "xls": _xls,
    "parquet": FRAME.to_parquet,
    "feather": FRAME.to_feather,
    "rds": lambda path: rdata.write_rds(path, FRAME.astype({"G": object})),
    "npy": lambda path: np.save(path, FRAME.to_records(index=False, column_dtypes={"G": "U1"})),
    "mat": lambda path: savemat(path, {"s": {"G": np.array(FRAME.G, object), "X": X}}),
    "dta": lambda path: FRAME.to_stata(path, write_index=False),
    "sav": lambda path: pyreadstat.write_sav(FRAME, path),
    "zsav": lambda path: pyreadstat.write_sav(FRAME, path, compress=True),
    "por": lambda path: pyreadstat.write_por(FRAME, path),
    "xpt": lambda path: pyreadstat.write_xport(FRAME, path),
}


def written(kind, folder):
    WRITERS[kind](path := folder / f"data.{kind}")
    return path.read_bytes()
