import gzip
import io

import pytest

import foliotab as ft
from foliotab.readers.dispatch import read
from foliotab.readers.source import Hints

from readback import render, small_page

CLEAN = 'id,text\n007,"a, b"\nCafé,"say ""Grüße""\nagain"\nshort,\n'
TEXT = 'id text 007 a, b Café say "Grüße" again short'


def table(data, warnings=0, **options):
    stream = io.BytesIO(data.encode() if isinstance(data, str) else data)
    pdf = render(ft.Table(stream, **options), small_page(), warnings)
    assert not stream.closed
    return pdf


def rows_of(data):
    return [row for batch in read(io.BytesIO(data), Hints()).rows for row in zip(*batch.columns, strict=True)]


@pytest.mark.parametrize(
    "data",
    [
        *map(CLEAN.encode, ("utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32")),
        gzip.compress(CLEAN.encode("utf-16")),
        "\n" + CLEAN.replace("short,", "\n,\nshort"),
        CLEAN.replace("short,", "short,,,"),
        'id;text;\r\n007;a, b;\r\nCafé;"say ""Grüße""\nagain";\r\nshort;;',
        'id\ttext\r007\ta, b\rCafé\t"say ""Grüße""\nagain"\rshort\t',
        'sep=:\nid:text\n007:a, b\nCafé:"say ""Grüße""\nagain"\nshort',
        ',,\n,,\n,id,text\n,007,"a, b"\n,Café,"say ""Grüße""\nagain"\n,short,\n',
    ],
)
def test_a_file_as_people_save_it_gives_the_same_table(data):
    assert table(data).data == table(CLEAN).data
    assert table(CLEAN).text == TEXT


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("cp1252", "Café “Müller” 5 €"),
        ("mac_roman", "Café Müller Señor"),
        ("cp1250", "Łódź Świętokrzyska żółć"),
        ("cp1251", "Москва и Санкт-Петербург, большие города"),
        ("cp932", "日本語のテキストと東京都の住所"),
    ],
)
def test_a_code_page_is_found_even_far_into_the_file(encoding, text):
    data = b"a;b\n" + b"1;2\n" * 400_000 + f"3;{text}\n".encode(encoding)
    source = read(io.BytesIO(data), Hints())
    assert list(source.rows)[-1].columns[1][-1] == text
    assert "--encoding" in source.assumptions[0].remedy


def test_an_option_settles_what_was_assumed():
    data = CLEAN.encode("cp1252")
    assert table(data, warnings=1).text == table(data, encoding="latin-1").text == TEXT
    assert table("a;b,c\nd;e,f", warnings=1).text == "a b,c d e,f"
    assert table("a;b,c\nd;e,f", delimiter=",").text == "a;b c d;e f"


@pytest.mark.parametrize(
    ("opening", "title"),
    [("Prices\n", "Prices"), ("Prices,,\n,,\n", "Prices"), ("Prices\nFrom:,May\n\n", "Prices From: May")],
)
def test_a_title_stands_above_the_table_and_is_never_dropped(opening, title):
    data = opening + "item,2025,2026\ntea,1,2\nmilk,3,4\n"
    assert table(data).text == f"{title} item 2025 2026 tea 1 2 milk 3 4"
    assert table(data, caption="Mine", select="item").text == f"Table 1: Mine {title} item tea milk"


@pytest.mark.parametrize(
    ("first", "codes", "is_data"),
    [("AB1", "AB2 CD7 CD8", True), ("ISO3", "AB2 CD7 CD8", False), ("C1", "C1R1 C1R2 C1R3", False)],
)
def test_a_first_row_of_text_is_data_if_it_has_a_code_like_the_others(tmp_path, first, codes, is_data):
    path = tmp_path / "codes.csv"
    path.write_text("".join(f"{code},Some text\n" for code in [first, *codes.split()]))
    warnings = ft.Table(path).write(tmp_path / "codes.pdf").warnings
    assert any("looks like data" in warning for warning in warnings) == is_data


def test_a_file_without_a_header_is_noticed():
    data = "tea,1.5,2026-01-01\nmilk,2,2026-01-02\n"
    assert table(data, warnings=1).data == table(data, header=False).data
    assert "Semibold" in table(data, header=True)["tea"].font


@pytest.mark.parametrize(
    "data", [",a\n0,x\n1,y", "a,a,\nb,c,d", "name\nSmith, J\nJones\nLee\nKim", "value\n100\n200"]
)
def test_odd_names_and_single_columns_lose_nothing(data):
    pdf = table(data)
    assert pdf.text.replace(",", "").split() == data.replace(",", " ").split()
    assert "Table" not in pdf.text


@pytest.mark.parametrize(
    ("tail", "message"),
    [
        (b"1,2,3\n", "3 cells"),
        (b'1,"open\n2,3\n', "quote"),
        (b"1," + b"x" * 200_000, "longer than"),
        (b"\xe9,1", "0xE9"),
    ],
)
def test_an_error_far_into_a_file_names_its_line(tail, message):
    data = "é,b\n".encode() + b"1,2\n" * 5000 + b'"two\nlines",2\n\n' + tail
    with pytest.raises(ft.FoliotabError, match=f"line 5005: .*{message}"):
        rows_of(data)
