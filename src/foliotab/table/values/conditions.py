"""Styles that depend on a cell's value."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, fields
from typing import Any

from foliotab.errors import FoliotabError
from foliotab.model import checks
from foliotab.model.rows import Area
from foliotab.model.values import as_text
from foliotab.table.values.reading import ColumnReader, is_blank, raw


@dataclass(frozen=True)
class When(Area):
    """A look for the cells of a column that pass every test given, or with `whole_row` for their rows."""

    test: Callable[[Any], object] | None = None
    _: KW_ONLY
    below: float | None = None
    above: float | None = None
    equals: object = None
    whole_row: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        checks.check_fields(
            self, test=_check_test, below=_check_bound, above=_check_bound, whole_row=checks.flag
        )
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


def _check_test(value: object) -> object:
    if not callable(value):
        raise checks.expected("a function", value)
    return value


def _check_bound(value: Any) -> float:
    if isinstance(value, str | bool) or not hasattr(value, "__float__"):
        raise checks.expected("a number", value)
    return float(value)
