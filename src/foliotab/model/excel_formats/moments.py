"""Formats of dates, times and durations. A workbook holds these as a count of days, the serial number."""

import datetime
from collections.abc import Sequence
from typing import NamedTuple

from foliotab.model.excel_formats.calendars import japanese_era, language_of, names_in
from foliotab.model.excel_formats.sections import Section, Token

DAY_ZERO = datetime.datetime(1899, 12, 30)  # Of the serial numbers from March 1900 on.
DAYS_TO_1904 = 1462
LAST_SERIAL = 2_958_465  # 31 December 9999.
_SECONDS = {"h": 3600, "m": 60, "s": 1}
_MICROSECONDS = 10**6
_DAY = 86_400

Moment = datetime.date | datetime.time | datetime.timedelta


class _Parts(NamedTuple):
    day: tuple[int, int, int]
    weekday: int
    seconds: int  # Since serial number 0.
    decimals: str  # Of the second.


def serial_of(value: Moment) -> float:
    return microseconds_of(value) / (_DAY * _MICROSECONDS)


def microseconds_of(value: Moment) -> int:
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(DAY_ZERO, value)
    if isinstance(value, datetime.date):
        time = value.time() if isinstance(value, datetime.datetime) else datetime.time()
        value = datetime.datetime.combine(value, time) - DAY_ZERO
    return (value.days * _DAY + value.seconds) * _MICROSECONDS + value.microseconds


class MomentLayout:
    def __init__(self, section: Section) -> None:
        self._tokens = _with_minutes(_with_decimals(section.tokens))
        fields = [token.text for token in self._tokens if token.kind == "field"]
        self.has_date = any(field[0] not in "hns" for field in fields)
        self.is_elapsed = section.has("elapsed")
        self._has_day = "d" in fields or "dd" in fields
        self._is_twelve_hours = section.has("meridiem")
        self._places = min(6, max((len(t.text) for t in self._tokens if t.kind == "decimals"), default=0))
        self.has_decimals = self._places > 0
        self._language = language_of(section.locale)
        if not self._language and any(field[0] in "ga" for field in fields):
            self._language = "ja_JP"

    def show_serial(self, serial: float, from_1904: bool) -> str | None:
        """None where Excel has no such date."""
        if abs(serial) >= LAST_SERIAL + 1 or (serial < 0 and self.has_date and not from_1904):
            return None
        # A float holds a date's time only to some microseconds.
        microseconds = round(abs(serial) * _DAY * 10_000) * 100
        text = self._show(microseconds, DAYS_TO_1904 if from_1904 else 0, is_serial=not from_1904)
        return f"-{text}" if serial < 0 and text else text

    def show_moment(self, value: Moment) -> str | None:
        microseconds = microseconds_of(value)
        if not isinstance(value, datetime.timedelta):
            return self._show(microseconds, 0, is_serial=False)
        text = self._show(abs(microseconds), 0, is_serial=True)
        return f"-{text}" if microseconds < 0 and text else text

    def _show(self, microseconds: int, first_day: int, is_serial: bool) -> str | None:
        unit = 10 ** (6 - self._places)
        seconds, rest = divmod((microseconds + unit // 2) // unit * unit, _MICROSECONDS)
        days = seconds // _DAY + first_day
        if days > LAST_SERIAL:
            return None
        date = datetime.date.fromordinal(DAY_ZERO.toordinal() + days)
        day = (date.year, date.month, date.day)
        if is_serial and days <= 60:  # Excel counts a 0 January and a 29 February 1900.
            day = (1900, 1, days) if days <= 31 else (1900, 2, days - 31)
        parts = _Parts(day, date.weekday(), seconds, f"{rest:06}")
        return "".join([self._text(token, parts) for token in self._tokens])

    def _text(self, token: Token, parts: _Parts) -> str:
        kind, text = token
        if kind == "field":
            return self._time_field(text, parts) if text[0] in "hns" else self._date_field(text, parts)
        if kind == "elapsed":
            return str(parts.seconds // _SECONDS[text[0]]).zfill(len(text))
        if kind == "decimals":
            return "." + parts.decimals[: len(text)].ljust(len(text), "0")
        if kind == "meridiem":
            halves = (text if len(text) == 3 else text.upper()).split("/")
            return halves[parts.seconds % _DAY >= _DAY // 2]
        return text

    def _time_field(self, field: str, parts: _Parts) -> str:
        hour = parts.seconds // 3600 % 24
        if self._is_twelve_hours:
            hour = (hour - 1) % 12 + 1
        number = {"h": hour, "n": parts.seconds // 60 % 60, "s": parts.seconds % 60}[field[0]]
        return str(number).zfill(min(2, len(field)))

    def _date_field(self, field: str, parts: _Parts) -> str:
        unit, length = field[0], len(field)
        year, month, day = parts.day
        if unit in "yb":
            digits = f"{year + 543 if unit == 'b' else year:04}"  # The Buddhist year.
            return digits[-2:] if length <= 2 else digits
        if unit in "ge":
            era, year = japanese_era(parts.day) if self._language.startswith("ja") else (("",) * 3, year)
            year -= 1911 if self._language == "zh_TW" else 0  # The year of the Republic.
            return era[min(length, 3) - 1] if unit == "g" else str(year).zfill(min(2, length))
        if length <= 2:
            return str(month if unit == "m" else day).zfill(length)
        names = names_in(self._language, self._has_day)
        if unit != "m":
            return (names.short_days if length == 3 else names.days)[parts.weekday]
        name = (names.short_months if length == 3 else names.months)[month - 1]
        return name[0] if length == 5 else name


def _with_decimals(tokens: Sequence[Token]) -> list[Token]:
    """A point and the zeros after it become one token. Commas in a row print as one."""
    merged: list[Token] = []
    for token in tokens:
        previous = merged[-1].kind if merged else ""
        if token == ("digit", "0") and previous in (".", "decimals"):
            merged[-1] = Token("decimals", merged[-1].text.strip(".") + "0")
        elif token.kind == "field":
            merged.append(Token("field", token.text.lower()))
        elif not token.kind == previous == ",":
            merged.append(token)
    return merged


def _with_minutes(tokens: list[Token]) -> list[Token]:
    """`m` is the minute after an hour or before a second, and is then renamed `n`."""
    places = [place for place, token in enumerate(tokens) if token.kind in ("field", "elapsed")]
    units = ["", *(tokens[place].text[0] for place in places), ""]
    for before, place, after in zip(units, places, units[2:], strict=False):
        if tokens[place] in (("field", "m"), ("field", "mm")) and (before == "h" or after == "s"):
            tokens[place] = Token("field", "n" * len(tokens[place].text))
    return tokens
