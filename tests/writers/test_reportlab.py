import io
import re

import pytest
from reportlab.lib.styles import getSampleStyleSheet
from reportlab.platypus import (
    BaseDocTemplate,
    Frame,
    KeepTogether,
    NextPageTemplate,
    PageTemplate,
    Paragraph,
    Spacer,
)
from reportlab.platypus.tableofcontents import TableOfContents

import foliotab as ft

from readback import Pdf, numbered, tool

STYLE = getSampleStyleSheet()["Normal"]


def build(story, multi=False):
    """The first page has one frame from y=20 to 380. Later pages have a short one and a tall one."""
    stream = io.BytesIO()
    document = BaseDocTemplate(stream, pagesize=(400, 400))
    later = [Frame(20, 200, 170, 180), Frame(210, 20, 170, 360)]
    document.addPageTemplates(
        [PageTemplate("first", [Frame(20, 20, 170, 360)]), PageTemplate("later", later)]
    )
    (document.multiBuild if multi else document.build)([NextPageTemplate("later"), *story])
    return Pdf(stream.getvalue())


@pytest.mark.parametrize("multi", [False, True])
def test_it_follows_the_frames_of_the_document(multi, tmp_path):
    rows = ([f"G{n // 40}", f"R{n}", ft.Cell(1, note="NOTE") if n == 50 else 1] for n in range(120))
    options = {"head": "{part}of{parts}", "last_head": "FINAL", "tail": "TAIL", "group_by": "g", "total": "Ω"}
    table = ft.Table(rows, columns=["g", "Key", "Ω"], **options).flowable()
    contents = TableOfContents()
    contents.isSatisfied = iter([False, True]).__next__ if multi else contents.isSatisfied
    pdf = build([contents, Paragraph("Before", STYLE), table, Paragraph("After", STYLE)], multi)
    count = len(table.report.parts)
    assert re.findall(r"R(\d+)", pdf.text) == list(map(str, range(120)))
    assert re.findall(r"\d+of\d+|FINAL", pdf.text) == [*(f"{n}of{count}" for n in range(1, count)), "FINAL"]
    assert pdf.text.count("Carried forward") == pdf.text.count("TAIL") == count - 1
    assert pdf["Before"].page == pdf["R0"].page == 1
    assert pdf["NOTE"].page == pdf["R50"].page
    assert pdf.text.endswith("Total 120 After")
    assert "SourceSansPro" in pdf["R7"].font
    for tail in pdf.all("TAIL"):
        foot = 200 if tail.page > 1 and tail.left < 200 else 380
        assert foot - 60 < tail.bottom < foot - 6
    assert pdf.overlaps() == []
    (tmp_path / "t.pdf").write_bytes(pdf.data)
    assert tool("qpdf", "--check", tmp_path / "t.pdf").returncode == 0


def test_it_can_be_kept_together_and_stand_twice():
    table = numbered(8).flowable()
    pdf = build(
        [Spacer(1, 290), KeepTogether([Paragraph("Title", STYLE), table]), table, numbered(0).flowable()]
    )
    assert pdf["Title"].page == pdf.all("R8")[0].page == 2
    assert len(pdf.all("R1")) == len(pdf.all("R8")) == 2


def test_a_long_table_in_keep_together_still_breaks():
    assert (
        len(re.findall(r"R\d", build([Spacer(1, 9), KeepTogether([numbered(2000).flowable()])]).text)) == 2000
    )


def test_it_waits_for_a_frame_with_room_and_names_what_can_never_fit():
    assert build([Spacer(1, 330), numbered(3, caption="C").flowable()])["R1"].page == 2
    with pytest.raises(ft.FoliotabError, match="first head"):
        build([numbered(3, head="x\n" * 50).flowable()])
