"""Many texts as one string. That is how they are read, stored and shaped, so most never become objects."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from foliotab.model.arrays import Integers
from foliotab.model.values import Numeral

SEPARATOR = "\0"
_FEW_IN = 10  # To cut out more than one text in so many takes longer than to part them all.


class JoinedTexts(Sequence[str]):
    """`joined` has the separator between each two texts, and in none of them. There is at least one."""

    def __init__(self, joined: str, count: int) -> None:
        self.joined = joined
        self._count = count

    @staticmethod
    def of(texts: Sequence[str]) -> Sequence[str]:
        """The texts stay as they are if one holds the separator."""
        if isinstance(texts, JoinedTexts):
            return texts
        joined = SEPARATOR.join(texts)
        return JoinedTexts(joined, len(texts)) if joined.count(SEPARATOR) == len(texts) - 1 else texts

    @staticmethod
    def of_lines(lines: str) -> "JoinedTexts":
        """They must not hold the separator."""
        return JoinedTexts(lines.replace("\n", SEPARATOR), lines.count("\n") + 1)

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self.joined, self._count)

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[str]:
        return iter(self.apart)

    def __getitem__(self, place: Any) -> Any:
        starts, stops = self._bounds
        if isinstance(place, slice):
            bounds = zip(starts[place].tolist(), stops[place].tolist(), strict=True)
            return [self.joined[start:stop] for start, stop in bounds]
        return self.joined[starts[place] : stops[place]]

    @cached_property
    def apart(self) -> list[str]:
        return self.joined.split(SEPARATOR)

    @property
    def lengths(self) -> Integers:
        starts, stops = self._bounds
        return stops - starts

    def where(self, is_kept: NDArray[np.bool_]) -> "JoinedTexts":
        """Some must be kept."""
        points, encoding = _code_points(self.joined + SEPARATOR)
        kept = points[np.repeat(is_kept, self.lengths + 1)][:-1]
        return JoinedTexts(kept.tobytes().decode(encoding, "surrogatepass"), int(is_kept.sum()))

    @cached_property
    def _bounds(self) -> tuple[Integers, Integers]:
        """Where each text starts and stops."""
        stops = np.append(np.flatnonzero(_code_points(self.joined)[0] == 0), len(self.joined))
        return np.append(0, stops[:-1] + 1), stops


class JoinedNumerals(JoinedTexts):
    """Each text is a `Numeral`."""

    def __getitem__(self, place: Any) -> Any:
        found = super().__getitem__(place)
        return list(map(Numeral, found)) if isinstance(place, slice) else Numeral(found)

    @cached_property
    def apart(self) -> list[str]:
        return list(map(Numeral, self.joined.split(SEPARATOR)))


def _code_points(text: str) -> tuple[Integers, str]:
    """With the encoding that their bytes have."""
    encoding, kind = ("ascii", "u1") if text.isascii() else ("utf-32-le", "<u4")
    return np.frombuffer(text.encode(encoding, "surrogatepass"), kind), encoding


def join_texts(texts: Sequence[str]) -> str:
    """With the separator between them. Those of a list may hold it too."""
    return texts.joined if isinstance(texts, JoinedTexts) else SEPARATOR.join(texts)


def lengths_of(texts: Sequence[str]) -> Integers:
    if isinstance(texts, JoinedTexts):
        return texts.lengths
    return np.fromiter(map(len, texts), np.int64, len(texts))


def with_empty_texts(texts: Sequence[str], count: int) -> Sequence[str]:
    """So many more at the end."""
    if isinstance(texts, JoinedTexts):
        return JoinedTexts(texts.joined + SEPARATOR * count, len(texts) + count)
    return [*texts, *[""] * count]


def rewritten(texts: Sequence[str], rewrite: Callable[[str], str]) -> Sequence[str]:
    """In one call if they can be joined, which is much quicker. It must leave each separator as it is."""
    texts = JoinedTexts.of(texts)
    if isinstance(texts, JoinedTexts):
        return JoinedTexts(rewrite(texts.joined), len(texts))
    return list(map(rewrite, texts))


def pick(values: Sequence[Any], places: Integers) -> list[Any]:
    if isinstance(values, JoinedTexts) and _FEW_IN * len(places) > len(values):
        values = values.apart
    return list(map(values.__getitem__, places.tolist()))
