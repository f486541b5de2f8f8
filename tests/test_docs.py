"""Runs every example in the docs, in a copy of examples/. The make targets are run by CI itself."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import foliotab as ft
from foliotab.cli.arguments import make_parser

from readback import Pdf

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").glob("*.md"))]
RELEASED = ROOT / "tests/options/examples-0.1.0.md"
# An example that a release had and the manual still has is run once.
EXAMPLES = {
    (language, code): pytest.param(language, code, id=f"{page.name}-{number}")
    for page in [RELEASED, *PAGES]
    for number, (language, code) in enumerate(re.findall(r"```(\w+)\n(.*?)```", page.read_text(), re.DOTALL))
    if language != "text" and (language != "sh" or re.search("^foliotab ", code, re.MULTILINE))
}


@pytest.fixture
def examples(folder):
    # Not the whole folder: whoever has followed the manual has its output there too.
    for pattern in ("*.py", "*.toml", "*.csv", "*.xlsx", "constants.tex"):
        for source in (ROOT / "examples").glob(pattern):
            shutil.copy(source, folder)
    return folder


@pytest.mark.parametrize(("language", "code"), EXAMPLES.values())
def test_an_example_in_the_docs_writes_its_output(language, code, examples, command):
    before = set(examples.rglob("*"))
    if language == "latex":
        ft.Latex(text=code).write("out.pdf", strict=True)
    elif language == "python":
        exec(code, {"ft": ft})
    elif language == "toml":
        (examples / "spec.toml").write_text(code)
        assert command("--spec", "spec.toml") == (0, "")
    else:
        for line in re.findall("^foliotab (.*)", code.replace("\\\n", ""), re.MULTILINE):
            assert command(*shlex.split(line.split(" > ")[0], comments=True))[0] == 0
    written = set(examples.rglob("*")) - before
    assert any(path.suffix in (".pdf", ".png", ".tex") for path in written) or "--print-sty" in code
    assert all(Pdf(path).words for path in written if path.suffix == ".pdf")


@pytest.mark.parametrize("name", sorted(path.name for path in (ROOT / "examples").glob("*.[pt][yo]*")))
def test_a_file_in_examples_writes_a_sound_pdf(name, examples):
    arguments = [name] if name.endswith(".py") else ["-m", "foliotab", "--spec", name, "--strict"]
    subprocess.run([sys.executable, *arguments], check=True)
    written = list(examples.glob("*.pdf"))
    assert written
    assert [Pdf(path).overlaps() for path in written] == [[]] * len(written)


def test_the_reference_names_every_public_name():
    reference = "".join(page.read_text() for page in PAGES)
    assert [name for name in ft.__all__ if not re.search(rf"`(ft\.)?{name}\b", reference)] == []


def test_the_examples_in_the_help_are_good_usage():
    parser = make_parser()
    lines = re.findall("^  foliotab (.*)", parser.format_help(), re.MULTILINE)
    assert lines
    assert all(vars(parser.parse_intermixed_args(shlex.split(line))) for line in lines)


def test_the_short_help_is_one_screen_with_examples_that_run(examples, command):
    run = subprocess.run([sys.executable, "-m", "foliotab", "-h"], capture_output=True, text=True, check=True)
    lines = run.stdout.splitlines()
    assert len(lines) <= 24
    assert max(map(len, lines)) <= 80
    commands = re.findall("^  foliotab (.*)", run.stdout, re.MULTILINE)
    assert [command(*shlex.split(line))[0] for line in commands] == [0, 0, 0]


@pytest.mark.parametrize(
    ("line", "remedy"),
    [
        ("ledger.csv --captoin x", "The closest is --caption."),
        ("ledger.csv --font_size=8", "The closest is --font-size."),
        ("ledger.csv --land", "The closest is --landscape."),
        ("ledger.csv --zzzzzzzzzz", "See --help."),
        ("ledger.csv out.pdf", "put -o before it"),
        ("report.toml", "Put --spec before it"),
    ],
)
def test_an_example_with_a_slip_gets_the_remedy(line, remedy, examples, command):
    status, said = command(*line.split())
    assert (status, remedy in said, list(examples.glob("*.pdf"))) == (2, True, [])


def test_a_repeated_list_adds_up(examples, command):
    assert command("ledger.csv", "--select", "amount", "--select", "date") == (0, "")
    assert Pdf(examples / "ledger.pdf").text.startswith("Amount Date")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings_that_exist(page):
    for name, anchor in re.findall(
        r"\]\((?!https:)([^)#]*)#?([^)]*)\)", re.sub("`[^`]*`", "", page.read_text())
    ):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall("^#+ (.*)", target.read_text().lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings], name
