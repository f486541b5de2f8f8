"""The functions that sum a column up. Each reduces any run of rows to a tally, and joins two tallies."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

FUNCTIONS = ("sum", "mean", "count", "min", "max", "first", "last")


class Tally(NamedTuple):
    """Of the values that are not missing."""

    count: int = 0  # type: ignore[assignment]
    value: Any = 0  # Their sum, or the one that the function picks.


def tally_of(function: str, values: Sequence[Any]) -> Tally:
    """None is a missing value. The others are whole numbers, or else pairs of a number and its text."""
    if function in ("sum", "mean"):
        with suppress(TypeError):  # Mostly none is missing, and adding up is quicker than looking for one.
            return Tally(len(values), sum(values))
    present = [value for value in values if value is not None]
    return Tally(len(present), _reduced(function, present)) if present else Tally()


def joined(function: str, earlier: Tally, later: Tally) -> Tally:
    if not (earlier.count and later.count):
        return later if later.count else earlier
    return Tally(earlier.count + later.count, _reduced(function, (earlier.value, later.value)))


def _reduced(function: str, values: Sequence[Any]) -> Any:
    if function in ("first", "last"):
        return values[0 if function == "first" else -1]
    if function in ("min", "max"):
        return min(values) if function == "min" else max(values)
    return sum(values)
