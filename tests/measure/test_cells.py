import io

import pikepdf
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import foliotab as ft

from readback import numbered, render, small_page


def body(*rows, **options):
    return ft.Table(list(rows), header=False, **{"position": "left", **options})


values = st.text("AVTfi .,-/_019é\n", max_size=30)


@settings(max_examples=60)
@given(
    st.lists(st.tuples(values, values, values), min_size=1, max_size=4),
    st.sampled_from(["left", "center", "right", "justify"]),
    st.sampled_from(["top", "middle", "bottom"]),
    st.sampled_from([ft.Column(), ft.Column(bold=True, size=12), ft.Column(color="red", size=7)]),
    st.sampled_from(["50pt,70pt,auto", "auto,auto,auto"]),
)
def test_a_cell_lands_on_the_same_spot_as_plain_text_and_in_a_rich_row(rows, align, valign, column, widths):
    options = {"align": align, "valign": valign, "widths": widths, "columns": {2: column}, "last_tail": "END"}
    plain = render(body(*rows, **options), small_page(2000, 700))
    rich = render(body(*map(ft.Row, rows), **options), small_page(2000, 700))
    assert "".join(word.text for word in plain.words) == "".join(word.text for word in rich.words)
    for one, other in zip(plain.words, rich.words, strict=True):
        assert (one.left, one.baseline, one.size) == approx(
            (other.left, other.baseline, other.size), abs=0.03
        )


def test_styles_mix_in_one_cell():
    cell = [
        ft.Text("bold ", bold=True),
        ft.Text("slanted ", italic=True),
        ft.Text("large ", size=14),
        "x",
        ft.Text("up", script="super"),
        " y",
        ft.Text("down", script="sub"),
        "\nnext",
    ]
    pdf = render(body([cell]))
    assert "Semibold" in pdf["bold"].font
    assert pdf["slanted"].font.endswith("-It")
    assert (pdf["large"].size, pdf["x"].size) == (14, 9)
    assert pdf["up"].baseline < pdf["x"].baseline == pdf["large"].baseline < pdf["down"].baseline
    assert pdf["next"].left == pdf["bold"].left
    assert pdf["next"].top > pdf["large"].bottom


def test_a_colour_ends_with_its_text():
    pdf = render(body([[ft.Text("red", color="#f00"), " black"]]))
    with pikepdf.open(io.BytesIO(pdf.data)) as document:
        colors = []
        for operands, operator in pikepdf.parse_content_stream(document.pages[0]):
            if str(operator) == "rg":
                color = tuple(map(float, operands))
            elif str(operator) == "TJ" and any(isinstance(item, pikepdf.String) for item in operands[0]):
                colors.append(color)
    assert colors[:2] == [(1, 0, 0), (0, 0, 0)]


def test_a_link_covers_its_words_on_every_line():
    address = "https://example.org/a(b)?c=é"
    pdf = render(body([["see ", ft.Text("first second third", link=address)]], widths="75pt"), small_page())
    with pikepdf.open(io.BytesIO(pdf.data)) as document:
        links = [(list(map(float, each.Rect)), str(each.A.URI)) for each in document.pages[0].Annots]
    assert [uri for _, uri in links] == ["https://example.org/a(b)?c=%C3%A9"] * 2
    assert [area[0] for area, _ in links] == approx([pdf["first"].left, pdf["third"].left], abs=0.05)
    assert links[0][0][1] < 200 - pdf["first"].baseline < links[0][0][3]


def test_a_link_cannot_run_code():
    with pytest.raises(ft.FoliotabError, match="https://"):
        ft.Text("x", link="javascript:alert(1)")


def test_text_is_aligned_within_its_column():
    pdf = render(body(["a", "b", "c"], widths=["60pt"] * 3, align="left,center,right"), small_page())
    assert pdf["a"].left == approx(14.5, abs=0.02)
    assert (pdf["b"].left + pdf["b"].right) / 2 == approx(100, abs=0.05)
    assert pdf["c"].right == approx(185.5, abs=0.05)


def test_justified_lines_fill_the_column_but_for_the_last():
    pdf = render(body(["on a nod " * 12 + "end"], widths="109pt", align="justify"), small_page())
    *full, last = {word.baseline: word.right for word in pdf.words}.values()
    assert len(full) > 2
    assert full == approx([114.5] * len(full), abs=0.15)
    assert last < 112


def test_cells_sit_at_the_top_middle_or_bottom_of_their_row():
    pdf = render(body(["1\n2\n3", "t", "m", "b"], valign="top,top,middle,bottom"), small_page())
    assert [pdf[name].baseline for name in "tmb"] == approx([pdf[name].baseline for name in "123"], abs=0.01)


