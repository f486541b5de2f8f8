"""What is printed of an xlsx sheet, and how."""

import datetime
import re

import pytest
from workbooks import STOCK, causes, looks_of, png, rewrite, rows_of, source_of, xlsx

import foliotab as ft

from readback import Pdf, ranges, render


@pytest.fixture
def path(tmp_path):
    return tmp_path / "book.xlsx"


def test_hidden_rows_and_columns_are_counted_and_left_out(path):
    with xlsx(path, STOCK) as (_, sheet):
        sheet.set_column("B:B", None, None, {"hidden": True})
        sheet.set_row(2, None, None, {"hidden": True})
    assert render(ft.Table(path, total="Price")).text.startswith(
        "Article Price Spade 24 Hoe 21 Trowel 7 Total 52"
    )
    (remark,) = source_of(path).assumptions
    assert "1 hidden row and 1 hidden column" in remark.cause
    assert "--show-hidden" in remark.remedy
    assert "Rake 8 19" in render(ft.Table(path, show_hidden=True)).text


def test_a_merged_cell_shows_though_its_first_column_is_hidden(path):
    with xlsx(path, STOCK) as (_, sheet):
        sheet.merge_range("B3:C3", "on request")
        sheet.set_column("B:B", None, None, {"hidden": True})
    assert rows_of(source_of(path))[1] == ["Rake", "on request"]


def test_only_the_print_area_and_the_print_titles_are_printed(path):
    with xlsx(path, STOCK) as (_, sheet):
        sheet.print_area("A3:B5")
        sheet.repeat_rows(0)
    source = source_of(path)
    assert [source.names, *rows_of(source)] == [
        ["Article", "Cost"],
        ["Rake", "8"],
        ["Hoe", "9"],
        ["Trowel", "3"],
    ]
    assert "7 cells outside the print area" in causes(source)


def test_a_print_area_that_leaves_out_most_of_the_sheet_gets_a_warning(path):
    with xlsx(path, STOCK) as (_, sheet):
        sheet.print_area("A1:C2")
    assert "print area" in render(ft.Table(path), warnings=1).report.warnings[0]


def test_the_page_setup_carries_over_unless_the_user_has_chosen(path):
    with xlsx(path, STOCK) as (_, sheet):
        sheet.set_landscape()
        sheet.set_header("&LSeeds && {page}&R&B&A")
        sheet.set_footer("&8Leaf &P/&N&D")
        sheet.set_h_pagebreaks([3])
    pdf = render(ft.Table(path))
    assert ranges(pdf) == [(1, 2), (3, 4)]
    assert pdf.sizes[0][0] > pdf.sizes[0][1]
    assert "Seeds & {page} Stock" in pdf.on_page(2)
    assert "Leaf 2/2" in pdf.on_page(2)
    own = render(ft.Table(path), ft.Page(landscape=False, running_head="Ours"))
    assert own.sizes[0][0] < own.sizes[0][1]
    assert "Seeds" not in own.text


def test_frozen_columns_are_keys_unless_there_are_print_titles(path):
    with xlsx(path, STOCK) as (_, sheet):
        sheet.freeze_panes(1, 2)
    assert source_of(path).keys == [0, 1]
    with xlsx(path, STOCK) as (_, sheet):
        sheet.freeze_panes(1, 2)
        sheet.repeat_columns("A:A")
    assert source_of(path).keys == [0]


