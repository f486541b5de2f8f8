"""Shapes many ASCII texts at once, from what HarfBuzz gave for each pair of characters.

In most fonts a Latin glyph and its advance depend only on the next character. Remembering the pairs
moves the loop over characters into C. A text with any other pair (a ligature, a missing glyph) gets
a width of at least `NOT_SIMPLE`, and must be shaped whole.
"""

import struct
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import islice, repeat
from operator import add, itemgetter
from typing import Any, TypeVar

from foliotab.text.font import ASCII, Font, Glyph, glyph_bytes, skip

NOT_SIMPLE = 1 << 40
_END = "\n"
_UNSHAPEABLE = "\x7f"
_KEYS = 1 << 15
_MANY = 256
_DIGITS = "0123456789"
_SIGNS = " .,:/%+-"
_PRINTABLE = ASCII.encode()
_FIGURES = (_DIGITS + _SIGNS + _END).encode()
_AS_ZERO = str.maketrans(_DIGITS, "0" * 10)
_Value = TypeVar("_Value")


class _Texts:
    """Texts in one run of bytes, each followed by `_END`."""

    def __init__(self, texts: Sequence[str]) -> None:
        data = _END.join([*texts, ""]).encode("utf-8", "replace")
        if not "".join(texts).isascii() or len(data.translate(None, _PRINTABLE)) != len(texts):
            texts = [text if text.isascii() and text.isprintable() else _UNSHAPEABLE for text in texts]
            data = _END.join([*texts, ""]).encode()
        self.texts = texts
        self.data = data

    @cached_property
    def keys(self) -> tuple[int, ...]:
        """Each character with its successor, as one number."""
        data = self.data + 2 * _END.encode()  # With fewer than two keys, itemgetter gives no tuple.
        return struct.unpack(f"<{len(data)}H", _interleaved(data, data[1:] + data[-1:]))

    def pick(self, table: Sequence[Any]) -> Any:
        return itemgetter(*self.keys)(table)


class PairShaper:
    def __init__(self, font: Font) -> None:
        self._font = font
        self._alone: dict[str, list[Glyph]] = {}
        # By key. Lists are quicker than dicts, and a pair not yet shaped shows by its None.
        self._advances: list[int | None] = [None] * _KEYS
        self._codes: list[str | None] = [None] * _KEYS

    def widths(self, texts: Sequence[str]) -> Sequence[int]:
        run = _Texts(texts)
        if forms := self._forms(run):
            return self._widths_of_forms(forms)[0]
        return self._widths(run)

    def shape(self, texts: Sequence[str]) -> tuple[Sequence[int], list[str]]:
        run = _Texts(texts)
        if not (forms := self._forms(run)):
            return self._widths(run), self._paired_codes(run)
        widths, distinct = self._widths_of_forms(forms)
        return widths, self._unkerned_codes(run, distinct) or self._paired_codes(run)

    def _widths(self, run: _Texts) -> list[int]:
        def attempt() -> list[int]:
            lengths = map(add, map(len, run.texts), repeat(1))
            return list(map(sum, map(islice, repeat(iter(run.pick(self._advances))), lengths)))

        return self._look_up(attempt, run)

    def _paired_codes(self, run: _Texts) -> list[str]:
        codes = self._look_up(lambda: "".join(run.pick(self._codes)), run)
        return ("(" + codes).split(_END)[: len(run.texts)]

    def _look_up(self, attempt: Callable[[], _Value], run: _Texts) -> _Value:
        try:
            return attempt()
        except TypeError:
            for key in set(run.keys):
                if self._advances[key] is None:
                    self._advances[key], self._codes[key] = self._shape_pair(
                        *map(chr, key.to_bytes(2, "little"))
                    )
            return attempt()

    def _forms(self, run: _Texts) -> list[str] | None:
        """The texts with zeros for digits, if they are many numbers and the font's digits are tabular."""
        if len(run.texts) < _MANY or run.data.translate(None, _FIGURES) or not self._has_tabular_digits:
            return None
        return run.data[:-1].decode().translate(_AS_ZERO).split(_END)

    def _widths_of_forms(self, forms: list[str]) -> tuple[Sequence[int], _Texts]:
        distinct = _Texts(list(dict.fromkeys(forms)))
        widths = dict(zip(distinct.texts, self._widths(distinct), strict=True))
        return itemgetter(*forms)(widths), distinct

    def _unkerned_codes(self, run: _Texts, forms: _Texts) -> list[str] | None:
        """If nothing in the forms is kerned or escaped, a number's code is two bytes for each character."""
        codes = {char: self._codes[ord(char) | ord(_END) << 8] or "" for char in _DIGITS + _SIGNS}
        if any(len(codes[digit]) != 2 for digit in _DIGITS) or self._paired_codes(forms) != [
            f"({''.join([codes[char][:2] for char in form])})" for form in forms.texts
        ]:
            return None
        codes = {char: code for char, code in codes.items() if len(code) == 2} | {_END: 2 * _END}
        chars, glyphs = "".join(codes).encode(), "".join(codes.values()).encode("latin-1")
        halves = (run.data.translate(bytes.maketrans(chars, glyphs[half::2])) for half in (0, 1))
        whole = _interleaved(*halves)[:-2].decode("latin-1").replace(2 * _END, f"){_END}(")
        return f"({whole})".split(_END)

    @cached_property
    def _has_tabular_digits(self) -> bool:
        pairs = [
            text for digit in _DIGITS for other in _DIGITS + _SIGNS for text in (digit + other, other + digit)
        ]
        texts = [*_DIGITS, *pairs]
        return self._widths(_Texts(texts)) == self._widths(
            _Texts([text.translate(_AS_ZERO) for text in texts])
        )

    def _shape_pair(self, char: str, following: str) -> tuple[int, str]:
        """The advance and the code of the first character when the second follows it."""
        if char == _END:
            return 0, f"){_END}("
        font = self._font
        if not font.covers(char) or char == _UNSHAPEABLE or font.is_contextual:
            return NOT_SIMPLE, ""
        alone = self._glyphs(char)
        if len(alone) != 1 or alone[0].x or alone[0].y or font.meanings.setdefault(alone[0].id, char) != char:
            return NOT_SIMPLE, ""
        glyph, advance = alone[0].id, alone[0].advance
        # Words are shaped one by one, so nothing is kerned across a space.
        if following not in (_END, " ") and char != " ":
            pair, second = font.glyphs(char + following), self._glyphs(following)
            if [each.id for each in pair] != [glyph, second[0].id] or pair[0].x or pair[0].y or pair[1].y:
                return NOT_SIMPLE, ""
            if pair[1].advance - pair[1].x != second[0].advance:
                return NOT_SIMPLE, ""
            advance = pair[0].advance + pair[1].x
        kern = advance - font.use(glyph)
        return advance, glyph_bytes(glyph) + (f"){skip(kern).lstrip()}(" if kern else "")

    def _glyphs(self, char: str) -> list[Glyph]:
        if char not in self._alone:
            self._alone[char] = self._font.glyphs(char)
        return self._alone[char]


def _interleaved(even: bytes, odd: bytes) -> bytearray:
    both = bytearray(2 * len(even))
    both[::2], both[1::2] = even, odd
    return both
