"""Unpack archives, in memory and never past the limit on a file's size."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
from collections.abc import Callable

from jbcore.core.formatting import quoted
from jbcore.data.formats.parts import parsing
from jbcore.data.formats.signatures import (
    Signature,
    starts_with,
)
from jbcore.data.limits import MAX_BYTES, check_bytes
from jbcore.data.options import DataError, UnsupportedError

_is_zip = starts_with(rb"PK(?:\x03\x04|\x05\x06|\x07\x08)")
_COMPRESSIONS: dict[str, tuple[Signature, Callable[[io.BytesIO], io.BufferedIOBase]]] = {
    "gzip": (starts_with(rb"\x1f\x8b"), gzip.open),
    "bzip2": (starts_with(rb"BZh[1-9]1AY&SY"), bz2.open),
    "xz": (starts_with(rb"\xfd7zXZ"), lzma.open),
}
_ENCRYPTED = 1  # A flag on a file in a zip archive.
_LITTER = re.compile(r"(?:^|/)(?:__MACOSX/|\.[^/]*$|~\$|Thumbs\.db$|desktop\.ini$)|/$")
_ABOUT_THE_DATA = re.compile(
    r"read.?me|meta.?data|licen[cs]e|codebook|dictionary|datapackage|citation|\.(?:md|names|html?)$",
    re.IGNORECASE,
)


def is_archive(data: bytes) -> bool:
    return _is_zip(data) or compression_of(data) is not None


def compression_of(data: bytes) -> str | None:
    """The name of the method, if the data are a single compressed file."""
    return next((name for name, (matches, _) in _COMPRESSIONS.items() if matches(data)), None)


def decompress(data: bytes, method: str) -> bytes:
    _, open_file = _COMPRESSIONS[method]
    with parsing(f"{method} archive"), open_file(io.BytesIO(data)) as file:
        unpacked = file.read(MAX_BYTES + 1)
    check_bytes(len(unpacked), exact=False)
    return unpacked


def is_about_the_data(name: str) -> bool:
    return bool(_ABOUT_THE_DATA.search(name))


class ZipFiles:
    def __init__(self, data: bytes) -> None:
        with parsing("zip archive or workbook"):
            self._archive = zipfile.ZipFile(io.BytesIO(data))
        names = dict.fromkeys(self._archive.namelist())
        self.names = [name for name in names if not _LITTER.search(name)]
        if not self.names:
            raise DataError("The zip archive is empty.")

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
        if entry.flag_bits & _ENCRYPTED:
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
