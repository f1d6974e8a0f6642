"""A column of cells, each with its text and its shape."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from jbcore.core.arrays import Floats, Indices, Kinds, Mask
from jbcore.data.values.notation import DATE, EMPTY, MISSING, NUMBER, TEXT, kind_of

_PIECE = 1 << 16  # Bytes that stay in the cache.
_OPENING = 100
_FEW_SHAPES = 16
_MANY_SHAPES = 2000
# A coarse net for values, which spares a column of names a closer look at every one.
_MAY_BE_VALUE = (
    r"(?i)^[^\pL]*(\pL{1,9}[^\pL9]+){0,2}\pL{0,3}[^\pL9]*9([^\pL]*\pL{1,9}){0,4}[^\pL]*$"
    r"|^[^\pL]*(\pL{1,2}[^\pL]*){0,2}$|^\s*([#<>:]|-?inf|n[ou]|missing|un[dk])"
    r"|tota|sum|gesamt|^\W*(me[ad]|av|m[ai][nx]|st[da]|mittel|durch|moy|count)"
)


@dataclass(frozen=True)
class Cells:
    """Cells as text. `stored` holds those that the file keeps as numbers, and NaN elsewhere."""

    texts: pa.Array
    shapes: list[str]
    shape_kinds: Kinds
    codes: NDArray[np.int32]
    stored: Floats | None = None

    @classmethod
    def of(cls, texts: pa.Array, known: dict[str, int], stored: Floats | None = None) -> "Cells":
        """Classify cells. `known` remembers the kinds of shapes across one file's columns."""
        texts = texts.cast(pa.string()).fill_null("")
        shapes, codes = _shapes(texts, stored)
        if len(shapes) > _MANY_SHAPES:
            lumped = pc.if_else(pc.match_substring_regex(shapes, _MAY_BE_VALUE), shapes, "text")
            encoded = lumped.dictionary_encode()
            shapes, codes = encoded.dictionary, encoded.indices.to_numpy()[codes]
        names = shapes.to_pylist()
        known.update({shape: kind_of(shape) for shape in names if shape not in known})
        return cls(texts, names, np.array([known[name] for name in names], np.int8), codes, stored)

    @classmethod
    def of_numbers(cls, values: Floats, texts: pa.Array) -> "Cells":
        kinds = np.array([NUMBER, EMPTY], np.int8)
        return cls(texts.fill_null(""), ["9", ""], kinds, np.isnan(values).astype(np.int32), values)

    def __len__(self) -> int:
        return len(self.codes)

    @cached_property
    def kinds(self) -> Kinds:
        return self.shape_kinds.take(self.codes)

    @cached_property
    def shape_counts(self) -> Indices:
        if len(self.shapes) > _FEW_SHAPES:
            return np.bincount(self.codes, minlength=len(self.shapes))
        return np.array([np.count_nonzero(self.codes == code) for code in range(len(self.shapes))])

    def count(self, kind: int) -> int:
        return int(np.count_nonzero(self.kinds == kind)) if kind in self.shape_kinds else 0

    @cached_property
    def main_kind(self) -> int:
        """NUMBER, DATE or TEXT, whichever most cells are; EMPTY if there is none of them."""
        kind = max((NUMBER, DATE, TEXT), key=self.count)
        return kind if self.count(kind) else EMPTY

    def shapes_of(self, kind: int) -> dict[int, str]:
        """The shapes of one kind that occur, by code."""
        codes = np.flatnonzero((self.shape_kinds == kind) & (self.shape_counts > 0))
        return {code: self.shapes[code] for code in codes.tolist()}

    def having(self, codes: Sequence[int]) -> Mask:
        chosen = np.zeros(len(self.shapes), bool)
        chosen[list(codes)] = True
        return chosen.take(self.codes) if codes else np.zeros(len(self), bool)

    def where(self, kind: int, test: Callable[[str], object]) -> Mask:
        """The cells of one kind whose shape passes a test."""
        return self.having([code for code, shape in self.shapes_of(kind).items() if test(shape)])

    def spelled(self, texts: Sequence[str]) -> Mask:
        """The cells that hold one of these texts."""
        found = pc.is_in(pc.utf8_trim_whitespace(self.texts), pa.array(texts, pa.string()))
        return np.asarray(found, dtype=bool)

    def with_missing(self, texts: Sequence[str]) -> "Cells":
        """The same cells, with words that the user calls missing no longer counted as text."""
        if not texts:
            return self
        found = self.spelled(texts) & (self.kinds >= DATE)
        return replace(
            self,
            shapes=[*self.shapes, "missing"],
            shape_kinds=np.append(self.shape_kinds, np.int8(MISSING)),
            codes=np.where(found, np.int32(len(self.shapes)), self.codes),
        )

    def text(self, index: int | np.intp) -> str:
        return str(self.texts[int(index)].as_py()).strip()

    def take(self, rows: Indices) -> "Cells":
        """The cells at these increasing positions."""
        unbroken = len(rows) and rows[-1] - rows[0] == len(rows) - 1
        part = slice(int(rows[0]), int(rows[-1]) + 1) if unbroken else rows
        return replace(
            self,
            texts=self.texts[part] if unbroken else self.texts.take(rows),
            codes=self.codes[part],
            stored=None if self.stored is None else self.stored[part],
        )


def _shapes(texts: pa.Array, stored: Floats | None) -> tuple[pa.Array, NDArray[np.int32]]:
    """The distinct shapes, and which of them each cell has."""
    _, offsets, data = texts.buffers()
    shaped = pa.Array.from_buffers(
        pa.string(), len(texts), [None, offsets, _digits_as_nines(data or b"")], offset=texts.offset
    )
    if stored is not None:
        shaped = pc.if_else(np.isnan(stored), shaped, "9")
    # Dates have one shape below their heading, which is quicker to confirm than to hash.
    rest = shaped[_OPENING:]
    alike = len(rest) > _OPENING and rest[1:].equals(rest[:-1])
    encoded = (shaped[: _OPENING + 1] if alike else shaped).dictionary_encode()
    codes = encoded.indices.to_numpy()
    return encoded.dictionary, np.pad(codes, (0, len(rest) - 1), "edge") if alike else codes


def _digits_as_nines(data: pa.Buffer | bytes) -> pa.Buffer:
    masked = pa.allocate_buffer(len(data))
    source, target = np.frombuffer(data, np.uint8), np.frombuffer(masked, np.uint8)
    for start in range(0, len(data), _PIECE):
        piece = source[start : start + _PIECE]
        is_digit = piece - np.uint8(ord("0")) < 10  # Lower bytes wrap round.
        np.maximum(piece, is_digit * np.uint8(ord("9")), out=target[start : start + _PIECE])
    return masked
