"""Draws the pictures of the manual from the examples. Needs the extra `png`."""

import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pypdfium2
from PIL import Image, ImageOps

import foliotab as ft

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
IMAGES = Path(__file__).resolve().parent / "images"
JOBS = Path(__file__).resolve().parent / "jobs.md"
DOTS_PER_INCH = 108
THEMES = ("book", "grid", "striped", "plain")


def first_pdf(command):
    """The first PDF that a command writes in a copy of the examples."""
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(EXAMPLES, folder, dirs_exist_ok=True, ignore=shutil.ignore_patterns("*.pdf"))
        subprocess.run(command, cwd=folder, check=True)
        return min(Path(folder).rglob("*.pdf")).read_bytes()


def run(*arguments):
    return first_pdf([sys.executable, *arguments])


def job(heading):
    """Runs the code under this heading of jobs.md."""
    section = JOBS.read_text().split(f"## {heading}\n")[1]
    language, code = re.search(r"```(\w+)\n(.*?)```", section, re.DOTALL).groups()
    if language == "python":
        return run("-c", f"import foliotab as ft\n{code}")
    return run("-m", *shlex.split(code.replace("\\\n", "")))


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
    picture.quantize(48, Image.Quantize.MAXCOVERAGE).save(IMAGES / f"{name}.png", optimize=True)


if __name__ == "__main__":
    draw("loan", run("loan.py"), [1, 2])
    draw("ledger", run("ledger.py"), [1, 2])
    draw("listing", run("listing.py"), [1, 2, 3])
    draw("glossary", run("glossary.py"), [1, 2])
    draw("constants", run("-m", "foliotab", "constants.tex"), [1], top=0.45)
    draw("themes", themes(), [1])
    draw("statements", run("statements.py"), [1, 2])
    draw("prices", run("prices.py"), [1])
    draw("matrix", run("matrix.py"), [1], top=0.42)
    draw("job-workbook", job("An Excel sheet to PDF"), [1], top=0.45)
    draw("job-ledger", job("A ledger with subtotals"), [1], top=0.45)
    draw("job-statement", job("A statement for each customer"), [1], top=0.5)
    draw("job-pandas", job("From pandas"), [1], top=0.3)
