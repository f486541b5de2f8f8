"""A locale's way with numbers and dates, from Babel."""

import datetime
import re
from functools import lru_cache
from typing import Any

from foliotab.errors import FoliotabError

DATE_STYLES = ("short", "medium", "long", "full")
_NAME_PATTERNS = {"%B": "MMMM", "%b": "MMM", "%A": "EEEE", "%a": "EEE"}


class Locale:
    def __init__(self, name: str) -> None:
        import babel
        from babel import numbers

        try:
            self._locale: Any = babel.Locale.parse(name.partition(".")[0].replace("-", "_"))
        except (ValueError, babel.UnknownLocaleError):
            raise FoliotabError(f"unknown locale {name!r}", "Give one such as en_US, de or pt_BR") from None
        self.language: str = self._locale.language
        self.months: Any = self._locale.months
        self.decimal: str = numbers.get_decimal_symbol(self._locale)
        self._group: str = numbers.get_group_symbol(self._locale)
        self._in_lakhs = self._locale.decimal_formats[None].grouping == (3, 2)
        pattern = self._locale.date_formats["short"].pattern
        self.day_first: bool = pattern.find("d") < pattern.find("M")
        self._marks = {ord(","): self._group, ord("."): self.decimal}

    def number(self, text: str) -> str:
        """From Python's commas and point."""
        if self._in_lakhs and "," in text:
            text = re.sub(
                r"[\d,]+(?=,\d{3})",
                lambda match: re.sub(r"\B(?=(\d\d)+$)", ",", match[0].replace(",", "")),
                text,
            )
        return text.translate(self._marks)

    def moment(self, value: datetime.date | datetime.time, spec: str) -> str:
        if isinstance(value, datetime.time):
            return _format_time(value, spec, self._locale) if spec in DATE_STYLES else value.strftime(spec)
        day = datetime.date(value.year, value.month, value.day)
        if spec not in DATE_STYLES:
            return value.strftime(_with_names(day, spec, self._locale))
        text = _format_date(day, spec, self._locale)
        if isinstance(value, datetime.datetime) and value.time() != datetime.time():
            return f"{text} {_format_minute(value.hour, value.minute, self._locale)}"
        return text


# Babel is slow, and timestamps that never repeat still share their days and minutes.
@lru_cache(4096)
def _format_date(day: datetime.date, pattern: str, locale: Any) -> str:
    from babel import dates

    return str(dates.format_date(day, pattern, locale))


@lru_cache(24 * 60)
def _format_minute(hour: int, minute: int, locale: Any) -> str:
    return _format_time(datetime.time(hour, minute), "short", locale)


def _format_time(time: datetime.time, style: str, locale: Any) -> str:
    from babel import dates

    return str(dates.format_time(time, style, locale=locale))


@lru_cache(4096)
def _with_names(day: datetime.date, spec: str, locale: Any) -> str:
    """The spec for strftime, with the names of the month and the weekday filled in."""

    def name(match: re.Match[str]) -> str:
        return _format_date(day, _NAME_PATTERNS[match[0]], locale) if match[0] in _NAME_PATTERNS else match[0]

    return re.sub("%.", name, spec)


@lru_cache(8)
def month_numbers(locale: Locale | None) -> dict[str, int]:
    """By name, whole or short and in lower case: those of English, and those of the locale."""
    english = "january february march april may june july august september october november december"
    numbers = {name[:size]: at for at, name in enumerate(english.split(), 1) for size in (3, 4, 9)}
    for widths in locale.months.values() if locale else ():
        for width in ("wide", "abbreviated"):
            numbers |= {name.casefold().rstrip("."): at for at, name in widths[width].items()}
    return numbers
