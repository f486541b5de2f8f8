"""What stands above and below the rows of a delimited file."""

import io

import pytest

import foliotab as ft
from foliotab.readers.dispatch import read
from foliotab.readers.source import Hints

from readback import render, small_page

NAMES = ["Day", "Shop", "Count", "Amount"]
HEADER = "Day,Shop,Count,Amount\n"
ROWS = [
    ["2026-01-01", "Mill", "2", "8.50"],
    ["2026-01-02", "Quay", "3", "9"],
    ["2026-01-03", "Hill", "4", "1"],
]
BODY = "".join(",".join(row) + "\n" for row in ROWS)


def source_of(text, encoding="utf-8", **hints):
    return read(io.BytesIO(text.encode(encoding)), Hints(**hints))


def rows_of(source):
    return [list(row) for batch in source.rows for row in zip(*batch.columns, strict=True)]


def warnings_of(source):
    return [each for each in source.assumptions if each.doubtful]


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize(
    ("opening", "lines"),
    [
        ("Account|Club\nBalance|12.50\n", ["Account: Club", "Balance: 12.50"]),
        ("Account|Club||\nBalance:|12.50||\n", ["Account: Club", "Balance: 12.50"]),
        ("Sales by shop, 2026\n", ["Sales by shop, 2026"]),
        ("Sales, net, by shop, 2026\n\n", ["Sales, net, by shop, 2026"]),
        ('# Gauge 4, "upper\n#\n# a, b, c, d\n', ['Gauge 4, "upper', "a, b, c, d"]),
        ("# Line\n" * 150, ["Line"] * 150),
        ("Line\n" * 30 + "-" * 20 + "\n", ["Line"] * 30),
        ('"From "Rivers", page 2"\n', ['From "Rivers", page 2']),
        ("Opening|Closing\n1|2\n\n", ["Opening: Closing", "1: 2"]),
    ],
)
def test_the_lines_above_the_header_stand_once_as_typed(opening, lines, delimiter):
    table = (HEADER + BODY).replace(",", delimiter)
    source = source_of(opening.replace("|", delimiter) + table)
    assert [*source.title.splitlines(), *source.preamble] == lines
    assert (source.names, rows_of(source)) == (NAMES, ROWS)
    assert not warnings_of(source)


@pytest.mark.parametrize(
    ("text", "names", "first"),
    [
        ("#,Name\n1,Ann\n2,Bo\n", ["#", "Name"], ["1", "Ann"]),
        ("# of boxes,Name\n1,Ann\n2,Bo\n", ["# of boxes", "Name"], ["1", "Ann"]),
        ("# Gauge\n# year,mean\n2021,1.5\n2022,2.5\n", ["year", "mean"], ["2021", "1.5"]),
        ("Colour,Name\n#f00,red\n#0f0,green\n", ["Colour", "Name"], ["#f00", "red"]),
        ("#1001,2.5\n#1002,3.5\n#1003,4\n", ["", ""], ["#1001", "2.5"]),
        ("Name, Town\nAnn,Ely\nBo,Rye\n", ["Name", "Town"], ["Ann", "Ely"]),
        ("Name,Fee\nAnn,waived\nBo,3\nCy,4\nDi,5\n", ["Name", "Fee"], ["Ann", "waived"]),
        ("Name,Q1,Q2\nAnn,away,away\nBo,3,1\nCy,4,1\n", ["Name", "Q1", "Q2"], ["Ann", "away", "away"]),
        ("Size,Count\nm,1\nl,2\ns,3\n", ["Size", "Count"], ["m", "1"]),
    ],
)
def test_what_only_looks_like_a_comment_a_title_or_a_head_stays_in_the_table(text, names, first):
    source = source_of(text)
    assert (source.names, rows_of(source)[0], source.labels) == (names, first, None)


def test_an_error_under_comments_names_its_line():
    with pytest.raises(ft.FoliotabError, match="line 7: a row has 5 cells"):
        rows_of(source_of("# a\n# b\n" + HEADER + BODY + "1,2,3,4,5\n"))


