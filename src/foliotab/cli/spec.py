"""Reads a spec file: TOML whose keys are the Python keywords."""

import re
from collections.abc import Callable, Iterable, Mapping
from itertools import chain
from pathlib import Path
from typing import Any

from foliotab.cli.keys import JOB_OPTIONS, TABLE_OPTIONS, Options
from foliotab.errors import FoliotabError, located, unknown
from foliotab.model import checks
from foliotab.model.content import DEPTH_LIMIT, Note, Text, too_deep
from foliotab.model.patterns import lazy_pattern
from foliotab.model.pictures import Image
from foliotab.model.prose import Heading, ListOfTables, PageBreak, Paragraph, Spacer
from foliotab.model.rows import LABELS, Cell, Row, Rule
from foliotab.options.declaration import Option, TomlForm, options_of
from foliotab.table.options import Column
from foliotab.table.values.conditions import When
from foliotab.text.fonts.catalog import is_font_path

FORMAT_VERSION = 1
# tomllib needs time and memory by the square of the parts of a dotted key.
_KEY_PART = r"""[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+\."""
_DEEP_KEY = lazy_pattern(rf"(?:^[ \t]*+\[{{0,2}}|[{{,])(?:{_KEY_PART}){{{DEPTH_LIMIT + 1}}}", re.MULTILINE)

_Conversion = Callable[[Any], Any]


def read_spec(path: Path) -> Options:
    """Options with Python values. A table in `content` is a dict of options, with its file as `input`."""
    with located(str(path)):
        try:
            text = path.read_bytes().decode("utf-8-sig")
        except OSError as error:
            raise FoliotabError(f"the file cannot be read ({error.strerror})", "Check its path") from None
        except UnicodeDecodeError:
            raise FoliotabError("the file is not UTF-8", "Save it as UTF-8") from None
        try:
            return _Converter(path.parent).top_level(_parse(text))
        except RecursionError:
            raise too_deep() from None


def _parse(text: str) -> Options:
    import tomllib

    if _DEEP_KEY.search(text):
        raise too_deep()
    try:
        document = tomllib.loads(text)
    except ValueError as error:  # A number with too many digits is no TOMLDecodeError.
        raise FoliotabError(f"this is not valid TOML: {error}", "Mend it there") from None
    level: list[Any] = list(document.values())
    for _ in range(DEPTH_LIMIT + 1):
        if any(isinstance(value, int) and value.bit_length() > 64 for value in level):
            raise FoliotabError("this is not valid TOML: a whole number has more than 64 bits", "Mend it")
        lists = (
            value.values() if isinstance(value, dict) else value
            for value in level
            if isinstance(value, dict | list)
        )
        if not (level := list(chain.from_iterable(lists))):
            return document
    raise too_deep()


