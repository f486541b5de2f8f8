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
        ([{"a": 1}, {"b": 2}], "row 2: the key 'b'"),
        (["abc"], "is not a row"),
        ([["a"], None, [1]], "row 1: None is not a row"),
        ([], "no columns"),
        (42, "not a source"),
    ],
)
def test_bad_rows_are_named(data, message):
    with pytest.raises(ft.FoliotabError, match=message):
        render(ft.Table(data))
