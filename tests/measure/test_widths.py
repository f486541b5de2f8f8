import io
import random

import pytest
from pytest import approx

import foliotab as ft

from readback import render, small_page

PADDING = 4.5


def prose(seed, count):
    return " ".join(
        random.Random(seed).choices(["stone", "river", "lamp", "window", "of", "garden"], k=count)
    )


def boundaries(pdf):
    """The vertical rules of a table in the grid theme."""
    return sorted({round(shape.right, 2) for shape in pdf.shapes if shape.right - shape.left < 1})


def test_fixed_percent_and_shared_widths_include_their_padding():
    table = ft.Table([list("abcd"), list("wxyz")], widths="40pt,25%,1fr,3fr", theme="grid")
    assert boundaries(render(table, small_page(width=420)))[1:] == approx([50, 150, 215, 410], abs=0.02)


@pytest.mark.parametrize(("position", "share"), [("left", 0), ("center", 0.5), ("right", 1)])
def test_a_table_at_its_natural_width_takes_its_position(position, share):
    rule = render(ft.Table([["a", "b"], ["c", "d"]], position=position), small_page()).shapes[0]
    width = rule.right - rule.left
    assert width < 50
    assert rule.left == approx(10 + share * (280 - width), abs=0.02)


def test_gaps_share_the_stretch_by_weight():
    table = ft.Table([list("abcd")], widths=["20pt"] * 4, width="200pt", gaps=[1, 0, 3], position="left")
    pdf = render(table, small_page())
    assert [pdf[name].left - 10 - PADDING for name in "abcd"] == approx([0, 50, 70, 180], abs=0.02)
    assert pdf.shapes[0].right == approx(210)


@pytest.mark.parametrize(
    "value",
    [
        "2024-01-31 10:15:00",
        "31 Jan 2024",
        "Jan 31, 2024",
        "1 234 567,89",
        "AB-1234-XY-99",
        "+44 20 7946 0958",
    ],
)
def test_numbers_dates_and_codes_do_not_wrap(value):
    rows = [["v", "text"], *([value, prose(n, 60)] for n in range(3))]
    pdf = render(ft.Table(rows), small_page(400, 240))
    assert "".join(pdf.texts).count(value) == 3


def test_numeric_columns_and_their_heads_are_set_right_and_values_stay_as_typed():
    pdf = render(
        ft.Table([["Amount", "Name"], ["007", "x"], ["1,234.50", "yyy"], ["NA", "zz"], ["(3.10)", "1"]])
    )
    assert pdf["007"].right == approx(pdf["NA"].right, abs=0.02)
    assert pdf["007"].right < pdf["1,234.50"].right < pdf["(3.10)"].right
    assert pdf["Amount"].right == approx(pdf["(3.10)"].right, abs=0.3)
    assert pdf["Name"].left == approx(pdf["x"].left, abs=0.02) == pdf["yyy"].left


def height_of(rows, **options):
    return render(ft.Table(rows, **options), small_page(5000, 420)).report.parts[0].height


def test_text_columns_share_the_room_so_that_the_table_is_short():
    rows = [["a", "b"], *([prose(n, 4 + n % 6), prose(-n, 20 + n % 25)] for n in range(40))]
    best = min(height_of(rows, widths=[first, 400 - first]) for first in range(60, 340, 20))
    assert height_of(rows) <= best * 1.03


def test_one_freak_cell_does_not_starve_the_other_columns():
    rows = [["a", "b"], *(["short one", prose(n, 20)] for n in range(12)), [prose(0, 200), "x"]]
    left, middle, right = boundaries(render(ft.Table(rows, theme="grid"), small_page(900, 420)))
    assert right - middle > middle - left


@pytest.mark.parametrize("word", ["x" * 300, "https://example.org/" + "path/" * 40, "e\u0301" * 150])
def test_a_word_longer_than_its_column_is_broken(word):
    pdf = render(ft.Table([["a", "b"], [word, "NEXT"]], widths="90pt,auto", position="left"), small_page(400))
    pieces = [each for each in pdf.words[2:] if each.text != "NEXT"]
    assert len("".join(piece.text for piece in pieces)) >= len(word) // 2
    assert max(piece.right for piece in pieces) <= 100 - PADDING + 0.5


def test_the_head_wraps_before_the_page_is_turned():
    pdf = render(ft.Table([[f"Total of quarter Q{n}" for n in range(10)], ["1,000.00"] * 10]))
    assert pdf.sizes[0][0] < pdf.sizes[0][1]
    assert pdf.all("Total")[-1].baseline < pdf["Q9"].baseline


def wide(columns, **options):
    return ft.Table([[f"c{n}" for n in range(columns)], ["1234567.89"] * columns], **options)


