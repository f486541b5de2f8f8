"""Draws the pictures of the manual from the examples. Needs the extra `png`."""

import subprocess
import sys
import tempfile
from pathlib import Path

import pypdfium2
from PIL import Image, ImageOps

import foliotab as ft

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
IMAGES = Path(__file__).resolve().parent / "images"
DOTS_PER_INCH = 108
THEMES = ("book", "grid", "striped", "plain")


def run(*arguments):
    """The PDF that an example writes to the path given last."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "example.pdf")
        subprocess.run([sys.executable, *arguments, path], cwd=EXAMPLES, check=True)
        return path.read_bytes()


def themes():
    lines = (EXAMPLES / "ledger.csv").read_text().splitlines()[:6]
    rows = [line.split(",") for line in lines]
    options = {"select": "Date,Description,Amount", "format": {"Amount": ",.2f"}, "caption_label": ""}
    tables = [ft.Table(rows, theme=name, caption=name, widths="auto,1fr,auto", **options) for name in THEMES]
    page = ft.Page("220x100mm", columns=2, margin="8mm", gutter="12mm", running_foot="")
    return ft.Document(tables).to_bytes(page=page)


def draw(name, pdf, pages, top=1.0):
    """Puts pages side by side, or that share of each from the top."""
    with pypdfium2.PdfDocument(pdf) as document:
        sheets = [document[page - 1].render(scale=DOTS_PER_INCH / 72).to_pil() for page in pages]
    sheets = [sheet.crop((0, 0, sheet.width, round(sheet.height * top))) for sheet in sheets]
    sheets = [ImageOps.expand(sheet, 1, "#999") for sheet in sheets]
    step = sheets[0].width + 12
    picture = Image.new("RGB", (step * len(sheets) - 12, sheets[0].height), "white")
    for place, sheet in enumerate(sheets):
        picture.paste(sheet, (place * step, 0))
    picture.quantize(16, Image.Quantize.MAXCOVERAGE).save(IMAGES / f"{name}.png", optimize=True)


if __name__ == "__main__":
    draw("loan", run("loan.py"), [1, 2])
    draw("ledger", run("ledger.py"), [1, 2])
    draw("listing", run("listing.py"), [1, 2])
    draw("glossary", run("glossary.py"), [1, 2])
    draw("constants", run("-m", "foliotab", "constants.tex", "-o"), [1], top=0.45)
    draw("themes", themes(), [1])
