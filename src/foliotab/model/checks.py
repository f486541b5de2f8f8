"""Checks of option values, so that a mistake is named where it is made."""

import os
from collections.abc import Callable, Collection, Mapping
from typing import Any

from foliotab.errors import FoliotabError, located, unknown
from foliotab.model.colors import parse_color
from foliotab.model.lengths import PT, brief, resolve
from foliotab.options.declaration import Check


def expected(what: str, value: object) -> FoliotabError:
    return FoliotabError(f"{brief(value)} does not fit here", f"Give {what}")


def flag(value: object) -> bool:
    if not isinstance(value, bool):
        raise expected("true or false", value)
    return value


def string(value: object) -> str:
    if not isinstance(value, str):
        raise expected("a string", value)
    return value


def name_or_path(value: object) -> str:
    return string(os.fspath(value) if isinstance(value, os.PathLike) else value)


def ordinal(value: object) -> int:
    """A whole number from 1 up, also as digits."""
    if isinstance(value, str) and value.strip().isdecimal() and len(value) < 20:
        value = int(value)
    if isinstance(value, bool) or not isinstance(value, int) or value < 1:
        raise expected("a whole number from 1 up", value)
    return value


def factor(value: Any) -> float:
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        number = -1
    if isinstance(value, bool) or not 0 <= number <= 1000:
        raise expected("a number from 0 to 1000", value)
    return number


def number(value: Any) -> float:
    if isinstance(value, str | bool) or not hasattr(value, "__float__"):
        raise expected("a number", value)
    return float(value)


def function(value: object) -> object:
    if not callable(value):
        raise expected("a function", value)
    return value


def name_or_number(value: object) -> str | int:
    return value if isinstance(value, str) else ordinal(value)


def color(value: object) -> object:
    parse_color(string(value))
    return value


def keeping(parse: Check) -> Check:
    """A check that `parse` accepts the value, which stays as it was written."""

    def check(value: object) -> object:
        parse(value)
        return value

    return check


length = keeping(lambda value: resolve(value, 10 * PT))
signed_length = keeping(lambda value: resolve(value, 10 * PT, signed=True))


def one_of(kind: str, choices: Collection[str]) -> Callable[[Any], str]:
    def check(value: object) -> str:
        name = string(value).strip().lower().replace("centre", "center")
        if name not in choices:
            raise unknown(kind, value, choices)
        return name

    return check


def each(check: Check) -> Callable[[Any], tuple[Any, ...]]:
    """A check for a list, which may also be one value or a string with commas."""

    def check_all(values: object) -> tuple[Any, ...]:
        if isinstance(values, str):
            values = [value.strip() for value in values.split(",")]
        elif not isinstance(values, list | tuple | range | set | frozenset):
            values = [values]
        return tuple(map(check, values))

    return check_all


def mapping(check_key: Check, check_value: Check) -> Callable[[Any], dict[Any, Any]]:
    def check(given: object) -> dict[Any, Any]:
        if not isinstance(given, Mapping):
            raise expected("a mapping", given)
        checked = {}
        for key, value in given.items():
            with located(str(key)):
                checked[check_key(key)] = check_value(value)
        return checked

    return check


def instance(kind: type, description: str = "") -> Check:
    def check(value: object) -> object:
        if not isinstance(value, kind):
            raise expected(description or f"a {kind.__name__}", value)
        return value

    return check


align = one_of("alignment", ("left", "center", "right", "justify", "decimal"))
valign = one_of("vertical alignment", ("top", "middle", "bottom"))
