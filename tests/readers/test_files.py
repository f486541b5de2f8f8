import datetime
import gzip
import json
import random
import sys

import odf.opendocument
import odf.table
import odf.text
import openpyxl
import pandas
import pytest
import xlwt

import foliotab as ft

from readback import render, small_page

DAY = datetime.datetime(2026, 1, 31, 14, 5, 9)
CELLS = [
    (42.0, "General"),
    (0.1 + 0.2, "General"),
    (0.125, "0.0%"),
    (7, "00000"),
    (1234.5, "#,##0.00"),
    (DAY, "d mmm yy"),
]
SHOWN = "42 0.3 12.5% 00007 1,234.50 31 Jan 26"


def write_xlsx(path):
    book = openpyxl.Workbook()
    book.active.title = "Empty"
    sheet = book.create_sheet("Data")
    sheet["B1"] = "Title"
    for column, (value, code) in enumerate(CELLS, 2):
        sheet.cell(3, column, "abcdef"[column - 2])
        sheet.cell(4, column, value).number_format = code
    book.create_sheet("Other").append(["other"])
    book.save(path)


def write_xls(path):
    book = xlwt.Workbook()
    book.add_sheet("Empty")
    sheet = book.add_sheet("Data")
    sheet.header_str = sheet.footer_str = b""
    sheet.write(0, 1, "Title")
    for column, (value, code) in enumerate(CELLS, 1):
        sheet.write(2, column, "abcdef"[column - 1])
        sheet.write(3, column, value, xlwt.easyxf(num_format_str=code))
    other = book.add_sheet("Other")
    other.header_str = other.footer_str = b""
    other.write(0, 0, "other")
    book.save(path)


def write_ods(path):
    book = odf.opendocument.OpenDocumentSpreadsheet()
    shown = [
        {"text": text, "valuetype": "float", "value": value}
        for text, (value, _) in zip(SHOWN.split(), CELLS[:5], strict=False)
    ]
    shown.append({"text": "31 Jan 26", "valuetype": "date", "datevalue": DAY.isoformat()})
    data = [[{}, {"text": "Title"}], [{}], [{}, *({"text": name} for name in "abcdef")], [{}, *shown]]
    for name, rows in {"Empty": [], "Data": data, "Other": [[{"text": "other"}]]}.items():
        book.spreadsheet.addElement(sheet := odf.table.Table(name=name))
        for cells in rows:
            sheet.addElement(row := odf.table.TableRow())
            for keys in [*cells, {"numbercolumnsrepeated": 16000}]:
                row.addElement(cell := odf.table.TableCell(**{k: v for k, v in keys.items() if k != "text"}))
                cell.addElement(odf.text.P(text=keys.get("text", "")))
        sheet.addElement(odf.table.TableRow(numberrowsrepeated=1_048_000))
    book.write(str(path))


@pytest.mark.parametrize("write", [write_xlsx, write_xls, write_ods])
def test_a_workbook(write, tmp_path):
    write(path := tmp_path / "book.data")
    pdf = render(ft.Table(path), small_page(), warnings=1)
    assert pdf.text == f"Title a b c d e f {SHOWN}"
    assert "--sheet" in pdf.report.warnings[0]
    formatted = ft.Table(path, sheet=" data", select="c,f", format={"c": ".3f", "f": "%H:%M"})
    assert render(formatted, small_page()).text.endswith("0.125 14:05")
    assert render(ft.Table(path, sheet=3), small_page()).text == "other"
    with pytest.raises(ft.FoliotabError, match="unknown sheet 'Dato'"):
        render(ft.Table(path, sheet="Dato"))
    path.write_bytes(path.read_bytes()[:900])
    with pytest.raises(ft.FoliotabError, match="damaged"):
        render(ft.Table(path))


