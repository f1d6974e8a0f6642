"""Every output of `jbcore test` gets the flags. Expected: the library, given the same settings."""

import io
import json
import sys
from pathlib import Path

import pytest

from jbcore.analysis import Request, analyse
from jbcore.cli import main
from jbcore.data import ReadOptions, read_table
from jbcore.report.console import text_report
from jbcore.report.results import records, results_csv
from tests.inference.samples import SKEWED

CONTENT = "\n".join(["y;flat", *(f"{value:.6f};7" for value in SKEWED**2), "9;7"]).encode()
FLAGS = ["--level", "1%", "--method", "alm", "--missing", "9"]
OPTIONS = ReadOptions(missing="9")


@pytest.fixture
def file(tmp_path):
    (tmp_path / "data.csv").write_bytes(CONTENT)
    return str(tmp_path / "data.csv")


def expected(options=OPTIONS):
    return analyse(read_table(CONTENT, options=options), Request())


def test_json_and_csv_get_the_level_the_method_and_the_reading(file, tmp_path, capsys):
    assert main(["test", file, *FLAGS, "--json", "--csv", str(tmp_path / "out.csv")]) == 0
    found = json.loads(capsys.readouterr().out)
    assert found == json.loads(json.dumps(records(expected(), 0.01, "ALM", OPTIONS)))
    assert "--missing" in found[0]["next_steps"][0]["arguments"]
    written = (tmp_path / "out.csv").read_bytes()
    assert written == results_csv(expected(), 0.01, "ALM", OPTIONS).encode("utf-8-sig")


@pytest.mark.parametrize(
    ("flags", "settings"),
    [(FLAGS[-2:], (0.05, "LM", False)), ([*FLAGS, "--apa"], (0.01, "ALM", True))],
)
def test_text_and_html_get_the_level_the_method_and_the_style(
    file, tmp_path, capsys, monkeypatch, flags, settings
):
    def html_report(table, comparison, level, method, apa):
        return repr((level, method, apa))

    monkeypatch.setattr("jbcore.report.document.html_report", html_report)
    main(["test", file, *flags, "--html", str(tmp_path / "out.html")])
    level, method, apa = settings
    assert capsys.readouterr().out == text_report(expected(), level, method, apa=apa) + "\n"
    assert (tmp_path / "out.html").read_text() == repr(settings)


def test_standard_input_is_read_with_the_same_flags(capsys, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(CONTENT)))
    assert main(["test", "-", *FLAGS]) == 0
    assert capsys.readouterr().out == text_report(expected(), 0.01, "ALM") + "\n"


def test_notes_and_warnings_go_to_standard_error(tmp_path, capsys):
    (tmp_path / "data.csv").write_bytes(CONTENT + b"\nn/a;7\n<1;7")
    main(["test", str(tmp_path / "data.csv"), "--where", "flat=7"])
    lines = capsys.readouterr().err.splitlines()
    for start in [
        "Note: 1 cell left out",
        "Note: 43 of 43 rows remain",
        "Warning: 1 cell",
        'Warning: Not tested: "flat"',
    ]:
        assert any(line.startswith(start) for line in lines), start


@pytest.mark.parametrize("flag", ["--transform=cube", "--method=SW", "--level=5"])
def test_the_parser_refuses_a_value_that_is_not_offered(file, flag, capsys):
    with pytest.raises(SystemExit):
        main(["test", file, flag])
    assert flag.partition("=")[0] in capsys.readouterr().err


def test_counts_may_be_written_with_an_exponent(file, capsys):
    main(
        [
            "test",
            file,
            "--json",
            "--column",
            "y",
            "--factor",
            "flat",
            "--replications",
            "1e2",
            "--seed",
            "1e1",
        ]
    )
    (record,) = json.loads(capsys.readouterr().out)
    assert (record["replications"], record["seed"]) == (100, 10)


def test_standard_input_beyond_the_limit_is_not_cut_to_fit(monkeypatch):
    stream = io.BytesIO(CONTENT + b"\n" * 9)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(stream))
    monkeypatch.setattr("jbcore.cli.test.MAX_BYTES", len(CONTENT))
    main(["test", "-"])
    assert stream.tell() > len(CONTENT)  # So that the reader sees too much, and refuses it.


def test_two_results_of_standard_input_cannot_go_to_one_file(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(CONTENT)))
    out = tmp_path / "out"
    assert main(["test", "-", "--csv", str(out), "--html", str(out)]) == 2
    assert not out.exists()


def test_a_note_cannot_move_the_terminals_cursor(file, capsys, monkeypatch):
    monkeypatch.setattr("jbcore.cli.test.reading_notes", lambda *given: ["\x1b[2J"])
    main(["test", file])
    assert "\x1b" not in capsys.readouterr().err


def test_a_result_never_overwrites_the_file_that_standard_input_reads(file, monkeypatch):
    with Path(file).open() as stream:
        monkeypatch.setattr(sys, "stdin", stream)
        assert main(["test", "-", "--csv", file]) == 2
    assert Path(file).read_bytes() == CONTENT
