"""What is fuzzed. Each target imports its parser late, so that atheris can instrument it."""

import re
import tempfile
from collections.abc import Callable
from contextlib import suppress
from dataclasses import fields
from pathlib import Path

import sheet_targets
import text_targets
from target import Target

ROOT = Path(__file__).parent.parent
_NUMBERS = ("0", "-1", "9" * 60, "1e999", "nan", "inf", "²", "٣", ".")


def latex() -> Target:
    from foliotab.api.documents import Latex
    from foliotab.readers.latex import document
    from foliotab.readers.latex.tex import mouth
    from foliotab.readers.latex.tex.files import decode

    meanings, _ = document._built_in()
    mouth.WORK_LIMIT //= 100  # Else runaway macros would take all the time.

    def parse(data: bytes) -> object:
        return Latex(text=decode(data)).to_bytes()

    tests = "".join(path.read_text("utf-8") for path in sorted(ROOT.glob("tests/readers/latex/*.py")))
    snippets = [long or short for long, short in re.findall(r'r"""(.*?)"""|r"([^"\n]+)"', tests, re.DOTALL)]
    seeds = [
        each
        if "tabular}" in each or "tblr}" in each
        else rf"\begin{{tabular}}{{lp{{9em}}}}a&{each}\\\end{{tabular}}"
        for each in snippets
    ]
    commands = {f"\\{name}" for name in meanings if name.isascii() and (name.isalpha() or len(name) == 1)}
    commands |= {
        f"\\{side}{{{name}}}" for name in meanings if f"end{name}" in meanings for side in ("begin", "end")
    }
    values = [
        *_NUMBERS,
        "",
        "x",
        "2",
        "c",
        "-9999pt",
        "9999in",
        "0pt",
        "1sp",
        "#1",
        "a=,b",
        "red!",
        "rgb",
        "1-2",
    ]
    arguments = [*(f"{{{value}}}" for value in values), *(f"[{value}]" for value in values[::2]), *"{}$&^*"]
    return Target(
        parse, seeds, sorted(commands), [*arguments, *values[:3], r"{\x}", r"\x", r"\\"], 4, rb"[\\{}&$]"
    )


def lengths() -> Target:
    from foliotab.errors import FoliotabError
    from foliotab.model.lengths import PT, column_width, font_size, resolve
    from foliotab.model.page import Page

    parsers: list[Callable[[str], object]] = [resolve, font_size, column_width, Page]
    parsers += [lambda text: resolve(text, PT, PT, signed=True), lambda text: Page(margin=text)]

    def parse(data: bytes) -> None:
        for parser in parsers:
            with suppress(FoliotabError):
                parser(data.decode(errors="replace"))

    seeds = ("12pt", "-.5em", "30%", "2fr", "auto", "a4", "10cmx20cm", "1in,2in")
    return Target(parse, seeds, [*seeds, *_NUMBERS])


def spec() -> Target:
    from foliotab.table.conditions import When

    from foliotab.cli.job import make_document, make_page
    from foliotab.cli.spec import PAGE_KEYS, TABLE_KEYS, read_spec
    from foliotab.table.options import Column

    folder = tempfile.TemporaryDirectory()
    data_file = Path(folder.name, "in.csv")
    data_file.write_text("Key,Value\n" + "".join(f"R{n // 2},{n}\n" for n in range(7)))

    def parse(data: bytes) -> None:
        path = Path(folder.name, "fuzz.toml")
        path.write_bytes(data)
        options = read_spec(path)
        if repr("-") not in repr(options):  # That would wait for standard input.
            make_document(options, {"input": [str(data_file)]}).to_bytes(page=make_page(options))

    lines = (ROOT / "tests/cli/version-1.toml").read_text("utf-8").splitlines()
    atoms = ["true", '""', '"Key"', '"\\u0000"', '"{"', '"²"', "2026-01-31", "0", "1", "-1", "nan", "9" * 18]
    atoms += ["[]", "{}", '"sum"', '"0.001pt"', '"14000pt"']
    shapes = ("@", "[@]", "[[@]]", "[@, @]", "{ Value = @ }", "{ 1 = [@] }", "[{ text = @ }]", '{ "²" = @ }')
    values = [shape.replace("@", atom) + "\n" for shape in shapes for atom in atoms]
    own = [f"columns.Value.{field.name}" for field in fields(Column)]
    own += [f"columns.Value.when.{field.name}" for field in fields(When)]
    keys = [f"{key} = " for key in (*TABLE_KEYS, *PAGE_KEYS, *own)]
    return Target(parse, [*lines, "\n".join(lines)], keys, values, 1, rb"(?m)^")


TARGETS = {target.__name__: target for target in (latex, lengths, spec)}
TARGETS |= text_targets.TARGETS | sheet_targets.TARGETS
