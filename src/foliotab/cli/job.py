"""Turns the merged options of the command line and the spec file into a document, a page and outputs."""

import re
from pathlib import Path
from typing import Any

from foliotab.api.documents import Document, Latex, Table
from foliotab.cli.keys import TABLE_OPTIONS, Options, keywords_for
from foliotab.cli.streams import standard_input, standard_output
from foliotab.errors import FoliotabError, counted, located
from foliotab.model.page import Page
from foliotab.model.prose import Heading, ListOfTables
from foliotab.writers.output import Target

_ONE_FOR_EACH_TABLE = [
    each.keyword for each in TABLE_OPTIONS if each.flag and each.flag.kind == "for_each_table"
]


def make_page(options: Options) -> Page:
    with located("page"):
        return Page(**keywords_for(Page, options))


def make_document(spec: Options, given: Options) -> Document:
    """The command line wins over a table's own keys, and those over the spec's top level."""
    blocks = _blocks(spec, given)
    tables = [block for block in blocks if isinstance(block, dict)]
    if sum(table["input"] == "-" for table in tables) > 1:
        raise FoliotabError("standard input is named twice", "Name it once")
    shared = keywords_for(Table, spec)
    overrides = keywords_for(Table, given)
    if len(overrides.get("heading", ())) == 1:  # One heading stands once, over the first table.
        overrides["heading"] += [None] * (len(tables) - 1)
    if tables and "heading" in shared:
        tables[0].setdefault("heading", shared.pop("heading"))
    for key in _ONE_FOR_EACH_TABLE:
        if values := overrides.pop(key, None):
            if len(values) not in (1, len(tables)):
                cause = f"it is given {len(values)} times for {counted(len(tables), 'table')}"
                raise FoliotabError(cause, "Give it once for each table", key)
            for table, value in zip(tables, values * len(tables), strict=False):
                table[key] = value
    for options in (shared, overrides):
        if tables and "caption_number" in options:  # The later tables count on from the first.
            tables[0]["caption_number"] = options.pop("caption_number")
    merged = spec | given
    content: list[Any] = []
    for block in blocks:
        if isinstance(block, dict):
            options = shared | keywords_for(Table, block) | overrides
            content += _table(block["input"], options, merged.get("latex_root"))
        else:
            content.append(block)
    if merged.get("list_of_tables"):
        content.insert(0, ListOfTables())
    return Document(content, font=merged.get("font"), font_size=merged.get("font_size"))


def output_of(spec: Options, given: Options) -> Target:
    output = (spec | given).get("output")
    kind = (spec | given).get("to", "pdf")
    if output is None:
        inputs = given.get("input") or ([given["spec"]] if "content" in spec else spec["input"])
        output = "-" if inputs[0] == "-" else Path(inputs[0]).parent / f"{Path(inputs[0]).stem}.{kind}"
    if output != "-":
        return str(output)
    if standard_output().isatty() and kind != "tex":
        raise FoliotabError(
            "a PDF would be written to the terminal", "Name a file with -o, or redirect the output"
        )
    return standard_output()


def _blocks(spec: Options, given: Options) -> list[Any]:
    """Inputs on the command line replace the spec's `input`. Either follows the spec's `content`."""
    inputs = given.get("input") or spec.get("input", ())
    return [*spec.get("content", ()), *({"input": name} for name in inputs)]


def _table(name: str, options: Options, latex_root: str | None) -> list[Table | Latex | Heading]:
    with located("" if name == "-" else name):
        source = _latex_source(name)
        if source is None:
            return [Table(standard_input() if name == "-" else name, **options)]
        heading = options.pop("heading", None)
        if others := options.keys() - {"font", "font_size"}:
            cause = f"--{min(others).replace('_', '-')} does not apply to LaTeX source"
            raise FoliotabError(
                cause, "Make the change in the source; only the page and the font can be overridden"
            )
        return [*([Heading(heading)] if heading else []), Latex(**source, **options, root=latex_root)]


def _latex_source(name: str) -> Options | None:
    """Standard input is LaTeX if it starts with a command or a comment."""
    if name != "-":
        return {"path": name} if Path(name).suffix.lower() in (".tex", ".ltx", ".latex") else None
    stdin: Any = standard_input()
    if not re.match(rb"(\xef\xbb\xbf)?(\s*%.*\n)*\s*\{?\s*\\[a-zA-Z]{2}", stdin.peek(4096)):
        return None
    from foliotab.readers.latex.tex.files import decode

    return {"text": decode(stdin.read())}
