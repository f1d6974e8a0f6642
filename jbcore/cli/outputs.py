"""Write result files whole or not at all, and never over the data."""

import os
import shutil
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import combinations
from pathlib import Path

from jbcore.core.formatting import quoted
from jbcore.core.storage import replacing

_SAME_FILE = "The data file, --csv and --html must be different files."


def check_distinct(paths: Sequence[Path]) -> None:
    """Links and other spellings of a path count as the same file."""
    for one, other in combinations(paths, 2):
        with suppress(OSError):
            if one.resolve() == other.resolve() or one.samefile(other):
                raise ValueError(_SAME_FILE)


def check_not_standard_input(outputs: Sequence[Path], data: bytes) -> None:
    """A pipe does not tell which file feeds it, but the contents do."""
    for path in filter(Path.is_file, outputs):
        with suppress(OSError):  # Standard input need not be a real file.
            if os.path.samestat(os.fstat(sys.stdin.fileno()), path.stat()):
                raise ValueError(_SAME_FILE)
        if path.stat().st_size == len(data) > 0 and path.read_bytes() == data:
            raise ValueError(_SAME_FILE)


def write_all(contents: Mapping[Path, bytes]) -> None:
    for path, content in contents.items():
        try:
            if path.exists() and not path.is_file():  # Such as a pipe, which cannot be replaced.
                path.write_bytes(content)
                continue
            with replacing(target := path.resolve()) as file:
                if target.exists():
                    shutil.copymode(target, file.name)
                file.write(content)
        except BrokenPipeError:
            continue
        except OSError as error:
            raise ValueError(f"Cannot write {quoted(str(path), 200)}: {error.strerror}.") from None
