"""A file that is cut short or overwritten in places is read, or refused with an error that names it."""

import random

import pandas as pd
import pytest
import xlwt
from fontTools.ttLib import TTFont

import foliotab as ft
from foliotab.text.fonts.catalog import find_family

FRAME = pd.DataFrame({"Key": [f"R{n}" for n in range(30)], "Value": range(30)})


def write_xls(path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Sheet")
    for row, key in enumerate(FRAME["Key"]):
        sheet.write(row, 0, key)
    book.save(path)


def write_font(path):
    path.write_bytes(find_family("sans")[0].path.read_bytes())


WRITERS = {
    "xlsx": FRAME.to_excel,
    "ods": FRAME.to_excel,
    "xls": write_xls,
    "parquet": FRAME.to_parquet,
    "gz": FRAME.to_csv,
    "ttf": write_font,
}


def typeset(path):
    return (ft.Table([["Key"], ["R1"]], font=path) if path.suffix == ".ttf" else ft.Table(path)).to_bytes()


@pytest.fixture(params=WRITERS)
def path(request, tmp_path):
    path = tmp_path / f"file.{request.param}"
    WRITERS[request.param](path)
    assert typeset(path).startswith(b"%PDF")
    return path


def test_cut_short(path):
    whole = path.read_bytes()
    for share in (0.01, 0.1, 0.3, 0.6):
        path.write_bytes(whole[: max(8, int(len(whole) * share))])
        with pytest.raises(ft.FoliotabError, match="damaged") as caught:
            typeset(path)
        assert path.name in caught.value.place


def test_overwritten(path):
    whole, chance, places = path.read_bytes(), random.Random(1), []
    for _ in range(25):
        at = chance.randrange(8, len(whole))
        path.write_bytes(whole[:at] + chance.randbytes(16) + whole[at + 16 :])
        try:
            typeset(path)
        except ft.FoliotabError as error:
            places.append(error.place)
    assert places
    assert all(path.name in place for place in places)


@pytest.mark.parametrize("table", ["glyf", "loca", "hmtx", "cmap"])
def test_a_font_never_prints_from_a_damaged_table(tmp_path, table):
    path = tmp_path / "file.ttf"
    write_font(path)
    with TTFont(path) as font:
        entry = font.reader.tables[table]
    data = bytearray(path.read_bytes())
    data[entry.offset + entry.length // 2] ^= 0xFF
    path.write_bytes(data)
    with pytest.raises(ft.FoliotabError, match="damaged"):
        typeset(path)
