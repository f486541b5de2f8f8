"""Text with holes for object numbers. Page after page has the same rows of cells but for these numbers."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from foliotab.model.arrays import Integers

HOLE = "#"  # One for each digit.


class Form:
    def __init__(self, text: str, sources: Sequence[int], count: int, digits: int) -> None:
        """`sources` says for each hole which of the `count` numbers given to `filled` goes there."""
        self._text = np.frombuffer(text.encode(), np.uint8)
        self._holes = np.flatnonzero(self._text == ord(HOLE))
        self._sources = (np.array(sources, np.intp)[:, np.newaxis] + count * np.arange(digits)).ravel()
        self._powers = 10 ** np.arange(digits - 1, -1, -1, dtype=np.uint32)[:, np.newaxis]

    def filled(self, numbers: Integers) -> bytes:
        """A number with fewer digits than its hole has spaces before it."""
        leading = numbers.astype(np.uint32) // self._powers  # By digit, then by number.
        characters = (leading - leading // 10 * 10 + ord("0")).astype(np.uint8)
        characters[leading == 0] = ord(" ")
        text = self._text.copy()
        text[self._holes] = characters.take(self._sources)
        return text.tobytes()


def many_references(numbers: list[int]) -> str:
    """An array of references, which is quicker than `references` if there are hundreds."""
    form = _references_form(len(numbers), len(str(max(numbers, default=0))))
    return form.filled(np.array(numbers, np.int64)).decode()


@lru_cache(64)
def _references_form(count: int, digits: int) -> Form:
    return Form(f"[{f'{HOLE * digits} 0 R ' * count}]", range(count), count, digits)
