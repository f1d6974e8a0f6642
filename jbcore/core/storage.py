"""Where the shipped files are, and versioned files written so that a crash leaves them whole."""

import json
import os
import tokenize
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

_PACKAGE = Path(__file__).resolve().parents[1]
APP_ROOT = _PACKAGE / "_bundled" if (_PACKAGE / "_bundled").is_dir() else _PACKAGE.parent
SHIPPED_TABLES = APP_ROOT / "tables"


class TableError(ValueError):
    """A table or checkpoint file is missing, damaged or of an unknown format."""


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Open a file that takes the place of `path` only once it is complete and on disk."""
    partial = path.with_name(f"{path.name}.{os.getpid()}.partial")
    try:
        with partial.open("wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def write_archive(path: Path, record: Mapping[str, Any], arrays: Mapping[str, Any]) -> None:
    """Store arrays with a JSON `record`, which must hold their "format" version."""
    with replacing(path) as file:
        np.savez_compressed(file, record=json.dumps(record), allow_pickle=False, **arrays)


def read_archive(
    path: Path, version: int, names: tuple[str, ...], advice: str
) -> tuple[dict[str, Any], list[NDArray[Any]]]:
    """The record and the named arrays. The zip checksums reveal any changed byte in them."""
    try:
        with path.open("rb") as file, np.load(file, allow_pickle=False) as archive:
            record = json.loads(str(archive["record"]))
            if record["format"] == version:
                return record, [archive[name] for name in names]
    except FileNotFoundError:
        raise TableError(f"{path} is missing. {advice}") from None
    except PermissionError:
        raise TableError(f"{path} cannot be read: permission denied.") from None
    except _SIGNS_OF_DAMAGE as error:
        raise TableError(f"{path} is damaged. {advice}") from error
    raise TableError(
        f"{path} has format {record['format']}, and this jbcore reads format {version}. "
        "Upgrade jbcore."
    )


_SIGNS_OF_DAMAGE = (
    *(OSError, EOFError, ValueError, KeyError, TypeError, RuntimeError, SyntaxError),
    *(zipfile.BadZipFile, zlib.error, tokenize.TokenError),
)
