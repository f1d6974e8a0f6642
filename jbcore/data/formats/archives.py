"""Unpack zip and gzip archives, in memory and never past the limit on a file's size."""

import gzip
import io
import re
import zipfile

from jbcore.core.formatting import quoted
from jbcore.data.formats.unsupported import UnsupportedError, parsing, refuse
from jbcore.data.limits import MAX_BYTES, check_bytes
from jbcore.data.options import DataError

_DOCUMENTS = {
    "word/document.xml": "a Word document",
    "ppt/presentation.xml": "a PowerPoint presentation",
    "Index/Document.iwa": "an Apple Numbers, Pages or Keynote document",
    "xdata.json": "a jamovi file",
    "analyses.json": "a JASP file",
}
_LITTER = re.compile(r"(?:^|/)(?:__MACOSX/|\.[^/]*$|~\$|Thumbs\.db$|desktop\.ini$)|/$")
_ABOUT_THE_DATA = re.compile(
    r"read.?me|meta.?data|licen[cs]e|codebook|dictionary|datapackage|citation|\.(?:md|names|html?)$",
    re.IGNORECASE,
)


def gunzip(data: bytes) -> bytes:
    with parsing("gzip archive"), gzip.open(io.BytesIO(data)) as file:
        unpacked = file.read(MAX_BYTES + 1)
    check_bytes(len(unpacked), exact=False)
    return unpacked


class ZipFiles:
    def __init__(self, data: bytes) -> None:
        with parsing("zip archive or workbook"):
            self._archive = zipfile.ZipFile(io.BytesIO(data))
        names = dict.fromkeys(self._archive.namelist())
        for name in names.keys() & _DOCUMENTS.keys():
            refuse(_DOCUMENTS[name])
        self.names = [name for name in names if not _LITTER.search(name)]
        if not self.names:
            raise DataError("The zip archive is empty.")

    def data_first(self) -> list[str]:
        return sorted(self.names, key=lambda name: bool(_ABOUT_THE_DATA.search(name)))

    def locate(self, wanted: str | None) -> tuple[str | None, str | None]:
        """The file that is meant, and the sheet in it. A file's folders need not be given."""
        if wanted is None or wanted in self.names:
            return wanted, None
        for name in self.names:
            if wanted.startswith(f"{name}/"):
                return name, wanted[len(name) + 1 :]
        alike = [name for name in self.names if name.endswith(f"/{wanted}")]
        if len(alike) == 1:
            return alike[0], None
        return (self.names[0], wanted) if len(self.names) == 1 else (wanted, None)

    def unpack(self, name: str) -> bytes:
        entry = self._archive.getinfo(name)
        if entry.flag_bits & 1:
            raise DataError(f"{quoted(name)} is protected by a password. Unpack it first.")
        check_bytes(entry.file_size)
        with parsing("zip archive"):
            try:
                with self._archive.open(entry) as file:
                    return file.read(entry.file_size + 1)
            except NotImplementedError:
                raise UnsupportedError(
                    f"{quoted(name)} is packed by a method that cannot be read. Unpack it first."
                ) from None
