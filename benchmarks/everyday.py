"""The jobs that people really run, beside one pdflatex run with longtable.

longtable sets the ledger as plain text, with no format, colour or total, which flatters it.
For the two LaTeX jobs, pdflatex runs on the very same file.
"""

import statistics
import sys
from functools import cache

import ledgers
from jobs import HERE, OUTPUT, Job, apart, measure

PAGE = ["--paper", "a4", "--margin", "36pt", "--font-size", "8"]
FORMATS = ["--format", "amount=,.2f", "--format", "tax=,.2f", "--format", "date=%d %b %Y"]
LEDGER = ["--negative-color", "red", "--group-by", "account", "--total", "amount,tax"]
GRID = ["--theme", "grid", "--valign", "middle", "--widths", "auto,auto,auto,70pt,auto,auto"]
JOBS = {
    "plain": ("rows.csv", PAGE),
    "formats": ("rows.csv", PAGE + FORMATS),
    "ledger": ("rows.csv", PAGE + FORMATS + LEDGER),
    "conditions": ("rows.csv", [*PAGE, "--spec", HERE / "conditions.toml"]),
    "grid": ("rows.csv", PAGE + GRID),
    "accents": ("accents.csv", PAGE),
    "tagged": ("rows.csv", [*PAGE, "--tagged"]),
    "parquet": ("rows.parquet", PAGE),
    "xlsx": ("rows.xlsx", PAGE),
    "latex": ("plain.tex", []),
    "latex-markup": ("markup.tex", []),
}


def output_ends_with(voucher):
    import pypdfium2

    with pypdfium2.PdfDocument(OUTPUT) as pdf:
        last_pages = range(len(pdf))[-2:]  # Totals may have the last page to themselves.
        return any(voucher in pdf[page].get_textpage().get_text_bounded() for page in last_pages)


def run_foliotab(name, rows):
    file, options = JOBS[name]
    path = apart(ledgers.saved, file, rows)
    cost = measure([sys.executable, "-m", "foliotab", path, "-o", OUTPUT, *options])
    count = rows // ledgers.LATEX_SHARE if path.suffix == ".tex" else rows
    if not apart(output_ends_with, ledgers.voucher(count - 1)):
        sys.exit(f"The PDF of the job {name} lacks the last row.")
    return cost


@cache
def longtable_seconds(file, rows, turn):
    """Cached, so that the jobs of one turn share a run."""
    path = apart(ledgers.saved, file, rows)
    if path.suffix == ".csv":
        return Job(file, path).run("longtable").seconds
    return measure(["pdflatex", "-interaction=batchmode", "-output-directory", path.parent, path]).seconds


def everyday(runs, rows, picked):
    yield f"Ledger, {rows:,} rows", "foliotab", "longtable", "Times as fast", "Peak memory"
    figures = {name: [] for name in JOBS if not picked or name in picked}
    for turn in range(runs):
        for name, samples in figures.items():
            file = JOBS[name][0]
            peer = longtable_seconds(file if file.endswith(".tex") else "rows.csv", rows, turn)
            ours = run_foliotab(name, rows)
            samples.append((ours.seconds, peer, peer / ours.seconds, ours.memory))
    for name, samples in figures.items():
        ours, peer, ratio, memory = map(statistics.median, zip(*samples, strict=True))
        yield name, f"{ours:.2f} s", f"{peer:.2f} s", f"{ratio:.2f}", f"{memory:.0f} MB"
