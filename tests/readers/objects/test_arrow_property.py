"""Seeded tables of every Arrow type print, by every route, what their rows print as plain Python objects."""

import datetime
import io
import json
import random
import sys
import uuid
from collections.abc import Callable
from decimal import Decimal
from itertools import groupby, pairwise
from typing import NamedTuple
from zoneinfo import ZoneInfo

import duckdb
import numpy
import pandas
import polars
import pyarrow as pa
import pytest
from pyarrow import parquet

import foliotab as ft

from readback import Pdf

BATCH_ROWS = 150
ROWS = 2 * BATCH_ROWS + 50
WORDS = ["", "Tea", "Hire of cargo bicycles", "Zoë's crème brûlée", "Ελλάδα", "twelve bytes", "thirteen byte"]
BERLIN = ZoneInfo("Europe/Berlin")
# Older PyArrow cannot write the view types, and itself reads durations within a map back as integers.
OLD_PARQUET = "parquet" if int(pa.__version__.split(".")[0]) < 26 else ""
INDIA = datetime.timezone(datetime.timedelta(hours=5, minutes=30))


class Kind(NamedTuple):
    arrow_type: pa.DataType | None
    draw: Callable
    build: Callable | None = None  # If pyarrow.array cannot make it from the values.
    plain: Callable = lambda value: value  # A list in a row is pieces of text, so it is given as its text.
    not_through: str = ""  # The libraries that lack the type, or change its values themselves.
    numpy_type: str = "object"
    nullable_type: str = "object"


def text(rng):
    return rng.choice(WORDS) * rng.choice([1, 1, 1, 3]) + rng.choice(["", str(rng.randrange(1000))])


def decimal(digits, scale):
    def draw(rng):
        bound = 10 ** rng.randint(1, digits) - 1
        return Decimal(f"{rng.randint(-bound, bound)}e{-scale}")

    return draw


def moment(rng):
    microseconds = rng.randrange(-(10**15), 2 * 10**15)
    return datetime.datetime(1970, 1, 1) + datetime.timedelta(microseconds=microseconds)


def zoned(zone):
    return lambda rng: moment(rng).replace(tzinfo=datetime.UTC).astimezone(zone)


def duration(rng):
    return datetime.timedelta(microseconds=rng.randint(-(10**6), 10**6) * rng.choice([1, 10**3, 10**6]))


def numbers(rng):
    return [rng.choice([None, rng.randint(-99, 99)]) for _ in range(rng.randrange(4))]


def narrow_float(name, digits):
    """Any number of so few digits is the shortest form of the float that stores it."""

    def build(values):
        gaps = numpy.array([value is None for value in values])
        return pa.array(numpy.array([value or 0 for value in values], name), mask=gaps)

    return Kind(
        None,
        lambda rng: rng.randrange(1 - 10**digits, 10**digits) / rng.choice([10, 100]),
        build,
        not_through="duckdb" if name == "float16" else "",
        numpy_type=name,
        nullable_type="Float32",
    )


def run_end_encoded(values):
    runs = [(value, len(list(run))) for value, run in groupby(values)]
    ends = numpy.cumsum([length for _, length in runs], dtype="int32")
    return pa.RunEndEncodedArray.from_arrays(ends, pa.array([value for value, _ in runs], pa.date32()))


def from_pandas(dtype):
    return lambda values: pa.array(pandas.array(values, dtype))


def interval(rng):
    left = rng.randint(-99, 99) / 4
    return pandas.Interval(left, left + 1.5, "left")


