"""Input past a limit is refused with a clear error, in a process with little memory and time."""

import gzip
import json
import subprocess
import sys
import zipfile
from itertools import pairwise

import openpyxl
import pyarrow
import pytest
from pyarrow import parquet

import foliotab as ft
from foliotab.model.content import CELL_LIMIT, DEPTH_LIMIT

resource = pytest.importorskip("resource")

LONG, DEEP = "longer than 131,072 characters", "nested more than 100 deep"
PROGRAM = """
import functools, itertools, resource, sqlite3, sys
resource.setrlimit(resource.RLIMIT_DATA, (1 << 30, 1 << 30))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
import foliotab as ft
from foliotab.cli.main import main

long = "x" * 131_073
def nest(wrap, times):
    return functools.reduce(lambda inner, _: wrap(inner), range(times), "")
def table(data, **options):
    ft.Table(data, **options).write("out.pdf")
def cell(value):
    table([["A", "B"], [1, 2], [3, value]])
try:
    sys.exit(eval(sys.argv[1]))
except ft.FoliotabError as error:
    sys.exit(str(error))
"""


@pytest.fixture
def refusal(folder):
    def run(code):
        done = subprocess.run(
            [sys.executable, "-c", PROGRAM, code], capture_output=True, text=True, timeout=600
        )
        assert "Traceback" not in done.stderr
        assert done.returncode == 1
        assert len(done.stderr) < 1000
        assert not (folder / "out.pdf").exists()
        return done.stderr

    return run


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("cell(long)", f"row 2, column 2: a cell or text is {LONG}"),
        ("cell(long.encode())", LONG),
        ("cell({1: long})", LONG),
        ("cell([long[:70_000]] * 2)", LONG),
        ("cell(ft.Cell(long))", LONG),
        ("cell(nest(lambda x: [x, x], 60))", LONG),
        ("cell(10**5000)", "4,000 digits"),
        ("table([[long], [1]])", LONG),
        ("table({long: [1]})", LONG),
        ("table({'A': [long]})", LONG),
        ("table('in.csv', caption=long)", LONG),
        ("table('in.csv', format={'Key': lambda _: long})", LONG),
        ("table(sqlite3.connect(':memory:').execute('select ?', [long]))", LONG),
        ("table(__import__('pandas').DataFrame({'A': [None, long]}))", LONG),
        ("table(__import__('pyarrow').table({'A': [None, long]}))", LONG),
        ("cell(nest(lambda x: [x], 101))", DEEP),
        ("cell(nest(lambda x: {1: x}, 50_000))", DEEP),
        ("cell(nest(ft.Text, 5000))", DEEP),
        ("cell((loop := [], loop.append(loop))[0])", DEEP),
        ("ft.Cell(bold=nest(lambda x: [x], 50_000))", "does not fit here"),
        ("ft.Rule(thickness='9' * 500_000 + '!')", "is not a length"),
        ("ft.Column(width='1' + ' ' * 500_000 + '!')", "is not a column width"),
        ("table([range(2001)] * 2)", "more than 2,000 columns"),
        ("table([itertools.count()])", "more than 100,000 columns"),
        ("table([[ft.Cell('x', colspan=10**12)]], header=False)", "more than 100,000 columns"),
    ],
)
def test_python_objects(refusal, code, message):
    assert message in refusal(code)


def tabular(cell, columns="l"):
    return rf"\begin{{tabular}}{{{columns}}}{cell}\end{{tabular}}"


def doubled(text):
    """Defines \\z as 2 ** 25 copies of the text."""
    letters = "abcdefghijklmnopqrstuvwxyz"
    steps = (rf"\def\{new}{{\{old}\{old}}}" for old, new in pairwise(letters))
    return rf"\def\a{{{text}}}" + "".join(steps)


