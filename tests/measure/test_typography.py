"""What a page looks like with no options for it."""

import pypdfium2
import pytest

import foliotab as ft

from readback import page_text, render, small_page, tool


def marks(pdf, mark):
    """Where each of these characters starts on the first page."""
    with pypdfium2.PdfDocument(pdf.data) as document:
        text = document[0].get_textpage()
        places = [place for place, char in enumerate(page_text(text)) if char == mark]
        return [text.get_charbox(place, loose=True)[0] for place in places]


@pytest.mark.parametrize(
    ("values", "mark"),
    [
        (["1.5", "(12.25)", "1,000.125", "-0.5%", ft.Cell("3.75", note="Estimate")], "."),
        (["1,5", "12,25", "1.000,125", "-0,5"], ","),
    ],
)
def test_differing_decimals_align_on_their_mark(values, mark):
    pdf = render(ft.Table([["k", "v"], *(["x", value] for value in values)]))
    found = marks(pdf, mark)
    assert len(found) == len(values)
    assert max(found) - min(found) < 0.05


def test_a_formatted_negative_has_a_true_minus_that_copies_as_a_hyphen(tmp_path):
    rows = [["typed", "formatted"], ["-5.0", "-5"], ["1.0", "1"]]
    (tmp_path / "n.csv").write_text("\n".join(map(",".join, rows)))
    pdf = render(ft.Table(tmp_path / "n.csv", format={"formatted": ".1f"}))
    typed, formatted = (word.right - word.left for word in pdf.all("-5.0"))
    assert formatted > typed + 1
    (tmp_path / "n.pdf").write_bytes(pdf.data)
    assert tool("pdftotext", tmp_path / "n.pdf", "-").stdout.count("-5.0") == 2


def test_numbers_with_a_unit_from_their_format_stand_right():
    formats = {"a": "{:,.0f} kg", "b": '0 "m"'}
    pdf = render(ft.Table([["a", "b"], [1, 1], [12345, 12345]], format=formats))
    assert [len({round(word.right, 1) for word in pdf.all(unit)}) for unit in ("kg", "m")] == [1, 1]


def test_rows_are_indented_level_by_level_and_stripes_spare_the_headings():
    rows = [
        [outer, outer + inner, f"{outer}{inner}{n}"] for outer in "AB" for inner in "xy" for n in range(3)
    ]
    pdf = render(ft.Table([["o", "i", "k"], *rows], group_by="o,i", theme="striped"))
    assert pdf["A"].left + 5 < pdf["Ax"].left < pdf["Ax0"].left - 5
    stripes = [shape for shape in pdf.shapes if shape.bottom - shape.top > 5]
    striped = [word.text for word in pdf.words if any(s.top < word.baseline < s.bottom for s in stripes)]
    assert striped == ["Ax1", "Ay1", "Bx1", "By1"]


def test_continued_stands_once_in_a_row_and_widens_nothing():
    def table(count):
        rows = [["o", "i", "k"], *(["A", "x", f"R{n:02}"] for n in range(count))]
        return render(ft.Table(rows, group_by="o,i", group_style="column"), small_page())

    broken = table(30)
    assert {text.count("(continued)") for text in broken.texts[1:]} == {1}
    assert broken["R00"].left == pytest.approx(table(3)["R00"].left, abs=15)


def test_between_vertical_rules_the_cells_get_the_stretch():
    pdf = render(ft.Table([["k", "text", "v"], ["a", "left", 25]], theme="grid", width="100%"))
    rules = sorted({shape.left for shape in pdf.shapes if shape.right - shape.left < 1})
    assert pdf["left"].left - rules[1] < 8
    assert rules[3] - pdf["25"].right < 8


@pytest.mark.parametrize("degrees", [45, 90])
@pytest.mark.parametrize("count", [8, 60])
def test_turned_heads_keep_columns_narrow_and_stay_in_the_frame(degrees, count):
    labels = [f"A rather long label {n}" for n in range(count)]
    table = ft.Table([["k", *labels], ["row", *range(count)]], rotate_heads=degrees, font_size=9)
    pdf = render(table, ft.Page(margin="40pt", landscape=False, running_foot=""))
    assert pdf.text.count("rather") == count
    assert 0 < pdf.all("7")[-1].left - pdf.all("6")[-1].left < 40
    with pypdfium2.PdfDocument(pdf.data) as document:
        for page in document:
            left, top, right, _ = page.render(grayscale=True).to_pil().point(lambda v: 255 - v).getbbox()
            assert left >= 39 and top >= 39 and right <= page.get_width() - 39


def test_the_mono_font_needs_none_installed():
    pdf = render(ft.Table([["k"], ["iiii"], ["WWWW"]], font="mono"))
    assert "SourceCode" in pdf["iiii"].font
    assert pdf["iiii"].right == pytest.approx(pdf["WWWW"].right, abs=0.05)


def wide(count, rows=2, **options):
    labels = [f"Measurement{n}" for n in range(count)]
    body = [[f"R{row}", *(1_000_000 + n for n in range(count))] for row in range(rows)]
    return ft.Table([["k", *labels], *body], font_size=9, **options)


def test_short_panels_stack_on_a_page_with_their_words_whole():
    pdf = render(wide(18), ft.Page(landscape=False))
    assert len(pdf.texts) == 1 < len(pdf.all("R0"))
    assert all(pdf[f"Measurement{n}"] and len(pdf.all(str(1_000_000 + n))) == 2 for n in range(18))


def test_a_panel_does_not_cut_through_a_spanner_that_fits():
    spanner = {f"Year{year}": [f"Measurement{4 * year + n}" for n in range(4)] for year in range(4)}
    pdf = render(wide(16, spanner=spanner), ft.Page(landscape=False))
    assert len(pdf.all("R0")) > 1
    assert [len(pdf.all(name)) for name in spanner] == [1] * 4


def test_dates_with_dots_are_set_left_like_other_dates():
    pdf = render(ft.Table([["On", "n"], ["31.01.2026", 1], ["1.2.26", 2]]))
    assert pdf["On"].left == pdf["31.01.2026"].left == pdf["1.2.26"].left
