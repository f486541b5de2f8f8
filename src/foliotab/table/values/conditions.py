"""Styles that depend on a cell's value."""

from collections.abc import Callable
from dataclasses import KW_ONLY, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from foliotab.errors import FoliotabError
from foliotab.model import checks
from foliotab.model.joined_texts import join_texts, pick
from foliotab.model.numbers import NEGATIVE_SIGNS
from foliotab.model.rows import Area
from foliotab.model.values import as_text
from foliotab.options.declaration import option, option_class
from foliotab.table.values.reading import ColumnReader, is_blank, raw
from foliotab.table.values.typed import TypedColumn


@option_class()
class When(Area):
    """A look for the cells of a column that pass every test given, or with `whole_row` for their rows."""

    test: Callable[[Any], object] | None = option(default=None, check=checks.function)
    """A function that gets a cell's value and says whether the look applies."""

    _: KW_ONLY

    below: float | None = option(default=None, check=checks.number)
    """The look applies to numbers below this."""

    above: float | None = option(default=None, check=checks.number)
    """The look applies to numbers above this."""

    equals: object = option(default=None)
    """The look applies to values that equal this, or print as it."""

    whole_row: bool = option(default=False, check=checks.flag)
    """Give the look to the cell's whole row."""

    def __post_init__(self) -> None:
        super().__post_init__()
        if (self.test, self.below, self.above, self.equals) == (None,) * 4:
            raise FoliotabError("the condition has no test", "Give a function, below, above or equals")


def holds(when: When, value: object, reader: ColumnReader) -> bool:
    """What is no number is neither below nor above anything."""
    if when.equals is not None:
        text = as_text(value).strip()
        if when.equals not in (raw(value), text) and as_text(when.equals) != text:
            return False
    if (when.test or _has_bounds(when)) and is_blank(value):
        return False
    if _has_bounds(when):
        number = reader.find_number(value)
        if number is None or _is_out_of_bounds(when, float(number.value)):
            return False
    return when.test is None or bool(when.test(raw(value)))


def holds_for_each(when: When, column: TypedColumn) -> NDArray[np.bool_]:
    """Arrays settle the bounds. Only the values that they leave open are tested one by one."""
    if when.below is not None and when.below <= 0 and not _may_hold_negatives(column):
        return np.zeros(len(column.values), bool)
    is_met = np.ones(len(column.values), bool)
    is_open = np.ones(len(column.values), bool)
    if _has_bounds(when) and when.equals is None:
        numbers = column.numbers
        is_met = numbers.is_plain & ~_is_out_of_bounds(when, numbers.as_floats())
        is_open = ~numbers.is_plain & ~numbers.is_text
        if when.test:
            is_open |= is_met
    values = pick(column.values, np.flatnonzero(is_open))
    is_met[is_open] = [holds(when, value, column.reader) for value in values]
    return is_met


def _may_hold_negatives(column: TypedColumn) -> bool:
    """This spares `negative_color` the parsing of names and codes."""
    return column.types != {str} or any(map(join_texts(column.values).__contains__, NEGATIVE_SIGNS))


def _has_bounds(when: When) -> bool:
    return when.below is not None or when.above is not None


def _is_out_of_bounds(when: When, numbers: Any) -> Any:
    """For one float, or for an array of them."""
    is_too_high = when.below is not None and numbers >= when.below
    is_too_low = when.above is not None and numbers <= when.above
    return is_too_high | is_too_low


def look_of(when: When) -> dict[str, Any]:
    return {each.name: value for each in fields(Area) if (value := getattr(when, each.name)) is not None}
