"""What holds for all formats: the same numbers, and no failure but a DataError."""

import bz2
import gzip
import io
import lzma
import pickle
import random
import tarfile
import zipfile
from contextlib import suppress

import pandas as pd
import pytest

from jbcore.data import DataError, ReadOptions, read_table
from tests.data.formats.writers import (
    CSV,
    FRAME,
    WRITERS,
    X,
    ods,
    ods_cell,
    ods_row,
    with_part,
    written,
    zipped,
)
from tests.data.specimens import numbers_of, warnings_of


@pytest.mark.parametrize("kind", WRITERS)
def test_a_format_is_read_alone_and_in_archives(kind, tmp_path):
    data = written(kind, tmp_path)
    compressed = (method.compress(data) for method in (gzip, bz2, lzma))
    for packed in (data, *compressed, zipped({"folder/file": data})):
        table = read_table(packed)
        assert (table.columns, numbers_of(table), warnings_of(table)) == (("G", "X"), X, "")


def altered(rng, data):
    data = bytearray(data[: rng.randint(1, len(data))] if rng.random() < 0.3 else data)
    for _ in range(rng.randint(0, 4)):
        place = rng.randrange(len(data))
        data[place : place + rng.choice([0, 1, 1, 1, 2])] = rng.randbytes(1)
    return bytes(data)


@pytest.mark.parametrize("kind", WRITERS)
def test_a_cut_or_altered_file_gives_a_result_or_a_data_error(kind, tmp_path, capfd):
    rng, sound = random.Random(kind), written(kind, tmp_path)
    part = {"xlsx": "xl/worksheets/sheet1.xml", "ods": "content.xml"}.get(kind)
    for turn in range(16):
        # A checksum would catch most changes to a workbook before its parser saw them.
        inside = part and turn % 2
        data = (
            with_part(sound, part, lambda xml: altered(rng, xml)) if inside else altered(rng, sound)
        )
        with suppress(DataError):
            table = read_table(data)
            for sample in map(table.sample, table.numeric_columns):
                assert len(sample.values) + sample.n_missing == table.n_rows
    assert capfd.readouterr().err == ""


def filled(write):
    write(buffer := io.BytesIO())
    return buffer.getvalue()


def tar(buffer):
    with tarfile.open(fileobj=buffer, mode="w:gz") as archive:
        archive.addfile(tarfile.TarInfo("data.csv"))


OTHERS = {
    "Jupyter notebook": b'{"cells": [{"cell_type": "code", "execution_count": 1}]}',
    "tar": filled(tar),
    "pickle": pickle.dumps(X),
    "SQLite": b"SQLite format 3\0" + bytes(100),
    "Word": zipped({"word/document.xml": "<w/>"}),
    "OpenDocument text": zipped(
        {"mimetype": "application/vnd.oasis.opendocument.text", "content.xml": "<a/>"}
    ),
    "XML": b'<?xml version="1.0"?><rows><x>1</x></rows>',
    "Excel 2003 XML": b'<?xml version="1.0"?><Workbook '
    b'xmlns="urn:schemas-microsoft-com:office:spreadsheet"/>',
    "unknown format": bytes(range(256)) * 4,
}


@pytest.mark.parametrize("name", OTHERS)
def test_another_format_is_refused_by_its_name(name):
    with pytest.raises(DataError, match=name) as refusal:
        read_table(OTHERS[name])
    assert "damaged" not in str(refusal.value)


@pytest.mark.parametrize("name", ["PAR1", "MZ", "BM", "ORC", "ID3", "<DATE>", "<table>", "[kg]"])
def test_a_column_may_be_named_like_a_signature(name):
    assert numbers_of(read_table(f"{name},<b>\n1.5,2\n3.5,4\n".encode()), name) == [1.5, 3.5]


def test_the_files_of_an_archive_are_chosen_as_sheets_are(tmp_path):
    files = {
        "Metadata.csv": "code,digits\na,1\nb,4\nc,2\nd,2\n",
        "report.pdf": "%PDF-1.7",
        "data/first.csv": CSV,
        "__MACOSX/data/._first.csv": b"\0\5\x16\7",
        "book.xlsx": two_sheets(),
    }
    table = read_table(zipped(files))
    assert (table.sheet, numbers_of(table)) == ("data/first.csv", X)
    assert table.sheets == ("Metadata.csv", "report.pdf", "data/first.csv", "book.xlsx")

    def choose(name):
        return read_table(zipped(files), options=ReadOptions(sheet=name))

    assert numbers_of(choose("first.csv")) == numbers_of(choose("book.xlsx")) == X
    assert choose("book.xlsx").sheets[-2:] == ("book.xlsx/A", "book.xlsx/B")
    assert (choose("book.xlsx/B").sheet, numbers_of(choose("book.xlsx/B"))) == (
        "book.xlsx/B",
        X[:5],
    )
    with pytest.raises(DataError, match='no file "gone"'):
        choose("gone")


def two_sheets():
    with pd.ExcelWriter(buffer := io.BytesIO(), engine="openpyxl") as writer:
        FRAME.to_excel(writer, sheet_name="A", index=False)
        FRAME[:5].to_excel(writer, sheet_name="B", index=False)
    return buffer.getvalue()


def test_a_file_that_cannot_be_read_is_not_passed_over_in_silence():
    table = read_table(zipped({"a.gz": gzip.compress(CSV)[:-9], "b.csv": CSV}))
    assert 'The file "a.gz" cannot be read' in warnings_of(table)


def test_a_password_is_named_as_the_cause():
    data = bytearray(zipped({"a.csv": CSV}))
    data[data.index(zipfile.stringCentralDir) + 8] |= 1
    with pytest.raises(DataError, match="password"):
        read_table(bytes(data))


def test_xml_entities_are_named_as_the_cause():
    nested = "".join(f'<!ENTITY e{i + 1} "' + f"&e{i};" * 10 + '">' for i in range(9))
    prolog = f'<!DOCTYPE a [<!ENTITY e0 "ha">{nested}]>'.encode()
    book = with_part(ods(ods_row(ods_cell("&e9;"))), "content.xml", lambda xml: prolog + xml)
    with pytest.raises(DataError, match="XML entities"):
        read_table(book)
