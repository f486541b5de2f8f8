"""Reads JSON and JSON Lines, a row at a time. Numbers stay as typed."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice
from typing import IO, Any

from foliotab.errors import FoliotabError, located
from foliotab.model.content import DEPTH_LIMIT, too_deep
from foliotab.model.values import Numeral
from foliotab.readers.files import CHUNK, InputFile
from foliotab.readers.objects.rows import read_columns, read_mappings, read_objects
from foliotab.readers.source import Assumption, Hints, Source
from foliotab.readers.text.encoding import open_text
from foliotab.readers.text.jsonstat import find_cube, read_cube
from foliotab.readers.text.nested import Flattener, under_spanners

_FLAT = frozenset([str, Numeral, type(None)])
_COMMA = re.compile(r"\s*,\s*(?=[\[{])")
_ROW_END = re.compile(r"\}(?=\s*,\s*\{)|\](?=\s*,\s*\[)")
_ROWS_AT_ONCE = 64
_DEEPEST_WRAPPING = 3
_BULK = 1 << 14  # In characters.
# It takes no line end in a string, so a comma that is put before one never ends up in a cell.
_STRICT_DECODER = json.JSONDecoder(parse_float=Numeral, parse_int=Numeral)


def read_json(file: InputFile, hints: Hints) -> Source:
    assumptions: list[Assumption] = []
    values = _Values(file, open_text(file, hints.encoding, assumptions))
    in_array = values.opens_array()
    items = values.items(in_array)
    opening = list(islice(items, 2))
    if not opening and not in_array:
        raise FoliotabError("there is nothing to read", "Give a file with at least one row", file.name)
    with located(file.name):
        whole = (
            _whole_table(opening[0], hints)
            if not in_array and len(opening) == 1 and file.suffix != ".jsonl"
            else None
        )
        if not whole:
            _check_no_sheet(hints)
    source = whole or _read_rows(chain(opening, items), hints, file.name)
    return replace(source, name=file.name, assumptions=[*assumptions, *source.assumptions])


def _read_rows(rows: Iterator[Any], hints: Hints, name: str = "") -> Source:
    sample = list(islice(rows, _ROWS_AT_ONCE))
    flat = _flat_rows(chain(sample, rows), Flattener(sample, hints), name)
    if sample and all(isinstance(row, dict) for row in sample):
        return under_spanners(*read_mappings(flat, name, are_usual=True))
    if hints.header is None and sample and isinstance(sample[0], list) and dict in map(type, sample[0]):
        hints = hints._replace(header=False)  # An object is no label.
    return read_objects(flat, hints, name)


def _check_no_sheet(hints: Hints) -> None:
    if hints.sheet is not None:
        raise FoliotabError("the file has one table, so it has no sheets", "Leave out --sheet")


def _whole_table(value: Any, hints: Hints) -> Source | None:
    """One object may hold the table: as columns, or as its only list of rows."""
    if not isinstance(value, dict) or not value:
        return None
    if isinstance(value.get("columns"), list) and isinstance(value.get("data"), list):
        index = value.get("index")
        rows = [value["columns"], *value["data"]]
        if isinstance(index, list) and index != list(map(str, range(len(index)))):
            rows = [
                [label, *row] for label, row in zip(["", *index], rows, strict=False) if isinstance(row, list)
            ]
        return read_objects(map(_flat, rows), hints._replace(header=True))
    if cube := find_cube(value):
        return read_cube(cube)
    lists = _lists_of_rows(value)
    are_columns = (
        all(isinstance(each, list) for each in value.values()) and len(set(map(len, value.values()))) == 1
    )
    is_frame = all(isinstance(each, dict) for each in value.values())
    if len(lists) == 1 or (lists and (hints.sheet is not None or not (are_columns or is_frame))):
        return _read_one_list(value, lists, hints)
    _check_no_sheet(hints)
    if all(isinstance(each, list) for each in value.values()):
        return read_columns({key: list(map(_text, each)) for key, each in value.items()})
    if all(isinstance(each, dict) for each in value.values()):  # Columns by the labels of the rows.
        labels = list(dict.fromkeys(label for each in value.values() for label in each))
        columns = {key: [_text(each.get(label)) for label in labels] for key, each in value.items()}
        return read_columns(
            columns if labels == list(map(str, range(len(labels)))) else {"": labels, **columns}
        )
    return None


def _lists_of_rows(value: dict[str, Any], path: tuple[str, ...] = ()) -> dict[tuple[str, ...], list[Any]]:
    """By the keys that lead to each. A web service may wrap its rows in further objects."""
    found = {
        (*path, key): each
        for key, each in value.items()
        if isinstance(each, list) and each and isinstance(each[0], dict | list)
    }
    if not found and len(path) + 1 < _DEEPEST_WRAPPING:
        for key, each in value.items():
            if isinstance(each, dict):
                found |= _lists_of_rows(each, (*path, key))
    return found


def _read_one_list(value: Any, lists: dict[tuple[str, ...], list[Any]], hints: Hints) -> Source:
    """The longest, unless `sheet` names another. The entries beside it are printed above the table."""
    by_name = {".".join(path): path for path in lists}
    names = ", ".join(map(repr, islice(by_name, 10)))
    path = max(lists, key=lambda path: len(lists[path]))
    assumptions = []
    if hints.sheet is not None:
        if str(hints.sheet) not in by_name:
            raise FoliotabError(f"there is no list of rows {hints.sheet!r}", f"Give --sheet one of {names}")
        path = by_name[str(hints.sheet)]
    elif len(lists) > 1:
        cause = f"the file has {len(lists)} lists of rows, and only the longest is set, {'.'.join(path)!r}"
        assumptions.append(Assumption(cause, f"Give --sheet one of {names}"))
    preamble = []
    for depth, step in enumerate(path):
        beside = (key for key in value if key != step and (*path[:depth], key) not in lists)
        preamble += [f"{key}: {text}" for key in beside if (text := _text(value[key]))]
        value = value[step]
    source = _read_rows(iter(value), hints)
    return replace(source, preamble=preamble, assumptions=[*assumptions, *source.assumptions])


def _flat_rows(rows: Iterator[Any], flattener: Flattener, name: str) -> Iterator[Any]:
    with located(name):
        while taken := list(islice(rows, _ROWS_AT_ONCE)):
            are_flat = set(map(type, taken)) == {dict} and _FLAT.issuperset(
                map(type, chain.from_iterable(map(dict.values, taken)))
            )
            if are_flat:
                yield from taken
            else:
                yield from (_flat(flattener.flattened(row) if type(row) is dict else row) for row in taken)


def _flat(row: Any) -> Any:
    if isinstance(row, dict):
        return {key: value if type(value) in _FLAT else _text(value) for key, value in row.items()}
    if isinstance(row, list):
        return row if _FLAT.issuperset(map(type, row)) else list(map(_text, row))
    return [_text(row)]


def _text(value: Any, depth: int = 0) -> Any:
    if depth > DEPTH_LIMIT:
        raise too_deep()
    if isinstance(value, dict):
        inner = ", ".join(f"{key}: {_text(each, depth + 1)}" for key, each in value.items())
        return f"{{{inner}}}" if depth else inner
    if isinstance(value, list) and not depth and value and all(isinstance(each, dict) for each in value):
        return "\n".join(_text(each, 1)[1:-1] for each in value)
    if isinstance(value, list):
        inner = ", ".join(_text(each, depth + 1) for each in value)
        return f"[{inner}]" if depth else inner
    return json.dumps(value) if isinstance(value, bool) or (value is None and depth) else value


class _Values:
    def __init__(self, file: InputFile, text: IO[str]) -> None:
        self._file = file
        self._text = text
        self._decoder = json.JSONDecoder(parse_float=Numeral, parse_int=Numeral, strict=False)
        self._buffer, self._at, self._line = "", 0, 1
        self._may_decode_in_bulk = True

    def opens_array(self) -> bool:
        """Lines that are arrays each are not one array."""
        opens = self._peek() == "[" and self._file.suffix not in (".jsonl", ".ndjson")
        if opens:
            self._at += 1
        return opens

    def items(self, in_array: bool) -> Iterator[Any]:
        while (char := self._peek()) not in ("", "]" if in_array else ""):
            yield self._value()
            if in_array:
                yield from self._rows_in_bulk()
            else:
                yield from self._rows_on_lines()
            if in_array and self._peek() not in (",", "]"):
                raise self._error("a comma or ] is missing", self._at)
            if in_array and self._peek() == ",":
                self._at += 1
        self._at += len(char)
        if (in_array and not char) or self._peek():
            raise self._error("more follows the array" if char else "the array does not end", self._at)

    def _rows_in_bulk(self) -> list[Any]:
        """The next rows of an array, decoded in one call, which is much faster than a call for each."""
        comma = _COMMA.match(self._buffer, self._at)
        if not comma or not self._may_decode_in_bulk:
            return []
        end = _ROW_END.search(self._buffer, self._at + _BULK, self._at + 2 * _BULK)
        if not end:  # The buffer ends before that, or the rows are long.
            self._may_decode_in_bulk = False
            return []
        try:
            rows: list[Any] = self._decoder.decode(f"[{self._buffer[comma.end() : end.end()]}]")
        except (json.JSONDecodeError, RecursionError):  # The cut was within a row, or a row is wrong.
            self._may_decode_in_bulk = False
            return []
        self._at = end.end()
        return rows

    def _rows_on_lines(self) -> list[Any]:
        """Likewise, if there is one on each line."""
        if not self._may_decode_in_bulk:
            return []
        end = self._buffer.rfind("\n", self._at, self._at + _BULK)
        if end <= self._at or not self._buffer.startswith(("\n", "\r\n"), self._at):
            return []
        lines = self._buffer[self._at : end].strip()
        try:
            rows: list[Any] = _STRICT_DECODER.decode("[" + lines.replace("\n", ",\n") + "]")
        except (json.JSONDecodeError, RecursionError):  # `_value` reads on, or reports it.
            rows = []
        if len(rows) != lines.count("\n") + 1:
            self._may_decode_in_bulk = False
            return []
        self._at = end
        return rows

    def _peek(self) -> str:
        while True:
            while self._at < len(self._buffer) and self._buffer[self._at].isspace():
                self._at += 1
            if self._at < len(self._buffer) or not self._read_more():
                return self._buffer[self._at : self._at + 1]

    def _value(self) -> Any:
        while True:
            try:
                value, end = self._decoder.raw_decode(self._buffer, self._at)
            except json.JSONDecodeError as error:
                is_cut_off = error.pos > len(self._buffer) - 20 or error.msg.startswith("Unterminated")
                position = error.pos - self._at
                if not (is_cut_off and self._read_more()):
                    raise self._error(error.msg.lower(), self._at + position) from None
                continue
            except RecursionError:
                raise self._error(too_deep().cause, self._at) from None
            if end < len(self._buffer) or not self._read_more():
                self._at = end
                return value

    def _read_more(self) -> bool:
        more = self._text.read(max(CHUNK, len(self._buffer) - self._at))
        if more:
            self._may_decode_in_bulk = True
            self._line += self._buffer.count("\n", 0, self._at)
            self._buffer, self._at = self._buffer[self._at :] + more, 0
        return bool(more)

    def _error(self, what: str, position: int) -> FoliotabError:
        line = self._line + self._buffer.count("\n", 0, position)
        return FoliotabError(
            f"this is not valid JSON: {what}", "Mend it there", f"{self._file.name}, line {line}"
        )
