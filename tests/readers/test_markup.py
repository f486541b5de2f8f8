"""HTML and Markdown."""

import io

import pytest

import foliotab as ft
from foliotab.model.content import plain_text
from foliotab.readers.dispatch import read
from foliotab.readers.source import Hints

from readback import render, small_page

TABLE = "<table><tr><th>Item<th>Price<tr><td>Tea &amp; cake<td>3</table>"
TEXT = "Item Price Tea & cake 3"


@pytest.fixture
def printed(tmp_path):
    def printed(text, name="t.html", warnings=0, encoding="utf-8", **options):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return render(ft.Table(tmp_path / name, **options), small_page(), warnings)

    return printed


def source_of(text, **hints):
    return read(io.StringIO(text), Hints(**hints))


@pytest.mark.parametrize("name", ["t.html", "t.xls", "t.txt", "t.csv", "t.md"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_html_is_known_by_its_content(printed, name, encoding):
    assert printed(TABLE, name, encoding=encoding).text == TEXT


@pytest.mark.parametrize(
    "page",
    [
        TABLE.replace("th>", "td>"),
        TABLE.replace("<tr><th>Item<th>Price", "<thead><th>Item<th>Price</thead>"),
        TABLE.replace("</table>", "<tr><th>Item<th>Price</table>"),
        TABLE.replace("<td>3", "<td><script>alert(1)</script><span hidden>0003</span>3<!-- 4 -->"),
        f"<html><body></body></html>{TABLE}",
        f"<table><tr><td>{TABLE}</td></tr></table>",
        f'<?xml version="1.0" encoding="latin-1"?><html>{TABLE}',
    ],
)
def test_html_as_programs_write_it(printed, page):
    assert printed(page).text == TEXT


def test_a_caption_a_head_of_two_rows_spans_and_a_foot(printed):
    body = "<tr><td rowspan=2>Mill<td>1<td>2<tr><td colspan=2>none" * 12
    page = (
        "<table><caption>Harvest</caption><tfoot><tr><td colspan=3>In crates</tfoot>"
        "<thead><tr><th rowspan=2>Farm<th colspan=2>Picked<tr><th>Early<th>Late</thead>"
        f"<tbody>{body}</tbody></table>"
    )
    pdf = printed(page)
    assert pdf.on_page(1).startswith("Harvest Picked Farm Early Late Mill 1 2 none Mill")
    assert pdf.on_page(2).startswith("Picked Farm Early Late Mill")
    assert pdf.text.endswith("none In crates")
    assert (len(pdf.all("Mill")), len(pdf.all("Harvest"))) == (12, 1)


def test_a_raised_mark_is_no_digit_of_its_number(printed):
    page = TABLE.replace("<td>3", "<td>30<sup>1</sup><tr><td>Jam<td><b>4</b>")
    assert printed(page, total="Price").text.endswith("Total 34")
    with pytest.raises(ft.FoliotabError, match=r"10\^3"):
        printed(TABLE.replace("<td>3", "<td>10<sup>3</sup>"), total="Price")


def test_looks_carry_over_unless_they_are_dropped(printed):
    page = "<style>.due {color: darkred; font-weight: 700}</style>" + TABLE.replace(
        "<td>3", '<td class=due bgcolor="#ffff00">3'
    )
    pdf = printed(page)
    assert "Semibold" in pdf["3"].font
    assert (255, 255, 0) in [shape.color[:3] for shape in pdf.shapes]
    assert printed(page, cell_styles=False).data == printed(TABLE).data
    assert printed(TABLE.replace("<td>3", '<td style="color: white">3')).data == printed(TABLE).data


def test_hidden_rows_are_counted_and_can_be_shown(printed):
    page = TABLE.replace("</table>", '<tr style="display: none"><td>Cost<td>1</table>')
    assert printed(page).text == TEXT
    assert "1 hidden row" in source_of(page).assumptions[0].cause
    assert printed(page, show_hidden=True).text == f"{TEXT} Cost 1"


def test_of_several_tables_the_largest_is_set_and_sheet_picks_another(printed):
    page = f"<h2>Hours</h2><table><tr><th>Open<tr><td>Daily</table><h2>Menu</h2>{TABLE}"
    pdf = printed(page, warnings=1)
    assert pdf.text == f"Menu {TEXT}"
    assert "--sheet" in pdf.report.warnings[0]
    assert printed(page, sheet=1).text == "Hours Open Daily"
    with pytest.raises(ft.FoliotabError, match="has 2 tables"):
        printed(page, sheet=3)


def test_a_picture_is_not_opened_and_an_unsafe_link_is_only_text(printed):
    cell = '<td><a href="javascript:go()">3</a> <img src="missing.png" alt="new">'
    pdf = printed(TABLE.replace("<td>3", cell), warnings=1)
    assert pdf.text == f"{TEXT} new"
    assert "pictures" in pdf.report.warnings[0]
    assert b"/Annot" not in pdf.data


def test_the_encoding_that_a_page_states_is_used_unless_the_page_is_utf_8(printed):
    page = '<meta charset="windows-1250">' + TABLE.replace("Tea", "Čaj")
    assert "Čaj" in printed(page, encoding="cp1250").text
    assert "Čaj" in printed(page).text


@pytest.mark.parametrize(
    ("page", "message"),
    [
        ("<html><p>Nothing here", "has no table"),
        ("<table><tr><td>" + "<span>" * 150 + "x", "nested more than"),
        ("<html>" + "<div>" * 3000 + TABLE, "nested more than"),
        ("<table><tr>" + "<td colspan=999>x" * 3, "more than 2,000 columns"),
        ("<table><tr><td>" + "x" * 140_000, "longer than 131,072"),
        ("<table><tr><td colspan=900 rowspan=0>x" + "<tr><td>y" * 20, "more than 10,000 cells"),
    ],
    ids=lambda each: each[:30],
)
def test_html_past_a_limit_is_refused(printed, page, message, monkeypatch):
    monkeypatch.setattr("foliotab.readers.text.markup.grid.PLACE_LIMIT", 10_000)
    with pytest.raises(ft.FoliotabError, match=message):
        printed(page)


@pytest.mark.parametrize(
    ("name", "limit"), [("t.html", "pages.HTML_LIMIT"), ("t.md", "markdown.MARKDOWN_LIMIT")]
)
def test_a_large_file_is_refused(printed, name, limit, monkeypatch):
    monkeypatch.setattr(f"foliotab.readers.text.markup.{limit}", 10)
    with pytest.raises(ft.FoliotabError, match="larger than"):
        printed("Menu\n\n" + TABLE, name)


@pytest.mark.parametrize("name", ["t.md", "t.txt"])
@pytest.mark.parametrize(
    "text",
    [
        "| Item | Price |\n|:--|--:|\n| Tea & cake | 3 |\n",
        "Item | Price\r\n--- | ---\r\nTea &amp; *cake* | `3`",
        "```markdown\n|Item|Price|\n|-|-|\n|[Tea](https://example.org) & cake|3|\n```\n",
    ],
)
def test_a_markdown_table(printed, name, text):
    assert printed(text, name).text == TEXT


def test_markdown_keeps_its_heading_alignment_and_what_only_looks_like_markup(printed):
    text = "# Types\n\n| Name | Use |\n|:-:|-|\n| List<T> | a \\| b<br>c |\n\nAs of May.\n"
    assert printed(text, "t.md").text == "Types Name Use List<T> a | b c As of May."
    source = source_of(text)
    assert (plain_text(source.title), source.column_looks[0].align) == ("Types", "center")


def test_a_markdown_row_with_a_cell_too_many_is_an_error(printed):
    with pytest.raises(ft.FoliotabError, match="line 3: a row has 3 cells"):
        printed("| a | b |\n|---|---|\n| 1 | 2 | 3 |\n", "t.md")


def test_csv_that_holds_markup_stays_as_typed(printed):
    assert printed("<p>a</p>,b\n<b>c</b>,*d*\n", "t.csv").text == "<p>a</p> b <b>c</b> *d*"
