"""Code pages, told from a heading or two."""

import pytest

from jbcore.data import DataError, read_table
from tests.data.formats.writers import X
from tests.data.specimens import numbers_of


def headed(names, encoding):
    rows = [names.split(), *([f"{x}"] * len(names.split()) for x in X)]
    return read_table("".join(";".join(row) + "\n" for row in rows).encode(encoding))


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp932", "品名 終値"), ("cp932", "気温(℃)"), ("euc_jp", "データの値"),
        ("iso2022_jp", "身長 体重"), ("gbk", "姓名 收盘价"), ("gbk", "股票代码 最高价 成交量"),
        ("big5", "姓名 收盤價"), ("cp949", "이름 종가"), ("cp949", "키 몸무게"),
        ("cp1253", "Ύψος Τιμή"), ("iso8859-7", "Άνδρας Τιμή"), ("cp1254", "Açılış Yüksek"),
        ("cp1254", "Sıcaklık"), ("cp1251", "Цена Объем"), ("cp1250", "Hőmérséklet"),
        ("cp1250", "Długość Żółć"), ("cp1252", "Preço Região"), ("cp850", "Größe"),
    ],
)  # fmt: skip
def test_names_are_read_in_their_code_page(encoding, names):
    table = headed(names, encoding)
    assert (table.columns, numbers_of(table)) == (tuple(names.split()), X)


@pytest.mark.parametrize("names", ["Größe Durée", "año Población", "£ µg/m³ °C"])
def test_plain_western_text_gets_no_warning(names):
    table = headed(names, "cp1252")
    assert (table.columns, table.warnings) == (tuple(names.split()), ())


def test_an_unsettled_encoding_is_named_as_the_cause():
    table = headed("вес", "cp1251")  # The same bytes are three Greek letters.
    assert 'If it should be "вес", set the encoding to cp1251' in table.warnings[0]
    with pytest.raises(DataError, match="encoding was guessed wrongly: set it to cp1251"):
        table.sample("вес")
    with pytest.raises(DataError, match="encoding was guessed as"):
        table.sample("mass")


def test_russian_is_not_taken_for_greek():
    assert headed("Вес Москва Казань", "cp1251").columns == ("Вес", "Москва", "Казань")
