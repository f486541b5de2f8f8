"""What single values print as, written out, and what is refused."""

import datetime
import io
import sqlite3
import subprocess
import sys
from contextlib import closing
from decimal import Decimal

import duckdb
import numpy
import pandas
import polars
import pyarrow as pa
import pytest
from pyarrow import parquet

import foliotab as ft

from readback import render, small_page

INSTANT = 1_700_000_000_123_456_789
UNION = pa.UnionArray.from_sparse(
    pa.array([0, 1, 0], pa.int8()), [pa.array([1, 2, 3]), pa.array(list("abc"))]
)


def printed(data, **options):
    """Without the head, which is one word."""
    words = render(ft.Table(data, **options), small_page(400, 900)).words
    return " ".join(word.text for word in words[1:])


def as_parquet(table, **options):
    file = io.BytesIO()
    parquet.write_table(table, file, **options)
    return io.BytesIO(file.getvalue())


@pytest.fixture(params=["pyarrow", "arro3"])
def either_library(request, monkeypatch):
    if request.param == "arro3":
        monkeypatch.setitem(sys.modules, "pyarrow", None)


@pytest.mark.parametrize(
    ("array", "text"),
    [
        (pa.array([Decimal("-12.50"), Decimal("-0.05")], pa.decimal128(9, 2)), "-12.50 -0.05"),
        (pa.array([Decimal(-1200)], pa.decimal128(9, -2)), "-1200"),
        (pa.array([Decimal("-1e-70")], pa.decimal256(76, 70)), "-0." + "0" * 69 + "1"),
        (pa.array([12345678, 0.1, -0.25, float("inf")], pa.float32()), "12345678.00 0.10 -0.25 inf"),
        (pa.array(numpy.array([0.1, -2047], "float16")), "0.1 -2047.0"),
        (pa.array([1234567890123456.0, 12345678901234.56]), "1234567890123456.0 12345678901234.56"),
        (pa.array([-3600, -90000, 90000], pa.duration("s")), "-1:00:00 -1 day, 1:00:00 1 day, 1:00:00"),
        (pa.array([-1, 1500], pa.duration("ns")), "-0:00:00.000000001 0:00:00.000001500"),
        (pa.array([INSTANT], pa.timestamp("ns", "Europe/Berlin")), "2023-11-14 23:13:20.123456789+01:00"),
        (pa.array([-1], pa.timestamp("ns")), "1969-12-31 23:59:59.999999999"),
        (pa.array([0], pa.timestamp("s", "-03:30")), "1969-12-31 20:30:00-03:30"),
        (pa.array([1001], pa.time64("ns")), "00:00:00.000001001"),
        (pa.array([(14, 0, 0), (0, -1, 0)], pa.month_day_nano_interval()), "14 months -1 day, 0:00:00"),
        (pa.array([(-1, 0, 3600 * 10**9)], pa.month_day_nano_interval()), "-1 month, +1:00:00"),
        (pa.array([[Decimal("-1.50"), None], []], pa.list_(pa.decimal128(5, 2))), "[-1.50, None] []"),
        (pa.array([[("a", 1), ("a", 2)]], pa.map_(pa.string(), pa.int8())), "[('a', 1), ('a', 2)]"),
        (pa.ExtensionArray.from_storage(pa.bool8(), pa.array([0, 2], pa.int8())), "False True"),
        (pa.array(pandas.period_range("2024-01", periods=2, freq="Q")), "2024Q1 2024Q2"),
        (pa.array(pandas.interval_range(-1, 1)), "(-1, 0] (0, 1]"),
    ],
)
def test_an_arrow_value_prints_as_itself(array, text, either_library):
    assert printed(pa.Table.from_arrays([array], ["c"])) == text


def test_a_sliced_union():
    assert printed(pa.table({"c": UNION.slice(1)})) == "b 3"


def test_a_chunked_array_is_a_column_or_its_fields_are():
    assert printed(pa.chunked_array([[1, -2], [3]]), columns=["c"]) == "1 -2 3"
    records = pa.array([{"c": 1}, {"c": 2}, {"c": 3}], mask=pa.array([False, True, False]))
    assert printed(pa.chunked_array([records.slice(1)]), missing="?") == "? 3"


@pytest.mark.parametrize(
    ("field", "values"),
    [
        (pa.field("odd", pa.timestamp("s")), [10**12]),
        (pa.field("odd", pa.timestamp("s", "Mars/Olympus")), [0]),
        (pa.field("odd", pa.int64(), metadata={"ARROW:extension:name": "some.code"}), [648]),
    ],
)
@pytest.mark.parametrize(
    "options", [{}, {"format": {"odd": repr}}, {"format": {"odd": "d"}}, {"total": "odd"}]
)
def test_what_cannot_be_printed_names_its_column_and_can_be_left_out(field, values, options, either_library):
    table = pa.table([["x"], values], schema=pa.schema([pa.field("fine", pa.string()), field]))
    with pytest.raises(ft.FoliotabError, match="column 'odd': a value cannot be read"):
        printed(table, **options)
    assert printed(table, select="fine") == "x"


def test_a_type_that_only_pyarrow_reads_says_so(monkeypatch):
    table = pa.table({"odd": UNION})
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(ft.FoliotabError, match=r"column 'odd'.*needs the package pyarrow"):
        printed(table)


def test_a_stream_that_fails_is_not_taken_for_a_short_table():
    def batches():
        yield pa.record_batch({"c": [1]})
        raise OSError("the server went away")

    with pytest.raises(ft.FoliotabError, match="the server went away"):
        printed(pa.RecordBatchReader.from_batches(pa.schema({"c": pa.int64()}), batches()))


