"""On seeded, awkward columns, the array route gives what the same values give one by one."""

import datetime
import io
import random
from decimal import Decimal
from fractions import Fraction

import pytest

import foliotab as ft
from foliotab.model.batch import BATCH_CHARACTERS, BATCH_ROWS, Batch
from foliotab.model.columns import TextColumn
from foliotab.model.values import Numeral, Shown
from foliotab.readers.source import Source
from foliotab.report import Log
from foliotab.table.captions import CaptionCounter
from foliotab.table.planning import plan_table, read_rows
from foliotab.table.values.amounts import read_amounts
from foliotab.table.values.conditions import holds, holds_for_each
from foliotab.table.values.floats import FloatColumns
from foliotab.table.values.formats import Formatter
from foliotab.table.values.locales import Locale
from foliotab.table.values.reading import ColumnReader, is_blank
from foliotab.table.values.typed import TypedColumn

SPECS = [",.2f", ".0f", "+,.1f", ".9f", ".1%", "{:,.0f} kg", "€ {:+.1%}", ",d", ".3e", ">14,.2f", ",", None]
CONDITIONS = [
    ft.When(below=0),
    ft.When(above=0.1, below=1234.5),
    ft.When(lambda value: "5" in str(value), above=-1),
    ft.When(equals=0),
]
UNUSUAL = [
    *["", " ", "NA", "-0", "-0.00", "-0.004", "0.005", "0.125", "1.125", "0,125", "1,125", ".5", "5.", "007"],
    *["1e3", "1E-2", "٣٤", "1٣.5", "9" * 15, "9" * 16, "9" * 30, "0." + "0" * 20 + "1", " 7 ", "5%", "−3"],
]
UNUSUAL_TYPED = [None, float("nan"), 0.0, -0.0, 0.1 + 0.2, 1e22, 1e-7, 2.675, 2**70, True, Decimal("1E+3")]
WRITERS = [
    lambda number: f"{number}",
    lambda number: f"{number:,}",
    lambda number: f"{number:,} €".translate(str.maketrans(",.", ".,")),
    lambda number: f"(${-number:,})" if number < 0 else f"${number:,}",
    lambda number: f"{number} %",
    int,
    float,
    lambda number: float(number) / 7,
    lambda number: number,
    lambda number: Numeral(f"{number}"),
    lambda number: Shown(f"{number:,.0f}", float(number)),
]


def draw_column(rng):
    writers = rng.sample(WRITERS, rng.choice([1, 1, 3]))
    values = []
    for _ in range(60):
        bound = 10 ** rng.choice([1, 3, 4, 7, 15])
        values.append(rng.choice(writers)(Decimal(rng.randint(-bound, bound)).scaleb(-rng.randrange(5))))
    values += rng.sample(UNUSUAL if type(values[0]) is str else UNUSUAL_TYPED, rng.randrange(6))
    if rng.random() < 0.1:
        values.append(rng.choice(["Total", "1.2.3", "1\x002", datetime.date(2026, 1, 1)]))
    return rng.choices(values, k=100)


def outcome(make, values):
    """The results, or the first error with its row."""
    results = []
    for row, value in enumerate(values, 1):
        try:
            results.append(make(value))
        except ft.FoliotabError as error:
            return f"row {row}, v", error.cause
    return results


def column_outcome(make):
    try:
        return make()
    except ft.FoliotabError as error:
        return error.place, error.cause


@pytest.mark.parametrize("seed", range(150))
def test_a_column_is_formatted_tested_and_added_like_its_values(seed):
    rng = random.Random(seed)
    values = draw_column(rng)
    locale = rng.choice([None, None, Locale("de"), Locale("en_IN"), Locale("fr")])
    source = Source(names=["v"], rows=[Batch(0, [values])])
    reader = ColumnReader(source, 0, None, locale, Log(), "v", FloatColumns(source.rows))
    column = TypedColumn(values, reader, 0, "v")

    def by_row(results):
        return [results[index] for index in column.indexes]

    for spec in SPECS:
        formatter = Formatter(spec, reader, locale, rng.choice([None, "–"]))
        found = column_outcome(lambda formatter=formatter: by_row(formatter.format_column(column)))
        assert found == outcome(formatter.format_cell, values), spec
    for when in CONDITIONS:
        assert by_row(holds_for_each(when, column)) == [holds(when, value, reader) for value in values]

    def amounts():
        units, places, _, _, error, _ = read_amounts(column)
        if error:
            raise error
        return [Fraction(each, 10**places) for each in units.tolist()]

    def amount(value):
        return 0 if is_blank(value) else Fraction(reader.number(value).value)

    assert column_outcome(amounts) == outcome(amount, values)


