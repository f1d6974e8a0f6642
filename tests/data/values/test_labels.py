"""Labels, and the columns that a file declares to be categories."""

import unicodedata

import pandas as pd
import pyreadstat
import pytest

from jbcore.data import DataError, read_table, same_label
from tests.data.specimens import read


def grouped(*labels):
    return read("x\tg\n" + "".join(f"{i}.5\t{label}\n" for i, label in enumerate(labels)))


@pytest.mark.parametrize(
    "alike",
    [
        ("Drug A", "Drug  A", "Drug\xa0A", " Drug A ", "Drug\u202f A", "Dr\xadug A"),
        ("Zürich", unicodedata.normalize("NFD", "Zürich")),
        ("1", "1.0", "1.00", "1,0"),
        ("0.50", "0.5", "0,500"),
    ],
)
def test_labels_that_look_the_same_are_the_same(alike):
    assert len(set(map(same_label, alike))) == 1
    assert grouped(*alike, "7").labels("g").tolist() == [alike[0]] * len(alike) + ["7"]


@pytest.mark.parametrize("pair", [("1", "10"), ("1", "1,000"), ("1", "01"), ("m2", "m²")])
def test_labels_that_look_different_stay_apart(pair):
    table = grouped(*pair, *pair)
    assert (table.labels("g").tolist(), table.label_warnings("g")) == ([*pair, *pair], ())


def test_labels_that_differ_in_case_stay_apart_with_a_warning():
    table = grouped("Control", "control", "Drug", "Control")
    assert table.labels("g").tolist() == ["Control", "control", "Drug", "Control"]
    assert '"Control" and "control"' in table.label_warnings("g")[0]


def test_a_name_resolves_to_its_column():
    table = read("Größe,Body mass\n1.5,2\n3.5,4\n")
    assert table.resolve("body\xa0 MASS") == "Body mass"
    assert table.resolve(unicodedata.normalize("NFD", "Größe")) == "Größe"
    with pytest.raises(DataError, match='no column "age"'):
        table.resolve("age")


SURVEY = pd.DataFrame(
    {"arm": [1, 2, 1, 2], "mood": [1, 3, 5, 2], "age": [30, 99, 41, 52], "site": [7, 8, 9, 7]}
)
LABELS = {"arm": {1: "drug", 2: "placebo"}, "mood": {1: "low", 5: "high"}, "age": {99: "refused"}}


def test_spss_declares_its_categories(tmp_path):
    measures = {"arm": "nominal", "mood": "ordinal", "age": "scale", "site": "nominal"}
    pyreadstat.write_sav(
        SURVEY, tmp_path / "a.sav", variable_value_labels=LABELS, variable_measure=measures
    )
    assert read_table(tmp_path / "a.sav").nominal_columns == ("arm", "mood")


def test_stata_categories_have_a_label_for_every_value(tmp_path):
    SURVEY.to_stata(tmp_path / "a.dta", write_index=False, value_labels=LABELS)
    assert read_table(tmp_path / "a.dta").nominal_columns == ("arm",)


def test_parquet_categories_and_booleans():
    frame = SURVEY.assign(kind=pd.Categorical(list("abab")), ill=[True, False] * 2, note="a")
    assert read_table(frame.to_parquet()).nominal_columns == ("kind", "ill")
