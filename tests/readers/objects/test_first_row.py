import datetime

import pandas
import polars
import pytest

import foliotab as ft
from foliotab.readers.dispatch import read
from foliotab.readers.source import Hints

from readback import render, small_page

DAY = datetime.date(2026, 1, 31)


@pytest.mark.parametrize(
    ("rows", "has_header"),
    [
        ([("Tea", 3), ("Jam", 4)], False),
        ([(1, "Tea", DAY, None), (2, "Jam", DAY, 1.5)], False),
        ([("Tea", 2025, 3.5), ("Jam", 2026, 4)], False),
        ([("Tea", 3)], False),
        ([("Item", "Town"), ("Tea", "Ely")], True),
        ([("Item", 2025, 2026), ("Tea", 3, 4)], True),
        ([("Item", DAY), ("Tea", 3)], True),
        ([("Item", "Sum", 1), ("Tea", 3, 4)], True),
        ([(0, 1, 2), (5, 3, 4)], True),
    ],
)
def test_the_first_tuple_is_a_row_when_it_clearly_is_one(rows, has_header):
    source = read(iter(rows), Hints())
    assert source.labelled == has_header
    assert sum(map(len, source.rows)) == len(rows) - has_header
    assert not any(each.doubtful for each in source.assumptions)


def test_rising_numbers_stay_a_header_with_a_warning_that_an_option_settles():
    rows = [("Dose", 10, 20), ("Mice", 7, 3)]
    assert "header=" in render(ft.Table(rows), small_page(), warnings=1).report.warnings[0]
    assert not read(rows, Hints(header=False)).labelled
    assert read([("Tea", 3), ("Jam", 4)], Hints(header=True)).names == ["Tea", "3"]


def test_a_list_that_the_source_reuses_is_copied_before_the_next_row():
    def rows():
        row = ["Tea", 0]
        for row[1] in range(1, 4):
            yield row

    assert render(ft.Table(rows()), small_page()).text == "Tea 1 Tea 2 Tea 3"


@pytest.mark.parametrize("data", [[], {}, iter(()), pandas.DataFrame(), polars.DataFrame()])
def test_an_empty_result_prints_an_empty_table(data):
    assert render(ft.Table(data, caption="Overdue"), small_page()).text == "Table 1: Overdue"
