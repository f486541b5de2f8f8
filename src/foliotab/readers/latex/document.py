"""Finds and plans every table of a LaTeX document or fragment."""

from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

from foliotab.errors import FoliotabError
from foliotab.model.page import Page
from foliotab.model.tex import Ruler
from foliotab.readers.latex import packages
from foliotab.readers.latex.layout import Layout, lay_out, set_normal_size
from foliotab.readers.latex.main_document import find_main_document, read_lead_in
from foliotab.readers.latex.tex.definitions import KERNEL
from foliotab.readers.latex.tex.files import (
    find_sibling,
    input_encoding,
    open_source,
    read_definitions,
    read_source,
)
from foliotab.readers.latex.tex.machine import PRIMITIVES, Machine
from foliotab.readers.latex.tex.source import tokenize
from foliotab.readers.latex.tex.state import Lookups, Overrides, State
from foliotab.readers.latex.tex.tokens import Kind, Token

_FOLDER = Path(__file__).parent
_ENVIRONMENTS = "supertabular, xtabular, longtable, tabular, tabularx, tabu, tblr and their kin"


def read_document(source: str, name: str, path: Path | None, overrides: Overrides, ruler: Ruler) -> State:
    """A label, a citation or a note that is defined after its use takes a second reading."""
    state = _read(source, name, State(overrides, path, Lookups()), ruler)
    main = find_main_document(state, source) if state.warnings else None
    if main:
        try:
            state = _read(source, name, State(overrides, path, Lookups()), ruler, main)
        except FoliotabError:  # The fragment is better set alone than not at all.
            main = None
    if not state.lookups.missed.isdisjoint(state.lookups.found):
        state = _read(source, name, State(overrides, path, Lookups(state.lookups.found)), ruler, main)
    if state.sections:
        return state
    if state.faults:
        raise state.faults[0]
    for key, warning in state.warnings.items():
        if isinstance(key, tuple) and key[0] == "unread":
            raise FoliotabError(f"there is no table that foliotab reads: {warning[0]}", *warning[1:])
    cause = f"there is no table: foliotab looked for the environments {_ENVIRONMENTS}"
    raise FoliotabError(
        cause, "Name the file that holds the table, or that uses the macro which makes it", name
    )


def _read(source: str, name: str, state: State, ruler: Ruler, main: Path | None = None) -> State:
    meanings, verbatim = _built_in()
    state.verbatim.update(verbatim)
    m = Machine(state, ruler, meanings)
    m.mouth.at = Token(Kind.COMMAND, "", 1, name)
    m.scope["page layout"] = Layout()
    set_normal_size(m, 10)
    m.run()
    lay_out(m)
    try:
        if aux := find_sibling(m, ".aux"):
            read_definitions(m, aux)
        if main:
            read_lead_in(m, main, source)
            source = read_source(state.path, input_encoding(m)) if state.path else source
        open_source(m, source, name)
        m.run()
    except RecursionError:
        raise m.mouth.error("commands are nested too deeply", "Simplify them") from None
    for group in m.scope.groups:
        if group.opening.kind is Kind.OPEN:
            m.mouth.at = group.opening
            m.warn("this { is never closed", "Add the missing }")
    return state


@cache
def _built_in() -> tuple[dict[str, Any], dict[str, str]]:
    """The meanings of foliotab's own commands, and the verbatim environments."""
    for folder in ("tex", "text", "tables", "packages"):
        _import_modules(folder)
    kernel = {name for name, each in PRIMITIVES.items() if ".packages." not in each.act.__module__}
    no_ruler: Any = None  # Definitions measure nothing.
    m = Machine(State(Overrides(Page()), None, Lookups()), no_ruler, PRIMITIVES)
    _run(m, (_FOLDER / "kernel.tex").read_text("utf-8"))
    kernel.update(m.scope.snapshot().keys() - PRIMITIVES.keys())
    files = [path.read_text("utf-8") for path in sorted(_FOLDER.glob("packages/*.tex"))]
    for definitions in (*packages.DEFINITIONS, *files):
        _run(m, definitions)
    assert not m.state.faults, m.state.faults
    KERNEL.update(kernel)
    return m.scope.snapshot(), m.state.verbatim


def _import_modules(folder: str) -> None:
    """They register their primitives."""
    for path in sorted((_FOLDER / folder).glob("[a-z]*.py")):
        import_module(f"{__package__}.{folder}.{path.stem}")


def _run(m: Machine, definitions: str) -> None:
    m.mouth.push(tokenize(definitions))
    m.run()
