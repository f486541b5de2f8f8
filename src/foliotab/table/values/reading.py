"""Reads the values of a column as numbers or dates. What one value leaves open, the whole column settles."""

import datetime
import re
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

from foliotab.errors import FoliotabError
from foliotab.model.joined_texts import pick
from foliotab.model.numbers import MISSING, Number, decimal_mark_of, parse_number
from foliotab.model.patterns import lazy_pattern
from foliotab.model.rows import content_of, spanned
from foliotab.model.value_column import ValueColumn
from foliotab.model.values import Shown, is_missing, without_noise
from foliotab.readers.source import Source
from foliotab.report import Log
from foliotab.table.values.floats import Decimals, FloatColumns
from foliotab.table.values.locales import Locale, month_numbers
from foliotab.table.values.rich_values import values_with_rich
from foliotab.table.values.shapes import find_shapes

_NUMERIC_DATE = lazy_pattern(r"(\d{1,4})([-/.])(\d\d?)\2(\d{1,4})(?:[ T,]+(\d\d?):(\d\d)(?::(\d\d))?)?")
_NAMED_DATE = lazy_pattern(
    r"(?:(?P<day>\d\d?)(?:\.|st|nd|rd|th)?[- ](?:de )?(?P<month>[^\W\d]{3,12})\.?,?[- ](?:de )?"
    r"|(?P<first>[^\W\d]{3,12})\.? (?:(?P<second>\d\d?)(?:st|nd|rd|th)?,? |(?=\d{4})))(?P<year>\d{4}|\d\d)"
)
_MAY_BE_DATE = lazy_pattern(r" *(?:\d{1,4}([-/.])\d\d?\1\d|\d\d:\d\d|\d\d?\S{0,2}[- ][^\W\d]|[^\W\d]+\.? \d)")

Moment = datetime.date | datetime.time


def raw(value: object) -> Any:
    return value.value if isinstance(value, Shown) else value


def is_blank(value: object) -> bool:
    return (
        value.strip() in MISSING
        if isinstance(value, str) and not isinstance(value, Shown)
        else is_missing(raw(value))
    )


def microseconds_of(moment: Moment) -> int:
    """For putting dates and times in order."""
    time = moment.time() if isinstance(moment, datetime.datetime) else moment
    days = moment.toordinal() if isinstance(moment, datetime.date) else 0
    if not isinstance(time, datetime.time):
        return days * 86_400_000_000
    offset = moment.utcoffset() if isinstance(moment, datetime.datetime) else None
    seconds = ((days * 24 + time.hour) * 60 + time.minute) * 60 + time.second
    return (seconds - (int(offset.total_seconds()) if offset else 0)) * 10**6 + time.microsecond


