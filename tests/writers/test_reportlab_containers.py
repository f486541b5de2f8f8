"""The flowable in platypus's containers, and under the settings of ReportLab's canvas."""

import io
import re

import pikepdf
import pytest
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.lib.styles import getSampleStyleSheet
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import (
    BalancedColumns,
    Indenter,
    KeepInFrame,
    KeepTogether,
    ListFlowable,
    Paragraph,
    PTOContainer,
    SimpleDocTemplate,
    Spacer,
    Table,
)

import foliotab as ft

from readback import Pdf, numbered, render, tool

STYLE = getSampleStyleSheet()["Normal"]


def built(story, **options):
    """The frame leaves room from 26 to 374, across and down."""
    stream = io.BytesIO()
    margins = dict.fromkeys(("leftMargin", "rightMargin", "topMargin", "bottomMargin"), 20)
    SimpleDocTemplate(stream, pagesize=(400, 400), **margins, **options).build(list(story))
    return stream.getvalue()


def text(words):
    return Paragraph(words, STYLE)


def keys(pdf):
    return [int(number) for number in re.findall(r"R(\d+)", pdf.text)]


def indented(*story):
    return [Indenter(60, 40), *story, Indenter(-60, -40)]


SPLITTING = {
    "story": lambda table: [table],
    "list": lambda table: [ListFlowable([text("Item"), table])],
    "nested list": lambda table: [ListFlowable([text("Item"), ListFlowable([table])])],
    "indenter": indented,
    "indented list": lambda table: indented(ListFlowable([table])),
    "two columns": lambda table: [BalancedColumns([table])],
    "three columns": lambda table: [BalancedColumns([text("Item"), table], nCols=3)],
    "list in columns": lambda table: [BalancedColumns([ListFlowable([table])])],
    "keep together": lambda table: [KeepTogether([text("Item"), table])],
    "turn over": lambda table: [PTOContainer([table], [text("Over")], [text("Again")])],
    "indented turn over": lambda table: indented(PTOContainer([table], [text("Over")])),
    "split cell": lambda table: [Table([["Item", table]], colWidths=[60, 200], splitInRow=1)],
}
BOXES = {
    "cell": lambda table: [Table([["Item", table]], colWidths=[60, 200])],
    "cell without widths": lambda table: [Table([["Item", table]])],
    "keep in frame": lambda table: [KeepInFrame(250, 300, [table])],
}


@pytest.mark.parametrize(
    ("way", "count"),
    [*((way, count) for way in SPLITTING for count in (6, 130)), *((way, 6) for way in BOXES)],
)
def test_a_container_gets_every_row_once_with_heads_tails_and_counts(way, count):
    table = numbered(count, head="{part}of{parts}", tail="TAIL", width="100%", total="Value").flowable()
    pdf = Pdf(built([text("Before"), *(SPLITTING | BOXES)[way](table), text("After")]))
    parts = table.report.parts
    assert keys(pdf) == list(range(1, count + 1))
    assert re.findall(r"\d+of\d+", pdf.text) == [f"{part.number}of{len(parts)}" for part in parts]
    assert pdf.text.count("TAIL") == len(parts) - 1
    assert [pdf[f"R{part.first_row}"].page for part in parts] == [part.page for part in parts]
    assert f"Total {count * (count + 1) // 2}" in pdf.text.replace(",", "")
    assert pdf.text.endswith("After")
    assert all(word.left > 25 and word.right < 381 and word.bottom < 377 for word in pdf.words)
    assert pdf.overlaps() == []
    assert table.report.warnings == ()


@pytest.mark.parametrize("way", ["two columns", "split cell", "turn over", "list"])
def test_a_container_splits_a_table_that_is_taller_than_any_page(way):
    assert keys(Pdf(built(SPLITTING[way](numbered(1300).flowable())))) == list(range(1, 1301))


@pytest.mark.parametrize("way", ["indenter", "indented turn over"])
def test_every_part_fills_the_room_between_the_indents(way):
    pdf = Pdf(built(SPLITTING[way](numbered(60, width="100%").flowable())))
    assert {(round(rule.left), round(rule.right)) for rule in pdf.shapes} == {(86, 334)}


