import datetime
import io
from decimal import Decimal

import pytest
from pytest import approx

import foliotab as ft
from foliotab.model.numbers import parse_number

from readback import Pdf, render, small_page


def column(values, warnings=0, **options):
    pdf = render(ft.Table({"v": values}, **options), small_page(), warnings)
    return [line.replace("\u00a0", " ") for line in pdf.texts[0].splitlines()[1:]]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        *[("1.234,56", "1234.56"), ("1,234.56", "1234.56"), ("1 234,5", "1234.5"), ("1'234.5", "1234.5")],
        *[
            ("(12.00)", "-12"),
            ("$(1,200.5)", "-1200.5"),
            ("-€5", "-5"),
            ("5,5 €", "5.5"),
            ("12-", "-12"),
            ("−3", "-3"),
        ],
        *[
            ("1,23,456.7", "123456.7"),
            ("1.234.567", "1234567"),
            ("0,125", "0.125"),
            (".5", "0.5"),
            ("1e3", "1000"),
        ],
        *[("USD 7", "7"), ("007", "7")],
        *[
            ("1.2.3", None),
            ("1,2,3", None),
            ("(5", None),
            ("2026-01-31", None),
            ("abc", None),
            ("12 34", None),
        ],
    ],
)
def test_numbers_as_people_write_them(text, value):
    number = parse_number(text)
    assert (number and number.value) == (value and Decimal(value))


@pytest.mark.parametrize(
    ("values", "options", "shown"),
    [
        (["1.234,5", "2.000", "(3)"], {"format": {"v": ",.2f"}}, ["1,234.50", "2,000.00", "-3.00"]),
        (["$1234.5", "NA", ""], {"format": {"V ": ",.0f"}, "missing": "none"}, ["$1,235", "none", "none"]),
        (
            [1234567.891, -0.001],
            {"format": {1: "{:,.2f} €"}, "locale": "de_DE"},
            ["1.234.567,89 €", "0,00 €"],
        ),
        ([12345678], {"format": {"v": ",d"}, "locale": "en_IN"}, ["1,23,45,678"]),
        ([0.256, "7%"], {"format": {"v": ".1%"}}, ["25.6%", "7.0%"]),
        (
            ["2026-01-31", "03/02/2026", "25/12/2026"],
            {"format": {"v": "%d %b"}},
            ["31 Jan", "03 Feb", "25 Dec"],
        ),
        (["03/02/2026"], {"format": {"v": "long"}, "locale": "en_US"}, ["March 2, 2026"]),
        ([datetime.date(2026, 3, 2), 1.5, "1.5"], {"locale": "de"}, ["02.03.2026", "1,5", "1.5"]),
        ([datetime.date(2026, 3, 2)], {"format": {"v": "%B %Y"}, "locale": "fr"}, ["mars 2026"]),
        ([1, True, 1.0], {"format": {"v": repr}}, ["1", "True", "1.0"]),
        ([ft.Cell(1.5, bold=True), ft.Cell("Total")], {"format": {"v": ".2f"}}, ["1.50", "Total"]),
        (["1,234"], {"format": {"v": ".1f"}, "decimal_mark": ","}, ["1.2"]),
    ],
)
def test_formats(values, options, shown):
    assert column(values, **options) == shown


def test_what_the_column_does_not_settle_gives_a_warning():
    assert column(["1,234"], 1, format={"v": ".0f"}) == ["1234"]
    assert column(["01/02/2026"], 1, format={"v": "%b"}) == ["Feb"]


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        (".2f", "'x' is not a number"),
        ("%Y", "is not a date"),
        (lambda value: 1 / len(value[1:]), "fails on 'x'"),
    ],
)
def test_a_value_that_does_not_suit_its_format_is_named_with_its_place(spec, message):
    first = "2026-01-01" if spec == "%Y" else "12"
    with pytest.raises(ft.FoliotabError, match=rf"table 1, row 3001, column 1 \('v'\): .*{message}"):
        column([first] * 3000 + ["x"], format={"v": spec})


@pytest.mark.parametrize("spec", ["{0.__class__}", ">99999999", ".2q"])
def test_a_format_is_only_a_format(spec):
    with pytest.raises(ft.FoliotabError, match="is not a format"):
        ft.Table([], format={"v": spec})


def test_columns_are_chosen_ordered_relabelled_and_spanned(command, folder):
    (folder / "t.csv").write_text("a,b,c,d\n1,2,3,4\n")
    arguments = [
        "--select",
        "D,a,b",
        "--label",
        "a=Ay",
        "--spanner",
        "Two=a,b",
        "--spanner",
        "All=d,b",
        "--format",
        "b=.1f",
    ]
    assert command("t.csv", *arguments, "--running-foot", "") == (0, "")
    pdf = Pdf("t.pdf")
    assert pdf.text == "All Two d Ay b 4 1 2.0"
    assert pdf["d"].right < pdf["Two"].left


@pytest.mark.parametrize("wrap", [list, ft.Row])
@pytest.mark.parametrize("mark", ".,")
def test_alignment_on_the_decimal_mark(wrap, mark):
    texts = [text.replace(".", mark) for text in ("11.5", "22.2575", "33", "(44.10)", "55%")]
    pdf = render(ft.Table([wrap([text]) for text in [*texts, "123456"]], header=False, align="decimal"))
    starts = [word.left for word in pdf.words[:5] if word.text[0] != "("]
    assert starts == approx([starts[0]] * 4, abs=0.05)
    assert pdf["123456"].right == approx(pdf["33"].right, abs=0.1)
    assert max(word.right for word in pdf.words[:6]) < pdf.shapes[0].right - 4


def test_styles_by_condition():
    when = [ft.When(below=0, bold=True), ft.When(lambda value: value == "9", italic=True, whole_row=True)]
    data = io.StringIO("k,v\na,(5)\nb,5\nc,9\nd,text")
    pdf = render(ft.Table(data, columns={"v": ft.Column(when=when)}))
    assert [pdf[text].font.rpartition("-")[2] for text in ("(5)", "a", "5", "c", "text")] == [
        "Semibold",
        "Regular",
        "Regular",
        "It",
        "Regular",
    ]
