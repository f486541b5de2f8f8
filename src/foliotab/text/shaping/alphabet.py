"""What HarfBuzz gives for each character of a font, and for each pair, as tables that arrays can index.

In most fonts a Latin, Greek or Cyrillic glyph depends on nothing but its character, and its advance on
nothing but the next one. Each such character, and each ligature, gets a slot: a small number. The tables
grow as characters and pairs turn up.
"""

import re
import unicodedata
from functools import cache, lru_cache

import numpy as np

from foliotab.model.arrays import Integers, distinct
from foliotab.model.joined_texts import SEPARATOR
from foliotab.text.fonts.font import MINUS_FOR_HYPHEN, Font, Glyph

# These slots are the same in every alphabet. OTHER stands for any character that the tables cannot handle.
_UNSEEN, OTHER, END, SPACE = range(4)
END_MARK = SEPARATOR  # The character that has the slot END.
_SLOT_BITS = 9
_MOST_SLOTS = 1 << _SLOT_BITS
_LARGEST_ADVANCE = np.iinfo(np.int16).max
_CACHED_PAIRS = 16384
_LAST_CODE_POINT = 0xFFFF  # Those beyond count as this one, which is no character.

# In place of an advance.
_UNSEEN_PAIR, NOT_SIMPLE, LIGATURE = -1, -2, -3

# From Basic Latin to Cyrillic, the extended Latin and Greek letters, and punctuation and signs.
_IN_SIMPLE_BLOCKS = re.compile("[\x20-\u052f\u1e00-\u2bff]+")
_NOT_SIMPLE_CATEGORIES = ("M", "C", "Zl", "Zp")  # Marks, invisible characters and line ends.


