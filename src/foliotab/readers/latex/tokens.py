"""Divides LaTeX source into tokens."""

import re
from collections.abc import Iterable, Iterator
from enum import Enum, auto
from typing import NamedTuple

from foliotab.errors import FoliotabError


class Kind(Enum):
    COMMAND = auto()
    TEXT = auto()  # A run of characters, which is split when a single one is wanted.
    VERBATIM = auto()
    SPACE = auto()
    OPEN = auto()
    CLOSE = auto()
    MATH = auto()
    TAB = auto()
    PARAMETER = auto()
    SUPER = auto()
    SUB = auto()
    END = auto()  # Of a list that is read on its own.


class Token(NamedTuple):
    kind: Kind
    text: str
    line: int = 0  # 0 for a token that is not from the user's source.
    file: str = ""

    @property
    def place(self) -> str:
        return f"{self.file}, line {self.line}"

    def is_char(self, chars: str) -> bool:
        return self.kind is Kind.TEXT and self.text in chars

    def same(self, other: "Token") -> bool:
        return self[:2] == other[:2]


OPEN, CLOSE = Token(Kind.OPEN, "{"), Token(Kind.CLOSE, "}")
VERBATIM_ENVIRONMENTS = ("verbatim", "Verbatim", "lstlisting", "minted")

_SPECIAL = dict(zip("{}$&#^_", list(Kind)[4:11], strict=True))
_REST = r"|\\(?P<symbol>.|$)|(?P<blank>(?:[ \t\n]|%[^\n]*\n?)++)"
_REST += r"|(?P<text>[^\\{}$&#^_~% \t\n]{1,200})|(?P<special>.)"
_PATTERNS = {
    at_is_letter: re.compile(rf"\\(?P<word>[a-zA-Z{'@' * at_is_letter}]+){_REST}", re.DOTALL)
    for at_is_letter in (False, True)
}
_BLANK_LINE = re.compile(r"\n[ \t]*\n")
_VERB = re.compile(r"\*?(?:\[[^]\n]{0,500}+\])?(?:\{([^}\n]*+)\}|([^\s{])(.*?)\2)")
_ADDRESS = re.compile(r"\s*\{((?:[^{}\\#\n]|#(?!\d\b)|\\[^a-zA-Z\n])*+)\}")
_RAW_ENVIRONMENT = re.compile(
    rf"\s*\{{((?:{'|'.join(VERBATIM_ENVIRONMENTS)}|comment|filecontents|htmlonly)\*?)\}}"
)


def command(name: str) -> Token:
    return Token(Kind.COMMAND, name)


def characters(text: str) -> list[Token]:
    return [Token(Kind.TEXT, text)] if text else []


def braced(tokens: Iterable[Token]) -> list[Token]:
    return [OPEN, *tokens, CLOSE]


def source_of(tokens: Iterable[Token]) -> str:
    return "".join(
        f"\\{token.text}{' ' * token.text.isalpha()}" if token.kind is Kind.COMMAND else token.text
        for token in tokens
    )


def tokenize(source: str, file: str, internal: bool = False) -> Iterator[Token]:
    source = source.replace("\r\n", "\n").replace("\r", "\n")
    pattern = _PATTERNS[internal]
    position, line, after_word = 0, int(not internal), False
    while match := pattern.match(source, position):
        kind, position = match.lastgroup, match.end()
        text = match[kind or 0]
        if kind == "text":
            yield Token(Kind.TEXT, text, line, file)
        elif kind == "blank":
            if _BLANK_LINE.search(text):
                yield Token(Kind.COMMAND, "par", line, file)
            elif not after_word and text[0] != "%":
                yield Token(Kind.SPACE, " ", line, file)
        elif kind == "special":
            yield Token(_SPECIAL.get(text, Kind.COMMAND), "nobreakspace" if text == "~" else text, line, file)
        elif kind == "symbol":
            yield Token(Kind.COMMAND, text.strip() or " ", line, file)
        else:
            tokens, position = _word(Token(Kind.COMMAND, text, line, file), source, position)
            yield from tokens
            if text in ("makeatletter", "makeatother") and not internal:
                pattern = _PATTERNS[text == "makeatletter"]
        after_word = position == match.end() and (kind == "word" or (kind == "symbol" and text.isspace()))
        if kind != "text" and not internal:
            line += source.count("\n", match.start(), position)


def _word(token: Token, source: str, position: int) -> tuple[list[Token], int]:
    """Verbatim text is taken here, since no later stage sees the characters as they were typed."""

    def raw(text: str) -> list[Token]:
        return [OPEN, token._replace(kind=Kind.VERBATIM, text=text), CLOSE]

    name = token.text
    if name in ("verb", "lstinline") and (match := _VERB.match(source, position)):
        return [token._replace(text="@verb"), *raw(match[1] or match[3] or "")], match.end()
    if name in ("url", "href", "path", "nolinkurl") and (match := _ADDRESS.match(source, position)):
        return [token, *raw(re.sub(r"\\([%#&_$])", r"\1", match[1]))], match.end()
    if name == "begin" and (match := _RAW_ENVIRONMENT.match(source, position)):
        closing = f"\\end{{{match[1]}}}"
        end = source.find(closing, match.end())
        if end < 0:
            raise FoliotabError(f"the environment {match[1]} does not end", f"Add {closing}", token.place)
        text = source[match.end() : end].strip("\n").rstrip()
        is_shown = match[1].rstrip("*") in VERBATIM_ENVIRONMENTS
        return [token._replace(text="@verbatim"), *raw(text)] * is_shown, end + len(closing)
    return [token], position
