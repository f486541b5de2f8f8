"""Picks the section of a format that applies to a value, and lets its layout show the value."""

import datetime
from decimal import Decimal
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from foliotab.errors import FoliotabError
from foliotab.model.digits import print_decimals
from foliotab.model.excel_formats.digits import FixedLayout, GeneralLayout, ScientificLayout
from foliotab.model.excel_formats.fractions import FractionLayout, find_fraction
from foliotab.model.excel_formats.moments import Moment, MomentLayout, serial_of
from foliotab.model.excel_formats.sections import PAD, Condition, Section, Token, parse_sections

_Layout = FixedLayout | ScientificLayout | FractionLayout | GeneralLayout | MomentLayout
_GENERAL = [Token("general", "General")]
_IMPLIED: dict[int, list[Condition | None]] = {  # By the number of sections.
    1: [None],
    2: [Condition(">=", 0), None],
    3: [Condition(">", 0), Condition("<", 0), None],
}
_REMEMBERED = 4096
_LARGEST_POWER = 400  # Past that of any float.


@lru_cache(maxsize=1024)
def compile_format(code: str, from_1904: bool = False) -> "ExcelFormat":
    """`from_1904` is for a workbook that counts its days from that year."""
    try:
        return ExcelFormat(parse_sections(code or "General"), from_1904)
    except ValueError as error:
        cause = f"{code[:80]!r} is not a number format of Excel ({error})"
        raise FoliotabError(cause, "Write one such as #,##0.00 or d mmm yyyy") from None


class _Case:
    """A section for numbers. `condition` is its own, or the one that its place implies."""

    def __init__(self, section: Section, condition: Condition | None, shows_minus: bool) -> None:
        self.condition = condition
        self.color = section.color
        self.layout = _layout_of(section)
        self.shows_minus = shows_minus


class ExcelFormat:
    def __init__(self, sections: list[Section], from_1904: bool) -> None:
        self.from_1904 = from_1904
        has_text = len(sections) == 4 or sections[-1].has("@")
        text = sections.pop() if has_text else Section(_GENERAL)
        self._text_layout, self._text_color = GeneralLayout(text.tokens), text.color
        self._cases = _cases(sections or [Section(_GENERAL, color=text.color)])
        first = self._cases[0].layout
        self.is_date = isinstance(first, MomentLayout)  # Or a time, or a duration.
        self.is_duration = isinstance(first, MomentLayout) and first.is_elapsed
        self.keeps_text = self._text_layout.is_bare and text.color is None
        self.colors = [case.color for case in self._cases]
        self._show_float = lru_cache(_REMEMBERED)(self.show)  # The same dates return in every batch.

    def show(self, value: object) -> tuple[str, str | None]:
        """The text and its colour. The spaces with which Excel aligns numbers are left out."""
        text, color = self._show(value)
        return (text, color) if isinstance(value, str) else (text.replace(PAD, "").strip(), color)

    def show_padded(self, value: object) -> str:
        """With those spaces, as Excel's TEXT function gives it."""
        return self._show(value)[0].replace(PAD, " ")

    def show_floats(self, numbers: NDArray[np.float64]) -> tuple[list[str], NDArray[np.intp]]:
        """What `show` gives for each, much faster. A colour is given by its place in `colors`."""
        places = np.full(len(numbers), len(self._cases) - 1)
        for place, case in reversed(list(enumerate(self._cases))):
            if case.condition:
                places[case.condition.holds(numbers)] = place
        texts, is_left = np.empty(len(numbers), object), np.ones(len(numbers), bool)
        for place, case in enumerate(self._cases):
            for is_negative in (False, True):
                chosen = np.flatnonzero((places == place) & ((numbers < 0) == is_negative))
                sign = "-" if is_negative and case.shows_minus else ""
                with np.errstate(all="ignore"):
                    is_done, done = _show_usual(case.layout, np.abs(numbers[chosen]), sign)
                texts[chosen[is_done]], is_left[chosen[is_done]] = done, False
        texts[is_left] = [self._show_float(number)[0] for number in numbers[is_left].tolist()]
        return texts.tolist(), places

    def _show(self, value: object) -> tuple[str, str | None]:
        if value is None:
            return "", None
        if isinstance(value, bool | np.bool_):
            return str(value).upper(), None
        if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
            return self._show_moment(value)
        if isinstance(value, Decimal | int):
            return self._show_number(Decimal(value))
        if isinstance(value, str) or not hasattr(value, "__float__"):
            return self._text_layout.around(str(value)), self._text_color
        return self._show_number(Decimal(f"{float(value):.15g}"))  # Excel knows no more digits.

    def _case_for(self, number: float) -> _Case:
        return next(case for case in self._cases if not case.condition or case.condition.holds(number))

    def _show_moment(self, value: Moment) -> tuple[str, str | None]:
        case = self._case_for(abs(serial_of(value)) if isinstance(value, datetime.date) else serial_of(value))
        if not isinstance(case.layout, MomentLayout):
            return self._show(serial_of(value))
        if isinstance(value, datetime.timedelta) and not case.shows_minus:
            value = abs(value)
        text = case.layout.show_moment(value)
        return str(value) if text is None else text, case.color

    def _show_number(self, number: Decimal) -> tuple[str, str | None]:
        if not number.is_finite():
            return "#NUM!", None
        if abs(number.adjusted()) > _LARGEST_POWER:
            return str(number), None
        case, magnitude = self._case_for(float(number)), number.copy_abs()
        layout = case.layout
        if isinstance(layout, MomentLayout):
            text = layout.show_serial(float(number if case.shows_minus else magnitude), self.from_1904)
            # Excel would fill the cell with #, and the value would be lost.
            return compile_format("General").show(number)[0] if text is None else text, case.color
        text = layout.show(magnitude)
        if number < 0 and case.shows_minus and not layout.is_zero(magnitude):
            text = "-" + text.lstrip(" " + PAD)
        return text, case.color


