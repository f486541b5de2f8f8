"""Formats a column of numbers with a fixed count of decimals, as in ,.2f or +.1% or ,d."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from foliotab.model.arrays import Integers
from foliotab.model.digits import print_decimals
from foliotab.model.joined_texts import JoinedTexts, pick
from foliotab.model.patterns import lazy_pattern
from foliotab.table.values.locales import Locale
from foliotab.table.values.typed import EXACT_IN_FLOAT, Numbers

_SPEC = lazy_pattern(r"(?P<plus>\+?)(?P<comma>,?)(?:\.(?P<decimals>\d)(?P<type>[f%])|d)")


class FixedPoint(NamedTuple):
    plus: str
    comma: str
    decimals: int
    type: str
    before: str
    after: str
    locale: Locale | None

    @staticmethod
    def of(before: str, spec: str, after: str, locale: Locale | None) -> "FixedPoint | None":
        match = _SPEC.fullmatch(spec)
        if not match:
            return None
        decimals = int(match["decimals"] or 0)
        return FixedPoint(match["plus"], match["comma"], decimals, spec[-1], before, after, locale)

    def format(self, numbers: Numbers) -> tuple[Integers, Sequence[str]]:
        """The places of the numbers that it can format, and their texts."""
        shifts = self.decimals - numbers.places
        if self.type == "%":  # 0.05 becomes 5%, and 5% stays as it is.
            is_percent = np.array([suffix.endswith("%") for _, suffix in numbers.affixes])
            shifts += np.where(is_percent[numbers.affix_ids], 0, 2)
        factors, divisors = 10 ** np.maximum(shifts, 0), 10 ** np.maximum(-shifts, 0)
        is_done = numbers.is_plain & (numbers.magnitudes < EXACT_IN_FLOAT // factors)
        if self.type == "d":
            is_done &= numbers.magnitudes % divisors == 0
        rounded = (np.where(is_done, numbers.magnitudes, 0) * factors + divisors // 2) // divisors
        is_done &= (rounded > 0) | ~numbers.is_negative  # The exact route decides on the sign of a zero.
        places = np.flatnonzero(is_done)
        if not len(places):
            return places, []
        openings, closings = self._surroundings(numbers)
        if not any(closings) and set(openings) == {"", "-"}:
            return places, self._print(rounded[places], numbers.is_negative[places])
        ids = (2 * numbers.affix_ids + numbers.is_negative)[places]
        digits = self._print(rounded[places], np.zeros(len(places), bool))
        return places, list(map("".join, zip(pick(openings, ids), digits, pick(closings, ids), strict=True)))

    def _print(self, units: Integers, is_negative: NDArray[np.bool_]) -> JoinedTexts:
        lines = print_decimals(units, is_negative, self.decimals, grouped=bool(self.comma))
        return JoinedTexts.of_lines(self.locale.number(lines) if self.locale else lines)

    def _surroundings(self, numbers: Numbers) -> tuple[list[str], list[str]]:
        """What stands before and after the digits: for each affix, if positive and if negative."""
        openings, closings = [], []
        for prefix, suffix in numbers.affixes:
            if self.before or self.after:
                prefix, suffix = self.before, self.after
            elif self.type == "%" and suffix.endswith("%"):
                suffix = ""
            openings += [self.plus + prefix, "-" + prefix]
            closings += [f"%{suffix}" if self.type == "%" else suffix] * 2
        return openings, closings
