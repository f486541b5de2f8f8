"""Values that are not text, and how they print when no format is asked for."""

import datetime
from collections.abc import Callable, Iterable
from decimal import Decimal
from enum import Enum
from typing import Any

from foliotab.errors import FoliotabError

NARROW_FLOATS = ("float16", "float32")  # As NumPy names them.


class Shown(str):
    """Text that remembers the value which it shows, for a format or a total."""

    value: object

    def __new__(cls, text: str, value: object = None) -> "Shown":
        shown = super().__new__(cls, text)
        shown.value = value
        return shown

    @property
    def is_formatted(self) -> bool:
        """Whether its source has given it a form of its own, such as £1,250."""
        return self != as_text(self.value)


class Nanoseconds(Shown):
    """A time or a duration to the nanosecond. Its value is Python's, to the microsecond."""


class Numeral(Shown):
    """A number as JSON writes it. Most are only printed, so the value is read when it is asked for."""

    __new__ = str.__new__  # type: ignore[assignment]

    @property
    def value(self) -> object:  # type: ignore[override]
        has_huge_exponent = len(self.lower().partition("e")[2]) > 5
        return str(self) if has_huge_exponent else Decimal(self)


class Unreadable:
    """Stands for a value that a reader could not convert. It is an error only if its column is used."""

    def __init__(self, column: str, reason: Exception) -> None:
        self._place = f"column {column!r}"
        self._cause = f"a value cannot be read ({reason})"

    def error(self) -> FoliotabError:
        return FoliotabError(self._cause, "Cast the column to text, or leave it out", self._place)

    def __str__(self) -> str:
        raise self.error()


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


def as_texts(values: Iterable[object]) -> list[str]:
    return [_TEXT_BY_TYPE.get(type(value), as_text)(value) for value in values]


def floats_as_texts(values: Iterable[float]) -> list[str]:
    """As `as_texts`, without a call in Python for each usual float."""
    texts = map(repr, values)
    return [text if len(text) <= 16 and text != "nan" else _float_text(float(text)) for text in texts]


def as_text(value: object) -> str:
    if convert := _TEXT_BY_TYPE.get(type(value)):
        return convert(value)
    if is_missing(value):
        return ""
    if isinstance(value, float):
        return _float_text(float(value))
    if isinstance(value, Decimal):
        return _decimal_text(value)
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ")
    if isinstance(value, datetime.timedelta):
        return _duration_text(value, getattr(value, "nanoseconds", 0))  # Those of pandas have nanoseconds.
    if isinstance(value, bytes | bytearray | memoryview):
        return bytes(value).decode(errors="backslashreplace")
    if type(value) in (list, tuple, dict):
        return _nested_text(value)
    if type(value).__module__ == "numpy":
        return _numpy_text(value)
    return as_text(value.value) if isinstance(value, Enum) else "".join(str(value))


def _float_text(value: float) -> str:
    text = repr(value)
    if len(text) > 16:  # A shorter one has at most 15 digits, and so no noise.
        return repr(without_noise(value))
    return "" if text == "nan" else text


def _decimal_text(value: Decimal) -> str:
    text = str(value)
    if value.is_finite():
        return f"{value:f}" if "E" in text.upper() and abs(value.adjusted()) < 80 else text
    return "" if value.is_nan() else text


# The quick way for the usual types. Their subclasses may print otherwise.
_TEXT_BY_TYPE: dict[type, Callable[[Any], str]] = {
    **dict.fromkeys([str, int, bool, Shown, Numeral, datetime.date], str),
    float: _float_text,
    Decimal: _decimal_text,
    datetime.datetime: str,
    type(None): lambda _: "",
}


def without_noise(value: Any) -> float:
    """A real number as a float, less the last digits, which are only the noise of binary fractions."""
    if type(value).__name__ in NARROW_FLOATS:
        return float(str(value))
    number = float(value)
    # From here on, 15 digits would no longer hold an amount with its cents.
    return number if abs(number) >= 1e13 else float(f"{number:.15g}")


def shortest_float(value: float, float_type: str) -> float:
    """The float with the fewest digits that a float16 or a float32 would store as `value`."""
    import numpy

    return float(str(getattr(numpy, float_type)(value)))


def with_nanoseconds(value: datetime.datetime | datetime.time | datetime.timedelta, extra: int) -> object:
    """`value` and `extra` nanoseconds more, which Python's own types cannot hold."""
    if not extra:
        return value
    if isinstance(value, datetime.timedelta):
        return Nanoseconds(_duration_text(value, extra), value)
    whole, _, rest = value.isoformat(timespec="microseconds").replace("T", " ").partition(".")
    return Nanoseconds(f"{whole}.{rest[:6]}{extra:03}{rest[6:]}", value)


def _duration_text(duration: datetime.timedelta, extra_nanoseconds: int) -> str:
    """With one sign for the whole. Python itself writes minus one hour as "-1 day, 23:00:00"."""
    total = ((duration.days * 86_400 + duration.seconds) * 10**6 + duration.microseconds) * 1000
    total += extra_nanoseconds
    seconds, fraction = divmod(abs(total), 10**9)
    text = str(datetime.timedelta(seconds=seconds))
    if fraction:
        text += f".{fraction:09}" if fraction % 1000 else f".{fraction // 1000:06}"
    return f"-{text}" if total < 0 else text


def _nested_text(value: Any) -> str:
    """As Python writes lists and dicts, but with each number and date as it prints on its own."""
    if isinstance(value, dict):
        entries = (f"{_nested_text(key)}: {_nested_text(item)}" for key, item in value.items())
        return "{" + ", ".join(entries) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_nested_text, value)) + "]"
    if isinstance(value, tuple):
        return "(" + ", ".join(map(_nested_text, value)) + ")"
    if is_missing(value):
        return "None"
    return repr(str(value)) if isinstance(value, str) and not isinstance(value, Shown) else as_text(value)


def _numpy_text(value: Any) -> str:
    """Like Python's value of the same kind. NumPy's own text leaves out the middle of a long array."""
    kind = type(value).__name__
    if kind in NARROW_FLOATS:
        return as_text(without_noise(value))
    if kind == "ndarray":
        return _nested_text(list(value)) if value.ndim else as_text(value[()])
    if kind in ("datetime64", "timedelta64") and value.dtype.str.endswith("[ns]"):
        microseconds, extra = divmod(int(value.astype("int64")), 1000)
        return as_text(with_nanoseconds(type(value)(microseconds, "us").item(), extra))
    if kind in ("datetime64", "timedelta64") and not value.dtype.str.endswith(("[Y]", "[M]")):
        item = value.item()  # An integer, if Python's types cannot hold it.
        return str(value) if isinstance(item, int) else as_text(item)
    return str(value)
