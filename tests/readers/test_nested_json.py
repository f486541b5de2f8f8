import io
import json

import pytest

import foliotab as ft
from foliotab.readers.dispatch import read
from foliotab.readers.source import Hints

from readback import render, small_page


def source_of(value, **hints):
    return read(io.StringIO(json.dumps(value)), Hints(**hints))


def rows_of(source):
    return [list(row) for batch in source.rows for row in zip(*batch.columns, strict=True)]


def test_inner_keys_become_neighbouring_columns_under_spanners():
    source = source_of(
        [
            {"id": "a", "shop": None, "tags": ["x", "y"]},
            {"id": "b", "shop": {"name": "Mill"}, "tags": [{"k": "v"}, {"k": "w"}]},
            {"id": "c", "shop": {"at": {"town": "Ely"}}},
        ]
    )
    assert source.names == ["id", "name", "town", "tags"]
    assert source.spanners == [("", "shop", "shop", ""), ("", "", "at", "")]
    assert rows_of(source) == [
        ["a", None, None, "x, y"],
        ["b", "Mill", None, "k: v\nk: w"],
        ["c", None, "Ely", None],
    ]


def test_a_value_in_place_of_an_object_keeps_a_column():
    assert rows_of(source_of([{"a": {"b": "x"}}, {"a": "y"}])) == [[None, "x"], ["y", None]]


def test_an_inner_name_that_repeats_goes_with_its_spanner():
    text = json.dumps([{"id": "a", "net": {"sum": 2}, "tax": {"sum": 5}}] * 2)
    assert render(ft.Table(io.StringIO(text), total="tax sum"), small_page()).text.endswith("Total 10")


def test_an_object_whose_keys_are_data_stays_in_one_cell():
    source = source_of([{"seen": {f"day {number}": "yes"}} for number in range(3000)])
    assert (source.names, rows_of(source)[-1]) == (["seen"], ["day 2999: yes"])
    late = source_of([{"seen": {f"day {max(0, number - 100)}": "yes"}} for number in range(3000)])
    assert len(late.names) < 100
    assert "day 2899: yes" in rows_of(late)[-1]


def test_wrapped_rows_are_found_and_sheet_picks_among_lists():
    value = {"page": "1", "data": {"open": [{"a": "x"}], "paid": [{"b": "y"}, {"b": "z"}]}}
    source = source_of(value)
    assert (source.preamble, rows_of(source)) == (["page: 1"], [["y"], ["z"]])
    assert "--sheet one of 'data.open', 'data.paid'" in source.assumptions[0].remedy
    assert rows_of(source_of(value, sheet="data.open")) == [["x"]]
    with pytest.raises(ft.FoliotabError, match="no list of rows 'late'"):
        source_of(value, sheet="late")


def test_json_stat_gives_a_row_for_each_value():
    dimensions = {
        "unit": {"category": {"label": {"t": "Tonnes"}}},
        "farm": {
            "label": "Farm",
            "category": {"index": {"q": 1, "m": 0}, "label": {"m": "Mill", "q": "Quay"}},
        },
        "year": {"category": {"index": ["2025", "2026"]}},
    }
    cube = {"label": "Hay", "id": list(dimensions), "dimension": dimensions, "status": {"3": "e"}}
    source = source_of(cube | {"value": [1, 2, None, 4]})
    assert (source.title, source.preamble) == ("Hay", ["unit: Tonnes"])
    assert source.names == ["Farm", "year", "value", "status"]
    assert rows_of(source) == [
        ["Mill", "2025", "1", None],
        ["Mill", "2026", "2", None],
        ["Quay", "2026", "4", "e"],
    ]
    with pytest.raises(ft.FoliotabError, match="more values than categories"):
        source_of(cube | {"value": [1] * 5})


def test_an_empty_array_is_an_empty_table(tmp_path):
    (tmp_path / "t.json").write_text("[]")
    assert render(ft.Table(tmp_path / "t.json", caption="None due"), small_page()).text == "Table 1: None due"


@pytest.mark.parametrize(
    "options",
    [
        {"select": "id,shop"},
        {"label": {"Shop": "Seller"}},
        {"format": {"shop": str}},
        {"widths": "40pt,1fr"},
        {"columns": ["Order", "Seller"]},
        {"cells": {(1, "shop"): ft.Cell(bold=True)}},
    ],
)
def test_an_object_that_the_options_take_for_one_column_stays_one(options):
    text = json.dumps([{"id": "a", "shop": {"name": "Mill", "town": "Ely"}}])
    assert "a name: Mill, town: Ely" in render(ft.Table(io.StringIO(text), **options)).text
