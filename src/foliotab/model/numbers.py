"""Reads numbers as people write them: 1.234,56, 1,234.56, (12.00), $ 5, 7 %."""

from decimal import Decimal
from typing import NamedTuple

from foliotab.model.patterns import lazy_pattern

_SIGNS = "$¢£¤¥\u20a0-\u20c0﷼฿"
_UNIT = rf"(?:[A-Z]{{0,2}}[{_SIGNS}]|[A-Z]{{3}}|kr\.?|zł|Kč|Fr\.)"
_SPACE = "[ \u00a0\u202f\u2009]"
NEGATIVE_SIGNS = "-\u2212\u2013("  # A negative number has one of these.
_MINUS = "[-\u2212\u2013]"
_NUMBER = lazy_pattern(
    rf"(?P<open>\()?(?:(?P<sign>\+|{_MINUS}){_SPACE}?)?(?P<prefix>{_UNIT}{_SPACE}?)?"
    rf"(?:(?P<inner>\(|{_MINUS}){_SPACE}?)?"
    rf"(?P<digits>\d(?:[\d.,'\u2019]|{_SPACE}(?=\d{{3}}))*|[.,]\d+)(?P<exponent>[eE][-+]?\d{{1,3}})?"
    rf"(?P<closed>\))?(?P<suffix>{_SPACE}?(?:%|{_UNIT}))?(?P<close>\))?(?P<trailing>{_MINUS})?"
)
_GROUPED = lazy_pattern(r"\d*|\d{1,3}(?:(\D)\d{2,3}(?:\1\d{2,3})*)?(?<=\d{3})")
_AMBIGUOUS = lazy_pattern(r"[1-9]\d{0,2}[.,]\d{3}")
_OTHER_MARK = {".": ",", ",": "."}

# These stand for a missing value.
MISSING = frozenset(
    ["", " ", "-", "--", "–", "—", ".", "?", "NA", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", "null", "None"]
)


class Number(NamedTuple):
    """A value, and how it was written."""

    value: Decimal
    prefix: str = ""
    suffix: str = ""
    group: str = ""
    negative: str = ""  # "(" for brackets, a minus sign, or "trailing".


def decimal_mark_of(text: str) -> str | None:
    """The mark that the number implies, "?" if it has one that could be either, or None."""
    match = _NUMBER.fullmatch(text.strip())
    digits = match["digits"] if match else ""
    last = max(digits.rfind("."), digits.rfind(","))
    if last < 0:
        return None
    if _AMBIGUOUS.fullmatch(digits):
        return "?"
    return digits[last] if digits.count(digits[last]) == 1 else _OTHER_MARK[digits[last]]


def parse_number(text: str, mark: str = ".") -> Number | None:
    """`mark` is the decimal mark for a number such as 1.234 that does not show its own."""
    match = _NUMBER.fullmatch(text.strip()) if len(text) < 200 else None
    if not match:
        return None
    opened = bool(match["open"]) + (match["inner"] == "(")
    if opened != bool(match["closed"]) + bool(match["close"]):
        return None
    own = decimal_mark_of(text)
    whole, _, fraction = match["digits"].partition(mark if own in (None, "?") else own)
    grouped = _GROUPED.fullmatch(whole)
    if not grouped or (fraction and not fraction.isdecimal()):
        return None
    group = grouped[1] or ""
    value = Decimal(f"{whole.replace(group, '') or 0}.{fraction}{match['exponent'] or ''}")
    minus = (match["sign"] or "").strip("+") or match["inner"] or ""
    negative = "(" if opened else "trailing" if match["trailing"] else minus
    return Number(
        value.copy_negate() if negative else value,
        match["prefix"] or "",
        match["suffix"] or "",
        group,
        negative,
    )