def test_a_span_runs_over_its_columns_and_interrupts_vertical_rules():
    rows = [ft.Cell("span", colspan=2, align="center"), "c"], ["d", "e", "f"]
    pdf = render(body(*rows, widths=["50pt"] * 3, vertical_rules=[1], theme="plain"), small_page())
    assert (pdf["span"].left + pdf["span"].right) / 2 == approx(60, abs=0.1)
    (rule,) = pdf.shapes
    assert (rule.right, rule.top > pdf["span"].bottom) == (approx(60), True)


def test_full_partial_and_double_rules():
    rows = (
        ["a"] * 3,
        ft.Rule(),
        ["b"] * 3,
        ft.Rule(columns=1),
        ft.Rule(columns=3),
        ["c"],
        ft.Rule(double=True),
    )
    shapes = render(body(*rows, widths=["50pt"] * 3, theme="plain"), small_page()).shapes
    assert [(round(s.left), round(s.right)) for s in shapes] == [
        (10, 160),
        (10, 60),
        (110, 160),
        (10, 160),
        (10, 160),
    ]
    assert shapes[1].top == shapes[2].top
    assert shapes[4].top > shapes[3].bottom


def test_a_cell_fill_overrides_its_row_and_a_row_its_column():
    rows = ["a", "b"], ft.Row([ft.Cell("c", fill="red"), "d"], fill="blue")
    pdf = render(body(*rows, columns={2: ft.Column(fill="yellow")}, theme="plain"))

    def fills(word):
        """The one that shows, which is the last to be painted."""
        return [
            s.color for s in pdf.shapes if s.left < word.left < s.right and s.top < word.baseline < s.bottom
        ][-1:]

    assert [fills(pdf[name]) for name in "abcd"] == [[], [(255, 255, 0)], [(255, 0, 0)], [(0, 0, 255)]]


def pitch(pdf, row):
    return pdf[f"R{row + 1}"].baseline - pdf[f"R{row}"].baseline


def test_space_after_a_row_and_row_stretch():
    normal = pitch(render(numbered(3)), 1)
    spaced = render(numbered(3, rows={1: ft.Row(space_after="7pt")}))
    assert (pitch(spaced, 1), pitch(spaced, 2)) == approx((normal + 7, normal), abs=0.01)
    assert pitch(render(numbered(3, row_stretch=1.5)), 1) == approx(normal * 1.5, abs=0.01)


def test_space_after_the_last_row_of_a_part_is_dropped():
    spaced = render(numbered(3, rows={3: ft.Row(space_after="30pt")}))
    assert spaced.shapes == render(numbered(3)).shapes


def test_the_themes():
    book, grid, striped = (render(numbered(4, theme=theme)).shapes for theme in ("book", "grid", "striped"))
    assert [shape.right - shape.left > 30 for shape in book] == [True] * 3
    assert len({round(shape.left) for shape in grid if shape.right - shape.left < 1}) == 3
    assert len([shape for shape in striped if shape.bottom - shape.top > 9]) == 2


def test_hyphenation_is_off_unless_asked_for():
    rows = (["an internationalisation"],)
    assert render(body(*rows, widths="90pt"), small_page()).text == "an internationalisation"
    assert "-" in render(body(*rows, widths="90pt", hyphenate="en"), small_page()).text


def test_a_column_too_narrow_for_one_character_is_an_error():
    with pytest.raises(ft.FoliotabError, match=r"row 1, column 1: .*too narrow"):
        render(body(["W"], widths="11pt"))


@pytest.mark.parametrize("other", [ft.Text("x", italic=True), ft.Text("x", size=12), "✓"])
def test_a_style_resumes_after_another_style_or_a_borrowed_font(other):
    pdf = render(body([ft.Cell(["one ", other, " two ", other, "three"], bold=True)]), small_page())
    assert pdf.text.replace(" ", "").endswith("three")
    assert (pdf["two"].font, pdf["two"].size) == (pdf["one"].font, 9)


def test_an_empty_cell_does_not_shift_the_next_one_in_another_style():
    rows = [["a", "x", "11"], ["b", "", "22"], ["", "", "33"]]
    pdf = render(ft.Table(rows, columns=["", "", ft.Column("", size=12, align="right")]), small_page())
    assert pdf["11"].left == approx(pdf["22"].left, abs=0.02)
    assert pdf["11"].left == approx(pdf["33"].left, abs=0.02)


def test_a_value_that_an_edit_replaces_does_not_widen_its_column():
    rows = [["a", "z"], ["a very long text that is replaced", "z"], ["a", "z"]]
    edited = render(body(*rows, cells={(2, 1): ft.Cell("b")}))
    assert edited.all("z")[0].left == render(body(["a", "z"], ["b", "z"], ["a", "z"])).all("z")[0].left
