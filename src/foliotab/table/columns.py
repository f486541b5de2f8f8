"""Finds columns by name or number, and plans them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from foliotab.errors import FoliotabError, counted, located, unknown
from foliotab.model.content import plain_text
from foliotab.model.lengths import column_width
from foliotab.model.plan import ColumnPlan
from foliotab.model.rows import ColumnKey, Rule
from foliotab.readers.source import Source
from foliotab.table.options import Column, TableOptions
from foliotab.table.themes import Theme


def column_index(key: ColumnKey, names: Sequence[str]) -> int:
    """A name wins over a number. Letter case and outer spaces count only where they tell names apart."""
    if isinstance(key, str):
        loose = key.strip().casefold()
        found = [index for index, name in enumerate(names) if name == key]
        found = found or [index for index, name in enumerate(names) if name.strip().casefold() == loose]
        if len(found) > 1:
            raise FoliotabError(
                f"several columns are called {key!r}", f"Give a number, such as {found[0] + 1}"
            )
        if found:
            return found[0]
    if str(key).isdecimal() and 1 <= int(key) <= len(names):
        return int(key) - 1
    if isinstance(key, str) and not key.isdecimal() and any(names):
        raise unknown("column", key, names)
    raise FoliotabError(f"unknown column {key!r}", f"Give a number from 1 to {len(names)}")


def qualified_names(source: Source, names: list[str], indexes: Sequence[int]) -> list[str]:
    """Under spanning heads, a name that repeats goes with the labels above it, as in "2025 Sales"."""
    if not source.spanners:
        return [names[index] for index in indexes]
    paths = [
        " ".join(filter(None, [*(plain_text(row[index]) for row in source.spanners), names[index]]))
        for index in indexes
    ]
    return [
        path if names.count(names[index]) > 1 else names[index]
        for index, path in zip(indexes, paths, strict=True)
    ]


def has_column(name: str, names: Sequence[str]) -> bool:
    return name.strip().casefold() in (each.strip().casefold() for each in names)


def with_column_numbers(rule: Rule, names: Sequence[str]) -> Rule:
    """The rule with its columns as the numbers of the first and the last."""
    if not isinstance(rule.columns, tuple):
        return rule
    with located("rule"):
        numbers = sorted(column_index(key, names) + 1 for key in rule.columns)
    return replace(rule, columns=(numbers[0], numbers[-1]))


def vertical_rules(options: TableOptions, theme: Theme, count: int) -> dict[int, Rule]:
    """The rule at each boundary that has one: 0 is the left edge, n is after column n."""
    asked = options.vertical_rules
    if asked is None:
        asked = "all" if theme.vertical_rule else "none"
    if isinstance(asked, str):
        asked = {"all": range(count + 1), "inner": range(1, count), "outer": (0, count), "none": ()}[asked]
    if max(asked, default=0) > count:
        remedy = f"Give numbers from 0 (the left edge) to {count} (the right edge)"
        raise FoliotabError(f"there is no column {max(asked)}", remedy, "vertical_rules")
    return dict(asked) if isinstance(asked, Mapping) else dict.fromkeys(asked, theme.vertical_rule or Rule())


def plan_columns(
    options: TableOptions,
    theme: Theme,
    names: Sequence[str],
    columns: Sequence[Column],
    rules: Mapping[int, Rule],
) -> tuple[ColumnPlan, ...]:
    with located("gaps"):
        weights = [*one_each(options.gaps or (1.0,), len(names) - 1, noun="gap"), 0.0]
    padding = theme.side_padding
    return tuple(
        ColumnPlan(
            name=name,
            width=column_width(column.width),
            look=column,
            left=(rules[0], padding) if index == 0 and 0 in rules else (padding,),
            right=(padding, rules[index + 1]) if index + 1 in rules else (padding,),
            gap_weight=weights[index],
        )
        for index, (name, column) in enumerate(zip(names, columns, strict=True))
    )


def one_each(values: Sequence[Any], count: int, spread: bool = True, noun: str = "column") -> list[Any]:
    if spread and len(values) == 1:
        return list(values) * count
    if len(values) != count:
        cause = f"got {counted(len(values), 'value')} for {counted(count, noun)}"
        raise FoliotabError(cause, f"Give one for each {noun}")
    return list(values)
