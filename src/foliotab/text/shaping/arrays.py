"""Shapes many texts at once, by array look-ups in a font's alphabet."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from foliotab.model.arrays import Integers
from foliotab.model.joined_texts import join_texts
from foliotab.text.shaping.alphabet import END, END_MARK, LIGATURE, OTHER, Alphabet


class ShapedTexts(NamedTuple):
    """Text `n` is `slots[starts[n]:stops[n]]`. Advances and widths are in thousandths of an em.

    Where `is_simple` is false, the rest is of no use, and the text must go to HarfBuzz word by word.
    """

    alphabet: Alphabet
    slots: Integers
    advances: Integers
    starts: Integers
    stops: Integers
    widths: Integers
    is_simple: NDArray[np.bool_]

    def inks(self) -> Integers:
        """For each text, how far it reaches above and below its baseline."""
        reaches: Integers = np.maximum.reduceat(self.alphabet.inks[self.slots], self.starts)
        return reaches


def shape_texts(texts: Sequence[str], alphabet: Alphabet, are_simple: bool = True) -> ShapedTexts:
    """White space at the end of a text is left out. With `are_simple` false, no text is shaped."""
    slots, stops = _look_up_texts(texts if are_simple else [""] * len(texts), alphabet)
    advances = alphabet.look_up_advances(slots)
    while len(places := np.flatnonzero(advances == LIGATURE)):
        places = places[np.diff(places, prepend=-2) > 1]  # Of two that overlap, the left one is made first.
        slots[places] = alphabet.look_up_ligatures(slots[places], slots[places + 1])
        slots = np.delete(slots, places + 1)
        stops -= np.searchsorted(places, stops)
        advances = alphabet.look_up_advances(slots)
    is_simple = np.full(len(texts), are_simple)
    if len(places := np.flatnonzero(advances < 0)):
        is_simple[np.searchsorted(stops, places)] = False
        slots[places], advances[places] = OTHER, 0
    starts = np.concatenate(([0], stops[:-1] + 1))
    widths = np.add.reduceat(advances, starts, dtype=np.int64)
    return ShapedTexts(alphabet, slots[:-1], advances, starts, stops, widths, is_simple)


def _look_up_texts(texts: Sequence[str], alphabet: Alphabet) -> tuple[Integers, Integers]:
    """The slots of all texts in a row, and where each text stops.

    Each text is followed by END, and the last by a second one, so that every slot is the first of a pair.
    """
    slots = alphabet.look_up_slots(join_texts(texts) + 2 * END_MARK)
    stops = np.flatnonzero(slots == END)[:-1]
    ends_in_space = alphabet.may_be_space.take(slots[stops - 1]).any()
    if ends_in_space or len(stops) > len(texts):
        # Some text may hold the mark, or end in white space. The stand-in is no more simple than the mark.
        texts = [text.rstrip().replace(END_MARK, "\x01") for text in texts]
        slots = alphabet.look_up_slots(join_texts(texts) + 2 * END_MARK)
        stops = np.flatnonzero(slots == END)[:-1]
    return slots, stops
