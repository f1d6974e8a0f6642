"""The flags that say how to read a data file."""

import argparse
from dataclasses import fields

from jbcore.cli.arguments import count
from jbcore.data import ReadOptions

FORMATS = (
    "text, workbook, JSON, web page, Parquet, Feather, R, gretl, Stata, SPSS, SAS, NumPy or "
    "MATLAB, also in an archive"
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("reading (guessed by default)").add_argument
    add("--separator", help="a character, or comma, semicolon, tab, bar, space or none")
    add("--decimal", help="point or comma")
    add("--encoding", help="such as utf-8 or cp1250")
    add("--header-row", type=count, metavar="ROW", help="counted from 1; 0 for no header")
    add("--rows", metavar="FIRST:LAST", help="the data rows, such as 5:40, 5: or 2:9,11:20")
    add(
        "--replace",
        action="append",
        default=[],
        metavar="OLD=NEW",
        help="read a whole cell as another, such as often=3 or --replace=-=0; may be repeated",
    )
    add("--missing", action="append", default=[], metavar="CODE", help="may be repeated")
    add("--sheet", metavar="NAME", help="a sheet, a file in an archive, or an object or list")
    add("--table", type=count, default=1, metavar="NUMBER", help="where a file holds several")


def read_options(flags: argparse.Namespace) -> ReadOptions:
    return ReadOptions(**{field.name: getattr(flags, field.name) for field in fields(ReadOptions)})
