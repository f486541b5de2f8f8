import io
import random
import re
from decimal import Decimal
from itertools import groupby

import pytest

import foliotab as ft
from foliotab.model.words import LANGUAGES

from readback import Pdf, numbered, ranges, render, small_page


def pages(pdf):
    return [pdf.on_page(number) for number in range(1, len(pdf.texts) + 1)]


def grouped(*sizes, **options):
    labels = [label for label, size in zip("ABCDEFG", sizes, strict=False) for _ in range(size)]
    rows = [["Group", "Key", "Sum"], *([label * 3, f"R{n}", "1.50"] for n, label in enumerate(labels, 1))]
    return ft.Table(rows, **{"group_by": "group", **options})


def test_a_heading_repeats_after_a_break():
    first, second = pages(render(grouped(2, 12), small_page()))
    assert first.startswith("Key Sum AAA R1 1.50 R2 1.50 BBB R3")
    assert second.startswith("Key Sum BBB (continued) R")


def test_a_column_leaves_repeated_labels_blank():
    first, second = pages(render(grouped(2, 12, group_style="column"), small_page()))
    assert first.startswith("Group Key Sum AAA R1 1.50 R2 1.50 BBB R3 1.50 R4")
    assert re.fullmatch(r"Group Key Sum \(continued\) BBB( R\d+ 1.50)+", second)


@pytest.mark.parametrize("size", range(5, 14))
def test_a_heading_never_ends_a_part_and_the_least_rows_stay_together(size):
    table = grouped(size, 9, 7, group_start_rows=3, group_end_rows=2, last_part_rows=4)
    pdf = render(table, small_page())
    assert not any(re.search("[A-C]{3}$", text) for text in pages(pdf))
    stops = {last for _, last in ranges(pdf)}
    assert not stops & {
        size - 1,
        size + 1,
        size + 2,
        size + 8,
        size + 10,
        size + 11,
        size + 13,
        size + 14,
        size + 15,
    }


def test_a_group_stays_whole_if_it_fits_a_frame():
    assert [first for first, _ in ranges(render(grouped(6, 6, 25, keep_groups=True), small_page()))][:2] == [
        1,
        7,
    ]
    pdf = render(grouped(2, 25, keep_groups=True), small_page())
    assert pdf["R3"].page == 1


def test_each_group_can_start_a_new_page():
    pdf = render(grouped(2, 2, group_new_page=True), small_page(columns=2))
    assert (pdf["R2"].page, pdf["R3"].page) == (1, 2)


def test_unsorted_rows_give_one_warning():
    (warning,) = render(ft.Table({"g": list("abab"), "v": [1] * 4}, group_by="g"), warnings=1).report.warnings
    assert "row 3: the group 'a' starts again" in warning


def test_totals_are_carried_and_add_up():
    first, second = pages(render(grouped(2, 8, total="sum", page_totals=True), small_page(230)))
    count = first.count("1.50")
    assert "Total AAA 3.00 BBB" in first
    assert first.endswith(f"Page total {count * 1.5:.2f} Carried forward {count * 1.5:.2f}")
    assert second.startswith(f"Key Sum Brought forward {count * 1.5:.2f} BBB (continued)")
    assert second.endswith(f"Total BBB 12.00 Page total {15 - count * 1.5:.2f} Total 15.00")


@pytest.mark.parametrize(
    ("values", "options", "total"),
    [
        (["0.1", "0.2"], {}, "0.3"),
        ([0.1, 0.2, None], {}, "0.3"),
        (["1.234,50 €", "1.000 €", "NA"], {}, "2.234,50 €"),
        (["$1,000.00", "($2,500.25)"], {}, "($1,500.25)"),
        (["99999999999999999999999999999999.01", "1"], {}, "100000000000000000000000000000000.01"),
        ([Decimal("1.005"), 1000], {"format": {"v": ",.2f"}, "locale": "de", "language": "en"}, "1.001,01"),
        ([ft.Cell(2, bold=True), ft.Cell(3, note="n")], {"format": {"v": lambda value: f"<{value}>"}}, "<5>"),
    ],
)
def test_a_total_is_exact_and_shown_like_its_column(values, options, total):
    assert (
        f"Total {total}"
        in render(ft.Table({"key": ["k"] * len(values), "v": values}, total="v", **options)).text
    )


def test_a_column_is_wide_enough_for_its_sum():
    pdf = render(ft.Table({"k": ["key"] * 400, "v": [9999] * 400}, total="v"), small_page())
    assert pdf["3999600"].right <= pdf.shapes[0].right