def test_a_formula_without_a_result_gives_a_warning(tmp_path):
    book = openpyxl.Workbook()
    for row in (["a", "b"], [1, "=A2*2"]):
        book.active.append(row)
    book.save(tmp_path / "t.xlsx")
    assert "no stored result" in render(ft.Table(tmp_path / "t.xlsx"), warnings=1).report.warnings[0]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("t.json", '[{"a": 1.50, "b": "é"},\n {"a": null, "b": true}]'),
        ("t.json", '[["a", "b"], [1.50, "é"], [null, true]]'),
        ("t.json", '{"a": [1.50, null], "b": ["é", true]}'),
        ("t.json", '{"a": {"0": 1.50, "1": null}, "b": {"0": "é", "1": true}}'),
        ("t.json", '{"columns": ["a", "b"], "index": [0, 1], "data": [[1.50, "é"], [null, true]]}'),
        ("t.jsonl.gz", '{"a": 1.50, "b": "é"}\n\n{"b": true}\n'),
        ("t", '{"a": 1.50, "b": "é"}\n{"b": true}'),
    ],
)
def test_json(name, text, tmp_path, monkeypatch):
    monkeypatch.setattr("foliotab.readers.text.jsonrows.CHUNK", 7)
    (tmp_path / name).write_bytes(gzip.compress(text.encode()) if name.endswith(".gz") else text.encode())
    assert render(ft.Table(tmp_path / name), small_page()).text == "a b 1.50 é true"


@pytest.mark.parametrize(
    "text", ['[{"a": 1},\n{"a": }]', '[{"a": 1}\n{"a": 2}]', '[{"a": 1},\n', "[[1]]\nx", "\n" + "[" * 9999]
)
def test_bad_json_is_named_with_its_line(text, tmp_path):
    (tmp_path / "t.json").write_text(text)
    with pytest.raises(ft.FoliotabError, match="line 2: this is not valid JSON"):
        render(ft.Table(tmp_path / "t.json"))


@pytest.mark.parametrize("odd_share", [0, 0.002, 0.5])
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_json_lines_give_the_rows_of_the_array_however_they_are_laid_out(odd_share, line_end, tmp_path):
    rng = random.Random(1)
    records = [{"key": f"é{n}", "sum": rng.randint(-999, 999) / 8, "text": "a\nb"} for n in range(1500)]
    odd_ways = [
        lambda record: json.dumps(record, indent=1) + line_end,
        lambda record: json.dumps(record) + 2 * line_end,
        lambda record: json.dumps(record) + " ",
        lambda record: json.dumps(record).replace("\\n", "\n") + line_end,
    ]
    lines = [
        rng.choice(odd_ways)(each) if rng.random() < odd_share else json.dumps(each) + line_end
        for each in records
    ]
    (tmp_path / "t.jsonl").write_text("".join(lines), newline="")
    (tmp_path / "t.json").write_text(json.dumps(records))
    found = render(ft.Table(tmp_path / "t.jsonl")).text
    assert found == render(ft.Table(tmp_path / "t.json")).text
    assert all(f"{each['key']} {each['sum']} a" in found for each in records)


@pytest.mark.parametrize("wrong", ['{"a": }', '{"a": 1},', '{"a": 1}, {"a": 2}', '{"a": 1 "b": 2}'])
def test_a_wrong_line_among_many_json_lines_is_named(wrong, tmp_path):
    (tmp_path / "t.jsonl").write_text('{"a": 1}\n' * 2500 + wrong + '\n{"a": 1}' * 2500)
    with pytest.raises(ft.FoliotabError, match="line 2501: this is not valid JSON"):
        render(ft.Table(tmp_path / "t.jsonl"))


def test_parquet(tmp_path, monkeypatch):
    path = tmp_path / "t.parquet"
    pandas.DataFrame({"v": [1.5, None], "e": [None, None]}, pandas.Index(["x", "y"], name="k")).to_parquet(
        path
    )
    assert render(ft.Table(path), small_page()).text == "k v e x 1.5 y"
    path.write_bytes(path.read_bytes()[:-20])
    with pytest.raises(ft.FoliotabError, match="Parquet file is damaged"):
        render(ft.Table(path))
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(ft.FoliotabError, match="pip install pyarrow"):
        render(ft.Table(path))
