"""Reads numbers, lengths and the expressions of calc and \\dimexpr. Lengths are in TeX's points."""

import string
from collections.abc import Sequence
from typing import NamedTuple

from foliotab.model.content import Content
from foliotab.model.tex import Styled
from foliotab.readers.latex.tex.machine import Machine
from foliotab.readers.latex.tex.scope import Macro, Register
from foliotab.readers.latex.tex.tokens import Kind, Token, source_of

LARGEST = 16383.99  # TeX's \maxdimen.
_UNITS = {"pt": 1, "bp": 72.27 / 72, "px": 72.27 / 72, "mm": 7.227 / 2.54, "cm": 72.27 / 2.54, "in": 72.27}
_UNITS |= {"pc": 12, "dd": 1238 / 1157, "cc": 14856 / 1157, "sp": 1 / 65536}
_ANY_UNIT = (*_UNITS, "em", "ex", "mu")
_ALL_UNITS = {unit: (unit,) for unit in _ANY_UNIT}  # By the next two characters, which spares trying each.
_X_HEIGHT = 0.4306


class Glue(NamedTuple):
    length: float = 0.0
    stretch: float = 0.0  # Infinite stretch only, with each order a thousand times the one below.


def quad(m: Machine) -> float:
    """The em of the current font, which in TeX's fonts is two digits wide."""
    type, quads = m.type, m.state.quads
    if type not in quads:
        quads[type] = m.ruler.extent(Styled("00", type._replace(rise=0.0)), m.state.em).width
    return quads[type] * m.state.normal_size


def box_key(m: Machine) -> str:
    """Reads the name or the number of a box."""
    token = m.peek_expanded()
    if token and token.kind is Kind.TEXT:
        return f"box {Scanner(m).integer()}"
    return f"box {source_of(m.mouth.argument()).strip()}"


def saved_box(m: Machine) -> Content:
    content: Content = m.scope.get(box_key(m), "")
    return content


def length_of(m: Machine, tokens: Sequence[Token] | None) -> float | None:
    """None, with a warning, if the tokens are no length."""
    scanner = Scanner(m)
    length = scanner.of(tokens or ())
    if not scanner.failed:
        return max(-LARGEST, min(LARGEST, length))
    if m.line:
        text = source_of(tokens or ()).strip()[:40]
        m.warn(
            f"the length {text!r} is not understood, so it is left out", "Define it, or write it as in 2cm"
        )
    return None


def length_argument(m: Machine) -> float:
    return length_of(m, m.mouth.argument()) or 0.0