def test_a_table_that_is_too_wide_turns_the_page_and_then_shrinks():
    turned = render(wide(12), warnings=1)
    assert (turned.sizes[0][0] > turned.sizes[0][1], turned["c0"].size) == (True, 9)
    shrunk = render(wide(18), warnings=2)
    assert 6 <= shrunk["c0"].size < 9
    assert f"set in {shrunk['c0'].size:g}pt" in " ".join(shrunk.report.warnings)


def test_a_given_orientation_or_size_is_respected():
    upright = render(wide(12), ft.Page(landscape=False), warnings=1)
    assert upright.sizes[0][0] < upright.sizes[0][1]
    assert {word.size for word in render(wide(18, font_size=9), warnings=1).all("1234567.89")} == {9}


def test_a_long_span_widens_its_columns():
    pdf = render(ft.Table([["a", "b"], ["1", "2"]], last_tail="A remark wider than the table"))
    assert pdf["A"].baseline == pdf["table"].baseline
    assert pdf["A"].left >= pdf.shapes[0].left - 0.1


def test_a_wide_value_late_in_a_long_table_still_gets_its_room():
    rows = [["n", "m"], *([n % 7, 1] for n in range(5000)), ["123456789012345", 1]]
    stream_words = render(ft.Table(rows), small_page(14000)).all("123456789012345")
    assert len(stream_words) == 1


def test_a_repeated_text_that_wraps_leaves_its_spare_room_to_the_others():
    rows = [["Seasonally adjusted", prose(n, 30)] for n in range(3)]
    pdf = render(ft.Table(rows, header=False, font_size=9), small_page(width=220, height=800))
    word = pdf.all("Seasonally")[0]
    following = min(each.left for each in pdf.words if each.left > word.right)
    assert following - word.right < 12


def test_a_label_above_a_unit_does_not_fall_into_single_words():
    labels = [
        "Sales and service income",
        "Funding from the state",
        "Purchases of goods and materials",
        "Wages",
    ]
    rows = [[f"{label}\n$m" for label in labels * 2], [1] * 8]
    pdf = render(ft.Table(rows, header=True, font_size=9), small_page(width=480, height=300))
    assert [word.baseline for word in pdf.all("from")] == [word.baseline for word in pdf.all("the")]


def test_a_rare_word_of_usual_length_is_not_broken():
    rows = [[prose(n, 60), "no"] for n in range(100)]
    rows[20][1] = "Wholesalers only"
    pdf = render(ft.Table(rows, header=False, font_size=9), small_page(width=200, height=800))
    assert "Wholesalers" in pdf.text


def test_long_texts_do_not_run_down_a_narrow_column_beside_many_numbers():
    rows = [[prose(n, 20), *(1000 * n + 123456 + k for k in range(17))] for n in range(5)]
    report = ft.Table(rows, header=False).write(io.BytesIO())
    part = report.parts[0]
    assert part.last_row == 5
    three_lines = 37
    assert part.height < 5 * three_lines


def wide_figures(labels, **options):
    return ft.Table([["Key", *labels], *([f"R{row}", *[1.5] * len(labels)] for row in range(3))], **options)


def test_long_labels_get_more_panels_rather_than_a_very_tall_head():
    pdf = render(wide_figures([f"{prose(seed, 20)} n{seed}" for seed in range(24)]), warnings=2)
    first = pdf.all("R0")[0]
    above = (word for word in pdf.words if word.page == first.page and word.baseline < first.baseline - 1)
    head = {round(word.baseline) for word in above}
    assert len(head) <= 7  # With the line that names the panel's columns.


def test_a_word_of_a_spanner_stays_whole_over_narrow_columns():
    labels = [f"c{number}" for number in range(40)]
    spanners = {f"Unemployment {at}": labels[at : at + 2] for at in range(0, 40, 2)}
    pdf = render(wide_figures(labels, spanner=spanners, font_size=9), small_page(height=700))
    assert len(pdf.all("Unemployment")) == len(spanners)


def test_a_label_stands_near_its_numbers_if_one_has_a_very_long_fraction():
    pdf = render(ft.Table(io.StringIO("Land,Rate\nA,12.5\nB,13.25\nC,11.123456789012\n")))
    assert pdf["Rate"].left == approx(pdf["12.5"].left, abs=1)


def test_the_page_turns_if_long_texts_would_run_down_a_narrow_column():
    rows = [[*"abcd", "Text"], *([*["1" * 19] * 4, prose(seed, 50)] for seed in range(5))]
    turned, upright = render(ft.Table(rows)), render(ft.Table(rows), ft.Page(landscape=False))
    assert any("page is turned" in str(remark) for remark in turned.report.remarks)
    assert max(word.right for word in turned.words) > 700 > max(word.right for word in upright.words)