def _layout_of(section: Section) -> _Layout:
    if section.has("field", "elapsed", "meridiem") and not section.has("general"):
        layout = MomentLayout(section)
        if layout.has_date and section.has("digit") and not layout.has_decimals:
            raise ValueError("it mixes digits with the letters of a date; put text in quotes")
        return layout
    if section.has("general", "@") or not section.has("digit"):
        return GeneralLayout(section.tokens)
    if section.has("exponent"):
        return ScientificLayout(section.tokens)
    if fraction := find_fraction(section.tokens):
        return FractionLayout(section.tokens, fraction)
    return FixedLayout(section.tokens)


def _cases(sections: list[Section]) -> list[_Case]:
    """The last has no condition. A section that is only for negative numbers writes its own sign."""
    conditions = [
        each.condition or usual for each, usual in zip(sections, _IMPLIED[len(sections)], strict=True)
    ]
    cases = []
    for section, condition in zip(sections, conditions, strict=True):
        if condition is None and len(sections) == 2:
            is_for_negatives = conditions[0] in (Condition(">=", 0), Condition(">", 0))
        else:
            is_for_negatives = bool(condition and condition.admits_only_negatives)
        opening = "".join(token.text for token in section.tokens).lstrip()
        writes_sign = bool(section.condition) and opening.startswith("-")
        cases.append(_Case(section, condition, not is_for_negatives and not writes_sign))
    if conditions[-1]:
        cases.append(_Case(Section(_GENERAL), None, True))
    return cases


def _show_usual(layout: _Layout, magnitudes: Any, sign: str) -> tuple[NDArray[np.bool_], list[str]]:
    """Which of the numbers arrays can show exactly as Excel does, and their texts."""
    if isinstance(layout, GeneralLayout) and layout.is_bare:
        is_short = (np.round(magnitudes, 4) == magnitudes) & (magnitudes < 1e6)
        is_done = is_short | ((magnitudes % 1 == 0) & (magnitudes < 1e10))
        return is_done, list(map((sign + "{:.10g}").format, magnitudes[is_done].tolist()))
    affixes = layout.affixes() if isinstance(layout, FixedLayout) and layout.places < 15 else None
    if isinstance(layout, FixedLayout) and affixes and abs(layout.power) < 15:
        units = magnitudes * 10.0 ** (layout.power + layout.places)
        # Excel rounds a number's 15 digits, not its binary fraction. The two differ only close to a half.
        is_done = (np.abs(units % 1 - 0.5) > units * 2e-14) & ((units > 0.5) | (magnitudes == 0))
        if is_done.any():
            whole = np.rint(units[is_done]).astype(np.int64)
            lines = print_decimals(
                whole, np.zeros(len(whole), bool), layout.places, grouped=layout.is_grouped
            )
            before, after = sign + affixes[0], affixes[1]
            return is_done, (before + lines.replace("\n", after + PAD + before) + after).split(PAD)
    return np.zeros(len(magnitudes), bool), []
