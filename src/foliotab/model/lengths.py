"""Lengths as users write them, and the integers that layout works in."""

import re
from functools import lru_cache
from typing import NamedTuple

from foliotab.errors import FoliotabError

# Layout counts millionths of a point. Font sizes are whole thousandths of a point and glyph advances
# whole thousandths of an em, so the width of a text is exact however it is added up.
PT = 1_000_000
LARGEST = 14_400 * PT  # The largest page side that PDF readers must accept.

Length = str | int | float  # A bare number is in points.

_POINTS = {"pt": 1.0, "in": 72.0, "cm": 72 / 2.54, "mm": 72 / 25.4, "pc": 12.0}
_QUANTITY = re.compile(r"\s*+([-+]?(?:\d++\.?\d*+|\.\d++))\s*+([a-z%]*+)\s*+", re.ASCII)


class Em(float):
    """A length in em that needs no parsing."""


class Width(NamedTuple):
    """The width asked of a column: a length, a share of what is left, or neither."""

    length: Length | None = None
    share: float = 0.0


@lru_cache(maxsize=1024)
def _split(text: str) -> tuple[float, str] | None:
    match = _QUANTITY.fullmatch(text.lower())
    return (float(match[1]), match[2]) if match else None


def resolve(value: Length, em: int | None = None, whole: int | None = None, *, signed: bool = False) -> int:
    """Convert a length. `em` and `whole` (100%) are given where those units mean something."""
    quantity: tuple[float, str] | None = None
    if isinstance(value, Em) and em is not None:
        return round(value * em)
    if isinstance(value, str):
        quantity = _split(value)
    elif isinstance(value, int | float) and not isinstance(value, bool):
        quantity = (value, "pt")
    number, unit = quantity or (1, "")
    if unit in _POINTS or (number == 0 and not unit):
        scale = _POINTS.get(unit, 0) * PT
    elif unit == "em" and em is not None:
        scale = em
    elif unit == "%" and whole is not None:
        scale = whole / 100
    else:
        units = ", ".join([*_POINTS, *["em"] * (em is not None), *["%"] * (whole is not None)])
        raise FoliotabError(
            f"{brief(value)} is not a length", f"Write a number and a unit ({units}), as in 12pt"
        )
    if not (abs(number) <= LARGEST and abs(number * scale) <= LARGEST):
        raise FoliotabError(f"the length {brief(value)} is out of range", "Use at most 14400pt")
    if number < 0 and not signed:
        raise FoliotabError(f"the length {brief(value)} is negative", "Use zero or more")
    return round(number * scale)


def font_size(value: Length, inherited: int = 10 * PT) -> int:
    """Convert a font size, which needs no unit and may be relative to the inherited one."""
    bare = isinstance(value, str) and (quantity := _split(value)) and not quantity[1]
    size = resolve(f"{value}pt" if bare else value, inherited, inherited, signed=True)
    if not PT <= size <= 1000 * PT:
        raise FoliotabError(
            f"the font size {brief(value)} is out of range", "Use a size from 1 to 1000 points"
        )
    return round(size, -3)


def column_width(value: Length | None) -> Width:
    """Read `auto`, a share such as `2fr`, a percentage or a length."""
    if value is None or (isinstance(value, str) and value.strip().lower() == "auto"):
        return Width()
    quantity = _split(value) if isinstance(value, str) else None
    if quantity and quantity[1] == "fr" and 0 < quantity[0] < 1e6:
        return Width(share=quantity[0])
    try:
        if resolve(value, 10 * PT, 100 * PT):
            return Width(length=value)
    except FoliotabError:
        pass
    raise FoliotabError(
        f"{brief(value)} is not a column width",
        "Write auto, a positive length such as 44pt, a percentage such as 30% or a share such as 1fr",
    )


def brief(value: object) -> str:
    """Any value, for a message."""
    try:
        return repr(value)[:60]
    except (RecursionError, ValueError):  # It is too deep, or a number with too many digits.
        return f"this {type(value).__name__}"


def shown(length: int) -> str:
    """A length for a message."""
    return f"{round(length / PT, 1):g}pt"
