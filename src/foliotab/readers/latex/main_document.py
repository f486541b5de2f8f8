"""Finds the document that a fragment is a part of, and reads it as far as the fragment."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path

from foliotab.errors import FoliotabError
from foliotab.readers.latex.tex.files import (
    DocumentEndError,
    FileReachedError,
    open_file,
    open_source,
    read_source,
)
from foliotab.readers.latex.tex.machine import Machine
from foliotab.readers.latex.tex.quantities import Glue
from foliotab.readers.latex.tex.state import State

_MOST_FILES = 500
_COMMENT = re.compile(r"(?<!\\)%[^\n]*")
# Either may stand in a file that the document reads.
_START = re.compile(r"\\documentclass\b|\\begin\s?\{document\}")
_PARENT = re.compile(r"\\documentclass\s*\[([^]\n]{1,200})\]\s*\{subfiles\}")
_INPUT = re.compile(
    r"\\(?:(?:input|include)[a-zA-Z]{0,30}|subfile|LTXtable\{[^{}]{0,99}\}|(?:sub)?import\*?\{(?P<folder>[^{}]{0,200})\})"
    r'\s{0,9}(?:\{"?(?P<braced>[^{}"\\]{1,200})"?\}|(?<=\s)(?P<bare>[\w./-]{1,200}))'
)
_PACKAGE = re.compile(
    r"\\(?:usepackage|RequirePackage|(?P<is_class>documentclass|LoadClass))"
    r"\s{0,9}(?:\[[^]]{0,999}\])?\s{0,9}\{(?P<names>[^{}]{1,400})\}"
)
_DEFINITION = re.compile(
    r"\\(?:[gex]?def|let|(?:new|renew|provide|New|Declare)[a-zA-Z]{0,30})\*?[\s{]{0,9}\\([a-zA-Z]+)"
)
_RESET = ("chapter", "section", "subsection", "table", "footnote")


def find_main_document(state: State, source: str) -> Path | None:
    """The nearest one that reads the fragment, or else the one that defines most of what it lacks."""
    if state.path is None:
        return None
    fragment, search = Path(os.path.realpath(state.path)), _Search(state.root)
    if parent := _PARENT.search(_COMMENT.sub("", source)):
        return search.resolve(fragment.parent, parent[1].strip())
    if state.has_class:
        return None
    parts_by_document: dict[Path, set[Path]] = {}
    for path in islice(search.candidates(fragment.parent), _MOST_FILES):
        if path != fragment and _START.search(search.text(path)):
            parts_by_document[path] = search.parts(path)
            if fragment in parts_by_document[path]:
                return path
    if not (parts_by_document and state.unknown):
        return None
    defined = {
        path: len(state.unknown & search.definitions(parts)) for path, parts in parts_by_document.items()
    }
    best = max(defined, key=defined.__getitem__)
    # A document that has only a few of the names is more likely unrelated.
    return best if 2 * defined[best] > len(state.unknown) else None


def read_lead_in(m: Machine, main: Path, source: str) -> None:
    """For its definitions, counters and labels. Its tables are not set, and its faults are not reported."""
    state = m.state
    assert state.path
    state.folders.insert(0, main.parent)
    state.awaited = Path(os.path.realpath(state.path))
    open_file(m, main)
    is_reached = False
    try:
        m.run()
    except FileReachedError:
        is_reached = True
    except DocumentEndError:
        for counter in _RESET:
            m.scope.set_global(f"register c@{counter}", Glue())
    m.mouth.close_files()
    m.scope.keep_groups_above(0)
    m.scope.set_global("next caption", None)
    state.awaited, state.starts_page = None, False
    state.faults.clear()
    # A file that is missing from the preamble explains the commands that are unknown.
    state.warnings = {key: each for key, each in state.warnings.items() if each[0].startswith("the file ")}
    if not (is_reached or _PARENT.search(source)):
        cause = f"{main.name} does not read this file, but its definitions are used"
        state.warnings[cause] = (
            cause,
            "Define the commands here if they are the wrong ones",
            str(state.path),
        )
    open_source(m, "" if m.scope.get("in body") else r"\begin{document}", str(main))
    m.run()


class _Search:
    def __init__(self, root: Path) -> None:
        self._root = root
        self._texts: dict[Path, str] = {}

    def candidates(self, folder: Path) -> Iterator[Path]:
        for each in (folder, *folder.parents):
            if each.is_relative_to(self._root):
                yield from filter(
                    None, (self.resolve(each, path.name) for path in sorted(each.glob("*.tex")))
                )

    def resolve(self, folder: Path, name: str) -> Path | None:
        for suffix in (".tex", ""):
            with suppress(OSError, ValueError):
                path = Path(os.path.realpath(folder / (name + suffix)))
                if path.is_relative_to(self._root) and path.is_file():
                    return path
        return None

    def text(self, path: Path) -> str:
        if path not in self._texts:
            self._texts[path] = ""
            with suppress(FoliotabError):
                self._texts[path] = _COMMENT.sub("", read_source(path))
        return self._texts[path]

    def parts(self, main: Path) -> set[Path]:
        """The document and the files that it reads, directly or by way of others."""
        seen, waiting = {main}, [main]
        while waiting and len(seen) < _MOST_FILES:
            path = waiting.pop()
            for name in self._names_in(path):
                found = self.resolve(main.parent, name) or self.resolve(path.parent, name)
                if found and found not in seen:
                    seen.add(found)
                    waiting.append(found)
        return seen

    def definitions(self, parts: set[Path]) -> set[str]:
        return {name for path in parts for name in _DEFINITION.findall(self.text(path))}

    def _names_in(self, path: Path) -> Iterator[str]:
        for match in _INPUT.finditer(self.text(path)):
            yield str(Path(match["folder"] or "", (match["braced"] or match["bare"]).strip()))
        for match in _PACKAGE.finditer(self.text(path)):
            for name in match["names"].split(","):
                yield f"{name.strip()}.{'cls' if match['is_class'] else 'sty'}"
