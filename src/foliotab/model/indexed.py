"""A column whose values repeat, as indexes into the list of its distinct values.

Whoever follows the list meets each value once, and needs no string for a cell.
"""

import struct
from array import array
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count, islice
from operator import itemgetter
from typing import Any

_BYTES = 8 << 20  # For the distinct values of all columns, roughly.
_BYTES_AROUND_VALUE = 32
_MOST_VALUES = 1 << 16
_TRIAL_ROWS = 2000


def pick(table: Any, keys: Sequence[Any]) -> Sequence[Any]:
    """`table[key]` for each key, in the quickest way that Python has."""
    return itemgetter(*keys)(table) if len(keys) > 1 else [table[key] for key in keys]


class Indexed(Sequence[str]):
    """One batch of the column. The values in `added` occur in no earlier one."""

    def __init__(self, distinct: Sequence[str], indexes: Sequence[int], added: range) -> None:
        self.distinct = distinct
        self.indexes = indexes
        self.added = added

    def __len__(self) -> int:
        return len(self.indexes)

    def __getitem__(self, index: Any) -> Any:
        found = self.indexes[index]
        return self.distinct[found] if isinstance(found, int) else pick(self.distinct, found)

    def __iter__(self) -> Iterator[str]:
        return iter(pick(self.distinct, self.indexes))

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (self[:],)  # Not with the distinct values of the whole column.


class Indexer:
    """Indexes one of `columns` columns, until its values prove too many or hardly ever repeat."""

    def __init__(self, columns: int) -> None:
        self.distinct: list[str] = []
        self._indexes: defaultdict[str, int] | None = defaultdict(count().__next__)
        self._room = _BYTES // columns
        self._rows = 0

    def indexed(self, values: Sequence[str]) -> Indexed | None:
        if self._indexes is None:
            return None
        indexes = pick(self._indexes, values)
        added = range(len(self.distinct), len(self._indexes))
        new = list(islice(reversed(self._indexes), len(added)))[::-1]
        self._rows += len(values)
        self._room -= sum(map(len, new)) + _BYTES_AROUND_VALUE * len(new)
        if self._room < 0 or added.stop > min(_MOST_VALUES, max(_TRIAL_ROWS, 0.95 * self._rows)):
            self._indexes = None
            return None
        self.distinct += new
        packed = bytes(indexes) if added.stop <= 256 else array("H", struct.pack(f"{len(values)}H", *indexes))
        return Indexed(self.distinct, packed, added)


class Follower:
    """Follows the distinct values of one column from batch to batch."""

    def __init__(self) -> None:
        self._distinct: Sequence[str] | None = None
        self._count = 0

    def news(self, values: Indexed) -> Sequence[str] | None:
        """The values that the batch adds, or None if a batch that added some was changed on its way here."""
        if self._distinct is None:
            self._distinct = values.distinct
        if values.distinct is not self._distinct or values.added.start != self._count:
            return None
        self._count = values.added.stop
        return values.distinct[values.added.start : values.added.stop]
