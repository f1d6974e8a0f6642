"""Files written from known numbers, so that the right reading is known in advance."""

import datetime as dt
from dataclasses import dataclass

import numpy as np

from jbcore.data import ReadOptions, read_table

NAMES = ["Austria", "New Zealand", "Chad", "Costa Rica", "Peru", "Isle of Man", "Fiji"]
WORDS = ["alder", "birch", "cedar", "elm", "fir", "hazel", "larch"]
_LOCALES = {"de": (".", ","), "fr": ("\u202f", ","), "sv": (" ", ","), "ch": ("'", ".")}


class Number(float):
    """Formats as a float does; "{x:,.2f@de}" also swaps in the marks of a locale."""

    def __format__(self, spec):
        spec, _, locale = spec.partition("@")
        text = float.__format__(self, spec or ".2f")
        if locale == "books":
            return f"({text[1:]})" if self < 0 else f"{text} "
        group, decimal = _LOCALES.get(locale, (",", "."))
        return text.translate({ord(","): group, ord("."): decimal})


def series(n, seed=0):
    """x: signed and small; p: a price; big: in the thousands; k: whole. Two decimals at most."""
    rng = np.random.default_rng(seed)
    return {
        "x": rng.integers(-900, 900, n) / 100,
        "y": rng.integers(100, 999, n) / 100,
        "p": rng.integers(1000, 9000, n) / 100,
        "big": rng.integers(50_000, 900_000, n) / 100,
        "k": rng.integers(200, 90_000, n).astype(float),
    }


def fields(i, numbers):
    """What a row template can name, for row i."""
    return {name: Number(values[i]) for name, values in numbers.items()} | {
        "i": i + 1,
        "i0": i,
        "d": dt.datetime(2019, 12, 27) + dt.timedelta(days=i),
        "t": dt.datetime(2023, 3, 1, 23, 30) + dt.timedelta(minutes=10 * i),
        "m": dt.datetime(1998 + (i + 9) // 12, (i + 9) % 12 + 1, 1),
        "year": 1960 + i,
        "qy": 1998 + i // 4,
        "q": i % 4 + 1,
        "unix": 1_700_000_000 + 86_400 * i,
        "name": NAMES[i % 7],
        "word": WORDS[i % 7],
    }


@dataclass
class Specimen:
    """`head`, then `row` once for each number, with `gap` among them, then `foot`."""

    head: str
    row: str
    expected: dict  # Column name -> name of its series.
    foot: str = ""
    gap: str | None = None
    newest_first: bool = False
    encoding: str = "utf-8"
    default: str | None = None
    warns: bool = False

    def text(self, numbers):
        rows = [self.row.format(**fields(i, numbers)) for i in range(len(numbers["x"]))]
        if self.gap is not None:
            rows.insert(3, self.gap)
        body = "\n".join(reversed(rows) if self.newest_first else rows)
        return f"{self.head}{body}\n{self.foot}"

    def check(self, n):
        numbers = series(n, seed=n)
        table = read_table(self.text(numbers).encode(self.encoding))
        warnings = list(table.warnings)
        for column, name in self.expected.items():
            sample = table.sample(column)
            np.testing.assert_array_equal(sample.values, numbers[name])
            warnings += sample.warnings
        assert bool(warnings) == self.warns, warnings
        assert self.default in (None, table.default_column)


def read(text, **options):
    return read_table(text.encode(), options=ReadOptions(**options))


def numbers_of(table, column=None, transform="none"):
    return table.sample(column or table.default_column, transform).values.tolist()


def warnings_of(table, column=None, transform="none"):
    """Everything that someone testing this column is warned of, as one text."""
    sample = table.sample(column or table.default_column, transform)
    return " ".join(table.warnings + sample.warnings)
