"""Reads an iterable of Python rows: sequences, dicts, and Row and Rule objects."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, islice

from foliotab.errors import FoliotabError, located, too_many_cells
from foliotab.model.batch import Batch, batch_size
from foliotab.model.content import Look, Note
from foliotab.model.rows import Row, Rule, as_rules, span_of
from foliotab.readers.spool import Spool

_RICH = (Look, Note, list, tuple)


def read_objects(data: Iterable[object], header: bool, columns: int) -> Spool:
    items = iter(data)
    rules: list[Rule] = []
    while isinstance(first := next(items, None), Rule):
        rules.append(first)
    keys = list(first) if isinstance(first, Mapping) else []
    opening = [] if first is None else [first]
    if keys:
        names = list(map(str, keys))
    elif opening and header:
        names = _names(opening.pop())
    else:
        names = [""] * (columns or sum(span_of(cell) for row in opening for cell in _cells(row, keys)))
    if not names:
        raise FoliotabError("the table has no columns", "Give a header row, or a list of `columns`")
    rows = _rows(chain(rules, opening, items), keys, len(names))
    return Spool("", names, bool(keys) or (header and first is not None), _batches(rows, len(names)))


def _names(row: object) -> list[str]:
    cells = _cells(row, ())
    if any(isinstance(cell, _RICH) for cell in cells):
        raise FoliotabError(
            "the first row names the columns, so it must be plain text",
            "Name them with a list of `columns`, or pass header=False; a styled head goes in `head`",
        )
    return ["" if cell is None else str(cell) for cell in cells]


def _cells(item: object, keys: Sequence[object]) -> Sequence[object]:
    if isinstance(item, list | tuple):
        return item
    if isinstance(item, Row):
        return item.cells
    if isinstance(item, Mapping):
        if extra := [key for key in item if key not in keys]:
            raise FoliotabError(
                f"the key {extra[0]!r} is not in the first row", "Give the first row every key"
            )
        return [item.get(key) for key in keys]
    if isinstance(item, Iterable) and not isinstance(item, str | bytes | set | frozenset):
        return list(item)
    raise FoliotabError(f"{repr(item)[:60]} is not a row", "Give a list, a tuple, a dict, a Row or a Rule")


def _row(item: object, keys: Sequence[object], width: int) -> Row | list[str]:
    cells = _cells(item, keys)
    row: Row | list[str]
    if isinstance(item, Row) or any(issubclass(kind, _RICH) for kind in set(map(type, cells))):
        row = item if isinstance(item, Row) else Row(cells)
        count = sum(map(span_of, row.cells))
    else:
        count = len(cells)
        row = ["" if cell is None else str(cell) for cell in cells] + [""] * (width - count)
    if count > width:
        raise too_many_cells(count, width, "Remove a cell, or add a column")
    return row


def _rows(items: Iterable[object], keys: Sequence[object], width: int) -> Iterator[Row | list[str]]:
    """A rule becomes part of the row above it, so that no break falls between them."""
    held: Row | list[str] | None = None
    opening_rules: list[Rule] = []
    number = 0
    for item in items:
        if not isinstance(item, Rule):
            if held is not None:
                yield held
            number += 1
            try:
                held = _row(item, keys, width)
            except FoliotabError:
                with located(f"row {number}"):  # Too slow to enter for every row.
                    raise
            if number == 1 and opening_rules:
                held = _rich(held)
                held = replace(held, rule_before=(*opening_rules, *as_rules(held.rule_before)))
        elif held is None:
            opening_rules.append(item)
        else:
            held = _rich(held)
            held = replace(held, rule_after=(*as_rules(held.rule_after), item))
    if held is not None:
        yield held


def _rich(row: Row | list[str]) -> Row:
    return row if isinstance(row, Row) else Row(row)


def _batches(rows: Iterator[Row | list[str]], width: int) -> Iterator[Batch]:
    start = 0
    blank = [""] * width
    while taken := list(islice(rows, batch_size(width))):
        rich = {index: row for index, row in enumerate(taken) if isinstance(row, Row)}
        plain = [blank if isinstance(row, Row) else row for row in taken]
        yield Batch(start, list(zip(*plain, strict=True)), rich)
        start += len(taken)
