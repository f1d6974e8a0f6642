"""Argument types and options that several subcommands take."""

import argparse
from decimal import Decimal, InvalidOperation

from jbcore.kernels.streams import GENERATORS, XOSHIRO


class _StoreOnce(argparse.Action):
    def __call__(
        self,
        parser: argparse.ArgumentParser,
        namespace: argparse.Namespace,
        values: object,
        option_string: str | None = None,
    ) -> None:
        given = vars(namespace).setdefault("given", {})
        if (first := given.setdefault(self.dest, values)) != values:
            raise ValueError(f"{option_string} was given twice, as {first} and as {values}.")
        setattr(namespace, self.dest, values)


def refuse_repeats(parser: argparse.ArgumentParser) -> None:
    """A flag that holds one value may not be given another, which would win in silence."""
    parser.register("action", None, _StoreOnce)


def count(text: str) -> int:
    """A whole number, which may be written as 1e7."""
    try:
        value = Decimal(text)
        if value == value.to_integral_value() and abs(value) < 10**40:
            return int(value)
    except (InvalidOperation, ArithmeticError):
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a whole number")


def level(text: str) -> float:
    """A significance level, as 0.05 or 5%."""
    try:
        value = float(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
        if 0 < value < 1:
            return value
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a level between 0 and 1, such as 0.05")


def add_workers(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--workers", type=count, help="threads to use (default: one a core)")


def add_generator(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--generator", choices=GENERATORS, default=XOSHIRO, help="default: %(default)s"
    )