def test_styles_carry_over_or_are_dropped(path):
    with xlsx(path, STOCK) as (book, sheet):
        sheet.write(
            "A2", "Spade", book.add_format({"bold": True, "font_color": "#0000ff", "bg_color": "#ffff00"})
        )
        sheet.write("B2", -11, book.add_format({"num_format": "0;[Red](0)", "align": "center"}))
        sheet.write("A3", "Rake", book.add_format({"indent": 2, "italic": True}))
    looks = looks_of(source_of(path))
    assert looks[0][:2] == [
        {"bold": True, "color": "#0000ff", "fill": "#ffff00"},
        {"color": "#ff0000", "align": "center"},
    ]
    pdf = render(ft.Table(path))
    assert "bold" in pdf["Spade"].font.lower()
    assert (255, 255, 0) in [shape.color for shape in pdf.shapes]
    assert pdf["Rake"].left > pdf["Hoe"].left + 10
    plain = render(ft.Table(path, cell_styles=False))
    assert plain["Spade"].font == plain["Hoe"].font
    assert plain["Rake"].left == plain["Hoe"].left
    assert (255, 255, 0) not in [shape.color for shape in plain.shapes]


def test_a_condition_tests_the_true_value_and_wins_over_the_sheet(path):
    with xlsx(path, STOCK) as (book, sheet):
        sheet.write("B2", 0.4, book.add_format({"num_format": "0", "bg_color": "#ffff00"}))
    when = ft.When(above=0, below=1, fill="#00ff00")
    pdf = render(ft.Table(path, columns={"Cost": ft.Column(when=when)}, total="Cost", format={"Cost": ".1f"}))
    assert {shape.color for shape in pdf.shapes} == {(0, 0, 0), (0, 255, 0)}
    assert "Total 20.4" in pdf.text


@pytest.mark.parametrize(("options", "shown"), [({}, "480"), ({"format": {"Cost": ".1f"}}, "480.0")])
def test_a_raised_mark_is_no_digit(options, shown, path):
    with xlsx(path, STOCK) as (book, sheet):
        sheet.write_rich_string("B2", "480", book.add_format({"font_script": 1}), "6")
    pdf = render(ft.Table(path, total="Cost", **options))
    assert pdf["6"].baseline < pdf[shown].baseline
    assert "Total 500" in pdf.text


@pytest.mark.parametrize("place", ["insert_image", "embed_image"])
def test_a_picture_stands_in_its_cell(place, path):
    with xlsx(path, [[*STOCK[0], "Photo"], *STOCK[1:]]) as (_, sheet):
        getattr(sheet, place)("D3", "rake.png", {"image_data": png(), "description": "A rake"})
    (batch,) = source_of(path).rows
    ((row, (picture,)),) = batch.columns[3].exceptions.items()
    assert (row, picture.alt) == (1, "A rake")
    pdf = render(ft.Table(path))
    assert b"/Image" in pdf.data
    assert "#VALUE!" not in pdf.text


def test_what_is_not_printed_is_named(path):
    with xlsx(path, STOCK) as (book, sheet):
        chart = book.add_chart({"type": "bar"})
        chart.add_series({"values": "=Stock!$B$2:$B$5"})
        sheet.insert_chart("E2", chart)
        sheet.conditional_format("B2:B5", {"type": "data_bar"})
        sheet.write("B2", 11, book.add_format({"num_format": "[Rouge]0.0"}))
    source = source_of(path)
    assert "charts and conditional formats are not printed" in causes(source)
    assert "'[Rouge]0.0' cannot be read" in causes(source)
    assert rows_of(source)[0][1] == "11"


@pytest.mark.parametrize(
    ("number", "charset", "text"), [(14, 0, "2026-01-31"), (31, 0, "2026-01-31"), (57, 128, "R8.1.31")]
)
def test_a_built_in_date_follows_the_country_if_the_file_shows_it(number, charset, text, path):
    with xlsx(path, STOCK, default_format_properties={"font_charset": charset}) as (book, sheet):
        sheet.write("B2", datetime.date(2026, 1, 31), book.add_format({"num_format": number}))
    assert rows_of(source_of(path))[0][1] == text


def test_dates_keep_their_value_when_days_count_from_1904(path):
    with xlsx(path, [["Day", "Balance"]], date_1904=True) as (book, sheet):
        sheet.write("A2", datetime.date(2026, 1, 31), book.add_format({"num_format": "d mmm"}))
        sheet.write("B2", -125 / 1440, book.add_format({"num_format": "[h]:mm"}))
    assert "31 Jan -2:05" in render(ft.Table(path)).text
    assert "2026 -2:05" in render(ft.Table(path, format={"Day": "%Y"})).text


