"""One number of decimals for a column of floats that has no format."""

from collections.abc import Sequence
from functools import cached_property
from math import floor, log10
from typing import Any, NamedTuple

import numpy as np

from foliotab.model.batch import Rows
from foliotab.model.content import leaves
from foliotab.model.digits import print_decimals
from foliotab.model.joined_texts import JoinedTexts
from foliotab.model.rows import content_of, spanned
from foliotab.model.value_column import ValueColumn
from foliotab.model.values import NARROW_FLOATS, Shown, as_text, without_noise

_MOST_EXACT = 9  # A value that needs more decimals is taken for a quotient, and is rounded.
_FEWEST_ROUNDED, _MOST_ROUNDED = 2, 6
_SIGNIFICANT = 4  # The digits that the smallest value keeps, if the column is rounded.
_LARGEST = 1e15  # From here on, a float's digits are noise.


class Decimals(NamedTuple):
    places: int
    pads_whole_numbers: bool  # Among text, a whole number may be a year or a count.

    def show(self, value: Any) -> str:
        """What would print as zero, or with digits that are noise, gets an exponent."""
        number = without_noise(value)
        text = f"{number + 0.0:.{self.places}f}"
        if abs(number) < _LARGEST and (float(text) or not number):
            return text
        return f"{number:.3g}" if 0 < abs(number) < 1 else as_text(number)

    def show_all(self, values: Sequence[float]) -> Sequence[str]:
        floats = np.array(values)
        with np.errstate(invalid="ignore", over="ignore"):
            units = np.rint(np.abs(floats) * 10**self.places)
            is_usual = (units < _LARGEST) & ((units > 0) | (floats == 0))
        lines = print_decimals(np.where(is_usual, units, 0).astype(np.int64), floats < 0, self.places)
        if is_usual.all():
            return JoinedTexts.of_lines(lines)
        texts = lines.split("\n")
        for place in np.flatnonzero(~is_usual).tolist():
            texts[place] = self.show(values[place])
        return texts


def is_float(value: object) -> bool:
    return isinstance(value, float) or type(value).__name__ in NARROW_FLOATS


class _Tally:
    def __init__(self) -> None:
        self.exact = 0  # The decimals of the values that have few.
        self.short = 0  # Likewise, of those that have very few.
        self.has_quotients = False
        self.smallest = _LARGEST
        self.has_text = False

    def add(self, floats: Sequence[float]) -> None:
        sizes = np.abs(np.array(floats, np.float64))
        sizes = sizes[(sizes > 0) & (sizes < _LARGEST)]
        self.smallest = min(self.smallest, float(sizes.min(initial=_LARGEST)))
        sizes = sizes[sizes > 10**-_MOST_EXACT / 2]
        for places in range(_MOST_EXACT + 1):
            # A difference such as 100.1 - 100 carries the noise of its larger terms.
            noise = sizes * 2e-15 + (1e-11 if places <= _MOST_ROUNDED else 0)
            is_left = np.abs(np.round(sizes, places) - sizes) > noise
            if not is_left.all():
                self.exact = max(self.exact, places)
                self.short = max(self.short, places) if places <= _SIGNIFICANT else self.short
            sizes = sizes[is_left]
        self.has_quotients |= bool(len(sizes))

    def decimals(self) -> Decimals:
        places = self.exact
        if self.has_quotients:
            wanted = _SIGNIFICANT - 1 - floor(log10(self.smallest))
            places = max(_FEWEST_ROUNDED, self.short, min(_MOST_ROUNDED, wanted))
        return Decimals(places, not self.has_text)


class FloatColumns:
    """The rows are read for this only once a float turns up, and then for all columns at once."""

    def __init__(self, rows: Rows) -> None:
        self._rows = rows

    def decimals(self, index: int) -> Decimals | None:
        """None for a column without floats."""
        return self._by_column.get(index)

    @cached_property
    def _by_column(self) -> dict[int, Decimals]:
        tallies: dict[int, _Tally] = {}
        with_text: set[int] = set()
        for batch in self._rows:
            rich: dict[int, list[object]] = {}
            for row in batch.rich.values():
                for start, _, cell in spanned(row, len(batch.columns)):
                    rich.setdefault(start, []).extend(_shown_floats(cell))
            for index, values in enumerate(batch.columns):
                known = values if isinstance(values, ValueColumn) else None
                values = known.values if known else values
                types = known.types if known else set(map(type, values))
                if str in types and not batch.rich:
                    with_text.add(index)
                if floats := [*_floats(values, types), *rich.get(index, ())]:
                    tallies.setdefault(index, _Tally()).add(floats)
        for index in with_text & tallies.keys():
            tallies[index].has_text = True
        return {index: tally.decimals() for index, tally in tallies.items()}


def _floats(values: Sequence[Any], types: set[type]) -> Sequence[float]:
    if types == {float}:
        return values
    if not any(issubclass(kind, float) or kind.__name__ in NARROW_FLOATS for kind in types):
        return ()
    return [value if type(value) is float else without_noise(value) for value in values if is_float(value)]


def _shown_floats(cell: object) -> list[float]:
    shown = (leaf for leaf in leaves(content_of(cell)) if isinstance(leaf, Shown))
    return [without_noise(leaf.value) for leaf in shown if is_float(leaf.value) and not leaf.is_formatted]
