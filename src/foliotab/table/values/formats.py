"""Turns a value into the text of its cell."""

import datetime
import re
from collections.abc import Callable
from decimal import ROUND_HALF_UP, Decimal, localcontext
from typing import Any

from foliotab.errors import FoliotabError
from foliotab.model.numbers import Number
from foliotab.model.patterns import lazy_pattern
from foliotab.model.values import Nanoseconds, Unreadable, as_text, is_missing
from foliotab.table.values.locales import DATE_STYLES, Locale
from foliotab.table.values.reading import ColumnReader, is_blank, raw

Format = str | Callable[[Any], object]

_TEMPLATE = lazy_pattern(r"([^{}]*)\{0?(?::([^{}]*))?\}([^{}]*)")
_DATE_SPEC = lazy_pattern(r"%-?[a-zA-Z]")
_WHOLE_TYPES = "bdoxX"


def check_format(spec: object) -> object:
    if callable(spec):
        return spec
    if isinstance(spec, str) and not re.search(r"\d{3}", _split(spec)[1]):
        inner = _split(spec)[1]
        for example in (1, Decimal(1), ""):
            try:
                if _is_date_spec(inner) or format(example, inner) is not None:
                    return spec
            except ValueError:
                continue
    raise FoliotabError(
        f"{spec!r} is not a format", "Write one such as ,.2f or {:,.0f} kg or %d %b %Y or medium"
    )


def _split(spec: str) -> tuple[str, str, str]:
    """The text before and after the spec, which is never passed to str.format."""
    match = _TEMPLATE.fullmatch(spec)
    return (match[1], match[2] or "", match[3]) if match else ("", spec, "")


def _is_date_spec(spec: str) -> bool:
    return spec in DATE_STYLES or bool(_DATE_SPEC.search(spec))


class Formatter:
    def __init__(
        self, spec: Format | None, reader: ColumnReader, locale: Locale | None, missing: str | None
    ) -> None:
        self.spec = spec
        self._reader = reader
        self._locale = locale
        self._missing = missing
        self._before, self._inner, self._after = _split(spec) if isinstance(spec, str) else ("", "", "")
        self.has_number_spec = (
            bool(self._inner) and not _is_date_spec(self._inner) and not self._inner.endswith("s")
        )
        self.decimal_mark = locale.decimal if locale else "."
        self.keeps_text = spec is None and missing is None
        self.is_idle = self.keeps_text and locale is None
        if self._inner in DATE_STYLES and locale is None:
            self._locale = Locale("en")

    def __call__(self, value: object) -> object:
        """Text, or whatever content a user's function gives."""
        if isinstance(value, Unreadable):
            raise value.error()
        if self.spec is None:
            return self._unformatted(value)
        if is_blank(value):
            return as_text(value) if self._missing is None else self._missing
        if callable(self.spec):
            return self._call(self.spec, raw(value))
        if _is_date_spec(self._inner):
            moment = self._reader.moment(value)
            text = self._locale.moment(moment, self._inner) if self._locale else moment.strftime(self._inner)
        elif not self.has_number_spec:
            text = format(as_text(value), self._inner)
        else:
            return self.number(self._reader.number(value))
        return f"{self._before}{text}{self._after}"

    def number(self, number: Number) -> str:
        """A currency sign stays, unless the format has words of its own."""
        spec, value = self._inner, number.value
        prefix, suffix = ("", "") if self._before or self._after else (number.prefix, number.suffix)
        if spec.endswith("%") and number.suffix.endswith("%"):
            value, suffix = value.scaleb(-2), ""
        if spec[-1] in _WHOLE_TYPES and value != value.to_integral_value():
            raise FoliotabError(f"{value} is not a whole number", "Use a format with decimals, such as ,.0f")
        if not value.is_finite():
            return as_text(float(value))
        with localcontext(rounding=ROUND_HALF_UP, prec=60):
            if spec[-1] in _WHOLE_TYPES:
                text = format(int(value), spec)
            else:
                text = format(
                    float(value) if spec[-1] in "eEgG" or "_" in spec or "#" in spec else value, spec
                )
        sign = text[0] if text[0] in "+-" else ""
        digits = self._locale.number(text[len(sign) :]) if self._locale else text[len(sign) :]
        sign = sign.strip("-") if not re.search("[1-9a-fA-F]", digits) else sign  # No minus before zero.
        return f"{sign}{self._before}{prefix}{digits}{suffix}{self._after}"

    def _unformatted(self, value: object) -> str:
        """A locale applies to real numbers and dates, not to text."""
        if (
            self._locale
            and isinstance(value, Nanoseconds)
            and not isinstance(value.value, datetime.timedelta)
        ):
            value = value.value
        if isinstance(value, str):
            return self._missing if self._missing is not None and not value.strip() else as_text(value)
        if is_missing(value):
            return self._missing or ""
        if self._locale and isinstance(value, float | Decimal):
            return self._locale.number(as_text(value))
        if self._locale and isinstance(value, datetime.date | datetime.time):
            return self._locale.moment(value, "medium")
        return as_text(value)

    def _call(self, function: Callable[[Any], object], value: object) -> object:
        try:
            return function(value)
        except FoliotabError:
            raise
        except Exception as error:
            cause = f"the format fails on {repr(value)[:60]} ({type(error).__name__}: {error})"
            raise FoliotabError(cause, "Mend the value or the function") from error
