"""ifthen and xifthen: \\ifthenelse and its tests."""

from collections.abc import Callable

from foliotab.readers.latex.packages import package
from foliotab.readers.latex.tex.conditionals import choose, compare, is_defined
from foliotab.readers.latex.tex.definitions import command_name
from foliotab.readers.latex.tex.machine import PRIMITIVES, Machine, primitive
from foliotab.readers.latex.tex.quantities import Scanner
from foliotab.readers.latex.tex.tokens import Kind

package(
    "ifthen,xifthen",
    r"""
    \def\whiledo#1#2{\ifthenelse{#1}{#2\whiledo{#1}{#2}}{}}
    \def\newboolean#1{\expandafter\newif\csname if#1\endcsname} \let\provideboolean\newboolean
    \def\setboolean#1#2{\csname#1#2\endcsname}
    """,
)


@primitive("ifthenelse", "expand")
def _ifthenelse(m: Machine) -> None:
    with m.mouth.alone(m.mouth.argument()):
        holds = _condition(m)
    choose(m, holds)


def _condition(m: Machine) -> bool:
    holds = _term(m)
    while (joint := _next_command(m)) in ("and", "or"):
        other = _term(m)
        holds = holds and other if joint == "and" else holds or other
    return holds


def _next_command(m: Machine) -> str:
    m.mouth.skip_spaces()
    token = m.mouth.next()
    return token.text.lower() if token else ""


def _compare_lengths(m: Machine) -> bool:
    with m.mouth.alone(m.mouth.argument()):
        return compare(m, Scanner.length)


def _term(m: Machine) -> bool:
    m.mouth.skip_spaces()
    terms: dict[str, Callable[[], bool]] = {
        "not": lambda: not _term(m),
        "(": lambda: _condition(m),
        "equal": lambda: m.string_argument() == m.string_argument(),
        "isempty": lambda: not m.mouth.argument(),
        "boolean": lambda: m.scope.get(f"if{m.string_argument()}") is PRIMITIVES["iftrue"],
        "isundefined": lambda: not is_defined(m, command_name(m)),
        "isodd": lambda: Scanner(m).of(m.mouth.argument()) % 2 == 1,
        "lengthtest": lambda: _compare_lengths(m),
    }
    if m.mouth.peek().kind is not Kind.COMMAND or m.mouth.peek().text.lower() not in terms:
        return compare(m, Scanner.integer)
    with m.deeper():
        return terms[_next_command(m)]()
