"""Turns the integers that Arrow stores for dates, times and durations into Python's values."""

import datetime
import re
import struct
import zoneinfo
from collections.abc import Callable
from typing import Any

from foliotab.model.values import as_text, with_nanoseconds

_EPOCH = datetime.datetime(1970, 1, 1)
_UTC_EPOCH = _EPOCH.replace(tzinfo=datetime.UTC)
_NANOSECONDS_IN = {"s": 10**9, "m": 10**6, "u": 10**3, "n": 1}
_INT32, _INT64 = "i", "l"


def time_conversion(arrow_format: str) -> tuple[str, Callable[[Any], object]]:
    """The format that the type is stored as, and what makes a value of each stored one."""
    kind, unit, zone_name = arrow_format[1], arrow_format[2], arrow_format[4:]
    if kind == "d" and unit == "D":
        return _INT32, lambda days: _EPOCH.date() + datetime.timedelta(days)
    if kind == "d":
        return _INT64, lambda milliseconds: (_EPOCH + datetime.timedelta(milliseconds=milliseconds)).date()
    if kind == "i" and unit == "M":
        return _INT32, lambda months: calendar_interval(months, 0, 0)
    if kind == "i" and unit == "D":
        return "w:8", _days_and_milliseconds
    if kind == "i":
        return "w:16", lambda stored: calendar_interval(*struct.unpack("=iiq", stored))
    step = _NANOSECONDS_IN[unit]
    if kind == "D":
        return _INT64, lambda count: _duration(count * step)
    if kind == "t":
        return _INT32 if unit in "sm" else _INT64, lambda count: _time_of_day(count * step)
    zone = _time_zone(zone_name) if zone_name else None
    return _INT64, lambda count: _timestamp(count * step, zone)


def calendar_interval(months: int, days: int, nanoseconds: int) -> object:
    """A month has no fixed length, so an interval with months is text."""
    rest = days * 86_400 * 10**9 + nanoseconds
    if not months:
        return _duration(rest)
    text = f"{months} month" if abs(months) == 1 else f"{months} months"
    if not rest:
        return text
    sign = "+" if months < 0 < rest else ""
    return f"{text}, {sign}{as_text(_duration(rest))}"


def _days_and_milliseconds(stored: bytes) -> object:
    days, milliseconds = struct.unpack("=ii", stored)
    return calendar_interval(0, days, milliseconds * 10**6)


def _duration(nanoseconds: int) -> object:
    microseconds, rest = divmod(nanoseconds, 1000)
    return with_nanoseconds(datetime.timedelta(microseconds=microseconds), rest)


def _time_of_day(nanoseconds: int) -> object:
    microseconds, rest = divmod(nanoseconds, 1000)
    moment = _EPOCH + datetime.timedelta(microseconds=microseconds)
    if moment.date() != _EPOCH.date():  # Such as the 24:00:00 of SQL, which is not 00:00:00.
        minutes, seconds = divmod(microseconds // 10**6, 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return with_nanoseconds(moment.time(), rest)


def _timestamp(nanoseconds: int, zone: datetime.tzinfo | None) -> object:
    microseconds, rest = divmod(nanoseconds, 1000)
    elapsed = datetime.timedelta(microseconds=microseconds)
    moment = _EPOCH + elapsed if zone is None else (_UTC_EPOCH + elapsed).astimezone(zone)
    return with_nanoseconds(moment, rest)


def _time_zone(name: str) -> datetime.tzinfo:
    if match := re.fullmatch(r"([+-])(\d\d):?(\d\d)?", name):
        offset = datetime.timedelta(hours=int(match[2]), minutes=int(match[3] or 0))
        return datetime.timezone(-offset if match[1] == "-" else offset)
    try:
        return zoneinfo.ZoneInfo(name)  # From the package tzdata, where the system has no zones.
    except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
        raise NotImplementedError(f"the time zone {name!r} is not known") from None
