"""Makes small workbooks, and tells what a reader made of them."""

import io
import zipfile
from contextlib import contextmanager

import xlsxwriter
from PIL import Image

from foliotab.model.content import plain_text
from foliotab.readers.dispatch import read
from foliotab.readers.source import Hints

STOCK = [["Article", "Cost", "Price"], ["Spade", 11, 24], ["Rake", 8, 19], ["Hoe", 9, 21], ["Trowel", 3, 7]]


@contextmanager
def xlsx(path, rows=(), **options):
    """Gives the workbook and its first sheet, which holds `rows`."""
    with xlsxwriter.Workbook(path, options) as book:
        sheet = book.add_worksheet("Stock")
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
        yield book, sheet


def rewrite(path, change):
    """`change` gets each part's name and bytes, and gives them back."""
    with zipfile.ZipFile(path) as archive:
        parts = [change(name, archive.read(name)) for name in archive.namelist()]
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in parts:
            archive.writestr(name, data)


def png(color="red"):
    stream = io.BytesIO()
    Image.new("RGB", (30, 20), color).save(stream, "PNG")
    return stream


def source_of(path, **hints):
    return read(path, Hints(**hints))


def rows_of(source):
    return [list(row) for batch in source.rows for row in zip(*batch.columns, strict=True)]


def looks_of(source):
    """For each cell, the settings that it has."""
    return [
        [{name: value for name, value in vars(batch.looks[style].cell).items() if value} for style in styles]
        for batch in source.rows
        for styles in zip(*(column.styles for column in batch.columns), strict=True)
    ]


def texts(contents):
    return [plain_text(content).replace("\u2003", " ") for content in contents]


def causes(source):
    return " ".join(assumption.cause for assumption in source.assumptions)
