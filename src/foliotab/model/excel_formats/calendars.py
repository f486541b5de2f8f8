"""The names of months and days in a format's language, and the years of Japan's eras."""

import re
from functools import lru_cache
from typing import NamedTuple

_MONTHS = "January February March April May June July August September October November December"
_DAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday"
_ERAS = [
    ((2019, 5, 1), ("R", "令", "令和")),
    ((1989, 1, 8), ("H", "平", "平成")),
    ((1926, 12, 25), ("S", "昭", "昭和")),
    ((1912, 7, 30), ("T", "大", "大正")),
    ((1868, 1, 1), ("M", "明", "明治")),
]


class Names(NamedTuple):
    months: list[str]
    short_months: list[str]
    days: list[str]  # From Monday.
    short_days: list[str]


def language_of(locale: str) -> str:
    """Such as `de_DE`, for the `407` or `de-DE` of `[$-407]`. Empty for the reader's own language."""
    if re.fullmatch(r"[0-9a-fA-F]{1,8}", locale):
        from locale import windows_locale

        return windows_locale.get(int(locale, 16) & 0xFFFF, "")
    tag = re.match(r"[a-z]{2,3}(-[A-Z]{2})?\b", locale)
    return tag[0].replace("-", "_") if tag else ""


@lru_cache(maxsize=64)
def names_in(language: str, has_day: bool) -> Names:
    """Many languages inflect a month that follows its day."""
    if language and not language.startswith("en"):
        from babel import Locale, localedata

        if known := next(filter(localedata.exists, (language, language.partition("_")[0])), None):
            locale = Locale.parse(known)
            months, days = locale.months["format" if has_day else "stand-alone"], locale.days["format"]
            return Names(
                *([months[width][month] for month in range(1, 13)] for width in ("wide", "abbreviated")),
                *([days[width][day] for day in range(7)] for width in ("wide", "abbreviated")),
            )
    month_names, day_names = _MONTHS.split(), _DAYS.split()
    return Names(month_names, [name[:3] for name in month_names], day_names, [name[:3] for name in day_names])


def japanese_era(day: tuple[int, int, int]) -> tuple[tuple[str, str, str], int]:
    """Its names from short to long, and the year within it."""
    for start, names in _ERAS:
        if day >= start:
            return names, day[0] - start[0] + 1
    return ("", "", ""), day[0]
