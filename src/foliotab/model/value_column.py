"""One column of a batch, as a reader hands it on: values of any type, those that repeat held once."""

import datetime
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from types import MappingProxyType, NoneType
from typing import Any

import numpy as np

from foliotab.model.arrays import Integers
from foliotab.model.columns import TextColumn
from foliotab.model.content import Content
from foliotab.model.joined_texts import JoinedNumerals, JoinedTexts, join_texts, pick
from foliotab.model.values import Numeral

_SAMPLE = 512
_BY_ROW = ("styles", "exceptions", "indents", "spans")
_NOTHING: Mapping[int, Any] = MappingProxyType({})
# Equal values of one of these types print alike. That is not so for 1 and 1.0, nor for two Decimals.
_PRINTS_BY_VALUE = frozenset([str, int, bool, float, datetime.date, Numeral])


class ValueColumn(Sequence[Any]):
    """Row `n` has `values[indexes[n]]`. The values stand in the order in which they first occur.

    A source with its own styling adds the rest. All but `texts` go by row.
    """

    texts: Sequence[str] | None = None  # How the values print without a format, if the reader knows that.
    styles: Integers | None = None  # Places in the batch's `looks`.
    exceptions: Mapping[int, Content] = _NOTHING  # Printed in place of the value: mixed type, or a picture.
    indents: Integers | None = None  # In steps of about an em.
    spans: Mapping[int, tuple[int, int]] = _NOTHING  # The columns and the rows that a cell takes.

    def __init__(self, values: Sequence[Any], indexes: Integers, types: set[type] | None = None) -> None:
        self.values = values
        self.indexes = indexes
        self.types = set(map(type, values)) if types is None else types

    @staticmethod
    def of(values: Sequence[Any]) -> "ValueColumn":
        """Finds the values that repeat, unless a sample shows that hardly any do."""
        if isinstance(values, ValueColumn):
            return values
        if isinstance(values, TextColumn):
            return ValueColumn(values.texts, values.indexes, {str})
        types = set(map(type, values))
        if not _is_worth_merging(values, types - {NoneType}):
            return ValueColumn(values, np.arange(len(values), dtype=np.int32), types)
        places: defaultdict[object, int] = defaultdict(count().__next__)
        indexes = np.fromiter(map(places.__getitem__, values), np.int32, len(values))
        return ValueColumn(list(places), indexes, types)

    def join_values(self) -> None:
        """Holds them in one string from now on, if all are texts or all are numerals."""
        if self.types == {str}:
            self.values = JoinedTexts.of(self.values)
        elif self.types == {Numeral}:
            self.values = JoinedNumerals(join_texts(self.values), len(self.values))

    @property
    def styling(self) -> dict[str, Any]:
        """Those of its attributes by row that are set."""
        return {name: value for name, value in vars(self).items() if name in _BY_ROW}

    def take(self, rows: Integers) -> "ValueColumn":
        """These rows with their styling, but for spans across rows, which may no longer be neighbours."""
        used, first_rows, indexes = np.unique(self.indexes[rows], return_index=True, return_inverse=True)
        order = np.argsort(first_rows)
        taken = ValueColumn(pick(self.values, used[order]), np.argsort(order).astype(np.int32)[indexes])
        places = list(enumerate(rows.tolist())) if self.exceptions or self.spans else []
        if self.texts is not None:
            taken.texts = pick(self.texts, used[order])
        if self.styles is not None:
            taken.styles = self.styles[rows]
        if self.indents is not None:
            taken.indents = self.indents[rows]
        if self.exceptions:
            taken.exceptions = {at: self.exceptions[row] for at, row in places if row in self.exceptions}
        if self.spans:
            taken.spans = {at: (self.spans[row][0], 1) for at, row in places if row in self.spans}
        return taken

    def __len__(self) -> int:
        return len(self.indexes)

    def __getitem__(self, rows: Any) -> Any:
        if isinstance(rows, slice):
            return pick(self.values, self.indexes[rows])
        return self.values[self.indexes[rows]]

    def __iter__(self) -> Iterator[Any]:
        return iter(pick(self.values, self.indexes))


def _is_worth_merging(values: Sequence[Any], types: set[type]) -> bool:
    if len(types) > 1 or not types <= _PRINTS_BY_VALUE:
        return False
    sample = values[:: 1 + len(values) // _SAMPLE]
    if len(set(sample)) > 0.98 * len(sample):
        return False
    # The floats 0.0 and -0.0 are equal, and yet print differently.
    return float not in types or not any(math.copysign(1, value) < 0 for value in values if value == 0)