FILES = {
    "cell.csv": (lambda: "A,B\n" + "1,2\n" * 200 + "3," + "x" * (CELL_LIMIT + 1) + "\n", LONG),
    "line.csv": (lambda: "A,B\n" + "," * (17 << 20), "longer than 8 MB"),
    "wide.csv": (lambda: "a," * 2000 + "a\n", "more than 2,000 columns"),
    "wider.csv": (lambda: "a," * 100_000 + "a\n", "more than 100,000 columns"),
    "cell.json": (lambda: json.dumps([{"A": "x" * (CELL_LIMIT + 1)}]), LONG),
    "wide.json": (lambda: json.dumps([dict.fromkeys(range(2001), 1)]), "more than 2,000 columns"),
    "deep.json": (lambda: '[{"A":' + "[" * 500 + "]" * 500 + "}]", DEEP),
    "deeper.json": (lambda: "[" * 100_000, DEEP),
    "deep.toml": (lambda: "caption = " + "[" * 150 + "]" * 150, DEEP),
    "deeper.toml": (lambda: "caption = " + "[" * 100_000, DEEP),
    "dotted.toml": (lambda: "a." * 100_000 + "a = 1", DEEP),
    "cell.tex": (lambda: tabular("x" * (CELL_LIMIT + 1)), f"line 1: a cell or text is {LONG}"),
    "text.tex": (lambda: doubled("x" * 200) + tabular(r"\z"), LONG),
    "math.tex": (lambda: doubled("x" * 200) + tabular(r"$\z$"), LONG),
    "signs.tex": (lambda: doubled("+" * 200) + tabular(r"\number\z"), "runs away"),
    "loop.tex": (lambda: r"\def\a{\a}" + tabular(r"\a"), "runs away"),
    "growth.tex": (lambda: r"\def\a#1{\a{#1#1}}" + tabular(r"\a x"), "runs away"),
    "groups.tex": (lambda: tabular("{" * 5000 + "}" * 5000), DEEP),
    "scripts.tex": (lambda: tabular("$" + "x^{" * 5000 + "}" * 5000 + "$"), "nested more than 50 deep"),
    "roots.tex": (lambda: tabular("$" + r"\sqrt{" * 40 + "}" * 40 + "$"), "nested more than 10 deep"),
    "fences.tex": (
        lambda: tabular(r"$\sqrt{" + r"\left(" * 40 + r"\right)" * 40 + "}$"),
        "more than 10 deep",
    ),
    "formula.tex": (lambda: tabular(r"$\sqrt{" + "x+" * 20_000 + "}$"), "longer than 2,000 characters"),
    "verb.tex": (lambda: r"\verb[" * 200_000, "there is no table"),
    "number.toml": (lambda: "font_size = " + "9" * 5000, "not valid TOML"),
    "hex.toml": (lambda: "font_size = 0x" + "f" * 5000, "not valid TOML"),
    "tables.tex": (lambda: r"\begin{tabular}{l}" * 50 + r"\end{tabular}" * 50, "nested more than 8 deep"),
    "wide.tex": (lambda: tabular("x", "*{99999}{*{99999}{l}}"), "more than 1000 columns"),
    "self.tex": (lambda: r"\input{self}", "nested more than 20 deep"),
}


@pytest.mark.parametrize("name", FILES)
def test_text_files(folder, refusal, name):
    make, message = FILES[name]
    (folder / name).write_text(make())
    arguments = ["--spec"] * name.endswith(".toml") + [name, "-o", "out.pdf"]
    error = refusal(f"main({arguments})")
    assert message in error
    assert name in error


def test_gzip(folder, refusal):
    (folder / "in.gz").write_bytes(gzip.compress(b"1,2\n" * (1 << 18)) * 300)
    assert "unpacks to more than 256 MB" in refusal("table('in.gz')")


def test_workbook_that_unpacks_too_far(folder, refusal):
    archive = zipfile.ZipFile(folder / "in.ods", "w", zipfile.ZIP_DEFLATED, compresslevel=1)
    with archive, archive.open("content.xml", "w") as content:
        for _ in range(260):
            content.write(bytes(1 << 20))
    assert "unpacks to more than 256 MB" in refusal("table('in.ods')")


@pytest.mark.parametrize(
    ("rows", "columns", "text", "message"),
    [
        (10**9, 2000, "x", "unpacks to more than 256 MB"),
        (1, 10**9, "x", "more than 2,000 columns"),
        (1, 1, '<x:s x:c="1000"/>' * 200, LONG),
        (1, 1, "x" * (CELL_LIMIT + 1), LONG),
    ],
    ids=["rows", "columns", "spaces", "text"],
)
def test_repeats_in_a_sheet(folder, refusal, rows, columns, text, message):
    space = "urn:oasis:names:tc:opendocument:xmlns"
    with zipfile.ZipFile(folder / "in.ods", "w") as archive:
        archive.writestr(
            "content.xml",
            f'<t:table xmlns:t="{space}:table:1.0" xmlns:x="{space}:text:1.0">'
            f'<t:table-row t:number-rows-repeated="{rows}">'
            f'<t:table-cell t:number-columns-repeated="{columns}"><x:p>{text}</x:p></t:table-cell>'
            "</t:table-row></t:table>",
        )
    assert message in refusal("table('in.ods')")


def test_row_far_past_the_end_of_a_sheet(folder, refusal):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["A2"] = "Name", "Value"
    book.save(folder / "good.xlsx")
    with zipfile.ZipFile(folder / "good.xlsx") as good, zipfile.ZipFile(folder / "in.xlsx", "w") as bad:
        for name in good.namelist():
            bad.writestr(name, good.read(name).replace(b'<row r="2"', b'<row r="2000000000"'))
    assert "past the end of the sheet" in refusal("table('in.xlsx')")


def test_input_at_the_limits_is_set():
    deep = "x"
    for _ in range(DEPTH_LIMIT - 1):
        deep = ft.Text(deep)
    long = ("word " * CELL_LIMIT)[:CELL_LIMIT]
    assert ft.Table([["A"], [long], [deep]], caption=deep).to_bytes().startswith(b"%PDF")


def test_a_width_of_nothing_is_too_narrow():
    with pytest.raises(ft.FoliotabError, match="too wide"):
        ft.Table([["a"], [1]], width=0).to_bytes()


def test_a_huge_value_that_parquet_stores_once_is_not_unpacked_for_every_row(refusal, folder):
    column = pyarrow.DictionaryArray.from_arrays([0] + [1] * 20_000, ["short", "x" * 900_000])
    parquet.write_table(pyarrow.table({"A": column}), folder / "in.parquet", store_schema=False)
    assert f"row 2, column 1: a cell or text is {LONG}" in refusal("table('in.parquet')")
