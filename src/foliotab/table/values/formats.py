"""Turns a value into the text of its cell."""

import datetime
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import ROUND_HALF_UP, Context, Decimal, localcontext
from functools import lru_cache
from math import nan
from types import NoneType
from typing import Any

import numpy as np

from foliotab.errors import FoliotabError
from foliotab.model.content import CELL_LIMIT, Content, Inline, Note, Text, as_content
from foliotab.model.numbers import Number
from foliotab.model.patterns import lazy_pattern
from foliotab.model.rows import Cell, content_of
from foliotab.model.values import NARROW_FLOATS, Nanoseconds, Numeral, Shown, Unreadable, as_text, is_missing
from foliotab.table.values.dialects import from_printf, is_surely_excel, may_be_excel
from foliotab.table.values.fixed_point import FixedPoint
from foliotab.table.values.floats import is_float
from foliotab.table.values.locales import DATE_STYLES, Locale
from foliotab.table.values.reading import ColumnReader, is_blank, raw
from foliotab.table.values.typed import TypedColumn

Format = str | Callable[[Any], object]

_TEMPLATE = lazy_pattern(r"([^{}]*)\{0?(?::([^{}]*))?\}([^{}]*)")
_DATE_SPEC = lazy_pattern(r"%-?[a-zA-Z]")
_HALF_UP = Context(prec=60, rounding=ROUND_HALF_UP)
_REMEMBERED_DATES = 4096
PICTURE_FORMAT = "image"
_WHOLE_TYPES = "bdoxX"
_NUMBER_IN_TEXT = lazy_pattern(r"\d[\d,]*\.?\d+")
_NONZERO_DIGIT = lazy_pattern("[1-9a-fA-F]")
_CONTENT = (Text, Cell, Note, Inline)
_SAME_IN_ANY_LOCALE = frozenset([str, int, bool, NoneType, Shown, Numeral])


def check_format(spec: object) -> object:
    if callable(spec) or spec == PICTURE_FORMAT:
        return spec
    if isinstance(spec, str) and (_is_python(spec) or from_printf(spec)):
        return spec
    if isinstance(spec, str) and may_be_excel(spec):
        _compile_excel(spec)
        return spec
    remedy = "Write one such as ,.2f or {:,.0f} kg or #,##0.00 or %.2f or %d %b %Y or medium or image"
    raise FoliotabError(f"{spec!r} is not a format", remedy)


def _is_python(spec: str) -> bool:
    inner = _split(spec)[1]
    if re.search(r"\d{3}", inner) or is_surely_excel(spec):
        return False
    for example in (1, Decimal(1), ""):
        with suppress(ValueError):
            return _is_date_spec(inner) or format(example, inner) is not None
    return False


def _compile_excel(code: str) -> Any:
    from foliotab.model.excel_formats import compile_format

    return compile_format(code)


def _split(spec: str) -> tuple[str, str, str]:
    """The text before and after the spec, which is never passed to str.format."""
    match = _TEMPLATE.fullmatch(spec)
    return (match[1], match[2] or "", match[3]) if match else ("", spec, "")


def _is_date_spec(spec: str) -> bool:
    return spec in DATE_STYLES or bool(_DATE_SPEC.search(spec))


def holds_content(types: set[type]) -> bool:
    """A DataFrame may hold pictures or styled text among its values."""
    return any(issubclass(kind, _CONTENT) for kind in types)


