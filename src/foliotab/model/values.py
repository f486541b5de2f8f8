"""Values that are not text, and how they print when no format is asked for."""

import datetime
from decimal import Decimal
from enum import Enum
from typing import Any


class Shown(str):
    """Text that remembers the value which it shows, for a format or a total."""

    value: object

    def __new__(cls, text: str, value: object = None) -> "Shown":
        shown = super().__new__(cls, text)
        shown.value = value
        return shown


def is_missing(value: Any) -> bool:
    """None, and the NaN, NaT and NA of Python, NumPy and pandas."""
    if value is None or type(value).__name__ in ("NAType", "MaskedConstant"):
        return True
    if isinstance(value, Decimal):
        return value.is_nan()
    try:
        return bool(value != value)
    except (TypeError, ValueError):  # An array has no single answer.
        return False


def as_text(value: object) -> str:
    if type(value) is str:
        return value
    if type(value) is int:
        return str(value)
    if is_missing(value):
        return ""
    if isinstance(value, float):
        return repr(float(f"{value:.15g}"))  # The last digits are only the noise of binary fractions.
    if isinstance(value, Decimal) and value.is_finite() and abs(value.adjusted()) < 50:
        return f"{value:f}"
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ")
    if isinstance(value, bytes | bytearray | memoryview):
        return bytes(value).decode(errors="backslashreplace")
    return as_text(value.value) if isinstance(value, Enum) else "".join(str(value))
