"""Splits a format's code into sections, and each of those into tokens."""

import operator
import re
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from foliotab.model.excel_formats.palette import COLORS
from foliotab.model.patterns import lazy_pattern

PAD = "\0"  # Where `?` leaves the room of a digit.

_TOKEN = lazy_pattern(
    r'(?isa)"(?P<quoted>[^"]*)"|[\\!](?P<escaped>.)|(?P<space>_.?)|(?P<fill>\*.?)|\[(?P<bracket>[^]]*)\]'
    r"|(?P<general>general|g/(?:標準|通用格式|표준))|(?P<meridiem>am/pm|a/p|上午/下午)|(?P<exponent>e[-+])"
    r"|(?P<calendar>b[12])|(?P<field>y+|m+|d+|h+|s+|e+|b+|g+|a{3,})|(?P<digit>[0#?])|(?P<sign>[.,%/@;])"
    r'|(?P<unclosed>["\[])|(?P<bare>.)'
)
_CONDITION = lazy_pattern(r"(?a)(<=|>=|<>|<|>|=) *([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?) *")
_ELAPSED = lazy_pattern(r"h+|m+|s+")
_LOCALE = lazy_pattern(r"(?s)\$([^-]*)(?:-(.*))?")
_NUMERALS = lazy_pattern(r"(?:db|nat)num\d+")
_RELATIONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}


class Token(NamedTuple):
    kind: str  # A group of _TOKEN, "literal", "elapsed", or one of the signs itself.
    text: str


class Condition(NamedTuple):
    relation: str
    bound: float

    def holds(self, numbers: Any) -> Any:
        """For one number, or for an array of them."""
        return _RELATIONS[self.relation](numbers, self.bound)

    @property
    def admits_only_negatives(self) -> bool:
        if self.relation == "<":
            return self.bound <= 0
        return self.relation in ("<=", "=") and self.bound < 0


@dataclass
class Section:
    tokens: list[Token] = field(default_factory=list)
    condition: Condition | None = None
    color: str | None = None
    locale: str = ""  # A Windows language id in hexadecimal, or a tag such as de-DE.

    def has(self, *kinds: str) -> bool:
        return any(token.kind in kinds for token in self.tokens)


def parse_sections(code: str) -> list[Section]:
    """Raises ValueError with the reason why it is no format."""
    if len(code) > 255:
        raise ValueError("it is longer than 255 characters")
    sections = [Section()]
    for match in _TOKEN.finditer(code.replace(PAD, "")):
        kind, section = str(match.lastgroup), sections[-1]
        text = match[kind]
        if kind == "unclosed":
            raise ValueError(f"{text} is not closed")
        if kind == "bracket":
            _read_bracket(text, section)
        elif kind in ("quoted", "escaped", "space"):
            section.tokens.append(Token("literal", " " if kind == "space" else text))
        elif text == ";":
            sections.append(Section())
        elif kind not in ("fill", "calendar"):  # A fill repeats to the cell's width, which is not known yet.
            section.tokens.append(Token(text if kind == "sign" else kind, text))
    if len(sections) > 4:
        raise ValueError("it has more than four sections")
    return sections


def _read_bracket(text: str, section: Section) -> None:
    word = re.sub(r"\s", "", text.lower())
    if condition := _CONDITION.fullmatch(text):
        section.condition = Condition(condition[1], float(condition[2]))
    elif locale := _LOCALE.fullmatch(text):
        section.tokens.append(Token("literal", locale[1]))
        section.locale = locale[2] or ""
    elif _ELAPSED.fullmatch(word):
        section.tokens.append(Token("elapsed", word))
    elif word in COLORS:
        section.color = COLORS[word]
    elif not _NUMERALS.fullmatch(word) and not (word.isalpha() and word.isascii() and len(word) == 3):
        # Three letters name a language, as in [ENG].
        raise ValueError(f"[{text}] is no colour, condition or currency")
