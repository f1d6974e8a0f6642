"""Tell a file's format from its first bytes, and say why one cannot be read."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

from jbcore.data.options import DataError

READABLE = "CSV and other text, xlsx, xls, ods, JSON, HTML, Parquet, Stata, SPSS, SAS, zip and gzip"

_BINARY = {
    "workbook": rb"\xd0\xcf\x11\xe0",
    "zip": rb"PK(?:\x03\x04|\x05\x06|\x07\x08)",
    "gzip": rb"\x1f\x8b",
    "Parquet": rb"PAR1[^\w,;\t\r\n ]",
    "Stata": rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01",
    "SPSS": rb"\$FL[23]",
    "SPSS portable": rb".{0,130}SPSS PORT FILE|.{456,470}SPSSPORT",
    "SAS": rb"\0{12}\xc2\xea\x81\x60",
    "SAS transport": rb"HEADER RECORD\*{7}LIB",
    # The rest can only be named. A signature that could open a header row has a binary tail.
    "a PDF document": rb"%PDF",
    "formatted text (RTF)": rb"\{\\rtf",
    "a picture": rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|BM.{4}\0{4}|RIFF.{4}WEBP",
    "a sound or a video": rb"RIFF.{4}(?:WAVE|AVI )|ID3[\x02-\x04]|\0.{3}ftyp|OggS\0|fLaC\0",
    "a program": rb"\x7fELF|MZ.\0",
    "a 7-Zip (7z) archive": rb"7z\xbc\xaf",
    "a RAR archive": rb"Rar!\x1a",
    "a tar archive": rb".{257}ustar[\0 ][ 0][\x000]",
    "a bzip2 archive": rb"BZh[1-9]1AY&SY",
    "an xz archive": rb"\xfd7zXZ",
    "a Zstandard (zstd) archive": rb"\x28\xb5\x2f\xfd",
    "an LZ4 archive": rb"\x04\x22\x4d\x18",
    "an R data file (RDS or RData)": rb"RD[XAB][23]\n|X\n\0\0\0[\x02\x03]",
    "a MATLAB file": rb"MATLAB \d\.\d MAT-file",
    "an HDF5 file": rb"\x89HDF",
    "a NetCDF file": rb"CDF[\x01\x02\x05]",
    "a NumPy array file (npy)": rb"\x93NUMPY",
    "a Python pickle": rb"\x80[\x02-\x05]",
    "an Arrow or Feather file": rb"ARROW1\0|FEA1.{0,64}\0|\xff{4}.{3}\0",
    "an ORC file": rb"ORC[^\n -~]|ORC\n[\0-\x08\x0e-\x1f]",
    "an Avro file": rb"Obj\x01",
    "an SQLite database": rb"SQLite format 3\0",
    "a DuckDB database": rb".{8}DUCK.\0",
    "an Access database": rb"\0\x01\0\0Standard (?:Jet|ACE)",
    "a dBase (dbf) file": rb"[\x03\x30\x83\x8b].[\x01-\x0c][\x01-\x1f].{8}\0\0",
    "a workbook of Excel 4 or older": rb"\x09[\0\x02\x04][\x04\x06]\0",
    "a SAS catalog, which holds only formats": rb"\0{12}\xc2\xea\x81\x63",
    "a SAS CPORT file": rb"\*\*COMPRESSED\*\*|LIB CONTROL ",
    "a web archive (MHTML)": rb"(?:From: <Saved|MIME-Version:).{0,600}multipart/related",
    "only a Git LFS pointer to the data": rb"version https://git-lfs",
}
_PROLOG = rb"(?:\s*(?:<\?xml[^>]*>|<!--.*?-->))*+\s*"
_TAGS = rb"!doctype\s+html|html|head|body|meta|table|div|style|script|link|h[1-6]|center|p>|br"
_TEXTUAL = {
    "HTML": _PROLOG + rb"<(?:" + _TAGS + rb")(?:[\s/]|>(?![,;\t]<)|(?<=>)(?![,;\t]<))",
    "an Excel 2003 XML workbook": rb"<\?xml.*urn:schemas-microsoft-com:office:spreadsheet",
    "XML": rb"<\?xml|<!doctype|<[\w:]+\s+xmlns|<[\w:]+>\s*<([\w:]+)[^>]*>.*</\1>",
    "a Jupyter notebook": rb'\{\s*"cells":\s*\[\s*\{\s*"(?:cell_type|attachments)"',
    "JSON": rb'(?:\[\s*)?\{\s*["}]|\[\s*\[|\[[-\d"][^\n\]]*,[^\n\]]*\]\s*\n\[',
}
_HEAD = 8192


class UnsupportedError(DataError):
    """The file is sound, but of a kind that is not read."""


def format_of(data: bytes) -> str:
    """The name of a format; "text" if the bytes bear no other's mark."""
    head = data[:_HEAD]
    for name, signature in _BINARY.items():
        if re.match(signature, head, re.DOTALL):
            return "workbook" if name == "zip" and _is_workbook(data) else name
    opening = head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    for name, signature in _TEXTUAL.items():
        if re.match(signature, opening, re.DOTALL | re.IGNORECASE):
            return name
    return "text"


def _is_workbook(data: bytes) -> bool:
    """Whether a zip file's own directory, at its end, lists the main part of a workbook."""
    if data[30:84] == b"mimetypeapplication/vnd.oasis.opendocument.spreadsheet":
        return True
    end = data.rfind(b"PK\x05\x06")
    length = int.from_bytes(data[end + 12 : end + 16], "little")
    listed = re.compile(rb"PK\x01\x02.{42}(?:xl[/\\]workbook\.|content\.xml)", re.DOTALL | re.I)
    return end > 0 and bool(listed.search(data, max(0, end - length - 100), end))


def refuse(kind: str) -> NoReturn:
    if "archive" in kind and "web" not in kind:
        advice = "Unpack it first"
    elif "LFS" in kind:
        advice = "Download the data file itself"
    else:
        advice = "Save its numbers as CSV, or paste them"
    raise UnsupportedError(f"The file is {kind}, which cannot be read. {advice}.")


@contextmanager
def parsing(what: str) -> Iterator[None]:
    """Whatever a library raises over a file's bytes says that the file is damaged."""
    try:
        yield
    except (DataError, MemoryError, ImportError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # A panic in Rust is no Exception.
        raise DataError(f"The {what} cannot be opened: it is damaged or cut off.") from None
