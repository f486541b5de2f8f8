"""The functions of totals, and rows that are totals already."""

import re
from decimal import ROUND_HALF_UP, Decimal

import pytest

import foliotab as ft

from readback import Pdf, render, small_page

VALUES = [None if n % 7 == 0 else Decimal((n * 37) % 101 - 50) / 4 for n in range(1, 41)]
FUNCTIONS = {
    "sum": sum,
    "mean": lambda values: sum(values) / len(values),
    "count": len,
    "min": min,
    "max": max,
    "first": lambda values: values[0],
    "last": lambda values: values[-1],
}


def expected(function, rows):
    value = FUNCTIONS[function]([each for each in VALUES[rows] if each is not None])
    return str(value if function == "count" else value.quantize(Decimal("0.01"), ROUND_HALF_UP))


@pytest.mark.parametrize("function", FUNCTIONS)
def test_a_function_holds_for_groups_pages_carried_lines_and_the_whole(function):
    rows = [["AB"[n >= 25], f"R{n}", value] for n, value in enumerate(VALUES)]
    options = {"total": {"v": function}, "format": {"v": ".2f"}, "group_by": "g", "page_totals": True}
    pdf = render(ft.Table([["g", "n", "v"], *rows], **options), small_page(300))
    assert len(pdf.report.parts) > 2
    assert f"Total A {expected(function, slice(25))} " in pdf.text
    assert f"Total B {expected(function, slice(25, None))} " in pdf.text
    for page, part in enumerate(pdf.report.parts, 1):
        ending = f"Page total {expected(function, slice(part.first_row - 1, part.last_row))}"
        ending += " Total" if part.last_row == len(rows) else " Carried forward"
        assert pdf.on_page(page).endswith(f"{ending} {expected(function, slice(part.last_row))}")


def test_the_command_names_functions_and_a_name_may_hold_an_equals_sign(folder, command):
    (folder / "t.csv").write_text("k,a=b,balance,day\nx,1,10.5,31.01.2026\ny,2,7.25,01.02.2026\nz,3,,\n")
    assert command("t.csv", "--total", "a=b,balance=last,day=max") == (0, "")
    assert "Total 6 7.25 01.02.2026" in Pdf("t.pdf").text
    status, said = command("t.csv", "--total", "balance=median")
    assert (status, "mean" in said) == (1, True)


def test_a_row_that_is_a_total_already_is_not_added_up():
    rows = [["k", "v"], ["a", 1], ["b", 2], ["Subtotal", 3], ["Total Energies", 10], ["Total", 13]]
    pdf = render(ft.Table(rows, total="v"))
    assert re.search("Total 13 Total 13 Page", pdf.text)
    assert "is a total already" in pdf.report.remarks[0]


def test_a_total_that_does_not_add_up_gets_a_warning():
    pdf = render(ft.Table([["k", "v"], ["a", 1], ["b", 2], ["Total", 4]], total="v"), warnings=1)
    assert "may be a total" in str(pdf.report.warnings[0])


def test_an_empty_result_takes_the_options_of_a_full_one():
    options = {"total": "v", "sort": "k", "group_by": "k", "format": {"v": ".2f"}, "widths": "1fr,20mm"}
    assert "Sales" in render(ft.Table([], caption="Sales", **options)).text


@pytest.mark.parametrize("function", ["sum", "mean", "last"])
def test_totals_below_zero_have_the_negative_colour(function):
    rows = [["AB"[n >= 25], f"R{n}", value] for n, value in enumerate(VALUES)]
    options = {"total": {"v": function}, "format": {"v": ".2f"}, "group_by": "g", "page_totals": True}
    pdf = render(ft.Table([["g", "n", "v"], *rows], negative_color="red", **options), small_page(200))
    negatives = [word for word in pdf.words if re.fullmatch(r"-[\d.]+", word.text)]
    assert len(negatives) > sum(value < 0 for value in filter(None, VALUES))
    assert [word for word in pdf.words if word.color == (255, 0, 0)] == negatives


def test_a_name_that_could_label_a_total_gets_no_warning():
    pdf = render(ft.Table([["payee", "v"], ["Mill", 3], ["Grand", 4], ["All", 5]], total="v"))
    assert "Total 12" in pdf.text


@pytest.mark.parametrize("sort", [None, "v:desc", "k"])
def test_a_total_of_all_rows_is_not_added_up_wherever_it_stands(sort):
    rows = [["k", "v"], ["Total 2025", "5.50"], ["West", "10.25"], ["East", "-4.75"]]
    pdf = render(ft.Table(rows, total="v", sort=sort), ft.Page(running_foot=""))
    assert pdf.text.endswith("Total 5.50")
    assert "'Total 2025' is a total already" in pdf.report.remarks[0]
