"""The older and the open format carry the same things over as xlsx does."""

import zipfile

import pytest
import xlwt
from workbooks import causes, looks_of, png, rows_of, source_of, texts

import foliotab as ft

from readback import render


def write_xls(path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Stock")
    sheet.write(0, 0, "Stock list")
    sheet.write_merge(1, 2, 0, 0, "Article")
    sheet.write_merge(1, 1, 1, 2, "Price")
    rows = {
        2: [None, "Net", "Gross", "Cost"],
        3: [None, None, 24, 1],
        4: ["Rake", 1, 2, 3],
        5: ["Hoe", 18, None, 4],
    }
    for number, row in rows.items():
        for column, value in enumerate(row):
            if value is not None:
                sheet.write(number, column, value)
    sheet.write(
        3, 0, "Spade", xlwt.easyxf("font: bold on, colour blue; pattern: pattern solid, fore_colour yellow")
    )
    sheet.write(3, 1, 20.4, xlwt.easyxf(num_format_str="0"))
    sheet.write_rich_text(5, 2, ["21", ("6", xlwt.easyfont("escapement superscript"))])
    sheet.write(7, 0, "Source: the shed")
    sheet.row(4).hidden = sheet.col(3).hidden = True
    sheet.portrait, sheet.header_str, sheet.footer_str = False, b"&LSeeds", b"Leaf &P"
    sheet.panes_frozen, sheet.horz_split_pos, sheet.vert_split_pos = True, 3, 1
    sheet.horz_page_breaks = [(4, 0, 255)]
    book.save(path)


def write_ods(path, table="", last=""):
    def document(body):
        names = {"fo": "xsl-fo-compatible", "draw": "drawing", "svg": "svg-compatible"}
        names |= {name: name for name in ("office", "table", "text", "style", "config")}
        spaces = (
            f'xmlns:{key}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for key, name in names.items()
        )
        return f'<office:document {" ".join(spaces)} xmlns:xlink="http://www.w3.org/1999/xlink">{body}</office:document>'

    def cell(text="", attributes=""):
        return f"<table:table-cell {attributes}><text:p>{text}</text:p></table:table-cell>"

    def row(*cells, attributes=""):
        joined = "".join(each if each.startswith("<table") else cell(each) for each in cells)
        return f"<table:table-row {attributes}>{joined}</table:table-row>"

    marked = '21<text:span text:style-name="up">6</text:span>'
    content = f"""
    <style:style style:name="loud" style:family="table-cell" style:parent-style-name="bold">
      <style:table-cell-properties fo:background-color="#FFFF00"/><style:text-properties fo:color="#0000ff"/>
    </style:style>
    <style:style style:name="up" style:family="text">
      <style:text-properties style:text-position="super 58%"/>
    </style:style>
    <style:style style:name="new" style:family="table-row">
      <style:table-row-properties fo:break-before="page"/>
    </style:style>
    <style:style style:name="sheet" style:family="table" style:master-page-name="page"/>
    <table:table table:name="Stock" table:style-name="sheet" {table}>
    <table:table-header-columns><table:table-column/></table:table-header-columns>
    <table:table-column table:number-columns-repeated="2"/><table:table-column table:visibility="collapse"/>
    {row("Stock list")}
    {row(cell("Article", 'table:number-rows-spanned="2"'), cell("Price", 'table:number-columns-spanned="2"'))}
    {row("", "Net", "Gross", "Cost")}
    {row(cell("Spade", 'table:style-name="loud"'), cell("20", 'office:value="20.4"'), "24", "1")}
    {row("Rake", "1", "2", "3", attributes='table:visibility="filter"')}
    {row("Hoe", "18", marked, "4", attributes='table:style-name="new"')}
    {row(last)}{row("Source: the shed")}</table:table>"""
    styles = """
    <style:style style:name="bold" style:family="table-cell">
      <style:text-properties fo:font-weight="bold"/>
    </style:style>
    <style:page-layout style:name="wide">
      <style:page-layout-properties style:print-orientation="landscape"/>
    </style:page-layout>
    <style:master-page style:name="page" style:page-layout-name="wide">
      <style:header><style:region-left><text:p>Seeds</text:p></style:region-left></style:header>
      <style:footer><text:p>Leaf <text:page-number>1</text:page-number></text:p></style:footer>
    </style:master-page>"""
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("content.xml", document(content))
        archive.writestr("styles.xml", document(styles))
        archive.writestr("Pictures/1.png", png().getvalue())


@pytest.fixture(params=[write_xls, write_ods])
def path(request, tmp_path):
    request.param(tmp_path / "book")
    return tmp_path / "book"


def test_title_head_and_notes(path):
    source = source_of(path)
    assert (source.title, texts(source.notes)) == ("Stock list", ["Source: the shed"])
    assert (source.spanners, source.names) == ([["", "Price", "Price"]], ["Article", "Net", "Gross"])


def test_hidden_rows_and_columns(path):
    source = source_of(path)
    assert [row[:2] for row in rows_of(source)] == [["Spade", "20"], ["Hoe", "18"]]
    assert "1 hidden row and 1 hidden column" in causes(source)


def test_styles(path):
    assert looks_of(source_of(path))[0][0] == {"bold": True, "color": "#0000ff", "fill": "#ffff00"}


def test_totals_take_the_true_values(path):
    assert "Total 38.4 45" in render(ft.Table(path, total="Net,Gross", format={"Net": ".1f"})).text


def test_the_page_setup(path):
    assert source_of(path).keys == [0]
    pdf = render(ft.Table(path))
    assert pdf.sizes[0][0] > pdf.sizes[0][1]
    assert all(word in pdf.on_page(2) for word in ("Seeds", "Hoe", "Leaf 2"))


def test_the_print_range_of_an_ods_sheet(tmp_path):
    write_ods(tmp_path / "book", table="table:print-ranges=\"'My stock'.A1:'My stock'.B6\"")
    assert rows_of(source_of(tmp_path / "book")) == [["Spade", "20"], ["Hoe", "18"]]


def test_a_picture_in_an_ods_cell(tmp_path):
    frame = '<draw:frame svg:width="1cm"><draw:image xlink:href="Pictures/1.png"/></draw:frame>'
    write_ods(tmp_path / "book", last=f"<table:table-cell>{frame}</table:table-cell>")
    assert b"/Image" in render(ft.Table(tmp_path / "book")).data
