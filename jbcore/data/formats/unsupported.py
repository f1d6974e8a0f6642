"""Files that are known but not read. Each is refused by its name, with what to do instead."""

from dataclasses import dataclass
from pathlib import PurePath
from typing import NoReturn

from jbcore.data.formats.json_records import NOTEBOOK_KEYS
from jbcore.data.formats.signatures import (
    XML_PROLOG,
    either,
    starts_with,
    text_starts_with,
    zip_lists,
)
from jbcore.data.options import UnsupportedError


@dataclass(frozen=True)
class Unsupported:
    name: str
    advice: str = "Save its numbers as CSV, or paste them."

    def refuse(self) -> NoReturn:
        raise UnsupportedError(f"The file is {self.name}, which cannot be read. {self.advice}")


WORD = Unsupported("a Word document")
POWERPOINT = Unsupported("a PowerPoint presentation")
GRETL_BINARY = Unsupported("a binary gretl file (gdtb)", "In gretl, save the data as gdt.")
# A project holds settings and results beside its data, and they would pass for data.
_MINITAB = Unsupported(
    "a Minitab project or worksheet",
    "In Minitab, choose File > Save Worksheet As, and CSV or Excel as the type.",
)
_PRISM = Unsupported(
    "a GraphPad Prism project", "In Prism, open the data table, choose File > Export, and CSV."
)
_EVIEWS = Unsupported(
    "an EViews workfile", "In EViews, choose File > Save As, and Excel or text as the type."
)
_JAMOVI = Unsupported("a jamovi project", "In jamovi, choose Export in the main menu, and CSV.")
_JASP = Unsupported("a JASP project", "In JASP, choose Export Data in the main menu, and CSV.")

_ARCHIVES = {
    "a 7-Zip (7z) archive": rb"7z\xbc\xaf",
    "a RAR archive": rb"Rar!\x1a",
    "a tar archive": rb".{257}ustar(?:\x0000|  \0)",
    "a Zstandard (zstd) archive": rb"\x28\xb5\x2f\xfd",
    "an LZ4 archive": rb"\x04\x22\x4d\x18",
}
# A signature that could open a header row has a binary tail.
_OTHERS = {
    "a PDF document": rb"%PDF-",
    "formatted text (RTF)": rb"\{\\rtf",
    "a picture": rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|BM.{4}\0{4}|RIFF.{4}WEBP",
    "a sound or a video": rb"RIFF.{4}(?:WAVE|AVI )|ID3[\x02-\x04]|\0.{3}ftyp|OggS\0|fLaC\0",
    "a program": rb"\x7fELF|MZ.\0",
    "an HDF5 file": rb"\x89HDF",
    "a NetCDF file": rb"CDF[\x01\x02\x05]",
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
}
_SIGNATURES = {
    _MINITAB: zip_lists(rb"/?(?:project|sheet)_metadata\w*\.json", rb"/?sheets/\d+/"),
    _PRISM: either(
        zip_lists(rb"document\.json", rb"data/(?:tables|sheets|sets)/|analyses/"),
        starts_with(rb"PCFFGRA[F4]"),
        text_starts_with(XML_PROLOG + rb"(?:<\?[^>]*>\s*)*<GraphPadPrismFile"),
    ),
    _EVIEWS: starts_with(rb"(?:New MicroTSP Workfile|EViews File V\d\d).*\0"),
    # Older JASP files have jamovi's xdata.json too.
    _JASP: zip_lists(rb"analyses\.json", rb"manifest\.json|META-INF/|index\.html|metadata\.json"),
    _JAMOVI: zip_lists(rb"xdata\.json"),
    GRETL_BINARY: either(starts_with(rb"gretl-purebin\0"), zip_lists(rb"data\.xml", rb"data\.bin")),
    Unsupported(
        "a MATLAB file of version 7.3", "In MATLAB, save it again with '-v7'."
    ): starts_with(rb"MATLAB 7\.\d MAT-file"),
    Unsupported(
        "a Python pickle", "A pickle can run any code. Save its numbers as CSV."
    ): starts_with(rb"\x80[\x02-\x05]"),
    Unsupported(
        "only a Git LFS pointer to the data", "Download the data file itself."
    ): starts_with(rb"version https://git-lfs"),
    WORD: zip_lists(rb"word/document\.xml"),
    POWERPOINT: zip_lists(rb"ppt/presentation\.xml"),
    Unsupported("an Apple Numbers, Pages or Keynote document"): zip_lists(rb"Index/Document\.iwa"),
    **{
        Unsupported(name, "Unpack it first."): starts_with(mark) for name, mark in _ARCHIVES.items()
    },
    **{Unsupported(name): starts_with(mark) for name, mark in _OTHERS.items()},
    Unsupported("a Jupyter notebook"): text_starts_with(rb"\{\s*" + NOTEBOOK_KEYS),
    Unsupported("an Excel 2003 XML workbook"): text_starts_with(
        rb"<\?xml.*urn:schemas-microsoft-com:office:spreadsheet"
    ),
    Unsupported("XML"): text_starts_with(
        rb"<\?xml|<!doctype|<[\w:]+\s+xmlns|<[\w:]+>\s*<([\w:]+)[^>]*>.*</\1>"
    ),
}
# These have no signature of their own: EViews's is only compressed JSON.
_SUFFIXES = {".mpj": _MINITAB, ".mtw": _MINITAB, ".wf2": _EVIEWS}


def identify(data: bytes) -> Unsupported | None:
    return next((kind for kind, matches in _SIGNATURES.items() if matches(data)), None)


def refuse_by_suffix(name: str) -> None:
    if kind := _SUFFIXES.get(PurePath(name).suffix.lower()):
        kind.refuse()
