"""Which rows of a sheet are its title, its head and its notes."""

import pytest
from workbooks import STOCK, causes, rows_of, source_of, texts, xlsx

import foliotab as ft

from readback import render, small_page

HEAD, *BODY = STOCK
FIGURES = [["North", 1.5, 2.5, 3.5, 4.5], ["South", 5.5, 6.5, 7.5, 8.5], ["East", 9.5, 1.5, 2.5, 3.5]]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "book.xlsx"


def read_rows(path, rows, **hints):
    with xlsx(path, rows):
        pass
    return source_of(path, **hints)


@pytest.mark.parametrize(
    "above",
    [
        [["Stock list"]],
        [["Stock list"], [], ["March"], []],
        [["Stock list", None, "Schedule B"]],
        [["Stock list"], ["Shed:", "North"], ["Month:", "March"]],
        [["Stock list"], ["Account", 1234], ["Owner", "Seeds Ltd"]],
    ],
)
def test_the_rows_above_the_head_are_the_title(above, path):
    source = read_rows(path, [*above, *STOCK])
    assert source.names == HEAD
    assert texts([source.title, *source.preamble]) == [
        " ".join(str(cell) for cell in row if cell) for row in above if row
    ]
    assert len(rows_of(source)) == len(BODY)


def test_merged_cells_make_spanners(path):
    with xlsx(path, [[], [None, "Winter", "Summer", "Low", "High"], *FIGURES]) as (_, sheet):
        sheet.merge_range("A1:A2", "Station")
        sheet.merge_range("B1:C1", "Rain")
        sheet.merge_range("D1:E1", "Heat")
    source = source_of(path)
    assert source.names == ["Station", "Winter", "Summer", "Low", "High"]
    assert source.spanners == [["", "Rain", "Rain", "Heat", "Heat"]]


def test_a_label_over_repeated_labels_spans_without_a_merge(path):
    source = read_rows(path, [["Area", "Men", None, "Women"], [None, 2025, 2026, 2025, 2026], *FIGURES])
    assert source.spanners == [["", "Men", "Men", "Women", "Women"]]
    assert source.names == ["Area", "2025", "2026", "2025", "2026"]


@pytest.mark.parametrize("second", [[None, "kg", "m", "s", "%"], [1, 2, 3, 4, 5]])
def test_units_and_column_numbers_join_their_labels(second, path):
    source = read_rows(path, [["Area", "Mass", "Length", "Time", "Share"], second, *FIGURES])
    assert source.names == ["Area", "Mass", "Length", "Time", "Share"]
    assert source.labels[1] == f"Mass\n{second[1]}"
    assert len(rows_of(source)) == len(FIGURES)


@pytest.mark.parametrize("first", [["Sieve", "pending", "pending"], ["Garden tools"]])
def test_a_first_row_of_words_stays_in_the_body(first, path):
    source = read_rows(path, [HEAD, first, *BODY])
    assert source.labels == HEAD
    assert rows_of(source)[0][0] == first[0]


@pytest.mark.parametrize(
    "rows",
    [
        [["Oil", 1990, 2010], ["Salt", 2490, 1969], ["Tea", 1290, 1013], ["Rice", 1990, 2050]],
        [["Table 1", "Rain"], ["Table 2", "Heat"], ["Table 3", "Wind"]],
        [["Released:", "In June"], ["Contact", "The office"], ["Source", "A survey"]],
    ],
)
def test_a_table_without_a_head_gets_a_warning(rows, path):
    source = read_rows(path, rows)
    assert (source.labelled, len(rows_of(source))) == (False, len(rows))
    assert "looks like data" in causes(source)


@pytest.mark.parametrize("mark", ["freeze_panes", "repeat_rows", "autofilter"])
def test_the_settings_of_a_sheet_mark_a_head_of_numbers(mark, path):
    with xlsx(path, [["Height", 10, 20, 30, 40], *FIGURES]) as (_, sheet):
        getattr(sheet, mark)(*{"freeze_panes": (1, 0), "repeat_rows": (0,), "autofilter": ("A1:E4",)}[mark])
    assert source_of(path).names == ["Height", "10", "20", "30", "40"]


def test_the_rows_of_the_head_can_be_given(path):
    source = read_rows(path, [["Stock"], *STOCK], header_row=2, header_depth=2)
    assert (source.title, source.labels[0]) == ("Stock", "Article\nSpade")
    with pytest.raises(ft.FoliotabError, match="row 9 is empty"):
        source_of(path, header_row=9)


@pytest.mark.parametrize(
    "below", [[[], ["Prices may change"], ["Ask us"]], [["Source: the shed"], ["Ask us"]]]
)
def test_lone_texts_below_are_notes(below, path):
    source = read_rows(path, [*STOCK, *below])
    assert texts(source.notes) == [row[0] for row in below if row]
    assert len(rows_of(source)) == len(BODY)


def test_a_last_row_with_only_a_name_is_no_note(path):
    source = read_rows(path, [*STOCK, ["Sieve"]])
    assert (source.notes, rows_of(source)[-1]) == ([], ["Sieve", "", ""])


def test_a_heading_in_the_body_runs_on_and_widens_no_column(path):
    read_rows(path, [HEAD, BODY[0], ["Tools with long handles"], *BODY[1:]])
    pdf = render(ft.Table(path))
    assert pdf["Tools"].baseline == pdf["handles"].baseline
    assert pdf["handles"].right > pdf["Cost"].left


def test_a_cell_merged_down_repeats_on_the_next_page(path):
    with xlsx(path, [["Shed", "Bin"], *([None, number] for number in range(100, 130))]) as (_, sheet):
        sheet.merge_range("A2:A31", "North")
    pdf = render(ft.Table(path), small_page())
    assert len(pdf.texts) > 1
    assert all("North" in text for text in pdf.texts)


def test_a_span_shrinks_to_the_selected_columns(path):
    with xlsx(path, STOCK) as (_, sheet):
        sheet.merge_range("A3:B3", "Sold out")
    assert "Spade 24 Sold out 19" in render(ft.Table(path, select="Article,Price")).text


@pytest.mark.parametrize("place", ["above", "below"])
def test_more_text_around_the_table_than_a_page_holds_is_all_printed(place, path):
    prose = [[f"Remark{number} " + "on the stock " * 12] for number in range(60)]
    read_rows(path, [*prose, [], *STOCK] if place == "above" else [*STOCK, [], *prose])
    text = render(ft.Table(path)).text
    assert all(f"Remark{number} " in text for number in range(60))
    assert "Trowel 3 7" in text
