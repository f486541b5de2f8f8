"""Lengths and counters."""

import re

from foliotab.readers.latex.tex.definitions import command_name
from foliotab.readers.latex.tex.machine import Machine, primitive
from foliotab.readers.latex.tex.quantities import LARGEST, Glue, Scanner
from foliotab.readers.latex.tex.scope import Macro, Register
from foliotab.readers.latex.tex.tokens import Token, characters, command

_ROMAN = list(
    zip(
        (1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1),
        ["m", "cm", "d", "cd", "c", "xc", "l", "xl", "x", "ix", "v", "iv", "i"],
        strict=True,
    )
)


def length(m: Machine, name: str) -> float:
    glue: Glue = m.scope.get(f"register {name}", Glue())
    return max(-LARGEST, min(LARGEST, glue.length))


def set_length(m: Machine, name: str, points: float) -> None:
    m.scope[f"register {name}"] = Glue(points)


def step_counter(m: Machine, name: str, by: float = 1) -> None:
    key = f"register c@{name}"
    m.scope.set_global(key, Glue(m.scope.get(key, Glue()).length + by))
    for inner in m.scope.get(f"within {name}", ()):
        m.scope.set_global(f"register c@{inner}", Glue())


def _register(m: Machine, tokens: list[Token]) -> Register | None:
    meanings = [m.meaning(token) for token in m.expanded(tokens)]
    return next((meaning for meaning in meanings if isinstance(meaning, Register)), None)


@primitive("newlength newcount")
def _newlength(m: Machine) -> None:
    is_count, name = m.name == "newcount", command_name(m)
    m.scope.set_global(name, Register(f"register {name}", is_count))


@primitive("setlength addtolength")
def _setlength(m: Machine) -> None:
    adding, target = m.name == "addtolength", m.mouth.argument()
    scanner = Scanner(m)
    value = scanner.of(m.mouth.argument())
    if not (register := _register(m, target)) and len(target) == 1 and not m.meaning(target[0]):
        # A fragment may set a length that its missing preamble declares.
        register = Register(f"register {target[0].text}")
        m.scope.set_global(target[0].text, register)
    if register and not scanner.failed:
        old = m.scope.get(register.key, Glue()) if adding else Glue()
        m.scope[register.key] = Glue(old.length + value, old.stretch + scanner.stretch)


@primitive("@assign")
def _assign(m: Machine) -> None:
    """As in \\tabcolsep=3pt. A register that is only mentioned keeps its value."""
    register, mouth = m.meaning(m.token), m.mouth
    if not isinstance(register, Register):
        return
    if not (
        mouth.take("=")
        or re.match(r"[-.\d]", mouth.peek().text)
        or isinstance(m.meaning(mouth.peek()), Register)
    ):
        return
    scanner = Scanner(m)
    value = scanner.integer() if register.is_count else scanner.length()
    if not scanner.failed:
        m.scope.next_is_global |= register.key.startswith("register c@")
        m.scope[register.key] = Glue(value, scanner.stretch)


@primitive("advance multiply divide")
def _advance(m: Machine) -> None:
    how, register, scanner = m.name, _register(m, m.mouth.argument()), Scanner(m)
    scanner.keyword("by")
    if register:
        old = m.scope.get(register.key, Glue()).length
        value = scanner.length() if how == "advance" and not register.is_count else scanner.integer()
        new = old + value if how == "advance" else old * value if how == "multiply" else old / (value or 1)
        new = max(-2e9, min(2e9, new))
        m.scope[register.key] = Glue(int(new) if register.is_count else new)


@primitive("dimexpr widthof heightof depthof wd ht dp")
def _misplaced_quantity(m: Machine) -> None:
    """These have a meaning only where a length is being read."""


@primitive("newcounter")
def _newcounter(m: Machine) -> None:
    name, outer = m.string_argument(), m.string(m.mouth.optional())
    m.scope.set_global(f"c@{name}", Register(f"register c@{name}", is_count=True))
    m.scope.set_global(f"the{name}", Macro([command("number"), command(f"c@{name}")]))
    if outer:
        _nest(m, name, outer)


@primitive("@addtoreset")
def _addtoreset(m: Machine) -> None:
    _nest(m, m.string_argument(), m.string_argument())


def _nest(m: Machine, name: str, outer: str) -> None:
    m.scope.set_global(f"within {outer}", {name, *m.scope.get(f"within {outer}", ())})


@primitive("setcounter addtocounter stepcounter")
def _setcounter(m: Machine) -> None:
    how, name = m.name, m.string_argument()
    key = f"register c@{name}"
    m.scope.set_global(f"c@{name}", Register(key, is_count=True))
    if how == "stepcounter":
        step_counter(m, name)
    else:
        old = m.scope.get(key, Glue()).length if how == "addtocounter" else 0
        m.scope.set_global(key, Glue(old + int(Scanner(m).of(m.mouth.argument()))))


@primitive("value", "expand")
def _value(m: Machine) -> None:
    name = f"c@{m.string_argument()}"
    if not isinstance(m.scope.get(name), Register):
        m.scope.set_global(name, Register(f"register {name}", is_count=True))
    m.mouth.push([command(name)])


@primitive("number romannumeral @Roman @alph @Alph @fnsymbol", "expand")
def _number(m: Machine) -> None:
    how, number = m.name, Scanner(m).integer()
    text = str(number)
    if how in ("romannumeral", "@Roman"):
        text, rest = "", max(0, min(number, 9999))
        for value, letters in _ROMAN:
            count, rest = divmod(rest, value)
            text += letters * count
    elif how == "@fnsymbol" and 1 <= number <= 6:
        text = "*†‡§¶‖"[number - 1]
    elif how != "number" and 1 <= number <= 26:
        text = chr(ord("a") + number - 1)
    m.mouth.push(characters(text.upper() if how in ("@Roman", "@Alph") else text))


@primitive("the", "expand")
def _the(m: Machine) -> None:
    token = m.peek_expanded()
    meaning = token and m.meaning(token)
    if (isinstance(meaning, Register) and meaning.is_count) or (token and token.text == "numexpr"):
        m.mouth.push(characters(str(Scanner(m).integer())))
    elif isinstance(meaning, Register) or m.primitive_name(token) == "dimexpr":
        m.mouth.push(characters(f"{round(float(Scanner(m).length()), 5)}pt"))
