"""Styles that depend on a cell's value."""

from collections.abc import Callable
from dataclasses import KW_ONLY, fields
from typing import Any

from foliotab.errors import FoliotabError
from foliotab.model import checks
from foliotab.model.rows import Area
from foliotab.model.values import as_text
from foliotab.options.declaration import option, option_class
from foliotab.table.values.reading import ColumnReader, is_blank, raw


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
    if (
        when.equals is not None
        and when.equals not in (raw(value), as_text(value).strip())
        and as_text(when.equals) != as_text(value).strip()
    ):
        return False
    if (when.test or when.below is not None or when.above is not None) and is_blank(value):
        return False
    if when.below is not None or when.above is not None:
        try:
            number = float(reader.number(value).value)
        except FoliotabError:
            return False
        if (when.below is not None and number >= when.below) or (
            when.above is not None and number <= when.above
        ):
            return False
    return when.test is None or bool(when.test(raw(value)))


def look_of(when: When) -> dict[str, Any]:
    return {each.name: value for each in fields(Area) if (value := getattr(when, each.name)) is not None}
