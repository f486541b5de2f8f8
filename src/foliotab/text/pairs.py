"""Shapes many ASCII texts at once, from what HarfBuzz gave for each pair of characters.

In most fonts a Latin glyph and its advance depend only on the next character. Remembering the pairs
moves the loop over characters into C. A text with any other pair (a ligature, a missing glyph) gets
a width of at least `NOT_SIMPLE`, and must be shaped whole.
"""

import re
import sys
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import islice, repeat
from operator import add, itemgetter
from string import digits
from typing import Any, TypeVar

from foliotab.text.font import Font, glyph_bytes, skip

NOT_SIMPLE = 1 << 40
_END = "\n"
_UNSHAPEABLE = "\x7f"
_KEYS = 1 << 15
_MANY = 256
_SIGNS = " .,:/%+-"
_FIGURES = re.compile(f"[{_END}0-9{_SIGNS}]*")
_AS_ZERO = str.maketrans(digits, "0" * 10)
_Value = TypeVar("_Value")


class _Keys:
    """Each character with its successor, as one number. Every text is followed by `_END`."""

    def __init__(self, texts: Sequence[str]) -> None:
        data = _END.join(
            [*texts, "", "", ""]
        ).encode()  # With fewer than two keys, itemgetter gives no tuple.
        pairs = bytearray(2 * len(data))
        pairs[::2] = data
        pairs[1::2] = data[1:] + data[-1:]
        self.all = memoryview(pairs).cast("H").tolist()
        self.pick: Callable[[Sequence[Any]], Any] = itemgetter(*self.all)


class PairShaper:
    def __init__(self, font: Font) -> None:
        self._font = font
        # By key. Lists are quicker than dicts, and a pair not yet shaped shows by its None.
        self._advances: list[int | None] = [None] * _KEYS
        self._codes: list[str | None] = [None] * _KEYS

    def widths(self, texts: Sequence[str]) -> list[int]:
        texts = _in_ascii(texts)
        return self._widths_of_figures(texts) or self._widths(texts, _Keys(texts))

    def shape(self, texts: Sequence[str]) -> tuple[list[int], list[str]]:
        texts = _in_ascii(texts)
        keys = _Keys(texts)
        codes = self._look_up(lambda: "".join(keys.pick(self._codes)), keys)
        widths = self._widths_of_figures(texts) or self._widths(texts, keys)
        return widths, ("(" + codes).split(_END)[: len(texts)]

    def _widths(self, texts: Sequence[str], keys: _Keys) -> list[int]:
        def attempt() -> list[int]:
            lengths = map(add, map(len, texts), repeat(1))
            return list(map(sum, map(islice, repeat(iter(keys.pick(self._advances))), lengths)))

        return self._look_up(attempt, keys)

    def _look_up(self, attempt: Callable[[], _Value], keys: _Keys) -> _Value:
        try:
            return attempt()
        except TypeError:
            for key in set(keys.all):
                if self._advances[key] is None:
                    self._advances[key], self._codes[key] = self._shape_pair(key)
            return attempt()

    def _widths_of_figures(self, texts: Sequence[str]) -> list[int] | None:
        """Numbers that differ only in their digits have one width, if the font's digits are tabular."""
        if len(texts) < _MANY or not _FIGURES.fullmatch(whole := _END.join(texts)):
            return None
        forms = whole.translate(_AS_ZERO).split(_END)
        if not self._has_tabular_digits:
            return None
        distinct = list(dict.fromkeys(forms))
        widths = dict(zip(distinct, self._widths(distinct, _Keys(distinct)), strict=True))
        return list(map(widths.__getitem__, forms))

    @cached_property
    def _has_tabular_digits(self) -> bool:
        pairs = [
            text for digit in digits for other in digits + _SIGNS for text in (digit + other, other + digit)
        ]
        texts = [*digits, *pairs]
        forms = [text.translate(_AS_ZERO) for text in texts]
        return self._widths(texts, _Keys(texts)) == self._widths(forms, _Keys(forms))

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


def _in_ascii(texts: Sequence[str]) -> Sequence[str]:
    whole = "".join(texts)
    if whole.isascii() and whole.isprintable():
        return texts
    return [text if text.isascii() and text.isprintable() else _UNSHAPEABLE for text in texts]
