"""Reads source files. \\input stays in or below the document's folder."""

import codecs
import os
from contextlib import suppress
from pathlib import Path

from foliotab.errors import FoliotabError
from foliotab.readers.latex.tex.conditionals import choose
from foliotab.readers.latex.tex.machine import Machine, primitive
from foliotab.readers.latex.tex.source import Source
from foliotab.readers.latex.tex.tokens import Kind

INPUT_LIMIT = 20
_TEX_OWN_FILES = ("glyphtounicode", "epsf", "xy", "cyracc.def")  # They come with TeX, and hold no table.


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


def open_source(m: Machine, text: str, name: str, is_new: bool = True, at_is_letter: bool = False) -> None:
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    m.mouth.open_file(Source(text, name, m.state.verbatim, at_is_letter), is_new)


def open_file(m: Machine, path: Path, at_is_letter: bool = False) -> None:
    if m.mouth.open_files > INPUT_LIMIT:
        cause = f"files are nested more than {INPUT_LIMIT} deep"
        raise m.mouth.error(cause, "Look for a file that reads itself")
    is_new = path not in m.state.files
    if is_new:
        m.state.files.append(path)
    open_source(m, read_source(path).rstrip(), os.path.relpath(path), is_new, at_is_letter)


def read_definitions(m: Machine, path: Path) -> None:
    """Those of a class, a package or an .aux file. What cannot be followed there is passed over."""
    was_in_package, m.in_package, at, depth = m.in_package, True, m.mouth.at, len(m.scope.groups)
    try:
        with m.deeper(), m.writing(None), m.mouth.alone(()):
            open_file(m, path, at_is_letter=True)
            m.run()
    finally:
        m.scope.keep_groups_above(depth)
        m.in_package, m.mouth.at = was_in_package, at


def find_file(m: Machine, *names: str) -> Path | str:
    """The first of these files, or why there is none."""
    if m.state.path is None:
        return "the source has no folder"
    folder, reason = os.path.realpath(m.state.path.parent), "there is no such file"
    for name in names:
        with suppress(OSError, ValueError):
            path = Path(os.path.realpath(Path(folder, name)))
            if not path.is_relative_to(folder):
                reason = "it lies outside the document's folder"
            elif path.is_file():
                return path
    return reason


def find_sibling(m: Machine, suffix: str) -> Path | None:
    """The file that LaTeX has written for the document, such as its .aux."""
    found = m.state.path and find_file(m, m.state.path.stem + suffix)
    return found if isinstance(found, Path) else None


@primitive("input", "expand")
def _input(m: Machine) -> None:
    mouth = m.mouth
    mouth.skip_spaces()
    if mouth.peek().kind is Kind.OPEN:
        name = m.string_argument().strip('"')
    else:
        name = ""
        while mouth.peek().kind in (Kind.TEXT, Kind.SUB) and (token := mouth.next_run()):
            name += token.text
    folders = (m.scope.get("import folder", ""), "")
    path = find_file(m, *(f"{folder}{name}{suffix}" for folder in folders for suffix in (".tex", "")))
    if isinstance(path, Path):
        open_file(m, path, at_is_letter=m.in_package)
    elif name not in _TEX_OWN_FILES:
        m.warn(f"the file {name!r} is not read: {path}", "Put it in or below the document's folder")


@primitive("@importfolder")
def _import_folder(m: Machine) -> None:
    folder = m.string_argument()
    m.scope["import folder"] = folder and f"{folder.rstrip('/')}/"


@primitive("endinput", "expand")
def _endinput(m: Machine) -> None:
    m.mouth.end_file()


@primitive("enddocument", "expand")
def _enddocument(m: Machine) -> None:
    """Nothing more of this file is read. In a table, the missing \\end is reported instead."""
    environments = [group.environment for group in m.scope.groups if group.environment]
    is_example = "document" in environments[1:]  # It stands within a listing that is not known as one.
    if m.line is None and not is_example:
        closing = [m.mouth.next_run(), m.mouth.next_run()]  # What closes the environment's group.
        m.mouth.end_file()
        m.mouth.drop_tokens()
        m.mouth.push([token for token in closing if token])


@primitive("IfFileExists", "expand")
def _if_file_exists(m: Machine) -> None:
    name = m.string_argument()
    choose(m, isinstance(find_file(m, f"{name}.tex", name), Path))
