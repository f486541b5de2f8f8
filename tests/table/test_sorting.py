import datetime
import random

import pytest

import foliotab as ft
from foliotab.table.groups import sorting

from readback import Pdf, render


def in_order(values, sort="v", **options):
    """The numbers of the rows, as they are printed. The column that sorts is not."""
    rows = [["n", "v"], *([f"R{number}", value] for number, value in enumerate(values))]
    pdf = render(ft.Table(rows, sort=sort, select="n", **options))
    return [values[int(word.text[1:])] for word in pdf.words if word.text.startswith("R")]


@pytest.mark.parametrize(
    ("expected", "options"),
    [
        (["-1,200.50", "(3.00)", "2", "10", "1,000.25", ""], {}),
        (["-1.200,50", "0,5", "2", "1.000,25", "NA"], {}),
        (["31.12.2025", "01.01.2026", "31.01.2026", "02.02.2026", ""], {}),
        (["12/31/2025", "01/02/2026", "02/01/2026"], {}),
        ([datetime.date(1899, 1, 1), datetime.datetime(2026, 1, 1, 9), datetime.date(2026, 1, 2), None], {}),
        ([2**60, 2**60 + 1, 2**60 + 2], {}),
        (["Äpfel", "apple", "Birne", "Öl", "zebra"], {"locale": "de"}),
        (["apa", "Bok", "zon", "åka", "äta", "öl"], {"locale": "sv"}),
        (["nube", "nzz", "ñu", "oso"], {"locale": "es"}),
    ],
)
def test_values_are_sorted_by_what_they_mean(expected, options):
    assert in_order(expected[::-1], **options) == expected


def test_missing_values_are_last_in_either_direction():
    assert in_order([None, 1.5, float("inf"), -2], sort="v:desc") == [float("inf"), 1.5, -2, None]


def test_many_batches_sort_as_python_does_and_keep_their_order(monkeypatch):
    monkeypatch.setattr(sorting, "batch_size", lambda columns: 50)
    chance = random.Random(1)
    rows = [[f"R{n}", chance.choice("abc"), chance.randint(-5, 5)] for n in range(1500)]
    pdf = render(ft.Table([["n", "k", "v"], *rows], sort="k,v:desc"))
    expected = [row[0] for row in sorted(rows, key=lambda row: (row[1], -row[2]))]
    assert [word.text for word in pdf.words if word.text.startswith("R")] == expected


def test_a_styled_row_moves_with_its_style():
    pdf = render(ft.Table([["k", "v"], ft.Row(["late", 9], bold=True), ["early", 1]], sort="v"))
    assert pdf.text.startswith("k v early 1 late 9")
    assert pdf["late"].font != pdf["early"].font


def test_the_warning_about_unsorted_groups_offers_it(folder, command):
    (folder / "u.csv").write_text("k,v\na,1\nb,2\na,3\n")
    assert "--sort" in command("u.csv", "--group-by", "k")[1]
    assert command("u.csv", "--group-by", "k", "--sort", "k,v:desc") == (0, "")
    assert Pdf("u.pdf").text.startswith("v a 3 1 b 2")


def test_rows_under_a_span_are_not_torn_apart():
    with pytest.raises(ft.FoliotabError, match="cannot be sorted"):
        render(ft.Table([["k", "v"], [ft.Cell("a", rowspan=2), 2], [1]], sort="v"))


@pytest.mark.parametrize("arguments", [["--sort", "Amount"], ["--split-by", "Kind"]])
def test_a_sheet_keeps_its_formats_and_styles(arguments, folder, command):
    import xlsxwriter

    with xlsxwriter.Workbook("s.xlsx") as book:
        sheet, money = book.add_worksheet(), {"num_format": '#,##0.0 "kr"'}
        sheet.write_row(0, 0, ["Kind", "Name", "Amount"])
        for row, (name, amount) in enumerate([("big", 1234.56), ("small", 7), ("mid", 80)], 1):
            sheet.write_row(row, 0, ["x", name], book.add_format({"bold": name == "small"}))
            sheet.write(row, 2, amount, book.add_format(money))
        sheet.set_h_pagebreaks([2])
    assert command("s.xlsx", *arguments)[0] == 0
    pdf = Pdf(next(folder.glob("*.pdf")))
    assert all(row in pdf.text for row in ("big 1,234.6 kr", "small 7.0 kr", "mid 80.0 kr"))
    assert pdf["small"].font != pdf["big"].font == pdf["mid"].font
    assert len(pdf.texts) == 1
