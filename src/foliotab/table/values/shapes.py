"""Sorts texts by their shape, which is the text with every digit as 9.

Numbers of one shape differ only in their digits. So the parser reads one example of "$9,999.99" for its
marks, sign and unit, and all the others need only their digits, which NumPy reads in one call.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from foliotab.model.arrays import Integers
from foliotab.model.joined_texts import JoinedTexts, join_texts
from foliotab.model.patterns import lazy_pattern

_DIGITS = b"0123456789"
_AS_NINES = bytes.maketrans(_DIGITS, b"9" * 10)
_SEPARATOR = b"\0"
_NEITHER_DIGIT_NOR_SEPARATOR = bytes(set(range(256)) - {*_DIGITS, *_SEPARATOR})
_MOST_DIGITS = 18  # An int64 holds any number of so many digits.
_EXPONENT_OR_FOREIGN_DIGIT = lazy_pattern(r"[eE][-+]?9|[^\D9]")


class Shapes(NamedTuple):
    """All but `examples` have an entry for each text."""

    examples: Integers  # By shape: the place of the last text that has it.
    ids: Integers  # The text's shape.
    digits: NDArray[np.int64]  # The text's digits as one whole number, if it is regular.
    is_regular: NDArray[np.bool_]  # False if shape and digits do not tell the value, as with an exponent.

    def telling_places(self) -> list[int]:
        """In order, the places of the texts that between them show every way of writing that occurs."""
        is_telling = ~self.is_regular
        is_telling[self.examples] = True
        places: list[int] = np.flatnonzero(is_telling).tolist()
        return places


def find_shapes(texts: Sequence[str]) -> Shapes:
    texts = JoinedTexts.of(texts)
    if not isinstance(texts, JoinedTexts):  # Some text holds the separator. It is no number either way.
        texts = [text.replace("\0", "?") for text in texts]
    encoded = join_texts(texts).encode(errors="replace")
    written = encoded.translate(_AS_NINES).split(_SEPARATOR)
    id_of: defaultdict[bytes, int] = defaultdict(count().__next__)
    ids = np.fromiter(map(id_of.__getitem__, written), np.intp, len(texts))
    digit_counts = np.array([shape.count(b"9") for shape in id_of])
    is_odd = np.array([bool(_EXPONENT_OR_FOREIGN_DIGIT.search(shape.decode())) for shape in id_of])
    is_regular = ((digit_counts <= _MOST_DIGITS) & ~is_odd)[ids]
    # Each text gets a leading 0, so that one without digits also gives a number.
    spaced = b"0" + encoded.translate(None, _NEITHER_DIGIT_NOR_SEPARATOR).replace(_SEPARATOR, b" 0")
    digits = np.where(is_regular, np.fromstring(spaced, np.int64, sep=" "), 0)
    # A first digit of 0 makes another shape: 0.125 shows its decimal mark, but 1.125 could mean 1125.
    starts_with_zero = digits < (10 ** np.clip(digit_counts - 1, 0, _MOST_DIGITS).astype(np.int64))[ids]
    ids = 2 * ids + starts_with_zero
    last_places = np.full(2 * len(id_of), -1)
    np.maximum.at(last_places, ids, np.arange(len(texts)))
    occurs = last_places >= 0
    return Shapes(last_places[occurs], (np.cumsum(occurs) - 1)[ids], digits, is_regular)