def as_strict(name, data):
    data = data.replace(
        b"schemas.openxmlformats.org/spreadsheetml/2006", b"purl.oclc.org/ooxml/spreadsheetml"
    )
    return name, data.replace(
        b"schemas.openxmlformats.org/officeDocument/2006", b"purl.oclc.org/ooxml/officeDocument"
    )


def with_parts_at_the_root(name, data):
    return name.removeprefix("xl/"), data.replace(b'Target="xl/', b'Target="/')


def with_a_prefix(name, data):
    if "sheet1.xml" in name or "sharedStrings" in name:
        data = re.sub(rb"<(/?)(?=[a-z])", rb"<\1x:", data).replace(b"xmlns=", b"xmlns:x=")
    return name, data


def without_addresses(name, data):
    return name, re.sub(rb'<c r="\w+"', b"<c", data)


@pytest.mark.parametrize("inline", [False, True], ids=["shared", "inline"])
@pytest.mark.parametrize("change", [as_strict, with_parts_at_the_root, with_a_prefix, without_addresses])
def test_every_way_of_writing_a_long_sheet_gives_the_same_rows(change, inline, path):
    with xlsx(path, constant_memory=inline) as (book, sheet):
        money = book.add_format({"num_format": "#,##0.00;[Red]-#,##0.00"})
        sheet.write_row(0, 0, ["Name", "Amount", "Paid", "Double"])
        for row in range(1, 700):
            sheet.set_row(row, None, None, {"hidden": row == 600})
            sheet.write(row, 0, f"<R&D>\x01 é{row}")
            sheet.write(row, 1, 2000.005 - row * 4, money)
            sheet.write(row, 2, row % 2 == 0)
            sheet.write_formula(row, 3, f"=B{row}*2", None, f"x{row}")
    before = source_of(path)
    rows, looks = rows_of(before), looks_of(before)
    assert (len(rows), rows[-1]) == (698, ["<R&D>\x01 é699", "-796.00", "FALSE", "x699"])
    rewrite(path, change)
    after = source_of(path)
    assert (rows_of(after), looks_of(after)) == (rows, looks)


@pytest.mark.parametrize(("result", "warnings"), [(b"", 1), (b"<v></v>", 0)])
def test_a_text_formula_needs_a_result_though_it_may_be_empty(result, warnings, path):
    with xlsx(path, STOCK) as (_, sheet):
        sheet.write_formula("A2", "=B1", None, "result")
    rewrite(path, lambda name, data: (name, data.replace(b"<v>result</v>", result)))
    assert "Price 11 24" in render(ft.Table(path), warnings=warnings).text


def test_all_sheets_are_the_visible_ones_with_text(path):
    with xlsx(path, STOCK) as (book, _):
        book.add_worksheet("Empty")
        for name in ("Hidden", "Last"):
            book.add_worksheet(name).write_column(0, 0, ["Item", f"In{name}"])
        book.get_worksheet_by_name("Hidden").hide()
    text = render(ft.Table(path, sheet="all")).text
    assert text.index("Trowel") < text.index("InLast")
    assert "InHidden" not in text


def test_the_gaps_in_a_sparse_sheet_count_as_unpacked(path):
    with xlsx(path) as (_, sheet):
        sheet.write_column(0, 1999, [1] * 17_000)
    with pytest.raises(ft.FoliotabError, match="unpacks to more than"):
        source_of(path)


def test_a_sheet_can_be_split_by_a_column(path):
    with xlsx(path, [["Shed", "Price"], ["North", 24], ["South", 19], ["North", 7]]):
        pass
    ft.Table(path, total="Price").write(path.parent / "{}.pdf", split_by="Shed")
    assert "Total 31" in Pdf(path.parent / "North.pdf").text