@pytest.mark.parametrize("above", ["Order,,Value,\n", "Order,Order,Value,Value\n"])
def test_a_row_of_group_names_spans_the_columns(above):
    source = source_of("Sales\n" + above + HEADER + BODY)
    assert (source.title, source.spanners) == ("Sales", [["Order", "Order", "Value", "Value"]])
    assert (source.names, rows_of(source)) == (NAMES, ROWS)


def test_years_under_group_names_are_part_of_the_head():
    source = source_of("Shop,Sales,,Costs,\n,2025,2026,2025,2026\nMill,1,2,3,4\nQuay,5,6,7,8\n")
    assert source.names == ["Shop", "2025", "2026", "2025", "2026"]
    assert source.spanners == [["", "Sales", "Sales", "Costs", "Costs"]]


def test_given_header_rows_settle_a_head_over_text():
    text = "Staff\nName,Home,\n,Town,Street\nAnn,Ely,Fen Road\n"
    source = source_of(text, header_row=2, header_depth=2)
    assert (source.names, source.spanners) == (["Name", "Town", "Street"], [["", "Home", "Home"]])
    with pytest.raises(ft.FoliotabError, match="row 5 is missing"):
        source_of(text, header_row=4, header_depth=2)


def test_a_row_of_units_repeats_with_the_names_and_does_not_stop_a_total():
    text = "Well,Depth,Flow\n,m,l/s\n" + "Mill,10,2\n" * 30
    pdf = render(ft.Table(io.StringIO(text), total="Flow"), small_page())
    assert len(pdf.all("l/s")) == len(pdf.texts) > 1
    assert pdf.text.endswith("Total 60")
    assert rows_of(source_of(text, header_row=1))[0] == ["", "m", "l/s"]


def test_a_second_row_of_words_that_could_be_either_gets_a_warning():
    source = source_of("Name,Height,Weight\nNom,Taille,Poids\n" + "Ann,1,2\n" * 4)
    assert "--header-row 1,2" in warnings_of(source)[0].remedy
    assert rows_of(source)[0][0] == "Nom"


@pytest.mark.parametrize("count", [1, 1000])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize(
    ("closing", "notes"),
    [
        ("Source: Port office, 2026\n", ["Source: Port office, 2026"]),
        (
            ',,,\n"Sums are\nrounded, mostly",,,\nPrinted today,,,\n',
            ["Sums are\nrounded, mostly", "Printed today"],
        ),
        ("# end of data\n", ["end of data"]),
    ],
)
def test_lines_below_the_table_become_notes(closing, notes, encoding, count):
    source = source_of(HEADER + BODY * count + closing, encoding)
    assert (source.notes, rows_of(source)) == (notes, ROWS * count)


def test_a_last_row_with_one_value_stays_a_row():
    source = source_of(HEADER + BODY + "\n2026-01-04,,,\n")
    assert (source.notes, rows_of(source)[-1]) == ([], ["2026-01-04", "", "", ""])


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_a_code_fence_is_taken_off(line_end):
    source = source_of(f"```csv\n{HEADER}{BODY}```\n".replace("\n", line_end))
    assert (source.title, source.names, rows_of(source), source.notes) == ("", NAMES, ROWS, [])
    assert rows_of(source_of('```json\n[{"a": "b"}]\n```')) == [["b"]]


def test_columns_that_only_spaces_part():
    source = source_of(
        "Quay station, by month\n"
        "  year  tmax  rain\n"
        "        degC    mm\n" + "  2025   8.9  85.0\n" * 9 + "  2026        26.0  Provisional\n"
    )
    assert (source.title, source.labels[:3]) == ("Quay station, by month", ["year", "tmax\ndegC", "rain\nmm"])
    assert rows_of(source)[-1] == ["2026", "", "26.0", "Provisional"]
    assert source_of("Amount\n" + "1 234 567\n" * 5).names == ["Amount"]


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("cp1252", "Crème brûlée à Besançon"),
        ("cp1252", "Søren Ærø Müller Señor João"),
        ("cp1252", "Þórður í Ísafirði"),
        ("cp1250", "Částka za opravu střechy a osvětlení"),
        ("cp1250", "Győr fűtés költség"),
        ("cp1250", "Čakovec Đakovo općina"),
        ("iso8859_2", "Świętokrzyska książka"),
        ("cp1257", "Paslaugų mokestis už lėšų įskaitymą"),
        ("cp1257", "Rīga Jēkabpils Ķekava"),
        ("cp1254", "Eskişehir Diyarbakır Iğdır"),
        ("gbk", "绿茶 红茶 花茶"),
        ("gbk", "交易时间 金额 备注"),
        ("big5", "台北市 銷售金額 數量"),
        ("cp932", "東京 大阪 売上"),
        ("euc_jp", "りんご みかん 価格"),
        ("cp949", "서울 부산 매출 금액"),
        ("cp1251", "Итого Москва"),
        ("cp1253", "Αθήνα Θεσσαλονίκη σύνολο πωλήσεων"),
    ],
)
def test_a_few_words_are_enough_to_tell_a_code_page(encoding, text):
    assert rows_of(source_of(f"a,b\n{text},1\n", encoding)) == [[text, "1"]]


