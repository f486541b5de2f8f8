"""Reads source files. \\input stays in or below the document's folder, or the root that the user names."""

import codecs
import os
import re
from contextlib import suppress
from itertools import product
from pathlib import Path

from foliotab.errors import FoliotabError
from foliotab.readers.latex.tex.conditionals import choose
from foliotab.readers.latex.tex.machine import Machine, primitive
from foliotab.readers.latex.tex.source import Source
from foliotab.readers.latex.tex.tokens import Kind, Token, call, command

INPUT_LIMIT = 20
_MISSING_HINT = "Put it in or below the document's folder, or name the project's with --latex-root"
_TEX_OWN_FILES = ("glyphtounicode", "epsf", "xy", "cyracc.def")  # They come with TeX, and hold no table.
_INPUTENC = re.compile(rb"(?m)^[^%\n]{0,200}\\usepackage ?\[([\w, -]{1,60})\] ?\{inputenc\}")
_CODECS = {name: name for name in ("cp437", "cp850", "cp852", "cp865", "cp866", "koi8-r", "koi8-u")}
_CODECS |= {name: name for name in ("cp1250", "cp1251", "cp1253", "cp1255", "cp1257", "iso-8859-7")}
_CODECS |= {f"latin{number}": f"latin{number}" for number in (2, 3, 4, 5, 9, 10)}
_CODECS |= {"applemac": "mac-roman", "macce": "mac-latin2", "iso88595": "iso-8859-5"}


class FileReachedError(Exception):
    """The document has come to the fragment that it was read for."""


class DocumentEndError(Exception):
    """The document has ended without coming to the fragment."""


def read_source(path: Path, encoding: str = "") -> str:
    try:
        return decode(path.read_bytes(), encoding)
    except (OSError, ValueError) as error:
        cause = f"the file cannot be read ({getattr(error, 'strerror', None) or error})"
        raise FoliotabError(cause, "Check its path and permissions", str(path)) from None


def decode(data: bytes, encoding: str = "") -> str:
    """UTF-8, UTF-16 with its mark, or else what is given to inputenc, here or as `encoding`."""
    if data[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
        return data.decode("utf-16", "replace")
    if named := _INPUTENC.search(data):
        encoding = named[1].decode("latin-1")
    codec = next(
        filter(None, (_CODECS.get(name.strip()) for name in reversed(encoding.split(",")))), "cp1252"
    )
    lines = []
    for line in data.removeprefix(codecs.BOM_UTF8).splitlines(keepends=True):
        try:
            lines.append(line.decode())
        except UnicodeDecodeError:
            lines.append(line.decode(codec, "replace"))
    return "".join(lines)


def input_encoding(m: Machine) -> str:
    return ",".join(m.state.packages.get("inputenc", ()))


def open_source(m: Machine, text: str, name: str, is_new: bool = True, at_is_letter: bool = False) -> None:
    if m.mouth.open_files > INPUT_LIMIT:
        cause = f"files are nested more than {INPUT_LIMIT} deep"
        raise m.mouth.error(cause, "Look for a file that reads itself")
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    m.mouth.open_file(Source(text, name, m.state.verbatim, m.state.plain_characters, at_is_letter), is_new)


def open_file(m: Machine, path: Path, at_is_letter: bool = False) -> None:
    if path == m.state.awaited:
        raise FileReachedError
    is_new = path not in m.state.files
    if is_new:
        m.state.files.append(path)
    open_source(m, read_source(path, input_encoding(m)).rstrip(), os.path.relpath(path), is_new, at_is_letter)


def read_definitions(m: Machine, path: Path) -> None:
    """Those of a class, a package or an .aux file. What cannot be followed there is passed over."""
    was_in_package, m.in_package, at, depth = m.in_package, True, m.mouth.at, len(m.scope.groups)
    try:
        with m.deeper(), m.writing(None), m.mouth.alone(()), m.mouth.impatient():
            open_file(m, path, at_is_letter=True)
            m.run()
    finally:
        m.scope.keep_groups_above(depth)
        m.in_package, m.mouth.at = was_in_package, at


def find_file(m: Machine, *names: str) -> Path | str:
    """The first of these files, or why there is none."""
    if m.state.path is None:
        return "the source has no folder"
    root, reason = m.state.root, "there is no such file"
    for folder, name in product(dict.fromkeys([*m.state.folders, root]), names):
        with suppress(OSError, ValueError):
            path = Path(os.path.realpath(Path(folder, name)))
            if not path.is_relative_to(root):
                reason = "it lies outside the document's folder"
            elif path.is_file():
                return path
    return reason


def find_sibling(m: Machine, suffix: str) -> Path | None:
    """The file that LaTeX has written for the document, such as its .aux."""
    found = m.state.path and find_file(m, str(m.state.folders[-1] / (m.state.path.stem + suffix)))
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
    if written := m.state.written.get(name.removesuffix(".tex")):
        open_source(m, written, name, is_new=False)
    elif isinstance(path, Path):
        open_file(m, path, at_is_letter=m.in_package)
    elif name not in _TEX_OWN_FILES and not (m.state.awaited and m.scope.get("in body")):
        m.warn(f"the file {name!r} is not read: {path}", _MISSING_HINT)


@primitive("@verbatiminput", "text")
def _verbatim_input(m: Machine) -> None:
    name = m.string_argument()
    path = find_file(m, name, f"{name}.tex")
    if isinstance(path, Path):
        m.state.files.append(path)
        text = read_source(path, input_encoding(m)).replace("\r\n", "\n").rstrip()
        m.mouth.push([command("par"), *call("@verb", [Token(Kind.VERBATIM, text)]), command("par")])
    else:
        m.warn(f"the file {name!r} is not read: {path}", _MISSING_HINT)


@primitive("@importfolder")
def _import_folder(m: Machine) -> None:
    folder = m.string_argument()
    m.scope["import folder"] = folder and f"{folder.rstrip('/')}/"


@primitive("endinput", "expand")
def _endinput(m: Machine) -> None:
    """Within an unknown environment of the same file, it is more likely part of a listing."""
    group = m.scope.groups[-1] if m.scope.groups else None
    is_listed = group and group.environment and not m.scope.get(group.environment)
    if not (group and is_listed and group.opening.file == m.token.file):
        m.mouth.end_file()


@primitive("enddocument", "expand")
def _enddocument(m: Machine) -> None:
    """Nothing more of this file is read. In a table, the missing \\end is reported instead."""
    environments = [group.environment for group in m.scope.groups if group.environment]
    is_example = "document" in environments[1:]  # It stands within a listing that is not known as one.
    if m.line is None and not is_example:
        if m.state.awaited and m.mouth.open_files <= 1 and not m.in_package:
            raise DocumentEndError  # Before its group closes, so that the definitions of its body last.
        closing = [m.mouth.next_run(), m.mouth.next_run()]  # What closes the environment's group.
        m.mouth.end_file()
        m.mouth.drop_tokens()
        m.mouth.push([token for token in closing if token])


@primitive("IfFileExists", "expand")
def _if_file_exists(m: Machine) -> None:
    name = m.string_argument()
    choose(m, isinstance(find_file(m, f"{name}.tex", name), Path))
