"""Shapes many ASCII texts at once, from what HarfBuzz gave for each pair of characters.

In most fonts a Latin glyph and its advance depend only on the next character. Remembering the pairs
moves the loop over characters into C. A text with any other pair gets a width of at least `NOT_SIMPLE`.
It must be shaped whole, unless the pair is a ligature: that can be tried again as one control character.
"""

import struct
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import compress, count, islice, repeat
from operator import add, itemgetter, ne
from typing import Any, TypeVar

from foliotab.text.font import ASCII, Font, Glyph, glyph_bytes, skip

NOT_SIMPLE = 1 << 40
END = "\n"
UNSHAPEABLE = "\x7f"
_KEYS = 1 << 15
_PRINTABLE = ASCII.encode()
_LIGATURES = [chr(code) for code in range(1, 32) if chr(code) != END]
_Value = TypeVar("_Value")


class Run:
    """Texts in one run of bytes, each followed by `END`. One that is not printable ASCII has a stand-in."""

    def __init__(self, texts: Sequence[str], checked: bool = False) -> None:
        """Texts that are made from another run's are `checked` already, and may hold ligatures."""
        whole = END.join(texts) + END * bool(texts)
        if not checked and (
            not whole.isascii() or len(whole.encode().translate(None, _PRINTABLE)) != len(texts)
        ):
            texts = [text if text.isascii() and text.isprintable() else UNSHAPEABLE for text in texts]
            whole = END.join(texts) + END
        self.texts = texts
        self.data = whole.encode()

    @cached_property
    def keys(self) -> tuple[int, ...]:
        """Each character with its successor, as one number."""
        data = self.data + 2 * END.encode()  # With fewer than two keys, itemgetter gives no tuple.
        return struct.unpack(f"<{len(data)}H", interleaved(data, data[1:] + data[-1:]))

    def pick(self, table: Sequence[Any]) -> Any:
        return itemgetter(*self.keys)(table)


class PairShaper:
    def __init__(self, font: Font) -> None:
        self._font = font
        self._alone: dict[str, list[Glyph]] = {}
        self._ligatures: dict[str, str] = {}  # The character that stands for a pair.
        self._spellings: dict[str, str] = {}  # The letters that such a character stands for.
        # By key. Lists are quicker than dicts, and a pair not yet shaped shows by its None.
        self._advances: list[int | None] = [None] * _KEYS
        self._codes: list[str | None] = [None] * _KEYS

    def widths(self, run: Run) -> list[int]:
        def attempt() -> list[int]:
            advances, lengths = iter(run.pick(self._advances)), list(map(len, run.texts))
            if lengths and lengths.count(lengths[0]) == len(lengths):
                return list(islice(map(sum, zip(*[advances] * (lengths[0] + 1), strict=False)), len(lengths)))
            return list(map(sum, map(islice, repeat(advances), map(add, lengths, repeat(1)))))

        return self._look_up(attempt, run)

    def codes(self, run: Run) -> list[str]:
        codes = self._look_up(lambda: "".join(run.pick(self._codes)), run)
        return ("(" + codes).split(END)[: len(run.texts)]

    def ligated(self, run: Run, widths: Sequence[int]) -> tuple[list[int], Run] | None:
        """The places of the texts that are worth another try, and those texts with their ligatures."""
        if not self._ligatures or max(widths, default=0) < NOT_SIMPLE:
            return None
        places = list(compress(count(), map(NOT_SIMPLE.__le__, widths)))
        before = list(map(run.texts.__getitem__, places))
        whole = END.join(before)
        for pair, char in self._ligatures.items():
            whole = whole.replace(pair, char)
        after = whole.split(END)
        changed = list(map(ne, before, after))
        if not any(changed):
            return None
        return list(compress(places, changed)), Run(list(compress(after, changed)), checked=True)

    def pair(self, char: str, following: str) -> tuple[int, str]:
        """The advance and the code of the first character when the second follows it."""
        key = ord(char) | ord(following) << 8
        advance, code = self._advances[key], self._codes[key]
        if advance is None or code is None:
            advance, code = self._advances[key], self._codes[key] = self._shape_pair(char, following)
        return advance, code

    def _look_up(self, attempt: Callable[[], _Value], run: Run) -> _Value:
        try:
            return attempt()
        except TypeError:
            for key in set(run.keys):
                if self._advances[key] is None:
                    self.pair(chr(key & 255), chr(key >> 8))
            return attempt()

    def _shape_pair(self, char: str, following: str) -> tuple[int, str]:
        if char == END:
            return 0, f"){END}("
        font, both = self._font, char + following
        char, following = self._spellings.get(char, char), self._spellings.get(following, following)
        if not font.covers(char) or char == UNSHAPEABLE or font.is_contextual:
            return NOT_SIMPLE, ""
        alone = self._glyphs(char)
        if len(alone) != 1 or alone[0].x or alone[0].y or font.meanings.setdefault(alone[0].id, char) != char:
            return NOT_SIMPLE, ""
        glyph, advance = alone[0].id, alone[0].advance
        # Words are shaped one by one, so nothing is kerned across a space.
        if following not in (END, " ") and char != " ":
            pair, second = font.glyphs(char + following), self._glyphs(following)
            if len(pair) == 1 and font.is_within_ascii(pair[0].id):
                self._add_ligature(both, char + following)
            if [each.id for each in pair] != [glyph, second[0].id] or pair[0].x or pair[0].y or pair[1].y:
                return NOT_SIMPLE, ""
            if pair[1].advance - pair[1].x != second[0].advance:
                return NOT_SIMPLE, ""
            advance = pair[0].advance + pair[1].x
        kern = advance - font.use(glyph)
        return advance, glyph_bytes(glyph) + (f"){skip(kern).lstrip()}(" if kern else "")

    def _add_ligature(self, pair: str, letters: str) -> None:
        if len(self._ligatures) < len(_LIGATURES):
            self._ligatures[pair] = char = _LIGATURES[len(self._ligatures)]
            self._spellings[char] = letters

    def _glyphs(self, char: str) -> list[Glyph]:
        if char not in self._alone:
            self._alone[char] = self._font.glyphs(char)
        return self._alone[char]


def interleaved(even: bytes, odd: bytes) -> bytearray:
    both = bytearray(2 * len(even))
    both[::2], both[1::2] = even, odd
    return both
