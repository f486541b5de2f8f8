import dataclasses
import datetime
import sqlite3
import subprocess
import sys
from collections import namedtuple
from contextlib import closing
from decimal import Decimal

import duckdb
import numpy
import pandas
import polars
import pyarrow
import pytest

import foliotab as ft

from readback import render, small_page


@pytest.mark.parametrize(
    "table",
    [
        ft.Table([["a", "b"], [1, "x"], [2]]),
        ft.Table([(1, "x"), (2, None)], columns=["a", "b"]),
        ft.Table([{"a": 1, "b": "x"}, {"a": 2}]),
        ft.Table([["p", "q"], [1, "x"], [2]], columns={"P": "a", 2: ft.Column("b")}),
    ],
)
def test_rows_come_as_sequences_or_dicts(table):
    assert render(table, small_page()).text == "a b 1 x 2"


def test_a_generator_can_be_written_twice():
    table = ft.Table(([n, "\0" * (n == -1)] for n in range(3000)), columns=["n", ""])
    first = render(table, small_page(14000))
    assert first.report.parts[-1].last_row == 3000
    assert render(table, small_page(14000)).data == first.data


def test_a_generator_that_failed_is_not_taken_for_a_short_table():
    table = ft.Table(([1 // (5000 - n)] for n in range(6000)), columns=["n"])
    with pytest.raises(ZeroDivisionError):
        render(table)
    with pytest.raises(ft.FoliotabError, match="earlier reading"):
        render(table)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ([["a"], [1], [1, 2]], "row 2: a row has 2 cells"),
        ([["a"], [ft.Cell(1, colspan=2)]], "row 1: a row has 2 cells"),
        ({"a": [1, 2], "b": [1]}, "the column 'b' has no row 2"),
        (["abc"], "is not a row"),
        ([["a"], None, [1]], "row 1: None is not a row"),
        ([[], [1]], "no columns"),
        (42, "not a source"),
    ],
)
def test_bad_rows_are_named(data, message):
    with pytest.raises(ft.FoliotabError, match=message):
        render(ft.Table(data))


COLUMNS = {
    "name": ["a", None],
    "n": [1, None],
    "day": [datetime.date(2026, 1, 31), None],
    "x": [0.1 + 0.2, 2.5],
}
ROWS = list(zip(*COLUMNS.values(), strict=True))
Record = dataclasses.make_dataclass("Record", COLUMNS)


@pytest.mark.parametrize(
    "make",
    [
        lambda: COLUMNS,
        lambda: {name: iter(values) for name, values in COLUMNS.items()},
        lambda: pandas.DataFrame(COLUMNS),
        lambda: pandas.DataFrame(COLUMNS).convert_dtypes().astype({"day": "datetime64[s]", "x": "float32"}),
        lambda: polars.DataFrame(COLUMNS).cast({"x": polars.Float32, "name": polars.Categorical}),
        lambda: pyarrow.table({name: [values[1], *values] for name, values in COLUMNS.items()}).slice(1),
        lambda: pyarrow.table(COLUMNS).to_reader(),
        lambda: duckdb.from_arrow(pyarrow.table(COLUMNS)),
        lambda: (Record(*row) for row in ROWS),
        lambda: [namedtuple("Named", COLUMNS)(*row) for row in ROWS],
        lambda: [dict(zip(COLUMNS, row, strict=True)) for row in ROWS],
    ],
)
def test_every_kind_of_object_gives_the_same_table_twice(make):
    table = ft.Table(make(), missing="?")
    assert {render(table, small_page()).text for _ in range(2)} == {
        "name n day x a 1 2026-01-31 0.3 ? ? ? 2.5"
    }


@pytest.mark.parametrize("factory", [None, sqlite3.Row])
def test_a_database_cursor(factory):
    with closing(sqlite3.connect(":memory:")) as database:
        database.row_factory = factory
        query = (
            "with recursive n(i) as (select 1 union all select i + 1 from n where i < 3000) "
            "select i, null as j from n"
        )
        pdf = render(ft.Table(database.execute(query)), small_page(14000))
    assert pdf.text.startswith("i j 1 2 3")
    assert pdf.report.parts[-1].last_row == 3000


def test_a_key_may_first_occur_in_a_late_row():
    assert render(ft.Table(iter([{"a": 1}] * 2500 + [{"b": 2}])), small_page(14000)).text.endswith("1 2")


def test_every_kind_of_missing_value():
    values = [
        None,
        float("nan"),
        numpy.nan,
        pandas.NA,
        pandas.NaT,
        numpy.datetime64("NaT", "s"),
        Decimal("NaN"),
    ]
    frame = pandas.DataFrame({"v": pandas.Series(values, dtype=object)})
    assert render(ft.Table(frame, missing="-", format={"v": ".1f"}), small_page()).text == "v" + " -" * 7


def test_a_named_index_is_a_column_and_a_multiindex_spans():
    columns = pandas.MultiIndex.from_product([["2025", "2026"], ["In", "Out"]])
    frame = pandas.DataFrame([[1, 2, 3, 4.0]], pandas.Index([7], name="Key"), columns)
    pdf = render(ft.Table(frame, format={"2026 out": ".2f"}), small_page())
    assert pdf.text == "2025 2026 Key In Out In Out 7 1 2 3 4.00"
    assert pdf.all("In")[1].left < pdf["2026"].left < pdf["2026"].right < pdf.all("Out")[1].right


def test_no_data_library_is_imported_up_front_and_pandas_needs_no_pyarrow():
    script = """
import io, sys
import foliotab as ft
ft.Table([["a"], [1]]).write(io.BytesIO())
assert not {"pandas", "polars", "pyarrow", "nanoarrow", "openpyxl", "babel"} & sys.modules.keys()
sys.modules["pyarrow"] = None
import pandas
assert ft.Table(pandas.DataFrame({"a": ["x"]})).write(io.BytesIO()).pages == 1
"""
    subprocess.run([sys.executable, "-c", script], check=True)