def batches_of(data, **options):
    table = ft.Table(data, **options)
    return list(plan_table(table, read_rows(table, data), CaptionCounter(), "", None, Log()).rows)


def test_looks_become_style_ids_and_notes_exceptions():
    rows = [
        ["a", "b"],
        ["x", -1],
        [ft.Cell("y", fill="red"), 20],
        ft.Row([ft.Text("z", italic=True), 3], bold=True),
        [ft.Cell("n", note="Why"), 4],
        [ft.Cell("wide", colspan=2)],
    ]
    columns = {"b": ft.Column(when=ft.When(above=10, size=7, whole_row=True))}
    (batch,) = batches_of(rows, negative_color="red", columns=columns, cells={(4, "b"): ft.Cell(bold=True)})
    assert list(batch.rich) == [4]
    assert list(map(batch.row, range(4))) == [
        ft.Row(["x", ft.Cell("-1", color="red")]),
        ft.Row([ft.Cell("y", fill="red"), "20"], size=7),
        ft.Row([ft.Cell("z", italic=True), "3"], bold=True),
        ft.Row([("n", ft.Note("Why")), ft.Cell("4", bold=True)]),
    ]


def test_a_text_from_a_function_keeps_its_colour_under_a_condition():
    column = ft.Column(
        format=lambda value: ft.Text(f"{value}!", color="blue"), when=ft.When(above=1, bold=True, color="red")
    )
    (batch,) = batches_of({"v": [1, 2]}, columns={"v": column})
    assert not batch.rich
    assert batch.row(1) == ft.Row([ft.Cell("2!", color="blue", bold=True)])


def test_slices_join_again_with_their_looks_and_outline():
    rows = [["g", "v"], *([n // 3, ft.Cell(n - 4, note="N") if n == 7 else n - 4] for n in range(9))]
    batch = batches_of(rows, group_by="g", total="v", negative_color="red")[0]
    joined = Batch.joined([batch.sliced(0, 2), batch.sliced(2, 9), batch.sliced(9, len(batch))])
    assert (joined.rich, joined.outline) == (batch.rich, batch.outline)
    assert list(map(joined.row, range(len(joined)))) == list(map(batch.row, range(len(batch))))


def test_groups_do_not_chop_batches():
    count = 2 * BATCH_ROWS
    batches = batches_of({"g": [n // 100 for n in range(count)], "v": range(count)}, group_by="g", total="v")
    assert [len(batch) > BATCH_ROWS for batch in batches] == [True, True, False]
    assert all(type(column) is TextColumn for batch in batches for column in batch.columns)
    assert sum(filter(None, Batch.joined(batches).outline.values[0])) == sum(range(count))


def test_very_short_groups_keep_every_row_and_sum():
    batches = batches_of({"g": range(700), "v": [1] * 700}, group_by="g", total="v")
    whole = Batch.joined(batches)
    assert len(batches) > 2
    assert list(whole.columns[0]) == ["", "1", ""] * 700 + [""]
    assert whole.outline.values[0] == [None, 1, None] * 700 + [None]


@pytest.mark.parametrize("route", ["csv", "rows", "format"])
def test_long_texts_make_short_batches(route):
    texts = ["x"] * 300 + ["x" * length for length in range(5000, 5700)]
    if route == "csv":
        batches = batches_of(io.StringIO("\n".join(["v", *texts, ""])))
    elif route == "rows":
        batches = batches_of({"v": texts})
    else:
        batches = batches_of({"v": list(map(len, texts))}, format={"v": lambda count: "x" * count})
    assert [text for batch in batches for text in batch.columns[0]] == texts
    assert max(sum(map(len, batch.columns[0])) for batch in batches) < 1.15 * BATCH_CHARACTERS
