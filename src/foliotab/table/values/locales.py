"""A locale's way with numbers and dates, from Babel."""

import datetime
import re
from typing import Any

from foliotab.errors import FoliotabError

DATE_STYLES = ("short", "medium", "long", "full")


class Locale:
    def __init__(self, name: str) -> None:
        import babel
        from babel import numbers

        try:
            self._locale: Any = babel.Locale.parse(name.partition(".")[0].replace("-", "_"))
        except (ValueError, babel.UnknownLocaleError):
            raise FoliotabError(f"unknown locale {name!r}", "Give one such as en_US, de or pt_BR") from None
        self.language: str = self._locale.language
        self.decimal: str = numbers.get_decimal_symbol(self._locale)
        self._group: str = numbers.get_group_symbol(self._locale)
        self._in_lakhs = self._locale.decimal_formats[None].grouping == (3, 2)
        pattern = self._locale.date_formats["short"].pattern
        self.day_first: bool = pattern.find("d") < pattern.find("M")

    def number(self, text: str) -> str:
        """From Python's commas and point."""
        if self._in_lakhs and "," in text:
            text = re.sub(
                r"[\d,]+(?=,\d{3})",
                lambda match: re.sub(r"\B(?=(\d\d)+$)", ",", match[0].replace(",", "")),
                text,
            )
        return text.translate({ord(","): self._group, ord("."): self.decimal})

    def moment(self, value: datetime.date | datetime.time, spec: str) -> str:
        from babel import dates

        if spec not in DATE_STYLES:
            names = {"%B": "MMMM", "%b": "MMM", "%A": "EEEE", "%a": "EEE"}

            def named(match: re.Match[str]) -> str:
                is_name = match[0] in names and isinstance(value, datetime.date)
                return str(dates.format_date(value, names[match[0]], self._locale)) if is_name else match[0]  # type: ignore[arg-type]

            return value.strftime(re.sub("%.", named, spec))
        if isinstance(value, datetime.time):
            return str(dates.format_time(value, spec, locale=self._locale))
        if isinstance(value, datetime.datetime) and value.time() != datetime.time():
            time_of_day = dates.format_time(value, "short", locale=self._locale)
            return f"{dates.format_date(value, spec, self._locale)} {time_of_day}"
        return str(dates.format_date(value, spec, self._locale))
