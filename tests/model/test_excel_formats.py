import datetime
import random
from decimal import Decimal

import numpy as np
import pytest

import foliotab as ft
from foliotab.model.excel_formats import compile_format

DAY = datetime.datetime(2026, 1, 31, 14, 5, 9)
ACCOUNTING = '_("$"* #,##0.00_);_("$"* \\(#,##0.00\\);_("$"* "-"??_);_(@_)'


@pytest.mark.parametrize(
    ("value", "code", "text"),
    [
        (2.675, "0.00", "2.68"),
        (Decimal("12345678901234567890.125"), "#,##0.00", "12,345,678,901,234,567,890.13"),
        (-1234.5, "#,##0.00;(#,##0.00)", "(1,234.50)"),
        (-0.001, "0.0", "0.0"),
        (0, '0;-0;"none"', "none"),
        (7, ";;;", ""),
        (-5, ACCOUNTING, "$(5.00)"),
        (0, ACCOUNTING, "$-"),
        (-1234, "#,##0 [$€-407]", "-1,234 €"),
        (1234567, '0.0,,"M"', "1.2M"),
        (0.5, "#.##", ".5"),
        (0.125, "0.0%", "12.5%"),
        (5551234567, "[<=9999999]###-####;(###) ###-####", "(555) 123-4567"),
        (-40, '[>100]"high";0', "-40"),
        (12345.678, "0.00E+00", "1.23E+04"),
        (0.00999999, "0.0E+00", "1.0E-02"),
        (47000, "##0.0E+0", "47.0E+3"),
        (2.5, '# ?/?" in"', "2 1/2 in"),
        (0.375, "# ??/??", "3/8"),
        (2.99, "# ?/4", "3"),
        (100 / 3, "General", "33.33333333"),
        (0.1 + 0.2, "General", "0.3"),
        (4006381333931, "General", "4006381333931"),
        (2.5e-12, "General", "2.5E-12"),
        (123456789012, "@", "123456789012"),
        ("14A", '"Lot "@', "Lot 14A"),
        ("n/a", "0.00", "n/a"),
        (True, "General", "TRUE"),
        (DAY, "dddd, mmmm d, yyyy h:mm AM/PM", "Saturday, January 31, 2026 2:05 PM"),
        (DAY, "dd\\.mm\\.yyyy hh:mm:ss", "31.01.2026 14:05:09"),
        (DAY, "[$-407]d. mmmm yyyy", "31. Januar 2026"),
        (DAY, "[$-411]ggge年m月d日(aaa)", "令和8年1月31日(土)"),
        (datetime.date(1789, 7, 14), "d mmm yyyy", "14 Jul 1789"),
        (46053.5, "yyyy-mm-dd hh:mm", "2026-01-31 12:00"),
        (60, "d mmm yyyy", "29 Feb 1900"),
        (-3, "d mmm yyyy", "-3"),
        (1e9, "d mmm yyyy", "1000000000"),
        (datetime.time(0, 3, 7, 260_000), "mm:ss.0", "03:07.3"),
        (datetime.timedelta(hours=26, minutes=5), "[h]:mm", "26:05"),
        (-datetime.timedelta(hours=2, minutes=5), "[h]:mm", "-2:05"),
        (-125 / 1440, "[h]:mm;(h:mm)", "(2:05)"),
    ],
)
def test_a_value_looks_as_its_format_says(value, code, text):
    assert compile_format(code).show(value)[0] == text


def test_each_section_has_its_colour():
    shown = compile_format("0;[Red]-0;[Color10]0;[Blue]@").show
    assert [shown(value)[1] for value in (1, -1, 0, "x")] == [None, "#ff0000", "#008000", "#0000ff"]


def test_days_may_count_from_1904():
    assert compile_format("yyyy-mm-dd", from_1904=True).show(1)[0] == "1904-01-02"


@pytest.mark.parametrize("code", ['0"kg', "[Rouge]0", "0;0;0;@;0", "0" * 300, "0 days"])
def test_a_bad_code_is_refused(code):
    with pytest.raises(ft.FoliotabError, match="not a number format"):
        compile_format(code)


@pytest.mark.parametrize(
    "code", ["General", "0", "#,##0.00;[Red]-#,##0.00", ACCOUNTING, "0.0%", '"{"0.0,"}"', "[>5]0.0;[<-5]0"]
)
def test_an_array_is_shown_like_its_numbers_one_by_one(code):
    chance = random.Random(1)
    numbers = [
        round(chance.uniform(-1, 1) * 10 ** chance.randint(-3, 17), chance.randint(0, 6)) for _ in range(999)
    ]
    numbers += [0.0, -0.0, 2.675, 1.005, -0.004, 1e308, float("nan"), float("inf")]
    number_format = compile_format(code)
    texts, places = number_format.show_floats(np.array(numbers))
    assert texts == [number_format.show(number)[0] for number in numbers]
    colors = [number_format.colors[place] for place in places[:-2]]
    assert colors == [number_format.show(number)[1] for number in numbers[:-2]]
