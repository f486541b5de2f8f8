"""The flowable in frames of different widths."""

import io
import re

import pytest
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import BaseDocTemplate, Frame, NextPageTemplate, PageTemplate

import foliotab as ft

from readback import Pdf, numbered

PROSE = "some words that will wrap in a narrow frame but not in others"


def flowed(table, *widths, heights=None):
    """One frame a page, from x=20. The widths come in turn, again and again. No text may leave its frame."""
    stream, flowable = io.BytesIO(), table.flowable()
    document = BaseDocTemplate(stream, pagesize=(500, 400))
    names = [str(index) for index in range(len(widths))]
    for name, width, height in zip(names, widths, heights or [360] * len(widths), strict=True):
        document.addPageTemplates(PageTemplate(name, [Frame(20, 380 - height, width, height, 0, 0, 0, 0)]))
    document.build([NextPageTemplate([*names[1:], names[0]]), flowable])
    pdf = Pdf(stream.getvalue(), flowable.report)
    for each in (*pdf.words, *pdf.shapes):
        assert 19.9 < each.left <= each.right < 20.1 + widths[(each.page - 1) % len(widths)], each
        assert each.bottom < 380.1
    assert pdf.overlaps() == []
    return pdf


def table_widths(pdf):
    return [
        round(max(rule.right - rule.left for rule in pdf.shapes if rule.page == page))
        for page in range(1, len(pdf.sizes) + 1)
    ]


def wordy(count, **options):
    return ft.Table([["Key", "Text"], *([f"R{n}", PROSE] for n in range(count))], **options)


def test_a_narrower_frame_refits_the_widths_and_a_wide_one_gets_the_first_again():
    pdf = flowed(wordy(90, head="{part}of{parts}"), 400, 180)
    widths, count = table_widths(pdf), len(pdf.sizes)
    assert re.findall(r"R(\d+)", pdf.text) == list(map(str, range(90)))
    assert re.findall(r"\d+of\d+", pdf.text) == [f"{n}of{count}" for n in range(1, count + 1)]
    assert widths[0] == widths[2] > 180 >= widths[1] == widths[3]
    (remark,) = pdf.report.remarks
    assert "part 2: a frame is only 180pt wide, so the column widths are refitted" in remark
    assert pdf.report.warnings == ()


def test_a_wider_frame_keeps_the_widths():
    pdf = flowed(wordy(40), 180, 400)
    assert len(set(table_widths(pdf))) == 1
    assert pdf.report.remarks == ()


def test_a_narrower_frame_that_holds_the_columns_rewraps_only_caption_and_notes():
    pdf = flowed(numbered(50, caption=PROSE, notes=[PROSE]), 400, 120)
    assert len(set(table_widths(pdf))) == 1
    assert pdf.text.count(PROSE) > len(pdf.sizes) > 1
    assert pdf.report.remarks == pdf.report.warnings == ()


def test_groups_totals_and_notes_go_on_across_a_refit():
    rows = [
        [f"G{n // 25}", f"R{n}", ft.Cell(PROSE, note=f"N{n}") if n % 9 == 0 else PROSE, 1] for n in range(90)
    ]
    pdf = flowed(
        ft.Table(rows, columns=["g", "Key", "Text", "Sum"], group_by="g", total="Sum"), 450, 220, 300
    )
    assert re.findall(r"R(\d+)", pdf.text) == list(map(str, range(90)))
    assert all(pdf[f"N{n}"].page == pdf[f"R{n}"].page for n in range(0, 90, 9))
    carried = [str(part.last_row) for part in pdf.report.parts[:-1]]
    assert re.findall(r"Carried forward (\d+)", pdf.text) == carried
    assert re.findall(r"Brought forward (\d+)", pdf.text) == carried
    assert all(f"G{(part.first_row - 1) // 25}" in pdf.on_page(part.page) for part in pdf.report.parts)
    assert "Total 90" in pdf.on_page(len(pdf.sizes))


def tall(words, **options):
    text = " ".join(f"w{n}" for n in range(words))
    return ft.Table([["Key", "Text"], ["R0", PROSE], ["R1", text], ["R2", PROSE]], **options)


@pytest.mark.parametrize("widths", [(400, 180), (180, 400), (400, 400, 180), (400, 300, 180)])
def test_a_tall_row_is_set_for_the_narrowest_frame_that_it_reaches(widths):
    pdf = flowed(tall(1500), *widths)
    assert re.findall(r"\bw(\d+)", pdf.text) == list(map(str, range(1500)))
    assert re.findall(r"R\d", pdf.text) == ["R0", "R1", "R2"]
    assert set(table_widths(pdf)) == {180}
    assert pdf.report.warnings == ()


def test_a_tall_row_ignores_a_narrow_frame_that_it_does_not_reach():
    assert table_widths(flowed(tall(700), 400, 400, 180)) == [400, 400]


def test_a_split_row_is_scaled_if_its_next_frame_could_not_be_foreseen():
    def drawn(later_width):
        canvas, table = Canvas(io.BytesIO(), pagesize=(400, 400)), tall(700).flowable()
        for piece, width in zip(table.splitOn(canvas, 400, 380), (400, later_width), strict=True):
            piece.wrapOn(canvas, width, 400)
            piece.drawOn(canvas, 0, 0)
            canvas.showPage()
        return Pdf(canvas.getpdfdata(), table.report)

    pdf = drawn(320)
    assert re.findall(r"\bw(\d+)", pdf.text) == list(map(str, range(700)))
    assert table_widths(pdf) == [400, 320]
    assert "scaled to 80%" in pdf.report.warnings[0]
    with pytest.raises(ft.FoliotabError, match="narrowest frame"):
        drawn(100)


@pytest.mark.parametrize(
    ("widths", "heights"), [((460, 200), None), ((300, 200), None), ((250, 250), (360, 200))]
)
def test_panels_suit_the_frames_that_they_go_to(widths, heights):
    rows = [[f"R{row}", *(f"V{row}x{column}x000" for column in range(7))] for row in range(45)]
    pdf = flowed(ft.Table(rows, columns=list("ABCDEFGH"), font_size=9), *widths, heights=heights)
    assert sorted(re.findall(r"V\w+", pdf.text)) == sorted(value for row in rows for value in row[1:])
    assert [part.page for part in pdf.report.parts] == list(range(1, len(pdf.sizes) + 1))
    assert max(part.panel for part in pdf.report.parts) > 1
    assert pdf.report.warnings == ()


@pytest.mark.parametrize(
    "table", [wordy(60, width=300), wordy(60, widths=[50, 250]), ft.Table([["N"], *[[10**45]] * 60])]
)
def test_a_frame_too_narrow_for_the_content_is_an_error(table):
    with pytest.raises(ft.FoliotabError, match="a later frame is only 100pt wide"):
        flowed(table, 400, 100)
