"""Formats in the dialects of Excel and printf, and floats that have none."""

import datetime

import numpy
import pandas
import pytest

import foliotab as ft

from readback import render


def printed(values, **options):
    data = values if isinstance(values, pandas.DataFrame) else [["v"], *([value] for value in values)]
    return render(ft.Table(data, **options), ft.Page(running_foot="")).text.removeprefix("v ")


@pytest.mark.parametrize(
    ("spec", "values", "text"),
    [
        ("#,##0.00", [1234.5, "-2"], "1,234.50 -2.00"),
        ('#,##0;[Red](#,##0);"nil"', [1234, -5, 0], "1,234 (5) nil"),
        ("0.0%", [0.125, "7%"], "12.5% 7.0%"),
        ("dd.mm.yyyy", ["2026-01-31", datetime.date(2026, 2, 1)], "31.01.2026 01.02.2026"),
        ("# ?/?", [1.5], "1 1/2"),
        ("%.2f", [1.005, -3], "1.01 -3.00"),
        ("%05d", [42], "00042"),
        ("%.1f%%", [12.34], "12.3%"),
        ("$%.2f each", [2], "$2.00 each"),
        ("%d", [170], "170"),
        # These had their meaning in 0.1.0.
        ("%d", ["2026-01-31"], "31"),
        ("%d.%m.%Y", ["2026-01-31"], "31.01.2026"),
        (".0%", [0.5], "50%"),
        ("05", [42], "00042"),
    ],
)
def test_a_format_in_any_dialect(spec, values, text):
    assert printed(values, format={"v": spec}) == text


@pytest.mark.parametrize(
    ("values", "text"),
    [
        ([0.1 + 0.2, 1.25, 3.0], "0.30 1.25 3.00"),
        ([1 / 3, 200 / 3], "0.3333 66.6667"),
        ([100.1 - 100, -2.5], "0.1 -2.5"),
        ([1.0, None, 2026.0], "1 2026"),
        ([1 / 3, 1e-12], "0.333333 1e-12"),
        ([numpy.float32(0.1), numpy.float32(2.25)], "0.10 2.25"),
    ],
)
def test_floats_get_one_number_of_decimals(values, text):
    assert printed(values) == text


def test_the_decimals_are_those_of_the_whole_column():
    frame = pandas.DataFrame({"v": [1.0] * 20_000 + [0.125]})
    assert printed(frame).startswith("1.000 1.000")


def test_text_in_a_file_stays_as_typed(folder):
    (folder / "t.csv").write_text("v\n0.30000000000000004\n1.5\n")
    assert render(ft.Table("t.csv")).text.startswith("v 0.30000000000000004 1.5 ")


def test_a_number_in_a_tail_or_in_text_is_shown_like_its_column():
    values = [1000, ft.Text(2000.5, bold=True)]
    assert printed(values, format={"v": ",.2f"}, last_tail=[[3000.5]]) == "1,000.00 2,000.50 3,000.50"


def test_numbers_with_a_unit_are_set_right_in_rows_with_their_own_look():
    rows = [ft.Row(["a", 640], rule_after=True), ft.Row(["b", 11200], rule_after=True)]
    pdf = render(ft.Table(rows, columns=["k", "v"], format={"v": '0"g"'}))
    assert pdf["640g"].right == pytest.approx(pdf["11200g"].right, abs=0.02)
