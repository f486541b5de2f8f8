import re

import pytest
from pytest import approx

import foliotab as ft

from readback import numbered, render, small_page


def test_a_table_runs_down_each_page_column_in_turn():
    pdf = render(numbered(40), small_page(columns=3, gutter="5pt"))
    assert [(part.page, part.page_column) for part in pdf.report.parts] == [(1, 1), (1, 2), (1, 3), (2, 1)]
    first, second, third, _ = pdf.all("Key")
    assert (second.left - first.left, third.left - second.left) == approx((95, 95), abs=0.01)


@pytest.mark.parametrize(
    ("page", "size"),
    [
        (ft.Page(), (595.28, 841.89)),
        (ft.Page("Letter", landscape=True), (792, 612)),
        (ft.Page("10cmx4in"), (283.46, 288)),
        (ft.Page("300x200pt", landscape=False), (200, 300)),
    ],
)
def test_paper_and_orientation(page, size):
    assert render(numbered(1), page).sizes == [approx(size, abs=0.01)]


def test_four_margins_go_clockwise_from_the_top():
    pdf = render(numbered(30, width="100%"), small_page(margin="20pt,30pt,60pt,50pt"))
    rule = pdf.shapes[0]
    assert (rule.top, rule.right, rule.left) == approx((20, 270, 50), abs=0.01)
    assert 125 < max(shape.bottom for shape in pdf.shapes) <= 140


def test_running_heads_and_page_numbers_sit_in_the_margins():
    pdf = render(numbered(100), ft.Page("300x200pt", margin="30pt", running_head=["LEFT", "p{page}"]))
    count = pdf.report.pages
    for number in range(1, count + 1):
        assert re.fullmatch(f"LEFT p{number} Key .* Page {number} of {count}", pdf.on_page(number))
    assert all(word.bottom < 30 and word.left == approx(30) for word in pdf.all("LEFT"))
    assert pdf["p1"].right == approx(270, abs=0.05)
    assert all(word.top > 170 for word in pdf.all("Page"))


def test_long_running_heads_wrap_and_never_meet():
    page = small_page(margin="50pt,10pt", running_head=["left " * 9, "centre " * 9, "right " * 9])
    assert render(numbered(1), page).overlaps() == []


def test_a_running_head_needs_a_margin_but_the_default_foot_just_goes():
    assert "Page" not in render(numbered(1), ft.Page(margin=0)).text
    with pytest.raises(ft.FoliotabError, match=r"running head.*--margin"):
        render(numbered(1), ft.Page(margin=0, running_head="x"))


def test_a_table_starts_in_the_room_that_prose_leaves():
    pdf = render(ft.Document([ft.Heading("Title"), "Before", numbered(12), "After"]), small_page())
    assert pdf["Title"].size > pdf["Before"].size
    assert pdf["Before"].page == pdf["R1"].page == 1
    assert pdf.report.parts[0].room < 150
    assert pdf["After"].page == pdf["R12"].page == 2
    assert pdf.overlaps() == []


@pytest.mark.parametrize("lines", range(4, 14))
def test_headings_stay_with_what_follows(lines):
    content = ["x\n" * lines, ft.Heading("One"), ft.Heading("Two", level=2), numbered(5)]
    pdf = render(ft.Document(content), small_page())
    assert pdf["One"].page == pdf["Two"].page == pdf["R1"].page
    assert max(shape.bottom for shape in pdf.shapes) <= 190


@pytest.mark.parametrize("lines", range(7, 14))
def test_a_paragraph_leaves_no_single_line_in_a_frame(lines):
    pdf = render(ft.Document(["x\n" * lines, "a\nb\nc\nd\ne"]), small_page())
    assert pdf["a"].page == pdf["b"].page
    assert pdf["d"].page == pdf["e"].page


def test_a_heading_too_tall_to_stay_with_a_table_gives_way():
    pdf = render(ft.Document([ft.Heading("H\n" * 8), numbered(1)]), small_page(), warnings=1)
    assert (len(pdf.all("H")), pdf["R1"].page) == (8, 2)


def test_the_list_of_tables_names_the_page_of_each():
    tables = [
        numbered(15, caption="Long", short_caption="Short"),
        numbered(5),
        numbered(2, caption=["B", ft.Note("n")]),
    ]
    pdf = render(ft.Document([ft.ListOfTables("Tables"), ft.PageBreak(), *tables]), small_page())
    last = pdf.report.parts[-1]
    assert last.table == 3
    assert pdf.on_page(1) == f"Tables 1 Short 2 2 B {last.page}"


def test_the_trace_says_why_each_break_fell():
    table = numbered(20, break_after=2)
    assert render(table, small_page()).report.trace == ()
    forced, full, end = render(table, small_page(), trace="pages").report.trace
    assert re.search(r"part 1 \(page 1, column 1\): rows 1-2, .* of 180pt; a break is forced", forced)
    assert re.search(r"with row \d+ it would take 1[89]\d", full)
    assert end.endswith("the table ends")
    assert len(render(table, small_page(), trace="rows").report.trace) == 23
