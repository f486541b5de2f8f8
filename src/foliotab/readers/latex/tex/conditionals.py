"""TeX's \\if and the tests of LaTeX."""

import operator
from collections.abc import Callable

from foliotab.readers.latex.tex.definitions import NO_VALUE, command_name
from foliotab.readers.latex.tex.machine import PRIMITIVES, Machine, primitive
from foliotab.readers.latex.tex.quantities import Scanner
from foliotab.readers.latex.tex.scope import Macro
from foliotab.readers.latex.tex.tokens import Kind, Token, command, source_of

_RELATIONS = {"<": operator.lt, ">": operator.gt}


def compare(m: Machine, scan: Callable[[Scanner], float]) -> bool:
    left = scan(Scanner(m))
    relation = m.peek_expanded() and m.mouth.next()
    return bool(_RELATIONS.get(relation.text if relation else "", operator.eq)(left, scan(Scanner(m))))


def _identity(m: Machine, token: Token | None) -> object:
    if token is None or token.kind is not Kind.COMMAND:
        return token and token.text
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


def _kind_of(token: Token | None) -> object:
    return token and (token.kind, token.kind is Kind.TEXT and token.text.isalpha())


def is_defined(m: Machine, name: str) -> bool:
    return m.scope.get(name) not in (None, PRIMITIVES["@nothing"])


_TESTS: dict[str, Callable[[Machine], bool]] = {
    "iftrue": lambda m: True,
    "iffalse": lambda m: False,
    "if": _same_character,
    "ifcat": lambda m: _kind_of(m.next_expanded()) == _kind_of(m.next_expanded()),
    "ifx": lambda m: _identity(m, m.mouth.next()) == _identity(m, m.mouth.next()),
    "ifnum": lambda m: compare(m, Scanner.integer),
    "ifdim": lambda m: compare(m, Scanner.length),
    "ifodd": lambda m: Scanner(m).integer() % 2 == 1,
    "ifdefined": lambda m: is_defined(m, command_name(m)),
    "ifcsname": lambda m: is_defined(m, m.string(m.mouth.until([command("endcsname")]))),
    "ifmmode": lambda m: bool(m.scope.get("in math")),
}


def _skip(m: Machine, *stops: str) -> str:
    """Pass over a branch, and tell what ended it."""
    depth = 0
    while token := m.mouth.next_run():
        name = m.primitive_name(token)
        if not depth and name in stops:
            return name
        depth += (name in _TESTS or name == "ifcase" or _is_unknown_test(m, token)) - (name == "fi")
    return "fi"


def _is_unknown_test(m: Machine, token: Token) -> bool:
    """Such as one from a package. Those that take their branches in braces have no \\fi."""
    is_named_so = token.kind is Kind.COMMAND and token.text.startswith("if") and token.text != "iff"
    return is_named_so and m.meaning(token) is None and m.mouth.peek().kind is not Kind.OPEN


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


def choose(m: Machine, holds: bool) -> None:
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
    name = m.string_argument()
    awaits_class = name == "section" and not m.state.has_class  # Files ask so whether they stand alone.
    choose(m, awaits_class or not is_defined(m, name))


@primitive("@ifpackageloaded @ifclassloaded", "expand")
def _ifpackageloaded(m: Machine) -> None:
    choose(m, m.string_argument() in m.state.packages)


@primitive("IfNoValueTF IfBooleanTF ifblank", "expand")
def _if_given(m: Machine) -> None:
    wanted = {"IfNoValueTF": NO_VALUE, "IfBooleanTF": "*", "ifblank": ""}[m.name]
    choose(m, source_of(m.mouth.argument()).strip() == wanted)
