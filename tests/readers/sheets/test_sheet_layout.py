"""Which rows of a sheet are its title, its head and its notes."""

import pytest
from workbooks import STOCK, causes, png, rows_of, source_of, texts, xlsx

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


@pytest.mark.parametrize(
    "items",
    [
        [["1. Visits"], ["2. Purpose of visits"], ["3. Earnings"], ["4. Costs"]],
        [["Fig. A-1", "Visits"], ["Tab. A-1", "Purpose of visits"], ["Tab. A-2", "Earnings"]],
        [["5.1.", "Beds"], ["5.1.1.", "In all"], ["5.2.", "Doctors"]],
        [["These figures come without any warranty. " * 6]],
    ],
)
def test_neither_a_first_item_nor_a_paragraph_is_a_head(items, path):
    source = read_rows(path, items)
    assert not source.labelled
    assert len(rows_of(source)) == len(items)


def test_the_placeholders_of_an_import_give_way_to_the_real_head(path):
    placeholders = ["Column1", "Column2", "Column3"]
    source = read_rows(path, [placeholders, ["Stock list"], *STOCK])
    assert (source.title, source.names) == ("Stock list", HEAD)
    assert "row 1 only numbers the columns" in causes(source)
    assert read_rows(path, [placeholders, *STOCK], header_row=1).names == placeholders
    assert read_rows(path, [placeholders, *BODY]).names == placeholders


def test_a_row_whose_merges_cut_across_the_spanners_is_no_part_of_the_head(path):
    with xlsx(path, [["See"], ["Station"], [None, "Winter", "Summer", "Low", "High"], *FIGURES]) as (
        _,
        sheet,
    ):
        sheet.merge_range("C1:D1", "the appendix")
        sheet.merge_range("B2:C2", "Rain")
        sheet.merge_range("D2:E2", "Heat")
    source = source_of(path)
    assert texts([source.title]) == ["See the appendix"]
    assert source.spanners == [["", "Rain", "Rain", "Heat", "Heat"]]


def test_neighbours_with_a_line_in_common_are_not_spanners(path):
    head = [["Area", "Old", "New"], [None, "price", "price"], [None, "net", "gross", "Stock", "Sold"]]
    source = read_rows(path, [*head, *FIGURES], header_row=1, header_depth=3)
    assert source.spanners == []
    assert source.labels[2] == "New\nprice\ngross"


def test_frozen_labels_that_end_up_in_the_body_get_a_warning(path):
    translations = [[f"{label} {language}" for label in HEAD] for language in "abcdefghi"]
    with xlsx(path, [HEAD, *translations, *BODY * 8]) as (_, sheet):
        sheet.freeze_panes(10, 0)
    (doubt,) = (each for each in source_of(path).assumptions if each.doubtful)
    assert "more rows of labels follow" in doubt.cause


def test_a_logo_does_not_touch_the_title(path):
    with xlsx(path, [[], ["Stocktaking"], *STOCK]) as (_, sheet):
        sheet.insert_image("A1", "logo.png", {"image_data": png()})
    with_logo = render(ft.Table(path))["Stocktaking"]
    read_rows(path, [["Shed"], ["Stocktaking"], *STOCK])
    logo_height = 15
    assert abs(with_logo.baseline - render(ft.Table(path))["Shed"].baseline) > logo_height + 2


def test_an_indent_holds_for_every_line_of_its_cell(path):
    with xlsx(path, STOCK) as (book, sheet):
        sheet.write("A3", "Rake with a long handle of seasoned ash", book.add_format({"indent": 2}))
    pdf = render(ft.Table(path, widths="90pt,auto,auto"))
    lefts = [word.left for word in pdf.words if word.left < pdf["Cost"].left - 10]
    assert pdf["ash"].baseline != pdf["Rake"].baseline
    assert sum(left < pdf["Rake"].left - 1 for left in lefts) == len(["Article", "Spade", "Hoe", "Trowel"])


def test_a_raised_mark_stays_with_the_word_before_it(path):
    with xlsx(path, STOCK) as (book, sheet):
        sheet.write_rich_string("A3", "Garden rake ", book.add_format({"font_script": 1}), "(a)")
    (batch,) = source_of(path).rows
    assert texts(batch.columns[0].exceptions.values()) == ["Garden rake\u00a0(a)"]


def test_a_merged_number_stays_on_the_right(path):
    with xlsx(path, STOCK) as (_, sheet):
        sheet.merge_range("B6:C6", 77)
        sheet.write("A6", "Set")
    pdf = render(ft.Table(path))
    assert pdf["77"].right == pytest.approx(pdf["24"].right, abs=0.5)


OUTLINE = [
    ["Land", None, None, "Area"],
    ["Crops", None, None, 30],
    [None, "Cereals", None, 20],
    [None, None, "Wheat", 12],
    [None, "Roots", None, 10],
    [None, None, None, 5],
    ["Grass", None, None, 40],
]


def test_an_outline_in_several_columns_becomes_one_column_with_indents(path):
    source = read_rows(path, OUTLINE)
    assert source.names == ["Land", "Area"]
    assert [row[0] for row in rows_of(source)] == ["Crops", "Cereals", "Wheat", "Roots", "", "Grass"]
    pdf = render(ft.Table(path))
    assert pdf["Grass"].left + 5 < pdf["Cereals"].left < pdf["Wheat"].left - 5 < pdf["Crops"].left + 20


def test_an_outline_keeps_its_columns_if_a_late_row_fills_two(path):
    source = read_rows(path, [*OUTLINE, *OUTLINE[1:] * 30, ["Woods", "Oak", None, 3]])
    assert rows_of(source)[-1][:2] == ["Woods", "Oak"]


@pytest.mark.parametrize(
    "option", [{"format": {4: ".1f"}}, {"total": 4}, {"align": ["left"] * 4}, {"sort": "4:desc"}]
)
def test_an_outline_keeps_its_columns_if_an_option_counts_them(option, path):
    read_rows(path, OUTLINE)
    pdf = render(ft.Table(path, **option))
    assert pdf["Cereals"].left > pdf["Crops"].right


def test_centred_first_words_of_labels_are_not_spanners(path):
    with xlsx(path, [[], ["Area", "price", "Stock", "earnings", "Sold"], *FIGURES]) as (book, sheet):
        for cell in ("B1", "D1"):
            sheet.write(cell, "Real", book.add_format({"align": "center"}))
    source = source_of(path, header_row=1, header_depth=2)
    assert source.labels == ["Area", "Real\nprice", "Stock", "Real\nearnings", "Sold"]


def test_a_label_does_not_span_a_neighbour_that_only_has_the_same_unit(path):
    head = [["Area", "Wheat", "Oats", "Rye"], [None, "t", "t", "t", "t"]]
    source = read_rows(path, [*head, *FIGURES], header_row=1, header_depth=2)
    assert (source.spanners, source.labels[3]) == ([], "Rye\nt")


def test_a_lone_spanner_covers_all_the_labels_after_it(path):
    head = [[None, "Prices"], ["Area", "Index", "Mean", "Change", "Index"]]
    source = read_rows(path, [*head, *FIGURES], header_row=1, header_depth=2)
    assert source.spanners == [["", *["Prices"] * 4]]
