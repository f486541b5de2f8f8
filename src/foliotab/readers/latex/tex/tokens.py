"""Tokens, and small helpers for lists of them."""

from collections.abc import Iterable, Sequence
from typing import ClassVar, NamedTuple


class Kind:
    """Not an Enum, whose members take several times as long to look up."""

    COMMAND: ClassVar["Kind"]
    TEXT: ClassVar["Kind"]  # A run of characters, which is split when a single one is wanted.
    VERBATIM: ClassVar["Kind"]
    SPACE: ClassVar["Kind"]
    OPEN: ClassVar["Kind"]
    CLOSE: ClassVar["Kind"]
    MATH: ClassVar["Kind"]
    TAB: ClassVar["Kind"]
    PARAMETER: ClassVar["Kind"]
    SUPER: ClassVar["Kind"]
    SUB: ClassVar["Kind"]
    END: ClassVar["Kind"]  # Of a list that is read on its own.
    UNREAD: ClassVar["Kind"]  # Stands for the rest of a file.


for _name in Kind.__annotations__:
    setattr(Kind, _name, Kind())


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

    def is_command(self, *names: str) -> bool:
        return self.kind is Kind.COMMAND and self.text in names

    def same(self, other: "Token") -> bool:
        return self.kind is other.kind and self.text == other.text


OPEN, CLOSE = Token(Kind.OPEN, "{"), Token(Kind.CLOSE, "}")
MATH_SHIFT, SPACE, TAB = Token(Kind.MATH, "$"), Token(Kind.SPACE, " "), Token(Kind.TAB, "&")


def command(name: str) -> Token:
    return Token(Kind.COMMAND, name)


def characters(text: str) -> list[Token]:
    return [Token(Kind.TEXT, text)] if text else []


def braced(tokens: Iterable[Token]) -> list[Token]:
    return [OPEN, *tokens, CLOSE]


def call(name: str, *arguments: Sequence[Token] | str) -> list[Token]:
    """The command with each argument in braces."""
    groups = (braced(characters(each) if isinstance(each, str) else each) for each in arguments)
    return [command(name), *(token for group in groups for token in group)]


def bracketed(tokens: Sequence[Token] | str) -> list[Token]:
    inside = characters(tokens) if isinstance(tokens, str) else tokens
    return [Token(Kind.TEXT, "["), *braced(inside), Token(Kind.TEXT, "]")]


def source_of(tokens: Iterable[Token]) -> str:
    return "".join(
        f"\\{token.text}{' ' * token.text.isalpha()}" if token.kind is Kind.COMMAND else token.text
        for token in tokens
    )


def stripped(tokens: Sequence[Token]) -> list[Token]:
    """Without the spaces and paragraph ends around them."""
    solid = [
        at for at, each in enumerate(tokens) if each.kind is not Kind.SPACE and not each.is_command("par")
    ]
    return list(tokens[solid[0] : solid[-1] + 1]) if solid else []


def unbraced(tokens: Sequence[Token]) -> list[Token]:
    """Stripped, and without one pair of braces if that encloses them all."""
    tokens, depth = stripped(tokens), 0
    for token in tokens[:-1]:
        depth += (token.kind is Kind.OPEN) - (token.kind is Kind.CLOSE)
        if not depth:
            return tokens
    return tokens[1:-1] if depth else tokens