KINDS = {
    "int8": Kind(pa.int8(), lambda rng: rng.randint(-128, 127), numpy_type="float64", nullable_type="Int8"),
    "int64": Kind(pa.int64(), lambda rng: rng.randrange(-(2**63), 2**63), nullable_type="Int64"),
    "uint64": Kind(pa.uint64(), lambda rng: rng.randrange(2**64), nullable_type="UInt64"),
    "bool": Kind(pa.bool_(), lambda rng: rng.random() < 0.5, nullable_type="boolean"),
    "null": Kind(pa.null(), lambda rng: None),
    "float16": narrow_float("float16", 3),
    "float32": narrow_float("float32", 6),
    "float64": Kind(
        pa.float64(), lambda rng: rng.gauss(0, 99), numpy_type="float64", nullable_type="Float64"
    ),
    "decimal128": Kind(pa.decimal128(38, 2), decimal(38, 2)),
    "decimal256": Kind(pa.decimal256(60, 10), decimal(60, 10), not_through="polars duckdb"),
    "string": Kind(pa.string(), text, nullable_type="string[python]"),
    "large_string": Kind(pa.large_string(), text, nullable_type="string[pyarrow]"),
    "string_view": Kind(pa.string_view(), text, not_through=OLD_PARQUET),
    "binary": Kind(pa.binary(), lambda rng: text(rng).encode()),
    "binary_view": Kind(pa.binary_view(), lambda rng: text(rng).encode(), not_through=OLD_PARQUET),
    "fixed_binary": Kind(pa.binary(3), lambda rng: bytes(rng.choices(b"abc\xff", k=3))),
    "dictionary": Kind(pa.dictionary(pa.int16(), pa.string()), text, nullable_type="category"),
    "run_ends": Kind(
        None,
        lambda rng: datetime.date(1969, 12, rng.randint(30, 31)),
        run_end_encoded,
        not_through="parquet polars arro3",
    ),
    "date32": Kind(pa.date32(), lambda rng: moment(rng).date(), numpy_type="datetime64[s]"),
    "date64": Kind(pa.date64(), lambda rng: moment(rng).date(), not_through="polars"),
    "time32": Kind(pa.time32("s"), lambda rng: moment(rng).time().replace(microsecond=0)),
    "time64": Kind(pa.time64("ns"), lambda rng: moment(rng).time()),
    "timestamp": Kind(pa.timestamp("ns"), moment, numpy_type="datetime64[ns]"),
    "zoned": Kind(pa.timestamp("us", "Europe/Berlin"), zoned(BERLIN), numpy_type=f"datetime64[us, {BERLIN}]"),
    "offset": Kind(pa.timestamp("us", "+05:30"), zoned(INDIA), not_through="polars duckdb"),
    "duration": Kind(pa.duration("us"), duration, numpy_type="timedelta64[us]"),
    "list": Kind(pa.list_(pa.int8()), numbers, plain=str),
    "large_list": Kind(pa.large_list(pa.string()), lambda rng: [text(rng), None], plain=str),
    "list_view": Kind(pa.list_view(pa.int8()), numbers, plain=str, not_through=f"{OLD_PARQUET} polars arro3"),
    "fixed_list": Kind(
        pa.list_(pa.float32(), 2),
        lambda rng: [rng.randint(-99, 99) / 10, 0.1],
        plain=str,
        not_through=OLD_PARQUET,
    ),
    "struct": Kind(
        pa.struct({"day": pa.date32(), "due": pa.list_(pa.decimal128(9, 2))}),
        lambda rng: {"day": moment(rng).date(), "due": [decimal(9, 2)(rng)]},
    ),
    "map": Kind(
        pa.map_(pa.string(), pa.duration("us")),
        lambda rng: {text(rng): duration(rng)},
        not_through=OLD_PARQUET,
    ),
    "uuid": Kind(
        None,
        lambda rng: uuid.UUID(int=rng.getrandbits(128)),
        lambda values: pa.array([value and value.bytes for value in values], pa.uuid()),
        not_through="polars",
    ),
    "period": Kind(
        None,
        lambda rng: pandas.Period(moment(rng), "M"),
        from_pandas("period[M]"),
        not_through="duckdb",
        numpy_type="period[M]",
    ),
    "interval": Kind(
        None,
        interval,
        from_pandas("interval[float64, left]"),
        not_through="duckdb",
        numpy_type="interval[float64, left]",
    ),
}
if hasattr(pa, "decimal32"):  # From PyArrow 19 on.
    KINDS["decimal32"] = Kind(pa.decimal32(9, 3), decimal(9, 3))
    KINDS["decimal64"] = Kind(pa.decimal64(18, 0), decimal(18, 0))
    KINDS["json"] = Kind(pa.json_(), lambda rng: json.dumps({"a": text(rng)}))


