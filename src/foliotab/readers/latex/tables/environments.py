"""The table environments, and the commands that give them their heads and tails."""

from typing import NamedTuple

from foliotab.errors import FoliotabError
from foliotab.model.plan import Section
from foliotab.model.prose import PageBreak
from foliotab.readers.latex.layout import current_page
from foliotab.readers.latex.tables.alignment import Alignment
from foliotab.readers.latex.tables.columns import read_columns
from foliotab.readers.latex.tables.planning import Planner, as_band, column_plans
from foliotab.readers.latex.tex.line import Line
from foliotab.readers.latex.tex.machine import PRIMITIVES, TABLE_END, Machine, primitive
from foliotab.readers.latex.tex.quantities import Scanner, length_of
from foliotab.readers.latex.tex.registers import length
from foliotab.readers.latex.tex.scope import Group, Macro
from foliotab.readers.latex.tex.tokens import characters, command, source_of
from foliotab.readers.latex.text.boxes import add_nested, enter_box
from foliotab.readers.latex.text.notes import add_table_note
from foliotab.readers.latex.text.references import step_label


class Environment(NamedTuple):
    family: str
    takes_width: bool = False


ENVIRONMENTS = {"tabular": Environment("tabular"), "longtable": Environment("longtable")}
ENVIRONMENTS |= {
    "longtable*": Environment("unnumbered longtable"),
    "xltabular": Environment("longtable", True),
}
ENVIRONMENTS |= {f"tabular{suffix}": Environment("tabular", True) for suffix in "*xy"}
ENVIRONMENTS |= {"@longtable": Environment("unnumbered longtable", True)}  # For other packages to build on.
ENVIRONMENTS |= {
    prefix + name + star: Environment(family, bool(star))
    for name, family in (("supertabular", "supertabular"), ("xtabular", "xtab"))
    for prefix in ("", "mp")
    for star in ("", "*")
}
PRIMITIVES.update({f"end{name}": PRIMITIVES[TABLE_END] for name in ENVIRONMENTS})


@primitive("tablehead tablefirsthead tablelasthead tabletail tablelasttail")
def _set_band(m: Machine) -> None:
    key = f"band {m.name}"
    m.scope.set_global(key, m.mouth.argument())


@primitive("notablelasthead")
def _notablelasthead(m: Machine) -> None:
    m.scope.set_global("band tablelasthead", None)


@primitive("xentrystretch")
def _xentrystretch(m: Machine) -> None:
    m.scope["entry stretch"] = max(0, min(100, Scanner(m).of(m.mouth.argument())))


@primitive("@package@supertabular @package@xtab @package@foliotab")
def _trace_options(m: Machine) -> None:
    options = m.state.packages.get(m.name.removeprefix("@package@"), {})
    level = "rows" if "debugshow" in options else "pages" if "pageshow" in options else "errors"
    m.scope.set_global("trace level", level)


@primitive("sttraceon sttraceoff")
def _trace(m: Machine) -> None:
    m.scope.set_global("trace level", "rows" if m.name == "sttraceon" else "errors")
    if m.name == "sttraceon" and m.scope.get("current table"):
        m.scope.set_global("traced table", True)


@primitive(" ".join(ENVIRONMENTS))
def _table(m: Machine) -> None:
    name, mouth = m.name, m.mouth
    environment = next((group for group in reversed(m.scope.groups) if group.environment), None)
    if m.line:
        _read_nested(m, name, environment)
    elif m.state.awaited:
        if ENVIRONMENTS[name].family == "longtable":
            step_label(m, "table")
        if environment and environment.environment != "document":
            _skip_table(m, environment.environment)
    elif environment and environment.environment != "document" and not m.in_package:
        # Elsewhere only its name is mentioned, as in code that patches it.
        bookmark = mouth.bookmark()
        try:
            _read_outermost(m, name, environment)
        except FoliotabError as error:
            m.note_fault(error, "this table is left out")
            mouth.go_back(bookmark)
            _skip_table(m, environment.environment)


def _read_nested(m: Machine, name: str, environment: Group | None) -> None:
    with m.group():
        table, position, width = _read_opening(m, name, environment)
        table.read()
        table.lined_up.pad()
        items = as_band(m, table, [item for each in table.sections.values() for item in each] + table.items)
    add_nested(m, column_plans(m, table.columns), items, position, width)


def _read_outermost(m: Machine, name: str, environment: Group) -> None:
    page = current_page(m)
    with m.group():
        table, position, width = _read_opening(m, name, environment)
        planner = Planner(m, table, ENVIRONMENTS[name].family, environment.opening.place)
        plan = planner.plan(position, width)
    breaks = [PageBreak()] * m.state.starts_page
    m.state.starts_page = False
    m.state.sections.append(Section(page, (*breaks, plan)))
    environment.after += (command("@aftertable"),)


def _read_opening(m: Machine, name: str, environment: Group | None) -> tuple[Alignment, str, float | None]:
    """The table without its rows, its position and its width."""
    mouth, (family, takes_width) = m.mouth, ENVIRONMENTS[name]
    start = environment.opening if environment else mouth.at
    position = m.string(mouth.optional())
    with m.writing(Line(False)):
        given = mouth.argument() if takes_width else []
        width = length_of(m, given) if given else None
    position = m.string(mouth.optional()) or position
    enter_box(m)
    if name == "tabulary":  # Its columns are as wide as their text, and wrap if they must.
        m.scope["fitting"] = "wrap"
        for letter, align in zip("LCRJ", "lcrl", strict=True):
            m.scope[f"column\u00a0{letter}"] = Macro(characters(align))
    columns = read_columns(m, mouth.argument())
    if width is None and any(column.share for column in columns):
        width = length(m, "linewidth")
    m.scope["in longtable"] = family.endswith("longtable")
    m.scope["space between rows"] = family in ("supertabular", "xtab")
    return Alignment(m, columns, start, environment.environment if environment else name), position, width


def _skip_table(m: Machine, environment: str) -> None:
    """Its \\end is left to be read. Without one, the reading goes on after its \\begin."""
    m.scope.set_global("next caption", None)
    m.mouth.environment_body(environment)


@primitive("@aftertable")
def _after_table(m: Machine) -> None:
    """A minipage of text that follows at once holds the table's notes, as gt writes them."""
    mouth = m.mouth
    mouth.skip_spaces()
    if not mouth.peek().is_command("begin") or m.line:
        return
    bookmark = mouth.bookmark()
    mouth.next()
    body = mouth.environment_body("minipage") if source_of(mouth.argument()) == "minipage" else None
    mouth.go_back(bookmark)
    if body and not any(token.is_command("begin", "input", "caption", "includegraphics") for token in body):
        with mouth.alone(body):
            mouth.optional()
            mouth.argument()
            add_table_note(m, list(iter(mouth.next_run, None)))
