"""Shapes many ASCII texts at once, from what HarfBuzz gave for each pair of characters.

In most fonts a Latin glyph and its advance depend only on the next character. Remembering the pairs
moves the loop over characters into C. A text with any other pair (a ligature, a missing glyph) gets
a width of at least `NOT_SIMPLE`, and must be shaped whole.
"""

import sys
from collections.abc import Callable, Sequence
from itertools import islice, repeat
from typing import TypeVar

from foliotab.text.font import Font, glyph_bytes, skip

NOT_SIMPLE = 1 << 40
_END = "\n"
_UNSHAPEABLE = "\x7f"
_Value = TypeVar("_Value")


class _Memo(dict[int, _Value]):
    def __init__(self, compute: Callable[[int], _Value]) -> None:
        self._compute = compute

    def __missing__(self, key: int) -> _Value:
        value = self[key] = self._compute(key)
        return value


class PairShaper:
    def __init__(self, font: Font) -> None:
        self._font = font
        self._pairs = _Memo(self._shape_pair)
        self._advances = _Memo(lambda key: self._pairs[key][0])
        self._codes = _Memo(lambda key: self._pairs[key][1])

    def widths(self, texts: Sequence[str]) -> list[int]:
        return self._widths(*_keys(texts))

    def shape(self, texts: Sequence[str]) -> tuple[list[int], list[str]]:
        keys, lengths = _keys(texts)
        codes = ("(" + "".join(map(self._codes.__getitem__, keys))).split(_END)
        return self._widths(keys, lengths), codes[:-1]

    def _widths(self, keys: Sequence[int], lengths: list[int]) -> list[int]:
        advances = map(self._advances.__getitem__, keys)
        return list(map(sum, map(islice, repeat(advances), lengths)))

    def _shape_pair(self, key: int) -> tuple[int, str]:
        """The advance and the code of the first character when the second follows it."""
        char, following = map(chr, key.to_bytes(2, sys.byteorder))
        if char == _END:
            return 0, f"){_END}("
        font = self._font
        if not font.covers(char) or char == _UNSHAPEABLE or font.is_contextual:
            return NOT_SIMPLE, ""
        alone = font.glyphs(char)
        if len(alone) != 1 or alone[0].x or alone[0].y or font.meanings.setdefault(alone[0].id, char) != char:
            return NOT_SIMPLE, ""
        glyph, advance = alone[0].id, alone[0].advance
        # Words are shaped one by one, so nothing is kerned across a space.
        if following not in (_END, " ") and char != " ":
            pair, second = font.glyphs(char + following), font.glyphs(following)
            if [each.id for each in pair] != [glyph, second[0].id] or pair[0].x or pair[0].y or pair[1].y:
                return NOT_SIMPLE, ""
            if pair[1].advance - pair[1].x != second[0].advance:
                return NOT_SIMPLE, ""
            advance = pair[0].advance + pair[1].x
        kern = advance - font.use(glyph)
        return advance, glyph_bytes(glyph) + (f"){skip(kern).lstrip()}(" if kern else "")


def _keys(texts: Sequence[str]) -> tuple[Sequence[int], list[int]]:
    """Each character with its successor as one number, and how many of them belong to each text."""
    whole = "".join(texts)
    if not (whole.isascii() and whole.isprintable()):
        texts = [text if text.isascii() and text.isprintable() else _UNSHAPEABLE for text in texts]
    data = _END.join([*texts, ""]).encode()
    pairs = bytearray(2 * len(data))
    pairs[::2] = data
    pairs[1::2] = data[1:] + data[-1:]
    return memoryview(pairs).cast("H"), [len(text) + 1 for text in texts]
