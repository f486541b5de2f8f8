"""TeX's \\if and the tests of LaTeX and the ifthen package."""

import operator
from collections.abc import Callable

from foliotab.readers.latex.definitions import NO_VALUE, command_name
from foliotab.readers.latex.machine import PRIMITIVES, Machine, primitive
from foliotab.readers.latex.quantities import Scanner
from foliotab.readers.latex.scope import Macro
from foliotab.readers.latex.tokens import Kind, Token, command, source_of

_RELATIONS = {"<": operator.lt, ">": operator.gt}


def _compare(m: Machine, scan: Callable[[Scanner], float]) -> bool:
    left = scan(Scanner(m))
    relation = m.peek_expanded() and m.mouth.next()
    return bool(_RELATIONS.get(relation.text if relation else "", operator.eq)(left, scan(Scanner(m))))


def _identity(m: Machine, token: Token | None) -> object:
    if token is None or token.kind is not Kind.COMMAND:
        return token and token[:2]
    meaning = m.meaning(token)
    if isinstance(meaning, Macro):
        return "".join(str(item) if isinstance(item, int) else source_of([item]) for item in meaning.body)
    return PRIMITIVES["relax"] if meaning is PRIMITIVES["@nothing"] else meaning


def _same_character(m: Machine) -> bool:
    one, other = (
        token and (token.kind is Kind.COMMAND or token.text)
        for token in (m.next_expanded(), m.next_expanded())
    )
    return one == other


def _is_defined(m: Machine, name: str) -> bool:
    return m.scope.get(name) not in (None, PRIMITIVES["@nothing"])


_TESTS: dict[str, Callable[[Machine], bool]] = {
    "iftrue": lambda m: True,
    "iffalse": lambda m: False,
    "if": _same_character,
    "ifx": lambda m: _identity(m, m.mouth.next()) == _identity(m, m.mouth.next()),
    "ifnum": lambda m: _compare(m, Scanner.integer),
    "ifdim": lambda m: _compare(m, Scanner.length),
    "ifodd": lambda m: Scanner(m).integer() % 2 == 1,
    "ifdefined": lambda m: _is_defined(m, command_name(m)),
    "ifcsname": lambda m: _is_defined(m, m.string(m.mouth.until([command("endcsname")]))),
    "ifmmode": lambda m: bool(m.scope.get("in math")),
}


def _skip(m: Machine, *stops: str) -> str:
    """Pass over a branch, and tell what ended it."""
    depth = 0
    while token := m.mouth.next_run():
        name = m.primitive_name(token)
        if not depth and name in stops:
            return name
        depth += (name in _TESTS or name == "ifcase") - (name == "fi")
    return "fi"


@primitive(" ".join([*_TESTS, "unless"]), "expand")
def _if(m: Machine) -> None:
    negated = m.name == "unless"
    test = _TESTS.get(m.primitive_name(m.mouth.next()) if negated else m.name, _TESTS["iffalse"])
    if test(m) == negated:
        _skip(m, "else", "fi")


@primitive("ifcase", "expand")
def _ifcase(m: Machine) -> None:
    case = Scanner(m).integer()
    while case and _skip(m, "or", "else", "fi") == "or":
        case -= 1


@primitive("else or", "expand")
def _else(m: Machine) -> None:
    _skip(m, "fi")


@primitive("fi", "expand")
def _fi(m: Machine) -> None:
    pass


@primitive("newif")
def _newif(m: Machine) -> None:
    name = command_name(m)
    m.scope.set_global(name, PRIMITIVES["iffalse"])
    for value in ("true", "false"):
        m.scope.set_global(name[2:] + value, Macro([command("let"), command(name), command(f"if{value}")]))


def _choose(m: Machine, holds: bool) -> None:
    yes, no = m.mouth.argument(), m.mouth.argument()
    m.mouth.push(yes if holds else no)


@primitive("@ifnextchar", "expand")
def _ifnextchar(m: Machine) -> None:
    wanted, yes, no = (m.mouth.argument() for _ in range(3))
    m.mouth.skip_spaces()
    following = m.mouth.peek()
    text = following.text[0] if following.kind is Kind.TEXT else following.text
    m.mouth.push(yes if wanted and wanted[0].text in (text, "bgroup" * (text == "{")) else no)


@primitive("@ifundefined", "expand")
def _ifundefined(m: Machine) -> None:
    _choose(m, not _is_defined(m, m.string_argument()))


@primitive("@ifpackageloaded", "expand")
def _ifpackageloaded(m: Machine) -> None:
    _choose(m, m.string_argument() in m.state.packages)


@primitive("IfNoValueTF IfBooleanTF ifblank", "expand")
def _if_given(m: Machine) -> None:
    wanted = {"IfNoValueTF": NO_VALUE, "IfBooleanTF": "*", "ifblank": ""}[m.name]
    _choose(m, source_of(m.mouth.argument()).strip() == wanted)


@primitive("ifthenelse", "expand")
def _ifthenelse(m: Machine) -> None:
    with m.mouth.alone(m.mouth.argument()):
        holds = _condition(m)
    _choose(m, holds)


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


def _term(m: Machine) -> bool:
    m.mouth.skip_spaces()
    terms: dict[str, Callable[[], bool]] = {
        "not": lambda: not _term(m),
        "(": lambda: _condition(m),
        "equal": lambda: m.string_argument() == m.string_argument(),
        "isempty": lambda: not m.mouth.argument(),
        "boolean": lambda: m.scope.get(f"if{m.string_argument()}") is PRIMITIVES["iftrue"],
        "isundefined": lambda: not _is_defined(m, command_name(m)),
        "isodd": lambda: Scanner(m).of(m.mouth.argument()) % 2 == 1,
    }
    if m.mouth.peek().kind is not Kind.COMMAND or m.mouth.peek().text.lower() not in terms:
        return _compare(m, Scanner.integer)
    with m.deeper():
        return terms[_next_command(m)]()
