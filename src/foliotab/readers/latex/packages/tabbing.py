"""LaTeX's tabbing environment, rewritten as a table with a column for each tab stop."""

from collections.abc import Iterator

from foliotab.readers.latex.tables.columns import COLUMN_LIMIT
from foliotab.readers.latex.tex.machine import Machine, primitive
from foliotab.readers.latex.tex.scope import Macro
from foliotab.readers.latex.tex.source import tokenize
from foliotab.readers.latex.tex.tokens import TAB, Kind, Token, braced, call, command, source_of, stripped

_STRUCTURE = ("=", ">", "\\", "kill", "end", "endtabbing", "input")
Row = tuple[list[list[Token]], str]  # Its cells, and the command that ends it.


@primitive("tabbing")
def _tabbing(m: Machine) -> None:
    groups = m.scope.groups
    if not groups or groups[-1].environment != "tabbing":
        return
    rows = list(_read_rows(m))
    count = min(COLUMN_LIMIT, max((len(cells) for cells, _ in rows), default=0))
    if not any(end != "kill" and any(map(stripped, cells)) for cells, end in rows):
        return
    m.mouth.charge(count * len(rows))
    body = []
    for (*cells, last), end in rows:
        # The last text of a line may run past any number of stops.
        body += [token for cell in cells for token in (*cell, TAB)]
        body += call("multicolumn", str(count - len(cells)), tokenize("@{}l@{}"), stripped(last))
        body += [command(end), command("relax")]
    spec = tokenize("@{}l@{ }" + "l@{ }" * (count - 1))
    name = "tabularx" if m.line else "@longtable"
    m.mouth.at = groups[-1].opening
    m.mouth.push([*call("begin", name, []), *tokenize("[l]"), *braced(spec), *body, *call("end", name)])


@primitive("endtabbing")
def _endtabbing(m: Machine) -> None:
    """The reader of the rows sees it first."""


def _read_rows(m: Machine) -> Iterator[Row]:
    mouth, margin, depth = m.mouth, 0, 0
    cells: list[list[Token]] = [[]]
    while (token := mouth.next_run()) and m.primitive_name(token) != "endtabbing":
        name = token.text if token.kind is Kind.COMMAND and not depth else ""
        if name and _holds_structure(m, token):
            m.expand(token)
        elif name in ("=", ">", "`"):
            cells.append([])
        elif name in ("\\", "kill"):
            mouth.take("*")
            mouth.optional()
            yield cells, "kill" if name == "kill" else "tabularnewline"
            mouth.charge(margin)
            cells = [[] for _ in range(margin + 1)]
        elif name in ("+", "-"):
            margin = max(0, margin + (1 if name == "+" else -1))
        elif name == "<" and cells[1:] and not stripped(cells[-1]):
            cells.pop()
        elif name == "a":  # It gives the accents whose commands mean something else here.
            cells[-1].append(command(source_of(mouth.argument())))
        elif name == "'":
            cells[-1].append(command(" "))
        elif name not in ("<", "pushtabs", "poptabs"):
            depth += token.kind is Kind.OPEN or token.is_command("begin")
            depth -= bool(depth) and (token.kind is Kind.CLOSE or token.is_command("end"))
            cells[-1].append(token)
    if any(map(stripped, cells)):
        yield cells, "tabularnewline"


def _holds_structure(m: Machine, token: Token) -> bool:
    """Whether it must be expanded for the lines, the stops or the end to be seen."""
    meaning = m.meaning(token)
    if token.is_command("\\", "=", ">", "`", "'", "+", "-", "<"):
        return False
    if not isinstance(meaning, Macro):
        return m.primitive_name(token) in ("end", "input")
    return any(
        isinstance(each, Token) and each.line and each.is_command(*_STRUCTURE) for each in meaning.body
    )