def test_a_value_that_is_no_number_is_named():
    with pytest.raises(ft.FoliotabError, match=r"row 2, column 2 \('v'\): 'many' is not a number"):
        render(ft.Table(io.StringIO("k,v\na,1\nb,many"), total="v"))


@pytest.mark.parametrize("language", LANGUAGES)
def test_fixed_words(language):
    words = LANGUAGES[language]
    text = render(
        grouped(25, total="sum", caption="C", language=language, words={"total": "ALL"}), ft.Page("a6")
    ).text
    page = words.page.format(page=1, pages=2)
    assert all(each in text for each in (words.table, words.continued, words.carried_forward, page, "ALL"))


def lines(count):
    return "\n".join(f"L{n}" for n in range(count))


@pytest.mark.parametrize("count", range(15, 33))
def test_a_tall_row_splits_with_two_lines_on_each_side(count):
    rows = [["a", "b"], ["x", "y"], [ft.Cell("first", fill="yellow"), lines(count)], ["z", "end"]]
    pdf = render(ft.Table(rows, theme="grid"), small_page())
    found = [re.findall(r"L\d+", text) for text in pages(pdf)]
    assert [line for page in found for line in page] == lines(count).split()
    assert pdf["L0"].page == 1
    assert all(len(page) != 1 for page in found)
    assert {shape.page for shape in pdf.shapes if shape.color == (255, 255, 0)} == {
        word.page for word in pdf.words if word.text[0] == "L"
    }
    assert max(shape.bottom for shape in pdf.shapes) <= 190.01


def test_other_rows_split_only_if_that_is_allowed():
    rows = [["a"], [lines(8)], [lines(8).replace("L", "M")]]
    assert render(ft.Table(rows), small_page())["M0"].page == 2
    assert render(ft.Table(rows, split_rows=True), small_page())["M0"].page == 1


def test_a_note_goes_with_the_slice_that_cites_it():
    pdf = render(ft.Table([["a"], [ft.Cell(lines(40) + " ", note="NOTE")]]), small_page())
    assert pdf["NOTE"].page == pdf["L39"].page > 1


def spanning(before, count):
    rows = [["p", f"P{n}"] for n in range(before)] + [
        [ft.Cell("LABEL", rowspan=count, valign="middle"), "S0"]
    ]
    return ft.Table([*rows, *([f"S{n}"] for n in range(1, count))], columns=["a", "b"], theme="grid")


def test_a_span_stays_in_one_part_if_it_can():
    pdf = render(spanning(8, 5), small_page())
    assert pdf["S0"].page == pdf["S4"].page == 2
    label = pdf["LABEL"]
    assert label.baseline == pytest.approx(pdf["S2"].baseline, abs=0.1)
    assert not any(
        s.page == 2 and s.left < label.left < s.right and pdf["S0"].top < s.top < pdf["S4"].top
        for s in pdf.shapes
    )


def test_a_span_that_must_break_repeats_its_label():
    pdf = render(spanning(3, 25), small_page())
    assert [word.page for word in pdf.all("LABEL")] == [1, 2, 3]


def test_a_tall_label_makes_room_and_heads_have_spans_too():
    head = [[ft.Cell("H1\nH2\nH3", rowspan=2), "up"], ["down"]]
    pdf = render(
        ft.Table([[ft.Cell(lines(4), rowspan=2), "x"], ["", "y"], ["next", "z"]], header=False, head=head)
    )
    assert pdf.overlaps() == []
    assert pdf["up"].left == pdf["down"].left > pdf["H3"].right
    with pytest.raises(ft.FoliotabError, match="row 2: the span from above would hide column 1"):
        render(numbered(3, cells={(1, 1): ft.Cell(rowspan=2)}))


@pytest.mark.parametrize(
    "body", [r"\multirow{3}{*}{M} & a\\ & b\\ & c", r"& a\\ & b\\ \multirow{-3}{2cm}{M} & c"]
)
def test_multirow(body):
    pdf = render(ft.Latex(text=rf"\begin{{tabular}}{{ll}}{body}\end{{tabular}}"))
    assert pdf["M"].baseline == pytest.approx(pdf["b"].baseline, abs=1.5)


def wide(count=30, **options):
    rows = [["Key", *(f"C{n}" for n in range(12))]]
    rows += [
        [f"R{row}", *(f"V{row}x{n}" + "\nmore" * (n == 11 and row % 3 == 0) for n in range(12))]
        for row in range(count)
    ]
    return ft.Table(rows, font_size=9, spanner={"ALL": ["C0", "C11"]}, **options)