def draw_values(kind, rng, count):
    return [None if rng.random() < 0.15 else kind.draw(rng) for _ in range(count)]


def chunked(kind, values, rng):
    """Each chunk is a slice from the middle of a longer array, and one is empty."""
    cuts = sorted([0, 7, 7, rng.randrange(300), len(values)])
    chunks = []
    for start, stop in pairwise(cuts):
        before = draw_values(kind, rng, rng.randint(1, 11))
        padded = [*before, *values[start:stop], kind.draw(rng)]
        array = kind.build(padded) if kind.build else pa.array(padded, kind.arrow_type)
        chunks.append(array.slice(len(before), stop - start))
    return pa.chunked_array(chunks)


def through_parquet(table, columns):
    file = io.BytesIO()
    parquet.write_table(table, file, row_group_size=220)
    return io.BytesIO(file.getvalue())


def through_polars(table, columns):
    return polars.from_arrow(pa.concat_tables([table.slice(0, 3), table]), rechunk=False)[3:]


def through_duckdb(table, columns):
    database = duckdb.connect()
    database.execute(f"set timezone = '{BERLIN}'")
    database.from_arrow(table).create("stored")
    return database.table("stored")


def through_pandas(dtype_of):
    def convert(table, columns):
        series = {
            name: pandas.Series(values, dtype=dtype_of(KINDS[name])) for name, values in columns.items()
        }
        return pandas.DataFrame(series)

    return convert


def through_arrow_dtypes(table, columns):
    arrays = map(pandas.arrays.ArrowExtensionArray, table.columns)
    return pandas.DataFrame(dict(zip(table.column_names, arrays, strict=True)))


ROUTES = {
    "pyarrow": lambda table, columns: table,
    "arro3": lambda table, columns: table,
    "parquet": through_parquet,
    "polars": through_polars,
    "polars arro3": through_polars,
    "duckdb": through_duckdb,
    "duckdb arro3": through_duckdb,
    "pandas-numpy": through_pandas(lambda kind: kind.numpy_type),
    "pandas-nullable": through_pandas(lambda kind: kind.nullable_type),
    "pandas-arrow": through_arrow_dtypes,
}


def written(data):
    stream = io.BytesIO()
    report = ft.Table(data, missing="?").write(stream, page=ft.Page("5000x14000pt"), title="Same")
    assert not report.warnings
    return stream.getvalue()


@pytest.mark.parametrize("share", range(5))
def test_every_route_prints_what_the_plain_rows_print(share, monkeypatch):
    monkeypatch.setattr("foliotab.model.batch.BATCH_ROWS", BATCH_ROWS)
    rng = random.Random(share)
    names = list(KINDS)[share::5]
    columns = {name: draw_values(KINDS[name], rng, ROWS) for name in names}
    arrays = {name: chunked(KINDS[name], values, rng) for name, values in columns.items()}
    expected = {}
    for route, convert in ROUTES.items():
        kept = tuple(name for name in names if not set(route.split()) & set(KINDS[name].not_through.split()))
        if kept not in expected:
            plain = (
                [value if value is None else KINDS[name].plain(value) for value in columns[name]]
                for name in kept
            )
            expected[kept] = written([kept, *zip(*plain, strict=True)])
        data = convert(
            pa.table({name: arrays[name] for name in kept}), {name: columns[name] for name in kept}
        )
        with monkeypatch.context() as patch:
            if "arro3" in route:
                patch.setitem(sys.modules, "pyarrow", None)
            found = written(data)
        if found != expected[kept]:
            lines = ("\n".join(Pdf(each).texts).splitlines() for each in (found, expected[kept]))
            difference = next((pair for pair in zip(*lines, strict=False) if pair[0] != pair[1]), None)
            pytest.fail(f"{route} prints and Python prints: {difference}")