class Scanner:
    """What is missing counts as zero and sets `failed`."""

    def __init__(self, m: Machine) -> None:
        self._m = m
        self.failed = False
        self.stretch = 0.0

    def of(self, tokens: Sequence[Token]) -> float:
        with self._m.mouth.alone(tokens):
            return self.expression()

    def expression(self) -> float:
        with self._m.deeper():
            total = self._product()
            while sign := self._char("+-"):
                total += self._product() if sign == "+" else -self._product()
        return _bounded(total)

    def integer(self) -> int:
        sign = self._sign()
        value = self._internal()
        if value is None:
            value = self._decimal(whole=True)
        self._skip_one_space()
        return int(sign * value)

    def length(self) -> float:
        """A length as TeX reads it. Any infinite stretch is added to `stretch`."""
        sign = self._sign()
        value = self._internal()
        if value is None:
            value = self._scaled(self._decimal())
        if self._keyword("plus"):
            amount = self._sign() * self._decimal(default=1)
            if self._keyword("fil"):
                self.stretch += amount * 1000 ** sum(self._keyword("l") for _ in range(2))
            else:
                self._scaled(amount)
        if self._keyword("minus"):
            amount = self._sign() * self._decimal(default=1)
            if not self.keyword("filll", "fill", "fil"):
                self._scaled(amount)
        return _bounded(sign * value)

    def keyword(self, *words: str) -> str | None:
        return next(filter(self._keyword, words), None)

    def _product(self) -> float:
        value = self._factor()
        while sign := self._char("*/"):
            factor = self._factor()
            value = _bounded(value * factor if sign == "*" else value / factor if factor else 0)
        return value

    def _factor(self) -> float:
        sign, m = self._sign(), self._m
        if self._char("("):
            value = self.expression()
            self._char(")")
            return sign * value
        token = m.peek_expanded()
        if token and token.kind is Kind.OPEN:
            return sign * self.of(m.mouth.argument())
        return sign * self.length()

    def _scaled(self, number: float) -> float:
        """A number without a unit stays as it is, to serve as a factor."""
        if (register := self._internal()) is not None:
            return number * register
        self._keyword("true")
        unit = self.keyword(*_ALL_UNITS.get(self._m.mouth.peek_after_spaces().text[:2].lower(), _ANY_UNIT))
        if unit is None:
            following = self._m.peek_expanded()
            self.failed |= bool(
                following and following.kind is Kind.COMMAND and not self._m.meaning(following)
            )
            return number
        self._skip_one_space()
        if unit == "ex":
            return number * _X_HEIGHT * self._m.type.scale * self._m.state.normal_size
        return number * (_UNITS[unit] if unit in _UNITS else quad(self._m) / (18 if unit == "mu" else 1))

    def _internal(self) -> float | None:
        m = self._m
        token = m.peek_expanded()
        meaning, name = token and m.meaning(token), m.primitive_name(token)
        if isinstance(meaning, Register):
            m.mouth.next()
            glue: Glue = m.scope.get(meaning.key, Glue())
            self.stretch += glue.stretch
            return glue.length
        if name not in ("dimexpr", "widthof", "heightof", "depthof", "wd", "ht", "dp"):
            return None
        m.mouth.next()
        if name == "dimexpr":
            value = self.expression()
            if m.primitive_name(m.peek_expanded()) == "relax":
                m.mouth.next()
            return value
        content = saved_box(m) if len(name) == 2 else m.typeset(m.mouth.argument())
        extent = m.ruler.extent(content, m.state.em)
        return {"w": extent.width, "h": extent.above, "d": extent.below}[name[0]] * m.state.normal_size

    def _decimal(self, whole: bool = False, default: float | None = None) -> float:
        if self._char("`"):
            token = self._m.mouth.next()
            return ord(token.text[0]) if token and token.text else 0
        base = {'"': 16, "'": 8, "": 10}[self._char("\"'")]
        allowed = string.hexdigits[:10] + "ABCDEF" * (base == 16) + ".," * (base == 10 and not whole)
        digits = ""
        while len(digits) < 30 and (char := self._char(allowed, skip_spaces=False)):
            digits += char
        try:
            return float(digits.replace(",", ".")) if base == 10 else int(digits, base)
        except ValueError:
            self.failed |= default is None
            return default or 0

    def _sign(self) -> int:
        sign = 1
        while char := self._char("+-"):
            sign = -sign if char == "-" else sign
        return sign

    def _char(self, chars: str, skip_spaces: bool = True) -> str:
        m = self._m
        if skip_spaces:
            m.peek_expanded()
        elif m.primitive_name(m.mouth.peek()) in ("else", "or", "fi"):
            return ""  # The test that is reading this number must see them.
        token = m.next_expanded()
        if token and token.is_char(chars):
            return token.text
        m.mouth.push([token] if token else [])
        return ""

    def _keyword(self, word: str) -> bool:
        mouth, taken = self._m.mouth, []
        while mouth.peek().kind is Kind.SPACE:
            taken.append(mouth.next())
        if isinstance(self._m.meaning(mouth.peek()), Macro):
            self._m.peek_expanded()
        for letter in word:
            if mouth.peek().kind is not Kind.TEXT or mouth.peek().text[0].lower() != letter:
                mouth.push([token for token in taken if token])
                return False
            taken.append(mouth.next())
        return True

    def _skip_one_space(self) -> None:
        if self._m.mouth.peek().kind is Kind.SPACE:
            self._m.mouth.next()


def _bounded(value: float) -> float:
    return max(-2e9, min(2e9, value))