@pytest.mark.parametrize("order", ["across", "down"])
def test_panels(order):
    pdf = render(wide(panel_order=order), small_page())
    parts = pdf.report.parts
    places = [(part.number, part.panel) for part in parts]
    assert places == sorted(places, key=None if order == "across" else lambda place: place[::-1])
    assert len({(part.number, part.first_row, part.last_row) for part in parts}) * 2 == len(parts)
    assert all(len(pdf.all(f"V{row}x{n}")) == 1 for row in range(30) for n in range(12))
    assert all(
        len({word.baseline for word in pdf.all(f"R{row}")}) == 1 < len(pdf.all(f"R{row}"))
        for row in range(30)
    )
    marks = {text.partition(" ALL Key")[0] for text in pages(pdf)}
    assert marks == {"Columns 1–7 of 13", "Columns 1, 8–13 of 13"}


def test_the_last_page_can_be_balanced():
    counts = [
        last - first + 1 for first, last in ranges(render(numbered(45, balance=True), small_page(columns=3)))
    ]
    assert counts == [11, 11, 11, 4, 4, 4]


@pytest.mark.parametrize("seed", range(60))
def test_all_of_it_together(seed):
    rng = random.Random(seed)
    extra, count, columns = rng.choice([0, 0, 9]), rng.randint(1, 45), rng.choice([1, 2])
    amounts = [Decimal(rng.randint(-999, 99999)) / 100 for _ in range(count)]
    heights = [rng.choice([1] * 9 + [3, 5, 40]) for _ in range(count)]
    rows, outer, inner, covered = [], 0, 0, 0
    for row in range(count):
        outer += rng.random() < 0.1
        inner += rng.random() < 0.25
        text = "\n".join(f"L{row}x{line}" for line in range(heights[row]))
        span = "" if covered else ft.Cell("span", rowspan=(covered := rng.choice([1, 1, 1, 3, 20])))
        covered -= 1
        cells = [
            f"G{outer}",
            f"g{inner}",
            f"R{row}",
            span,
            ft.Cell(text + " ", note=f"N{row}") if rng.random() < 0.1 else text,
        ]
        rows.append([*cells, f"{amounts[row]:.2f}", *[f"W{row}wwwww"] * extra])
    flags = ("keep_groups", "group_new_page", "page_totals", "split_rows", "balance")
    table = ft.Table(
        rows,
        columns=["G", "g", "Key", "Span", "Text", "Sum", *(f"w{n}" for n in range(extra))],
        group_by=["G", "g"],
        group_style=rng.choice(["heading", "column"]),
        total="Sum",
        keys="Key",
        font_size=8,
        theme=rng.choice(["book", "grid", "striped"]),
        panel_order=rng.choice(["across", "down"]),
        group_start_rows=rng.randint(1, 2),
        **{flag: rng.random() < 0.4 for flag in flags},
    )
    stream = io.BytesIO()
    report = table.write(
        stream, page=small_page(300, 20 + 330 * columns + 18 * (columns - 1), columns=columns)
    )
    pdf = Pdf(stream.getvalue())
    assert re.findall(r"L\d+x\d+", pdf.text) == [
        f"L{row}x{line}" for row in range(count) for line in range(heights[row])
    ]
    assert len(re.findall(r"W\d+w", pdf.text)) == count * extra
    assert pdf.overlaps() == []
    for thing in [*pdf.words, *pdf.shapes]:
        left = 10 + 348 * (thing.left > 349)
        assert left - 0.5 <= thing.left <= thing.right <= left + 330.5
        assert 9.99 <= thing.top <= thing.bottom <= 290.01
    frames = [
        " ".join(word.text for word in words)
        for _, words in groupby(pdf.words, lambda word: (word.page, word.left > 349))
    ]
    firsts = [next(parts) for _, parts in groupby(report.parts, lambda part: (part.page, part.page_column))]
    for text, part in zip(frames, firsts, strict=True):  # The panels of the last part may share a frame.
        assert re.search(r"R\d|L\d", text) or part.panel > 1 or extra
        assert all(f"L{row}x{heights[int(row)] - 1}" in text for row in re.findall(r"\bN(\d+)", text))
        if carried := re.search(r"Carried forward (-?[\d.]+)", text):
            assert Decimal(carried[1]) == sum(amounts[: part.last_row])
    assert f"Total {sum(amounts):.2f}" in pdf.text