def test_a_comment_among_the_rows_stays_in_one_cell():
    source = source_of(HEADER + BODY + "# moved, mended, tested, painted, sealed\n" + BODY)
    assert rows_of(source)[3] == ["# moved, mended, tested, painted, sealed", "", "", ""]


def test_rows_that_all_have_fewer_cells_than_the_header_get_a_warning():
    assert "5 cells and the rows 4" in warnings_of(source_of("Branch," + HEADER + BODY))[0].cause
    assert not warnings_of(source_of(HEADER.replace("\n", ",\n") + BODY))


@pytest.mark.parametrize("delimiter", ",;\t")
def test_what_guards_a_value_from_a_spreadsheet_is_taken_off(delimiter):
    text = '="Code"|Sum|Remark\n="007"|"1,5" |"a ""b"" |c"\n="008"|"2,5"  |="x"&A1\n'
    source = source_of(text.replace("|", delimiter), delimiter=delimiter)
    assert source.names == ["Code", "Sum", "Remark"]
    assert rows_of(source) == [["007", "1,5", f'a "b" {delimiter}c'], ["008", "2,5", '="x"&A1']]


@pytest.mark.parametrize("header", ["", "Year,Index\n"])
def test_keys_and_values_above_a_series_of_two_columns_are_its_preamble(header):
    pairs = "Title,Prices\nCode,AB\nUnit,Index\nSource,Office\nRemarks,\n"
    source = source_of(pairs + header + "".join(f"{year},1.5\n" for year in range(2000, 2020)))
    assert source.preamble == ["Title: Prices", "Code: AB", "Unit: Index", "Source: Office", "Remarks"]
    assert source.labelled == bool(header)
    assert len(rows_of(source)) == 20


def test_a_preamble_that_may_hold_the_head_gets_a_warning():
    wide = "".join(",".join([*row, *row]) + "\n" for row in ROWS)
    source = source_of("Sold,per,day,,,,,\nin,each,shop,,,,,\nnet,of,tax,,,,,\n\na,b,c,d,e,f,g,h\n" + wide)
    assert ["became the preamble" in each.cause for each in warnings_of(source)] == [True]


def test_numbers_padded_with_tabs_line_up_on_the_right():
    pdf = render(ft.Table(io.StringIO('Shop,Sum\nMill,"1.50  \t"\nQuay,"1200.50 \t"\n'), delimiter=","))
    assert pdf["1.50"].right == pytest.approx(pdf["1200.50"].right, abs=0.1)


def test_a_spanner_covers_a_column_whose_label_stands_a_row_higher():
    head = "Sector;2024;;;2025;;\n;Year;Half;;Year;Half;\n;;I;II;;I;II\n"
    source = source_of(head + "Fish;3;1;2;7;3;4\nMines;5;2;3;9;4;5\n", header_row=1, header_depth=3)
    assert source.spanners[0] == ["", *["2024"] * 3, *["2025"] * 3]


def test_a_head_of_one_label_is_found_under_titles():
    source = source_of("Table 1\nArea by state;\n;31.12.2022\nNorth;35,5\nSouth;70,5\nEast;8,5\n")
    assert (source.title, source.names) == ("Table 1\nArea by state", ["", "31.12.2022"])
