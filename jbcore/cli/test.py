"""Test the columns of a data file for normality. Notes on the reading go to standard error."""

import argparse
import json
import sys
from pathlib import Path

from jbcore import analysis
from jbcore.cli.arguments import count, level
from jbcore.core.statistic import METHODS
from jbcore.data import MAX_BYTES, TRANSFORMS, ReadOptions, Table, read_table
from jbcore.report.console import printable, text_report
from jbcore.report.results import records, results_csv
from jbcore.report.sentences import reading_notes, reading_warnings


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="text, workbook, Parquet, Stata or SPSS; - for standard input")
    add("--column", action="append", metavar="NAME", help="may be repeated (default: all numeric)")
    add("--transform", choices=TRANSFORMS, default="none")
    add("--level", type=level, default=0.05, help="default: %(default)s")
    add("--method", type=str.upper, choices=METHODS, default="LM", help="which statistic decides")

    add = parser.add_argument_group("groups and regression").add_argument
    add("--group-by", metavar="NAME", help="test one column within each group")
    add("--regressor", action="append", metavar="NAME", help="test residuals; may be repeated")
    add("--raw-regressors", action="store_true", help="transform the tested column only")
    add("--replications", type=count, help="for the residuals' p-value (default: by N)")
    add("--seed", type=count, help="for the residuals' p-value (default: 0)")

    add = parser.add_argument_group("reading (detected by default)").add_argument
    add("--separator", help="a character, or comma, semicolon, tab, bar, space or none")
    add("--decimal", help="point or comma")
    add("--encoding", help="such as utf-8 or cp1250")
    add("--header-row", type=count, metavar="ROW", help="counted from 1; 0 for no header")
    add("--missing", action="append", default=[], metavar="CODE", help="may be repeated")
    add("--sheet", metavar="NAME")
    add("--table", type=count, default=1, metavar="NUMBER", help="where a file holds several")

    add = parser.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print a list with an object for each sample")
    add("--csv", type=Path, metavar="FILE", help="also write the results as CSV")
    add("--html", type=Path, metavar="FILE", help="also write a report that works offline")


def run(options: argparse.Namespace) -> int:
    _check_combination(options)
    table = _read(options)
    comparison = analysis.analyse(table, _request(options))
    if not comparison.findings:
        raise ValueError("\n".join(printable(str(failure)) for failure in comparison.untestable))
    remarks = {
        "Note: ": reading_notes(table, comparison),
        "Warning: ": [*reading_warnings(table, comparison), *map(str, comparison.untestable)],
    }
    for kind, texts in remarks.items():
        for text in texts:
            print(kind + printable(text), file=sys.stderr)

    settings = options.level, options.method
    if options.json:
        print(json.dumps(records(comparison, *settings), indent=2, allow_nan=False))
    else:
        print(text_report(comparison, *settings))
    if options.csv:
        options.csv.write_bytes(results_csv(comparison, *settings).encode("utf-8-sig"))
    if options.html:
        from jbcore.report.document import html_report

        options.html.write_bytes(html_report(table, comparison, *settings).encode())
    return 0


def _check_combination(options: argparse.Namespace) -> None:
    if options.group_by is not None and options.regressor:
        raise ValueError("Use either --group-by or --regressor.")
    if (options.group_by is not None or options.regressor) and len(options.column or ()) != 1:
        raise ValueError("--group-by and --regressor need exactly one --column.")
    tuned = options.raw_regressors or options.replications is not None or options.seed is not None
    if tuned and not options.regressor:
        raise ValueError("--raw-regressors, --replications and --seed need --regressor.")
    paths = [Path(path).resolve() for path in (options.file, options.csv, options.html) if path]
    if len(set(paths)) < len(paths):
        raise ValueError("The data file, --csv and --html must be different files.")


def _read(options: argparse.Namespace) -> Table:
    overrides = ReadOptions(
        separator=options.separator,
        decimal=options.decimal,
        encoding=options.encoding,
        header_row=options.header_row,
        missing=tuple(options.missing),
        sheet=options.sheet,
        table=options.table,
    )
    if options.file == "-":
        data = sys.stdin.buffer.read(MAX_BYTES + 1)
        return read_table(data, name="Standard input", options=overrides)
    return read_table(options.file, options=overrides)


def _request(options: argparse.Namespace) -> analysis.Request:
    model = options.regressor or (), options.raw_regressors, options.replications, options.seed or 0
    return analysis.Request(options.column, options.transform, options.group_by, *model)
