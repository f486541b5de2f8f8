"""Lists of keys and values, as in [width=3cm, keepaspectratio]."""

import re
from collections.abc import Sequence

from foliotab.readers.latex.tex.tokens import Kind, Token, source_of, stripped, unbraced

Keys = dict[str, list[Token] | None]  # A key without = has None.


def split_at(tokens: Sequence[Token], separator: str) -> list[list[Token]]:
    """The separator counts only outside braces."""
    pieces: list[list[Token]] = [[]]
    depth = 0
    for token in tokens:
        depth += (token.kind is Kind.OPEN) - (token.kind is Kind.CLOSE)
        if depth or token.kind is not Kind.TEXT or separator not in token.text:
            pieces[-1].append(token)
            continue
        for text in re.split(f"({re.escape(separator)})", token.text):
            if text == separator:
                pieces.append([])
            elif text:
                pieces[-1].append(token._replace(text=text))
    return pieces


def key_value_pairs(tokens: Sequence[Token] | None) -> list[tuple[list[Token], list[Token] | None]]:
    pairs = []
    for item in split_at(tokens or (), ","):
        key, *values = split_at(item, "=")
        value = [token for each in values for token in (Token(Kind.TEXT, "="), *each)][1:]
        if stripped(key):
            pairs.append((stripped(key), unbraced(value) if values else None))
    return pairs


def read_keys(tokens: Sequence[Token] | None) -> Keys:
    return {source_of(key).strip(): value for key, value in key_value_pairs(tokens)}


def read_options(tokens: Sequence[Token] | None) -> dict[str, str]:
    """With each value as its source."""
    return {key: source_of(value or ()).strip() for key, value in read_keys(tokens).items()}
