"""Reads a PDF back with PDFium, and sees only what any reader would."""

import io
import math
import shutil
import subprocess
from contextlib import closing
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import pypdfium2
import pytest

import foliotab as ft


class Word(NamedTuple):
    """In points from the top left. `left` and `right` are pen positions; `top` and `bottom` bound the ink."""

    text: str
    page: int
    left: float
    right: float
    baseline: float
    top: float
    bottom: float
    size: float
    font: str
    color: tuple
    is_slanted: bool


class Shape(NamedTuple):
    page: int
    left: float
    right: float
    top: float
    bottom: float
    color: tuple


class Pdf:
    def __init__(self, source, report=None):
        self.data = source if isinstance(source, bytes) else Path(source).read_bytes()
        self.report = report
        self.sizes, self.texts, self.shapes = [], [], []
        with closing(pypdfium2.PdfDocument(self.data)) as document:
            for number, page in enumerate(document, 1):
                self.sizes.append(page.get_size())
                text = page.get_textpage()
                self.texts.append(page_text(text).replace("\ufffe", "-").replace("\x02", "-"))
                self.shapes += _shapes(page, number)

    @cached_property
    def words(self):
        with closing(pypdfium2.PdfDocument(self.data)) as document:
            pages = enumerate(document, 1)
            return [word for at, page in pages for word in _words(page.get_textpage(), at, page.get_height())]

    @property
    def text(self):
        return " ".join(" ".join(self.texts).split())

    def on_page(self, number):
        return " ".join(self.texts[number - 1].split())

    def all(self, text):
        return [word for word in self.words if word.text == text]

    def __getitem__(self, text):
        (word,) = self.all(text)
        return word

    def overlaps(self):
        """Not of slanted letters, since upright boxes around them overlap where their ink does not."""
        found = []
        words = sorted(
            (word for word in self.words if not word.is_slanted), key=lambda word: (word.page, word.top)
        )
        for index, one in enumerate(words):
            for other in words[index + 1 :]:
                if other.page > one.page or other.top >= one.bottom - 0.05:
                    break
                if min(one.right, other.right) - max(one.left, other.left) > 0.3:
                    found.append((one, other))
        return found


def page_text(text):
    return text.get_text_range(0, text.count_chars())  # pypdfium2 4 warns without the range.


def _words(text, page, height):
    raw, words, word = pypdfium2.raw, [], None
    for index in range(text.count_chars()):
        char = chr(raw.FPDFText_GetUnicode(text, index)).replace("\x02", "-")
        if char.isspace():
            word = None
            continue
        x, y = raw.c_double(), raw.c_double()
        raw.FPDFText_GetCharOrigin(text, index, x, y)
        _, bottom, _, top = text.get_charbox(index)
        right = text.get_charbox(index, loose=True)[2]
        top, bottom, baseline = height - top, height - bottom, height - y.value
        if word and abs(word.baseline - baseline) < 0.01:
            word = words[-1] = word._replace(
                text=word.text + char, right=right, top=min(top, word.top), bottom=max(bottom, word.bottom)
            )
        else:
            name = (raw.c_char * 128)()
            raw.FPDFText_GetFontInfo(text, index, name, 128, None)
            size = raw.FPDFText_GetFontSize(text, index)
            channels = [raw.c_uint() for _ in range(4)]
            raw.FPDFText_GetFillColor(text, index, *channels)
            color = tuple(channel.value for channel in channels[:3])
            is_slanted = abs(math.sin(2 * raw.FPDFText_GetCharAngle(text, index))) > 0.9
            word = Word(
                char,
                page,
                x.value,
                right,
                baseline,
                top,
                bottom,
                size,
                name.value.decode(),
                color,
                is_slanted,
            )
            words.append(word)
    return words


def _shapes(page, number):
    raw, height = pypdfium2.raw, page.get_height()
    for path in page.get_objects([raw.FPDF_PAGEOBJ_PATH]):
        bounds = [raw.c_float() for _ in range(4)]
        raw.FPDFPageObj_GetBounds(path, *bounds)
        left, bottom, right, top = (bound.value for bound in bounds)
        channels = [raw.c_uint() for _ in range(4)]
        raw.FPDFPageObj_GetFillColor(path, *channels)
        yield Shape(number, left, right, height - top, height - bottom, tuple(c.value for c in channels[:3]))


def placed_pictures(data):
    """For each picture, its page, its bounds, and how the page looks there."""
    found = []
    with pypdfium2.PdfDocument(data) as document:
        for number, page in enumerate(document, 1):
            for each in page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE]):
                bounds = [pypdfium2.raw.c_float() for _ in range(4)]
                pypdfium2.raw.FPDFPageObj_GetBounds(each, *bounds)
                left, bottom, right, top = (bound.value for bound in bounds)
                box = (left, page.get_height() - top, right, page.get_height() - bottom)
                found.append((number, box, page.render().to_pil().convert("RGB").crop(box)))
    return found


def render(thing, page=None, warnings=0, **options):
    """Write a table or document and read it back. An unexpected warning fails the test."""
    stream = io.BytesIO()
    report = thing.write(stream, page=page, **options)
    assert len(report.warnings) == warnings, report.warnings
    return Pdf(stream.getvalue(), report)


def small_page(height=200, width=300, **options):
    """Frames that start 10pt from the page's edges."""
    return ft.Page(f"{width}x{height}pt", **{"margin": "10pt", "running_foot": "", **options})


def numbered(count, **options):
    return ft.Table([["Key", "Value"], *([f"R{n}", n] for n in range(1, count + 1))], **options)


def ranges(pdf):
    return [(part.first_row, part.last_row) for part in pdf.report.parts]


def tool(name, *arguments, **options):
    if not shutil.which(name):
        pytest.skip(f"{name} is not installed")
    return subprocess.run([name, *map(str, arguments)], capture_output=True, text=True, **options)


def system_file(path):
    if not Path(path).exists():
        pytest.skip(f"{path} is not installed")
    return str(path)
