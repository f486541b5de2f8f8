import pytest

import foliotab as ft

from readback import render, small_page, system_file

DEJAVU = "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf"


def test_text_is_kerned():
    pdf = render(ft.Table([["h"], ["TATA"], ["TTAA"]]))
    assert pdf["TATA"].right < pdf["TTAA"].right - 0.5


@pytest.mark.parametrize(
    "text",
    ["office staff", r"(a) \b [c] ]TJ", "Ærøskøbing Łódź", "Ελλάδα Москва", "a\u00a0b", "\u2126 \u03a9"],
)
@pytest.mark.parametrize("italic", [False, True])
def test_text_is_copied_as_it_was_given(text, italic):
    pdf = render(ft.Table([["h"], [text]], columns={"h": ft.Column(italic=italic)}), small_page())
    assert pdf.text.split() == ["h", *text.split()]


def test_a_character_without_a_glyph_gives_one_warning_with_its_place():
    rows = [["id", "name"], [1, "fine"], [2, "a\U0010fffdb"], [3, "\U0010fffd again"]]
    (warning,) = render(ft.Table(rows), warnings=1).report.warnings
    assert "row 2, column 2 ('name')" in warning
    assert "U+10FFFD" in warning


def test_a_font_file_brings_its_family():
    pdf = render(ft.Table([["Head"], ["Body"]], font=system_file(DEJAVU)))
    assert pdf["Body"].font.endswith("DejaVuSans")
    assert pdf["Head"].font.endswith("DejaVuSans-Bold")


def test_an_installed_font_is_found_by_name():
    system_file(DEJAVU)
    assert render(ft.Table([["Head"], ["Body"]], font="dejavu sans"))["Body"].font.endswith("DejaVuSans")


def test_stacked_accents_make_their_row_taller():
    pdf = render(ft.Table([["h"], ["gjpqy"], ["X" + "\u0302" * 6]]))
    assert pdf.overlaps() == []