class Formatter:
    def __init__(
        self, spec: Format | None, reader: ColumnReader, locale: Locale | None, missing: str | None
    ) -> None:
        self._reader = reader
        self._locale = locale
        self._missing = missing
        pieces = ("", "", "")
        self._excel = None
        if isinstance(spec, str):
            printf = from_printf(spec)
            # %d is also the day of a date, so the column's values decide.
            if printf and (not _is_python(spec) or (spec == _split(spec)[1] and reader.holds_numbers)):
                pieces = printf
            elif _is_python(spec):
                pieces = _split(spec)
            else:
                self._excel = _compile_excel(spec)
        self.spec = self._show_as_excel if self._excel else spec
        self._before, self._inner, self._after = pieces
        self._has_date_spec = _is_date_spec(self._inner)
        self.has_number_spec = bool(self._inner) and not self._has_date_spec and not self._inner.endswith("s")
        self.needs_whole_numbers = self.has_number_spec and self._inner[-1] in _WHOLE_TYPES
        self._fixed_point = FixedPoint.of(self._before, self._inner, self._after, locale)
        self._format_date = lru_cache(_REMEMBERED_DATES)(self.format_cell)  # They return in every batch.
        self.decimal_mark = locale.decimal if locale else "."
        self._has_floats = False
        self.keeps_text = spec is None and missing is None
        if self._inner in DATE_STYLES and locale is None:
            self._locale = Locale("en")

    @property
    def shows_numbers(self) -> bool:
        if self._excel:
            return not self._excel.is_date and self._reader.holds_numbers
        return self.has_number_spec

    def format_column(self, column: TypedColumn) -> Sequence[Any]:
        """What `format_cell` gives for each of the column's values."""
        self._warn_of_bare_objects(column.types)
        if holds_content(column.types):
            return column.convert_each(np.arange(len(column.values)), self._format_beside_content)
        has_floats = self.spec is None and self._shows_as_floats(column)
        if has_floats and column.types <= {float, NoneType} and (decimals := self._reader.decimals):
            floats = (
                [nan if each is None else each for each in column.values]
                if NoneType in column.types
                else column.values
            )
            texts = decimals.show_all(floats)
            texts = self._locale.number("\n".join(texts)).split("\n") if self._locale else texts
            return [text or self._missing for text in texts] if self._missing else texts
        if (
            self.keeps_text
            and not has_floats
            and (self._locale is None or column.types <= _SAME_IN_ANY_LOCALE)
        ):
            return column.texts
        if self.spec is None and column.types == {str}:
            return [text if text.strip() else self._missing for text in column.values]
        if not self.has_number_spec:
            are_dates = self._has_date_spec and column.types <= {str, datetime.date}
            format_cell = self._format_date if are_dates else self.format_cell
            return column.convert_each(np.arange(len(column.values)), format_cell)
        numbers = column.numbers
        cells = np.empty(len(column.values), object)
        is_left = np.ones(len(cells), bool)
        if self._fixed_point:
            places, printed = self._fixed_point.format(numbers)
            if len(printed) == len(cells):
                return printed
            cells[places], is_left[places] = np.array(list(printed), object), False
        elif (
            self._inner[-1] not in _WHOLE_TYPES
        ):  # These cannot fail, so errors still come in the rows' order.
            places = np.flatnonzero(numbers.is_plain)
            with localcontext(_HALF_UP):
                cells[places] = np.array(list(map(self._show_number, numbers.one_by_one(places))), object)
            is_left[places] = False
        cells[is_left] = np.array(column.convert_each(np.flatnonzero(is_left), self.format_cell), object)
        return list(cells)

    def _format_beside_content(self, value: object) -> object:
        if isinstance(value, _CONTENT) and not callable(self.spec):
            return value if isinstance(value, Cell) else self.format_within(as_content(value))
        return self.format_cell(value)

    def _shows_as_floats(self, column: TypedColumn) -> bool:
        """Whole numbers in a batch do so too, once the column is known to have floats."""
        self._has_floats |= any(
            issubclass(kind, float) or kind.__name__ in NARROW_FLOATS for kind in column.types
        )
        return self._has_floats

    def _warn_of_bare_objects(self, types: set[type]) -> None:
        for kind in () if callable(self.spec) else types - {str, int, float, NoneType}:
            if not any({"__str__", "__repr__"} & vars(base).keys() for base in kind.__mro__[:-1]):
                cause = f"a {kind.__name__} has no text of its own, so its address in memory is printed"
                self._reader.warn(cause, "Give the column a format function, or the class a __str__")

    def float_places(self) -> int | None:
        """The decimals that a column of floats without a format shows."""
        decimals = self._reader.decimals if self._has_floats else None
        return decimals.places if decimals else None

    def to_show(self, text: str) -> object:
        """The value behind a text, unless its source has formatted it and no format here says otherwise."""
        if not isinstance(text, Shown):
            return text
        return text if self.spec is None and text.is_formatted else text.value

    def format_within(self, content: Content) -> Content:
        """The content with each real number or date in it shown like the column's values."""
        if isinstance(content, Text):
            return replace(content, content=self.format_within(content.content))
        if isinstance(content, tuple):
            return tuple(map(self.format_within, content))
        if isinstance(content, Shown) and not isinstance(content.value, str | bool | NoneType):
            with suppress(FoliotabError):  # A year may stand over a column of dates.
                made = self.format_cell(self.to_show(content))
                shown = content_of(made) if isinstance(made, Cell) else made
                return Shown(shown, content.value) if isinstance(shown, str) else as_content(shown)
        return content

    def _show_as_excel(self, value: Any) -> Content:
        assert self._excel
        if isinstance(value, str):
            number = None if self._excel.is_date else self._reader.find_number(value)
            value = self._reader.moment(value) if self._excel.is_date else value
            value = value if number is None else number.value.scaleb(-2 * number.suffix.endswith("%"))
        text, color = self._excel.show(value)
        if self._locale and not self._excel.is_date and not isinstance(value, str):
            text = _NUMBER_IN_TEXT.sub(lambda match: self._locale.number(match[0]), text)  # type: ignore[union-attr]
        return Text(text.strip(), color=color) if color else str(text.strip())

    def format_cell(self, value: object) -> object:
        """A string, or the Cell or the content that a user's function gives."""
        made = self(value)
        if (type(made) is str and len(made) <= CELL_LIMIT) or isinstance(made, Cell):
            return made
        content = as_content(made)
        return as_text(content) if isinstance(content, str) else content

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
        if self._has_date_spec:
            moment = self._reader.moment(value)
            text = self._locale.moment(moment, self._inner) if self._locale else moment.strftime(self._inner)
        elif not self.has_number_spec:
            text = format(as_text(value), self._inner)
        else:
            return self.number(self._reader.number(value))
        return f"{self._before}{text}{self._after}"

    def number(self, number: Number) -> str:
        with localcontext(_HALF_UP):
            return self._show_number(number)

    def _show_number(self, number: Number) -> str:
        """A currency sign stays, unless the format has words of its own."""
        spec, value = self._inner, number.value
        prefix, suffix = ("", "") if self._before or self._after else (number.prefix, number.suffix)
        if spec.endswith("%") and number.suffix.endswith("%"):
            value, suffix = value.scaleb(-2), ""
        if spec[-1] in _WHOLE_TYPES and value != value.to_integral_value():
            raise FoliotabError(f"{value} is not a whole number", "Use a format with decimals, such as ,.0f")
        if not value.is_finite():
            return as_text(float(value))
        if spec[-1] in _WHOLE_TYPES:
            text = format(int(value), spec)
        else:
            text = format(float(value) if spec[-1] in "eEgG" or "_" in spec or "#" in spec else value, spec)
        sign = text[0] if text[0] in "+-" else ""
        digits = self._locale.number(text[len(sign) :]) if self._locale else text[len(sign) :]
        if sign == "-" and not _NONZERO_DIGIT.search(digits):  # No minus before zero.
            sign = ""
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
        is_whole = self._has_floats and type(value) is int
        decimals = self._reader.decimals if is_whole or is_float(value) else None
        if decimals and (not is_whole or decimals.pads_whole_numbers):
            text = f"{Decimal(value):.{decimals.places}f}" if type(value) is int else decimals.show(value)
            self._has_floats = True
            return self._locale.number(text) if self._locale else text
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
