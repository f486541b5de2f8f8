"""Reads JSON-stat, in which statistics offices publish a cube of values."""

from collections.abc import Iterator
from dataclasses import replace
from math import prod
from typing import Any

from foliotab.errors import FoliotabError
from foliotab.readers.objects.rows import read_body
from foliotab.readers.source import Assumption, Source


def find_cube(value: dict[str, Any]) -> dict[str, Any] | None:
    """The first version of the format wraps it in one more object."""
    for each in (value, *(value.values() if len(value) == 1 else ())):
        if isinstance(each, dict) and isinstance(each.get("dimension"), dict) and "value" in each:
            is_described = "id" in each or "id" in each["dimension"]
            return each if is_described and isinstance(each["value"], list | dict) else None
    return None


def read_cube(cube: dict[str, Any]) -> Source:
    """A row for each value. A dimension with one category is said once, above the table."""
    try:
        dimensions = [
            (str(cube["dimension"][key].get("label", key)), _categories(cube["dimension"][key]["category"]))
            for key in cube.get("id") or cube["dimension"]["id"]
        ]
        size = prod(len(categories) for _, categories in dimensions)
        values, flags = _by_position(cube["value"]), cube.get("status") or {}
        if isinstance(flags, dict):
            flags = flags.get("value", flags)
        if isinstance(flags, str) or (isinstance(flags, list) and len(flags) == 1):
            flags = dict.fromkeys(values, flags if isinstance(flags, str) else flags[0])
        flags = {position: flag for position, flag in _by_position(flags).items() if position in values}
        if not all(0 <= position < size for position in values):
            raise ValueError("more values than categories")
    except (AttributeError, KeyError, TypeError, ValueError) as error:
        raise FoliotabError(f"the JSON-stat data is not valid ({error})", "Fetch it again, as CSV") from None
    varied = [dimension for dimension in dimensions if len(dimension[1]) > 1]

    def rows() -> Iterator[list[object]]:
        for position in sorted(values):
            labels, rest = [], position
            for _, categories in reversed(varied):
                rest, index = divmod(rest, len(categories))
                labels.append(categories[index])
            yield [*reversed(labels), values[position], *([flags.get(position)] if flags else [])]

    names = [*(label for label, _ in varied), "value", *(["status"] if flags else [])]
    cause = f"{size - len(values):,} combinations have no value, and get no row"
    return replace(
        read_body(names, rows()),
        title=str(cube.get("label") or cube.get("title") or ""),
        preamble=[f"{label}: {categories[0]}" for label, categories in dimensions if len(categories) == 1],
        notes=[f"{key}: {cube[key]}" for key in ("source", "updated") if cube.get(key)],
        assumptions=[Assumption(cause, "Use the CSV to print them", doubtful=False)]
        if size > len(values)
        else [],
    )


def _categories(category: dict[str, Any]) -> list[str]:
    labels = category.get("label") or {}
    index = category.get("index") or list(labels)
    codes = sorted(index, key=lambda code: int(index[code])) if isinstance(index, dict) else index
    return [str(labels.get(code, code)) for code in codes]


def _by_position(values: Any) -> dict[int, Any]:
    pairs = values.items() if isinstance(values, dict) else enumerate(values)
    return {int(position): value for position, value in pairs if value is not None}