class Alphabet:
    def __init__(self, font: Font, ascent: int, descent: int) -> None:
        """A glyph that reaches past `ascent` or `descent` makes its line taller, and so gets no slot."""
        self._font = font
        self._ascent, self._descent = ascent, descent
        self._slots = np.zeros(_LAST_CODE_POINT + 1, np.intp)
        self._advances = np.full(_MOST_SLOTS * _MOST_SLOTS, _UNSEEN_PAIR, np.int16)
        self._ligatures: dict[int, int] = {}  # The slot for a pair.
        space = font.glyphs(" ")[0]
        self._alone: list[Glyph] = [space] * (SPACE + 1)  # By slot, as are the next four.
        self.spellings = ["", "", "", " "]
        self.glyphs = np.full(_MOST_SLOTS, space.id, np.uint16)
        self.inks = np.zeros((_MOST_SLOTS, 2), np.int32)  # How far it reaches above and below the baseline.
        self.may_be_space = np.zeros(_MOST_SLOTS, bool)
        self.may_be_space[[OTHER, SPACE]] = True
        self._glyph_of = cache(self._look_up_glyph)
        self._advance_of = lru_cache(_CACHED_PAIRS)(self._look_up_advance)
        self._slots[ord(END_MARK)] = END
        self._slots[ord(" ")] = SPACE if space.id else OTHER

    def look_up_slots(self, text: str) -> Integers:
        points = np.frombuffer(text.encode("utf-32-le", "surrogatepass"), np.uint32)
        if not text.isascii():
            points = np.minimum(points, _LAST_CODE_POINT)
        slots = self._slots.take(points)
        if not slots.all():
            for point in distinct(points[slots == _UNSEEN]):
                self._slot_of(point)
            slots = self._slots.take(points)
        return slots

    def look_up_advances(self, slots: Integers) -> Integers:
        """The advance of each slot but the last before the next, or else NOT_SIMPLE or LIGATURE."""
        pairs = _pair(slots[:-1], slots[1:])
        advances = self._advances.take(pairs)
        is_unseen = advances == _UNSEEN_PAIR
        if is_unseen.any():
            unseen = distinct(pairs[is_unseen])
            self._advances[unseen] = list(map(self._shape_pair, unseen))
            advances = self._advances.take(pairs)
        return advances

    def look_up_ligatures(self, firsts: Integers, seconds: Integers) -> list[int]:
        return list(map(self._ligatures.__getitem__, _pair(firsts, seconds).tolist()))

    def look_up_word(self, word: str) -> tuple[tuple[int, ...], tuple[int, ...]] | None:
        """The glyphs and advances of one word, unless it has a ligature or is not simple."""
        if not _IN_SIMPLE_BLOCKS.fullmatch(word):
            return None
        advances = tuple(map(self._advance_of, word, word[1:] + END_MARK))
        return (tuple(map(self._glyph_of, word)), advances) if min(advances) >= 0 else None

    def _look_up_glyph(self, character: str) -> int:
        return int(self.glyphs[self._slot_of(ord(character))])

    def _look_up_advance(self, character: str, following: str) -> int:
        """The character's entry of `look_up_advances`."""
        pair = self._slot_of(ord(character)) * _MOST_SLOTS + self._slot_of(ord(following))
        if self._advances[pair] == _UNSEEN_PAIR:
            self._advances[pair] = self._shape_pair(pair)
        return int(self._advances[pair])

    def _slot_of(self, point: int) -> int:
        if self._slots[point] == _UNSEEN:
            self._slots[point] = self._add_slot(chr(point)) if _is_simple(point) else OTHER
        return int(self._slots[point])

    def _add_slot(self, spelling: str) -> int:
        font = self._font
        glyphs = font.short_glyphs(spelling)
        if len(glyphs) != 1 or not font.covers(spelling) or len(self._alone) == _MOST_SLOTS:
            return OTHER
        (glyph,) = glyphs
        top, bottom = font.ink(glyph.id)
        if glyph.x or glyph.y or top > self._ascent or bottom > self._descent:
            return OTHER
        meaning = spelling.replace(MINUS_FOR_HYPHEN, "-")
        if font.meanings.setdefault(glyph.id, meaning) != meaning:
            return OTHER
        self.glyphs[len(self._alone)] = glyph.id
        self.inks[len(self._alone)] = top, bottom
        self.may_be_space[len(self._alone)] = spelling.isspace()
        self._alone.append(glyph)
        self.spellings.append(spelling)
        return len(self._alone) - 1

    def _shape_pair(self, pair: int) -> int:
        first, second = divmod(pair, _MOST_SLOTS)
        if first in (END, OTHER):
            return 0 if first == END else NOT_SIMPLE
        advance = self._alone[first].advance
        if first != SPACE and second > SPACE:  # Words are shaped one by one, so a space is never kerned.
            spelling = self.spellings[first] + self.spellings[second]
            glyphs = self._font.short_glyphs(spelling)
            if len(glyphs) == 1:
                is_known = spelling in self.spellings
                self._ligatures[pair] = (
                    self.spellings.index(spelling) if is_known else self._add_slot(spelling)
                )
                return LIGATURE
            if not _is_only_kerned(glyphs, self._alone[first], self._alone[second]):
                return NOT_SIMPLE
            advance = glyphs[0].advance + glyphs[1].x
        return advance if 0 <= advance <= _LARGEST_ADVANCE else NOT_SIMPLE


def _pair(firsts: Integers, seconds: Integers) -> Integers:
    pairs: Integers = firsts << _SLOT_BITS
    pairs |= seconds
    return pairs


def _is_simple(point: int) -> bool:
    if not _IN_SIMPLE_BLOCKS.match(chr(point)):
        return False
    return chr(point) == MINUS_FOR_HYPHEN or not unicodedata.category(chr(point)).startswith(
        _NOT_SIMPLE_CATEGORIES
    )


def _is_only_kerned(pair: list[Glyph], first: Glyph, second: Glyph) -> bool:
    """A font may give some of the kern as an offset of the second glyph."""
    if len(pair) != 2 or (pair[0].id, pair[1].id) != (first.id, second.id):
        return False
    return not (pair[0].x or pair[0].y or pair[1].y) and pair[1].advance - pair[1].x == second.advance
