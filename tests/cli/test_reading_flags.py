"""The reading's flags, and how much the console says about a file."""

import json

import pytest

from jbcore.cli import main

VALUES = [2, 3, 3, 4, 4, 5, 5, 6, 7, 14]


@pytest.fixture
def run(tmp_path, capsys):
    def run_on(text, *flags):
        (path := tmp_path / "data.csv").write_text(text, "utf-8")
        assert main(["test", str(path), *flags]) == 0
        return capsys.readouterr()

    return run_on


def notes(said):
    return [line.removeprefix("Note: ") for line in said.err.splitlines() if line[:5] == "Note:"]


def test_rows_and_replacements(run):
    text = "firm,x\ntrial,900\nA,-\nB,2\nC,often\nD,9\nTotal,14\ncheck,28\n"
    flags = "--rows", "3:7", "--replace=-=0", "--replace", "often=3", "--json"
    (result,) = json.loads(run(text, *flags).out)
    assert (result["n"], result["mean"]) == (5, pytest.approx(28 / 5))


def test_a_plain_file_gets_one_note(run):
    said = run("a;b\n" + "".join(f"1.00{x % 10},5;{x}\n" for x in VALUES))
    assert notes(said) == [
        "Read as text, UTF-8, separator semicolon, decimal comma, names in row 1, data in rows "
        "2 to 11: 10 rows and 2 columns (2 numeric)."
    ]


def test_what_several_columns_share_is_said_once(run):
    said = run("a,b\nNA,1 s\n7 kg,NA\n8 kg,NA\n" + "".join(f"{x} kg,{x} s\n" for x in VALUES))
    assert notes(said)[1:] == [
        '"a": "kg" was dropped and the numbers kept as written. Likewise in "b".',
        'Cells left out for being marked as missing: 1 in "a" and 2 in "b".',
    ]


@pytest.mark.parametrize("condition", ["<TICKER>=AAA", "<ticker>!=BBB", "<N>>0", "<N>>=1"])
def test_a_condition_finds_a_column_whose_name_ends_in_a_sign(run, condition):
    text = "<TICKER>,<N>,x\nBBB,0,99\n" + "".join(f"AAA,1,{x}\n" for x in VALUES)
    (result,) = json.loads(run(text, "--column=x", "--where", condition, "--json").out)
    assert result["n"] == 10


def test_long_names_are_cut_in_a_table_unless_they_would_look_alike(run):
    names = ["a" * 60 + "z", "b" * 30 + "1" + "b" * 30, "b" * 30 + "2" + "b" * 30]
    rows = "".join(f"{x},{x * x},{-x}\n" for x in VALUES)
    lines = run(",".join(names) + "\n" + rows).out.splitlines()
    assert [line.split()[0] for line in lines[1:4]] == ["a" * 16 + "…" + "a" * 14 + "z", *names[1:]]