def test_balanced_columns_end_level():
    table = numbered(20).flowable()
    pdf = Pdf(built([BalancedColumns([table])]))
    assert [(part.first_row, part.last_row) for part in table.report.parts] == [(1, 10), (11, 20)]
    assert pdf["R1"].baseline == pytest.approx(pdf["R11"].baseline, abs=0.1)


def test_a_tall_first_row_starts_in_short_balanced_columns():
    table = ft.Table([["Key"], ["\n".join(f"R{n}" for n in range(1, 13))], ["R13"]]).flowable()
    pdf = Pdf(built([Spacer(1, 240), BalancedColumns([table])]))
    assert keys(pdf) == list(range(1, 14))
    assert pdf["R1"].page == 1
    assert table.report.parts[0].last_row == 1


def test_balanced_columns_too_short_for_one_row_stay_empty():
    table = numbered(9, caption="One\nTwo\nThree", total="Value").flowable()
    pdf = Pdf(built([Spacer(1, 260), BalancedColumns([table])]))
    assert keys(pdf) == list(range(1, 10))
    assert [part.page for part in table.report.parts] == [2, 2]


def test_kept_rows_wait_for_the_next_page_in_a_turn_over_container():
    table = numbered(30, keep_with_next=[1, 2, 3, 4, 5]).flowable()
    assert Pdf(built([Spacer(1, 270), PTOContainer([table])]))["R1"].page == 2
    assert table.report.warnings == ()


def test_the_bullet_waits_with_the_first_row():
    pdf = Pdf(built([Spacer(1, 330), ListFlowable([numbered(40).flowable()], start=77)]))
    assert pdf["77"].page == pdf["R1"].page == 2


@pytest.mark.parametrize("way", ["story", "list", "keep together"])
def test_a_forced_break_leaves_the_frame(way):
    pdf = Pdf(built(SPLITTING[way](numbered(4, break_after=[2]).flowable())))
    assert [pdf[f"R{number}"].page for number in range(1, 5)] == [1, 1, 2, 2]


@pytest.mark.parametrize("way", ["cell", "keep in frame"])
def test_a_box_stacks_panels_and_forced_parts(way):
    rows = [[f"R{row}", *(f"Value{row}x{column}0" for column in range(5))] for row in (1, 2)]
    table = ft.Table(rows, columns=list("ABCDEF"), break_after=[1], font_size=9).flowable()
    pdf = Pdf(built(BOXES[way](table)))
    assert sorted(re.findall(r"Value\w+", pdf.text)) == [value for row in rows for value in row[1:]]
    assert {(1, 1), (1, 2), (2, 1), (2, 2)} <= {(part.number, part.panel) for part in table.report.parts}
    assert len(pdf.sizes) == 1
    assert pdf.overlaps() == []


def test_keep_in_frame_shrinks_a_long_table_to_one_part():
    table = numbered(60).flowable()
    pdf = Pdf(built([KeepInFrame(250, 300, [table])]))
    assert keys(pdf) == list(range(1, 61))
    assert len(table.report.parts) == 1
    assert 280 < pdf["R60"].bottom < 326


def test_space_before_and_after_stays_with_a_table_that_splits():
    plain, spaced = numbered(30).flowable(), numbered(30).flowable()
    spaced.spaceBefore, spaced.spaceAfter = 20, 30
    one, other = (Pdf(built([text("Before"), table, text("After")])) for table in (plain, spaced))
    assert other["R1"].baseline - one["R1"].baseline == pytest.approx(20, abs=0.01)
    gaps = [pdf["After"].baseline - pdf["R30"].baseline for pdf in (one, other)]
    assert gaps[1] - gaps[0] == pytest.approx(30, abs=0.01)


def test_a_story_built_twice_gives_the_same_bytes_in_invariant_mode():
    def story():
        waiting, cell = numbered(50, head="{part}of{parts}").flowable(), numbered(2).flowable()
        return [Spacer(1, 330), waiting, Table([[cell]])]

    same = story()
    assert built(same, invariant=1) == built(same, invariant=1) == built(story(), invariant=1)