class ColumnReader:
    def __init__(
        self,
        source: Source,
        index: int,
        mark: str | None,
        locale: Locale | None,
        log: Log,
        place: str,
        floats: FloatColumns,
    ) -> None:
        self._source = source
        self._index = index
        self._mark = mark
        self._locale = locale
        self._log = log
        self._place = place
        self._floats = floats

    @property
    def decimals(self) -> Decimals | None:
        """Those of its floats, if it has any."""
        return self._floats.decimals(self._index)

    @cached_property
    def holds_numbers(self) -> bool:
        """By its first value."""
        values = (each for batch in self._source.rows for each in values_with_rich(batch, self._index))
        return self.find_number(next((each for each in values if not is_blank(each)), "")) is not None

    def warn(self, cause: str, remedy: str) -> None:
        self._log.warn(cause, remedy, self._place)

    def number(self, value: object) -> Number:
        if number := self.find_number(value):
            return number
        raise FoliotabError(
            f"{str(raw(value))[:60]!r} is not a number", "Mend it, or leave the column as text"
        )

    def find_number(self, value: object) -> Number | None:
        typed = raw(value)
        if isinstance(typed, str):
            return parse_number(typed, self.decimal_mark if decimal_mark_of(typed) == "?" else ".")
        if isinstance(typed, Decimal | int):
            return Number(Decimal(typed))
        if hasattr(typed, "__float__"):
            return Number(Decimal(repr(without_noise(typed)).removesuffix(".0")))
        return None

    def find_moment(self, value: object) -> Moment | None:
        if isinstance(typed := raw(value), str) and _MAY_BE_DATE.match(typed):
            with suppress(FoliotabError):
                return self.moment(typed)
        return typed if isinstance(typed, datetime.date | datetime.time) else None

    def moment(self, value: object) -> Moment:
        typed = raw(value)
        if isinstance(typed, datetime.date | datetime.time):
            return typed
        text = str(typed).strip()
        try:
            if named := _NAMED_DATE.fullmatch(text):
                name = (named["month"] or named["first"]).casefold()
                month = month_numbers(self._locale).get(name, 0)
                year = int(named["year"])
                year += 0 if year > 99 else 2000 if year < 69 else 1900
                return datetime.date(year, month, int(named["day"] or named["second"] or 1))
            if not (match := _NUMERIC_DATE.fullmatch(text)):
                is_time = bool(re.match(r"\d\d:", text))
                return datetime.time.fromisoformat(text) if is_time else datetime.datetime.fromisoformat(text)
            first, second, third = int(match[1]), int(match[3]), int(match[4])
            if len(match[1]) == 4:
                date = datetime.date(first, second, third)
            else:
                day, month = (first, second) if match[2] == "." or self._day_first else (second, first)
                year = third
                if len(match[4]) <= 2:
                    year += 2000 if third < 69 else 1900
                date = datetime.date(year, month, day)
            if not match[5]:
                return date
            return datetime.datetime.combine(
                date, datetime.time(int(match[5]), int(match[6]), int(match[7] or 0))
            )
        except ValueError:
            remedy = "Write it as in 2026-01-31, or leave the column as text"
            raise FoliotabError(f"{text[:60]!r} is not a date", remedy) from None

    @cached_property
    def decimal_mark(self) -> str:
        if self._mark:
            return self._mark
        marks: dict[str | None, str] = {}
        for texts in self._texts_by_batch():
            shapes = find_shapes(texts)
            firsts = np.unique(shapes.ids, return_index=True)[1]
            for text in pick(texts, np.union1d(firsts, np.flatnonzero(~shapes.is_regular))):
                marks.setdefault(decimal_mark_of(text), text)
        if len(sure := marks.keys() & {".", ","}) == 1:
            return str(sure.pop())
        mark = self._source.decimal_mark or (self._locale.decimal if self._locale else ".")
        if "?" in marks:
            cause = f"{marks['?']!r} could be read two ways, and {mark!r} is taken as its decimal mark"
            self._log.warn(cause, "Give --decimal-mark", self._place)
        return mark

    @cached_property
    def _day_first(self) -> bool:
        texts = chain.from_iterable(self._texts_by_batch())
        matches = filter(None, (_NUMERIC_DATE.fullmatch(text.strip()) for text in texts))
        for match in matches:
            if len(match[1]) < 4 and max(int(match[1]), int(match[3])) > 12:
                return int(match[1]) > 12
        if self._locale:
            return self._locale.day_first
        cause = "its dates could have the day or the month first, and the day is taken to be"
        self._log.warn(cause, "Give a --locale, such as en_US or en_GB", self._place)
        return True

    def _texts_by_batch(self) -> Iterator[list[str]]:
        for batch in self._source.rows:
            values = ValueColumn.of(batch.columns[self._index]).values
            cells = (each for row in batch.rich.values() for each in spanned(row, len(batch.columns)))
            rich = (content_of(cell) for start, _, cell in cells if start == self._index)
            if texts := [value for value in (*values, *rich) if type(value) is str]:
                yield texts
