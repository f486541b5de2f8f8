"""Finds and plans every table of a LaTeX document or fragment."""

from functools import cache
from importlib import import_module, resources
from pathlib import Path

from foliotab.errors import FoliotabError
from foliotab.model.tex import Ruler
from foliotab.readers.latex.layout import Layout, lay_out, set_normal_size
from foliotab.readers.latex.machine import Machine
from foliotab.readers.latex.state import Overrides, State
from foliotab.readers.latex.tables import ENVIRONMENTS
from foliotab.readers.latex.tokens import Kind, Token, tokenize

for _module in ("conditionals", "files", "math"):  # They register their commands.
    import_module(f"{__package__}.{_module}")


def read_document(source: str, name: str, folder: Path | None, overrides: Overrides, ruler: Ruler) -> State:
    """A reference to a later label takes a second reading."""
    state = _read(source, name, State(overrides, folder, {}), ruler)
    if any(state.labels.get(label) for label in state.missed_labels):
        state = _read(source, name, State(overrides, folder, state.labels), ruler)
    if not state.sections:
        cause = f"there is no table: foliotab looked for the environments {', '.join(ENVIRONMENTS)}"
        raise FoliotabError(
            cause, "Name the file that holds the table, or that uses the macro which makes it", name
        )
    return state


def _read(source: str, name: str, state: State, ruler: Ruler) -> State:
    m = Machine(state, ruler)
    m.mouth.at = Token(Kind.COMMAND, "", 1, name)
    m.scope["page layout"] = Layout()
    set_normal_size(m, 10)
    m.mouth.push(_prelude())
    m.run()
    lay_out(m)
    m.mouth.add_source(list(tokenize(source, name)))
    try:
        m.run()
    except RecursionError:
        raise m.mouth.error("commands are nested too deeply", "Simplify them") from None
    except FoliotabError as error:
        if error.place:
            raise
        raise m.mouth.error(error.cause, error.remedy) from None  # The model's checks know no lines.
    for group in m.scope.groups:
        if group.opening.kind is Kind.OPEN:
            m.mouth.at = group.opening
            m.warn("this { is never closed", "Add the missing }")
    return state


@cache
def _prelude() -> list[Token]:
    return list(
        tokenize(resources.files(__package__).joinpath("prelude.tex").read_text("utf-8"), "", internal=True)
    )