def test_each_printing_of_one_flowable_counts_its_own_parts():
    table = numbered(15, head="{part}of{parts}").flowable()
    assert re.findall(r"\d+of\d+", Pdf(built([table, table])).text) == ["1of1", "1of2", "2of2"]


@pytest.mark.parametrize("with_canvas", [True, False])
def test_it_can_be_drawn_straight_on_a_canvas(with_canvas):
    def drawn():
        canvas = Canvas(io.BytesIO(), pagesize=(400, 400), invariant=1)
        for x, options in ((0, {"head": "Of {parts}"}), (200, {"font": "serif"})):
            table = numbered(3, **options).flowable()
            _, height = table.wrapOn(canvas, 200, 0) if with_canvas else table.wrap(200, 0)
            table.drawOn(canvas, x, 400 - height)
            table.drawOn(canvas, x, 0)
        return canvas.getpdfdata()

    pdf = Pdf(drawn())
    assert keys(pdf) == [1, 2, 3] * 4
    assert pdf.text.count("Of 1") == 2
    assert min(rule.top for rule in pdf.shapes) == pytest.approx(0, abs=0.01)
    assert len({word.font for word in pdf.all("R1")}) == 2
    assert pdf.data == drawn()


def test_drawing_what_was_not_measured_is_an_error():
    with pytest.raises(ft.FoliotabError, match="wrapOn"):
        numbered(3).flowable().drawOn(Canvas(io.BytesIO()), 0, 0)


def test_fields_of_the_page_print_in_a_head_as_they_do_without_reportlab():
    table = numbered(2, head="{page} of {pages}")
    assert Pdf(built([table.flowable()])).text == render(table, ft.Page(running_foot="")).text


def lettered():
    """Its glyph ids take every value of a byte."""
    letters = [chr(code) for code in (*range(0x21, 0x7F), *range(0xC0, 0x17F), *range(0x410, 0x450))]
    rows = [[f"R{number}", f"x{letter}x"] for number, letter in enumerate(letters)]
    rows.append(["Link", ft.Text("here", link="https://example.org/")])
    return ft.Table(rows, columns=["Key", "Letter"], head="Part {part} of {parts}", tail="Ω")


def test_the_text_is_the_same_with_and_without_page_compression():
    plain, packed = (Pdf(built([lettered().flowable()], pageCompression=each)) for each in (0, 1))
    assert plain.text == packed.text
    assert all(f"x{letter}x" in plain.text for letter in "!()\\~ÀÿŽАя")
    assert f"Part 1 of {len(plain.sizes)}" in plain.text


@pytest.mark.parametrize("compression", [0, 1])
@pytest.mark.parametrize("strength", [40, 128])
def test_an_encrypted_document_decrypts_to_the_same_text_and_fonts(strength, compression, tmp_path):
    def fonts(document):
        named = document.pages[0].Resources.Font.values()
        found = [font.DescendantFonts[0] for font in named if "/DescendantFonts" in font]
        return [
            (str(font.CIDSystemInfo.Registry), str(font.CIDSystemInfo.Ordering), program.read_bytes())
            for font in found
            for key, program in font.FontDescriptor.items()
            if key.startswith("/FontFile")
        ]

    clear = built([lettered().flowable()])
    encryption = StandardEncryption("secret", strength=strength)
    locked = built([lettered().flowable()], encrypt=encryption, pageCompression=compression)
    with pikepdf.open(io.BytesIO(locked), password="secret") as one, pikepdf.open(io.BytesIO(clear)) as other:
        assert one.is_encrypted
        assert fonts(one) == fonts(other)
        assert {font[:2] for font in fonts(one)} == {("Adobe", "Identity")}
        assert one.pages[-1].Annots[0].A.URI == "https://example.org/"
        one.save(tmp_path / "unlocked.pdf")
    assert Pdf(tmp_path / "unlocked.pdf").text == Pdf(clear).text
    (tmp_path / "locked.pdf").write_bytes(locked)
    assert tool("qpdf", "--password=secret", "--check", tmp_path / "locked.pdf").returncode == 0