@pytest.mark.parametrize(
    ("expression", "text"),
    [
        ("340282366920938463463374607431768211455::uhugeint", str(2**128 - 1)),
        ("-170141183460469231731687303715884105727::hugeint", str(1 - 2**127)),
        ("'12:00:00+02'::timetz", "12:00:00+02"),
        ("'24:00:00'::time", "24:00:00"),
        ("'101'::bit", "101"),
        ("123::varint", "123"),
        ("union_value(n := 2)", "2"),
        ("interval '1 month -2 hours'", "1 month, -2:00:00"),
        ("'BIT'::enum('BIT')", "BIT"),
    ],
)
def test_duckdb_types(expression, text, either_library):
    assert printed(duckdb.connect().sql(f"select {expression} as c")) == text


def test_parquet_from_other_writers(tmp_path):
    key = "12345678-1234-5678-1234-567812345678"
    query = f"select '{key}'::uuid as a, interval '2 months 3 days' as b, -12.5::decimal(4, 2) as c"
    duckdb.connect().sql(query).write_parquet(str(tmp_path / "t.parquet"))
    assert printed(tmp_path / "t.parquet") == f"b c {key} 2 months, 3 days, 0:00:00 -12.50"
    spark = pa.table({"c": [datetime.datetime(9999, 12, 31)]})
    assert printed(as_parquet(spark, use_deprecated_int96_timestamps=True)) == "9999-12-31 00:00:00"


@pytest.mark.parametrize(
    ("data", "text"),
    [
        (polars.Series("c", [-(2**100)], polars.Int128), str(-(2**100))),
        (polars.Series("c", [Decimal("1.5"), "x"], polars.Object), "1.5 x"),
        (polars.Series("c", [[None]]), "[None]"),
        (polars.Series("c", [INSTANT]).cast(polars.Datetime("ns")), "2023-11-14 22:13:20.123456789"),
        (polars.Series("c", [{"d": 1}]), "1"),
        (polars.LazyFrame({"c": ["Hire of cargo bicycles"]}), "Hire of cargo bicycles"),
    ],
)
def test_polars_types(data, text, either_library):
    assert printed(data) == text


@pytest.mark.parametrize(
    ("values", "text"),
    [
        (pandas.Series([1.0, None], dtype="Float64"), "1"),
        (pandas.Series([2049.0, numpy.inf, None], dtype="float32"), "2049 inf"),
        (pandas.Series([0.1], dtype="float32").astype("category"), "0.1"),
        (pandas.Series([0.1], dtype="Sparse[float32]"), "0.1"),
        (pandas.to_timedelta([-1, -3600 * 10**9]), "-0:00:00.000000001 -1:00:00"),
        (pandas.Series([numpy.array([0.1, 2], "float32")]), "[0.1, 2.0]"),
    ],
)
def test_pandas_types(values, text):
    assert printed(pandas.DataFrame({"c": values})) == text


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (numpy.float32(12345678), "12345678"),
        (numpy.timedelta64(-1, "h"), "-1:00:00"),
        (numpy.datetime64(INSTANT, "ns"), "2023-11-14 22:13:20.123456789"),
        (numpy.datetime64("2024-01"), "2024-01"),
        ([1, 2], "[1, 2]"),
        (["No. ", 2], "No. 2"),
    ],
)
def test_values_in_plain_rows(value, text):
    assert printed([["c"], [value]]) == text


def test_formats_totals_and_locales_get_the_exact_value():
    assert printed([["c"], [numpy.float32(2.675)]], format={"c": ".9f"}) == "2.675000000"
    assert printed([["c"], [12345678901234.56]], format={"c": ",.2f"}) == "12,345,678,901,234.56"
    amounts = pa.table({"c": pa.array([Decimal("-0.01")] * 3, pa.decimal128(5, 2))})
    assert printed(amounts, total="c").endswith("Total -0.03")
    moments = pa.table({"c": pa.array([INSTANT, INSTANT - 789], pa.timestamp("ns"))})
    assert printed(moments, locale="de") == "14.11.2023 22:13 14.11.2023 22:13"


def test_a_cursor_whose_dicts_lose_a_column_is_refused():
    with closing(sqlite3.connect(":memory:")) as database:
        database.row_factory = lambda cursor, row: dict(
            sorted(zip((column[0] for column in cursor.description), row, strict=True))
        )
        assert printed(database.execute("select 1 as b, 2 as a")) == "a 1 2"
        with pytest.raises(ft.FoliotabError, match="two columns are named 'id'"):
            printed(database.execute("select 1 as id, 'Tea' as name, 2 as id"))


def test_without_pyarrow_pandas_or_the_systems_time_zones():
    script = """
import io, sys, zoneinfo
zoneinfo.reset_tzpath([])
sys.modules["pyarrow"] = sys.modules["pandas"] = None
import duckdb, polars, foliotab as ft, pypdfium2
moments = polars.Series("c", [0]).cast(polars.Datetime("us", "UTC")).dt.convert_time_zone("Asia/Tokyo")
database = duckdb.connect()
database.execute("set timezone = 'Asia/Tokyo'")
for data in (moments, database.sql("select to_timestamp(0)")):
    file = io.BytesIO()
    ft.Table(data).write(file)
    print(pypdfium2.PdfDocument(file.getvalue())[0].get_textpage().get_text_bounded())
"""
    done = subprocess.run([sys.executable, "-c", script], check=True, capture_output=True, text=True)
    assert done.stdout.count("1970-01-01 09:00:00+09:00") == 2
    assert not done.stderr


def test_a_duckdb_cursor_does_not_widen_floats():
    assert printed(duckdb.connect().execute("select 0.1::float as c")) == "0.1"