class _Converter:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._by_form: dict[TomlForm, _Conversion] = {
            "plain": lambda value: value,
            "flag": checks.flag,
            "path": self._path,
            "paths": lambda value: list(map(self._path, _listed(value))),
            "font": self._font,
            "fonts": lambda value: list(map(self._font, _listed(value))),
            "content": self._content,
            "content by key": lambda value: (
                _values(value, self._content) if isinstance(value, dict) else value
            ),
            "band": self._band,
            "rules": self._rules,
            "rules by key": lambda value: _values(value, self._rules) if isinstance(value, dict) else value,
            "conditions": lambda value: _numbered(_listed(value), lambda each: self._make(When, each)),
            "columns": self._columns,
            "row edits": lambda value: dict(_numbered(value, self._row_edit)),
            "cell edits": lambda value: dict(_numbered(value, self._cell_edit)),
            "blocks": lambda value: _numbered(value, self._block),
        }

    def top_level(self, document: Options) -> Options:
        version = document.pop("version", FORMAT_VERSION)
        if version != FORMAT_VERSION:
            cause = f"this foliotab reads version {FORMAT_VERSION} of the spec format, not {version!r}"
            raise FoliotabError(cause, "Upgrade foliotab")
        return self._options(document, self._conversions(JOB_OPTIONS) | {"version": self._by_form["plain"]})

    def _conversions(self, options: Iterable[Option]) -> dict[str, _Conversion]:
        return {option.key: self._by_form[option.toml] for option in options if option.toml}

    def _options(self, given: object, conversions: Mapping[str, _Conversion]) -> Options:
        if not isinstance(given, dict):
            raise checks.expected("a table of keys, as in {key = value}", given)
        options = {}
        for written, value in given.items():
            key = written.replace("-", "_")
            if key not in conversions:
                raise unknown("key", written, conversions)
            with located(written):
                options[key] = conversions[key](value)
        return options

    def _make(self, kind: type, given: object, first: str = "", convert: _Conversion | None = None) -> Any:
        """An object from a table of its keywords. The key `first` holds its positional argument."""
        if not first:
            return kind(**self._options(given, self._conversions(options_of(kind))))
        conversions = self._conversions(options_of(kind)[1:]) | {first: convert or self._content}
        options = self._options(given, conversions)
        positional = [options.pop(first)] if first in options else []
        return kind(*positional, **options)

    def _content(self, value: Any) -> Any:
        if isinstance(value, list):
            return list(map(self._content, value))
        if not isinstance(value, dict):
            return value
        if "image" in value:
            return self._make(Image, value, "image", self._path)
        if "note" in value:
            return self._make(Note, value, "note")
        return self._make(Text, {"text": "", **value}, "text")

    def _cell(self, value: Any) -> Any:
        is_cell = isinstance(value, dict) and "image" not in value
        return self._make(Cell, value, "text") if is_cell else self._content(value)

    def _cells(self, value: Any) -> list[Any]:
        return list(map(self._cell, _listed(value)))

    def _rules(self, value: Any) -> Any:
        if isinstance(value, list):
            return list(map(self._rules, value))
        return Rule() if value is True else value if value is False else self._make(Rule, value)

    def _band(self, value: Any) -> Any:
        if isinstance(value, dict) and "text" in value:
            return self._content(value)
        return value if isinstance(value, str) else _numbered(_listed(value), self._band_item)

    def _band_item(self, value: Any) -> Any:
        if not isinstance(value, dict):
            return self._cells(value) if isinstance(value, list) else value
        if value == {"labels": True}:
            return LABELS
        if value.keys() == {"rule"} and value["rule"] is not False:
            return self._rules(value["rule"])
        return self._cell(value) if "text" in value else self._make(Row, value, "cells", self._cells)

    def _columns(self, value: Any) -> Any:
        def column(given: Any) -> Any:
            return self._make(Column, given) if isinstance(given, dict) else given

        return _values(value, column) if isinstance(value, dict) else _numbered(value, column)

    def _row_edit(self, value: Any) -> tuple[int, Row]:
        (row,), rest = _take(value, "row")
        return checks.ordinal(row), self._make(Row, rest)

    def _cell_edit(self, value: Any) -> tuple[tuple[int, Any], Cell]:
        (row, column), rest = _take(value, "row", "column")
        key = column if isinstance(column, str) else checks.ordinal(column)
        return (checks.ordinal(row), key), self._make(Cell, rest, "text")

    def _block(self, value: Any) -> Any:
        kinds = ("input", "heading", "paragraph", "image", "spacer", "list_of_tables", "page_break")
        keys = {key.replace("-", "_"): each for key, each in value.items()} if isinstance(value, dict) else {}
        match next((kind for kind in kinds if kind in keys), None):
            case "input":
                return self._options(value, {"input": self._path} | self._conversions(TABLE_OPTIONS))
            case "heading":
                return self._make(Heading, value, "heading")
            case "paragraph":
                return self._make(Paragraph, value, "paragraph")
            case "image":
                return self._content(value)
            case "spacer":
                return self._make(Spacer, value, "spacer", self._by_form["plain"])
            case "list_of_tables" if keys.pop("list_of_tables") is True:
                return self._make(ListOfTables, keys)
            case "page_break" if keys.keys() == {"page_break"} and keys["page_break"] is True:
                return PageBreak()
        named = "input, heading, paragraph, image, spacer, list_of_tables = true or page_break = true"
        raise checks.expected(named, value)

    def _path(self, value: object) -> str:
        return "-" if value == "-" else str(self._folder / checks.string(value))

    def _font(self, value: object) -> object:
        return self._path(value) if is_font_path(checks.string(value)) else value


def _listed(value: object) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _numbered(values: object, convert: _Conversion) -> list[Any]:
    if not isinstance(values, list):
        raise checks.expected("an array", values)
    return list(
        _values({f"entry {number}": value for number, value in enumerate(values, 1)}, convert).values()
    )


def _values(given: Options, convert: _Conversion) -> Options:
    converted = {}
    for key, value in given.items():
        with located(key):
            converted[key] = convert(value)
    return converted


def _take(value: object, *keys: str) -> tuple[list[Any], Options]:
    if not isinstance(value, dict) or not value.keys() >= set(keys):
        raise checks.expected(f"a table with {' and '.join(keys)}", value)
    return [value[key] for key in keys], {key: each for key, each in value.items() if key not in keys}
