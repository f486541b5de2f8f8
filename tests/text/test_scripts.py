import os
import subprocess
import sys
from contextlib import closing

import pypdfium2
import pytest
from fontTools import fontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib.tables.TupleVariation import TupleVariation

import foliotab as ft
from foliotab.text.lines.breaks import unspaced_words

from readback import render, small_page, system_file, tool

NOTO = "/usr/share/fonts/truetype/noto"


@pytest.fixture(autouse=True)
def noto():
    system_file(f"{NOTO}/NotoSansArabic-Regular.ttf")
    system_file("/usr/share/fonts/opentype/noto/NotoSansCJK-Regular.ttc")


def cell(text, warnings=0, **options):
    return render(ft.Table([[text]], header=False, **options), small_page(400), warnings)


def left_to_right(pdf):
    """The characters in the order in which they are seen."""
    with closing(pypdfium2.PdfDocument(pdf.data)) as document:
        text = document[0].get_textpage()
        chars = [
            (text.get_charbox(i)[0], chr(pypdfium2.raw.FPDFText_GetUnicode(text, i)))
            for i in range(text.count_chars())
        ]
    return "".join(char for _, char in sorted(chars) if char.isalnum())


@pytest.mark.parametrize(
    "text",
    [
        "السلام عليكم ولا على",
        "שלום עולם",
        "हिन्दी क्षत्रिय किताब",
        "เช่นเดียวกับน้ำ",
        "汉语是语言",
        "日本語のテキスト",
        "한국어",
        "Việt ℃ ✓ 𝒜",
    ],
)
def test_installed_fonts_stand_in_and_the_text_is_copied_as_given(text, tmp_path):
    pdf = cell(text)
    assert pdf.text.replace(" ", "") == text.replace(" ", "")
    (tmp_path / "t.pdf").write_bytes(pdf.data)
    copied = tool("pdftotext", tmp_path / "t.pdf", "-").stdout
    assert "".join(copied.split()).strip("\u202a\u202b\u202c") == text.replace(" ", "")


@pytest.mark.parametrize(
    ("text", "seen"),
    [
        ("אב גד", "דגבא"),
        ("ab אב גד cd", "abדגבאcd"),
        ("אב ab cd 12 גד", "דגabcd12בא"),
        ("אב 12 34", "3412בא"),
    ],
)
def test_bidirectional_order(text, seen):
    assert left_to_right(cell(text)) == seen


def test_arabic_letters_join():
    joined, apart = (cell(text, position="left").shapes[0].right for text in ("ببب", "ب\u200cب\u200cب"))
    assert joined < apart - 5


def test_columns_can_run_from_right_to_left():
    pdf = render(ft.Table([["a", "b"], ["first", "second"], ft.Row(["x", "y"])], direction="rtl"))
    assert pdf["second"].right < pdf["first"].left
    assert pdf["x"].right == pytest.approx(pdf["first"].right, abs=0.5)


@pytest.mark.parametrize(("text", "whole"), [("日本語です。" * 12, "す。"), ("ภาษาไทยเป็นภาษา" * 5, "ภาษา")])
def test_lines_break_where_the_script_allows(text, whole):
    for width in range(50, 62, 3):
        lines = cell(text, widths=[width]).texts[0].splitlines()
        assert len(lines) > 3
        assert sum(line.count(whole) for line in lines) == text.count(whole)


def test_rows_allow_for_the_tallest_glyph():
    assert (
        render(
            ft.Table([["gjpq"], ["น้ำปู่ที่"], ["कृष्णि ह्रीं"], ["ÅÉ"]], theme="plain", row_stretch=0.1)
        ).overlaps()
        == []
    )


def test_tabs_and_control_characters():
    assert cell("a\tb").text == "a b"
    pdf = cell("a\x07b", warnings=1)
    assert "control character U+0007" in pdf.report.warnings[0]
    assert pdf.shapes == cell("ab").shapes


def test_a_named_fallback_comes_before_the_installed_fonts():
    assert "NotoSerifHebrew" in cell("שלום", fallback_fonts="Noto Serif Hebrew").words[0].font


def variable_font(path):
    """One private character: a bar that grows with the weight."""
    builder, pen = fontBuilder.FontBuilder(1000), TTGlyphPen(None)
    pen.moveTo((0, 0))
    for point in ((0, 700), (100, 700), (100, 0)):
        pen.lineTo(point)
    pen.closePath()
    builder.setupGlyphOrder([".notdef", "bar"])
    builder.setupCharacterMap({0xF8F0: "bar"})
    builder.setupGlyf({".notdef": TTGlyphPen(None).glyph(), "bar": pen.glyph()})
    builder.setupHorizontalMetrics({".notdef": (500, 0), "bar": (900, 0)})
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable({"familyName": "Bars", "styleName": "Thin"})
    builder.setupOS2()
    builder.setupPost()
    builder.setupFvar([("wght", 100, 100, 900, "Weight")], [])
    builder.setupGvar(
        {"bar": [TupleVariation({"wght": (0, 1, 1)}, [(0, 0), (0, 0), (800, 0), (800, 0), *[(0, 0)] * 4])]}
    )
    builder.save(path)


def test_a_variable_font_gives_its_regular_and_its_bold(tmp_path):
    variable_font(tmp_path / "bars.ttf")
    pdf = render(
        ft.Table([["\uf8f0"], ["\uf8f0"]], fallback_fonts=tmp_path / "bars.ttf", font_size=100),
        small_page(600),
    )
    with closing(pypdfium2.PdfDocument(pdf.data)) as document:
        text = document[0].get_textpage()
        boxes = [text.get_charbox(index) for index in (0, text.count_chars() - 1)]
    assert [right - left for left, _, right, _ in boxes] == pytest.approx([70, 40], abs=1.5)


def test_the_index_of_installed_fonts_is_cached_and_follows_changes(tmp_path):
    environment = os.environ | {
        "XDG_CACHE_HOME": str(tmp_path),
        "XDG_DATA_DIRS": str(tmp_path),
        "HOME": str(tmp_path),
    }

    def warnings():
        command = [sys.executable, "-m", "foliotab", "-", "-o", tmp_path / "t.pdf"]
        return subprocess.run(
            command, input="a\n\uf8f0", text=True, env=environment, capture_output=True, check=True
        ).stderr

    (tmp_path / "fonts").mkdir()
    assert "U+F8F0" in warnings()
    variable_font(tmp_path / "fonts/bars.ttf")
    assert warnings() == ""
    cache = tmp_path / "foliotab/fonts-1.json"
    written = cache.stat().st_mtime_ns
    assert (warnings(), cache.stat().st_mtime_ns) == ("", written)
    cache.write_text("damaged")
    assert warnings() == ""


def test_no_line_of_chinese_is_left_with_one_last_character():
    assert unspaced_words("交易日期") == ["交", "易", "日期"]
    assert unspaced_words("手续费") == ["手续费"]
