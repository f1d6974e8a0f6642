"""NumPy's npy and npz files. Arrays of Python objects are pickles, and are never loaded."""

import io
from functools import partial

import numpy as np

from jbcore.data.formats.archives import ZipFiles
from jbcore.data.formats.arrays import array_columns, table_shape
from jbcore.data.formats.parts import Part, parsing
from jbcore.data.formats.signatures import starts_with, zip_lists
from jbcore.data.grid import ColumnSet
from jbcore.data.limits import check_unpacked
from jbcore.data.messages import Log
from jbcore.data.options import DataError, ReadOptions

_SUFFIX = ".npy"
_is_npy = starts_with(rb"\x93NUMPY")


def _matches(data: bytes) -> bool:
    if zip_lists(rb"[^\0]*?\.npy")(data):
        return all(name.endswith(_SUFFIX) for name in ZipFiles(data).names)
    return _is_npy(data)


SIGNATURE = _matches


def parts(data: bytes, options: ReadOptions, log: Log) -> list[Part]:
    if _is_npy(data):
        return [Part("", lambda _: _columns("", data))]
    files = ZipFiles(data)
    names = [name.removesuffix(_SUFFIX) for name in files.names]
    return [Part(name, partial(_unpacked, files, name)) for name in names]


def _unpacked(files: ZipFiles, name: str, log: Log) -> ColumnSet:
    return _columns(name, files.unpack(name + _SUFFIX))


def _columns(name: str, data: bytes) -> ColumnSet:
    with parsing("NumPy file"):
        file, layout = io.BytesIO(data), np.lib.format
        is_first_version = layout.read_magic(file) == (1, 0)
        read = layout.read_array_header_1_0 if is_first_version else layout.read_array_header_2_0
        shape, _, dtype = read(file)
        if dtype.hasobject:
            raise DataError(
                "The NumPy array holds Python objects. They are stored as a pickle, which can run "
                "any code and is never loaded. Save it with .astype(float), or as CSV."
            )
        n_rows, n_columns = table_shape(shape)
        check_unpacked(n_rows * n_columns * dtype.itemsize)
        return ColumnSet.of(array_columns(name, np.load(io.BytesIO(data), allow_pickle=False)))
