"""Reads source files. \\input stays in or below the document's folder."""

import codecs
import os
from pathlib import Path

from foliotab.errors import FoliotabError
from foliotab.readers.latex.machine import Machine, primitive
from foliotab.readers.latex.tokens import Kind, Token, command, tokenize

INPUT_LIMIT = 20


def read_source(path: Path) -> str:
    try:
        return decode(path.read_bytes())
    except (OSError, ValueError) as error:
        cause = f"the file cannot be read ({getattr(error, 'strerror', None) or error})"
        raise FoliotabError(cause, "Check its path and permissions", str(path)) from None


def decode(data: bytes) -> str:
    """UTF-8, UTF-16 with its mark, or else Latin-1 with the extra characters that Windows gives it."""
    if data[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
        return data.decode("utf-16", "replace")
    lines = []
    for line in data.removeprefix(codecs.BOM_UTF8).splitlines(keepends=True):
        try:
            lines.append(line.decode())
        except UnicodeDecodeError:
            lines.append(line.decode("cp1252", "replace"))
    return "".join(lines)


@primitive("input", "expand")
def _input(m: Machine) -> None:
    mouth, state = m.mouth, m.state
    mouth.skip_spaces()
    if mouth.peek().kind is Kind.OPEN:
        name = m.string_argument().strip('"')
    else:
        name = ""
        while mouth.peek().kind in (Kind.TEXT, Kind.SUB) and (token := mouth.next_run()):
            name += token.text
    path = _find(state.folder, name)
    if isinstance(path, str):
        m.warn(f"the file {name!r} is not read: {path}", "Put it in or below the document's folder")
        return
    if m.scope.get("input depth", 0) >= INPUT_LIMIT:
        raise mouth.error(
            f"files are nested more than {INPUT_LIMIT} deep", "Look for a file that reads itself"
        )
    m.scope.set_global("input depth", m.scope.get("input depth", 0) + 1)
    source = read_source(path)
    tokens = [*tokenize(source.rstrip(), os.path.relpath(path)), command("@endofinput")]
    if path in state.files:
        mouth.charge(len(source) + 1000)
        mouth.push(tokens)
    else:
        state.files.append(path)
        mouth.add_source(tokens)


def _find(folder: Path | None, name: str) -> Path | str:
    """The file, or why there is none."""
    if folder is None:
        return "the source has no folder"
    try:
        for candidate in (f"{name}.tex", name):
            path = Path(os.path.realpath(folder / candidate))
            if not path.is_relative_to(os.path.realpath(folder)):
                return "it lies outside the document's folder"
            if path.is_file():
                return path
    except (OSError, ValueError):
        pass
    return "there is no such file"


@primitive("@endofinput", "expand")
def _end_of_input(m: Machine) -> None:
    m.scope.set_global("input depth", m.scope.get("input depth", 1) - 1)


@primitive("endinput enddocument", "expand")
def _endinput(m: Machine) -> None:
    """Nothing more of this file is read. In a table, the missing \\end is reported instead."""
    while m.line is None and m.mouth.peek().text != "@endofinput" and (token := m.mouth.next_run()):
        if token.text == "@endenvironment":
            m.mouth.push([token, *m.mouth.argument()])
            m.execute(m.mouth.next() or token)


@primitive("IfFileExists", "expand")
def _if_file_exists(m: Machine) -> None:
    exists = isinstance(_find(m.state.folder, m.string_argument()), Path)
    yes, no = m.mouth.argument(), m.mouth.argument()
    m.mouth.push(yes if exists else no)


@primitive("includegraphics", "text")
def _includegraphics(m: Machine) -> None:
    m.mouth.take("*")
    m.mouth.optional()
    m.warn(
        "pictures are not set, so their file names are printed", "Use foliotab.sty within LaTeX for pictures"
    )
    m.run_tokens([Token(Kind.VERBATIM, f"[{Path(m.string_argument()).name}]")])
