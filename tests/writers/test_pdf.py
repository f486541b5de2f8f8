import csv
import io
import os
import shutil
import subprocess
import sys
import tracemalloc
import unicodedata
from contextlib import closing
from pathlib import Path

import font_source_serif_pro
import pikepdf
import pypdfium2
import pytest

import foliotab as ft

from readback import numbered, page_text, render, system_file, tool

CFF = str(Path(font_source_serif_pro.font_directory, "SourceSerifPro-Regular.otf"))
CID_KEYED_CFF = "/usr/share/fonts/opentype/noto/NotoSansCJK-Regular.ttc"


@pytest.mark.parametrize(
    ("font", "program", "word"),
    [
        ("sans", "/FontFile2", "affiné"),
        (CFF, "/FontFile3", "affiné"),
        (CID_KEYED_CFF, "/FontFile3", "日本語"),
    ],
)
def test_fonts_are_embedded_as_subsets_that_both_readers_show(font, program, word, tmp_path):
    font = system_file(font) if "/" in font else font
    pdf = render(
        ft.Table([["Head", "N"], [word, 1], ["b", 2]], font=font, theme="plain"), ft.Page(running_foot="")
    )
    path = tmp_path / "t.pdf"
    path.write_bytes(pdf.data)
    assert pdf.text == f"Head N {word} 1 b 2"
    assert len(pdf.data) < (60_000 if font == "sans" else Path(font).stat().st_size / 5)
    with pikepdf.open(path) as document:
        for each in document.pages[0].Resources.Font.values():
            assert str(each.BaseFont)[7] == "+"
            assert program in each.DescendantFonts[0].FontDescriptor
    with closing(pypdfium2.PdfDocument(path)) as document:
        box = pdf[word]
        picture = document[0].render(scale=2, grayscale=True).to_pil()
        assert (
            picture.crop([2 * side for side in (box.left, box.top, box.right, box.bottom)]).getextrema()[0]
            < 100
        )
    assert tool("qpdf", "--check", path).returncode == 0
    copied = tool("pdftotext", "-raw", path, "-")
    assert (copied.stdout.split(), copied.stderr) == (pdf.text.split(), "")
    assert tool("pdftoppm", "-r", "20", path, tmp_path / "page").stderr == ""


def test_a_family_without_a_bold_still_gets_a_heavier_head(tmp_path):
    alone = shutil.copy(CFF, tmp_path)
    pdf = render(ft.Table([["HHH"], ["HHH"]], font=alone))
    with closing(pypdfium2.PdfDocument(pdf.data)) as document:
        picture = document[0].render(scale=4, grayscale=True).to_pil()
    head, body = (
        sum(
            picture.crop(
                [4 * side for side in (w.left - 1, w.baseline - 7, w.right + 1, w.baseline + 1)]
            ).histogram()[:128]
        )
        for w in pdf.all("HHH")
    )
    assert head > body * 1.15


def test_the_same_input_gives_the_same_bytes(folder):
    (folder / "in.csv").write_text(
        "a,b\n" + "".join(f"{n} office Ω{n % 7},{'ab ' * (n % 90)}\n" for n in range(200))
    )
    outputs = {
        subprocess.check_output(
            [sys.executable, "-m", "foliotab", "in.csv", "-o", "-"], env=os.environ | {"PYTHONHASHSEED": seed}
        )
        for seed in "123"
    }
    assert len(outputs) == 1


def test_memory_does_not_follow_the_rows(monkeypatch):
    monkeypatch.setattr("foliotab.readers.spool._IN_MEMORY", 1)
    monkeypatch.setattr("foliotab.model.batch.BATCH_ROWS", 1000)
    monkeypatch.setattr("foliotab.writers.pdf.objects._BYTES_PER_TASK", 1)

    def peak(count):
        table = ft.Table(([n % 100, "some words", n % 7] for n in range(count)), columns=["a", "b", "c"])
        tracemalloc.start()
        with Path(os.devnull).open("wb") as sink:
            table.write(sink, page=ft.Page("a0"))
        return tracemalloc.get_traced_memory()[1], tracemalloc.stop()

    peak(10)
    assert peak(60_000)[0] < peak(6_000)[0] * 1.3


def test_many_pages_make_a_sound_page_tree(tmp_path):
    numbered(600, break_after=range(1, 600), caption="A (title").write(tmp_path / "t.pdf")
    with pikepdf.open(tmp_path / "t.pdf") as document:
        assert (len(document.pages), document.check_pdf_syntax()) == (600, [])
        assert document.docinfo.Title == "A (title"


def test_every_row_of_a_real_file_is_there_whole_and_in_order():
    def squeezed(text):
        text = unicodedata.normalize("NFKC", text.replace("\ufffe", "-"))
        return "".join(
            char for char in "".join(text.split()) if char.isascii() or unicodedata.category(char) != "Cf"
        )

    path, stream = system_file("/usr/share/ieee-data/oui.csv"), io.BytesIO()
    ft.Table(path).write(stream)
    with closing(pypdfium2.PdfDocument(stream.getvalue())) as document:
        text = squeezed("".join(page_text(page.get_textpage()) for page in document))
    with Path(path).open(newline="", encoding="utf-8") as file:
        position = 0
        for row in csv.reader(file):
            position = text.index(squeezed("".join(row)), position, position + 2000)
    assert position > len(text) - 2000
