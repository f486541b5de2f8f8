"""Formats such as `# ??/??` and `?/8`. The number has no sign here."""

import re
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from foliotab.model.excel_formats.digits import UNFILLED, fill_whole
from foliotab.model.excel_formats.sections import PAD, Token

# In the shape of a section, "x" is a token that is neither a digit nor the bar.
_FRACTION = re.compile(r"(?P<above>[0#?]+)x*/x*(?P<below>[1-9][0-9]*|[0#?]+)")
_MOST_DIGITS = 7  # Of a denominator, in Excel.


def find_fraction(tokens: Sequence[Token]) -> re.Match[str] | None:
    def shape(token: Token) -> str:
        is_digit = token.kind == "bare" and token.text in "123456789"
        return token.text if is_digit or token.kind in ("digit", "/") else "x"

    return _FRACTION.search("".join(map(shape, tokens)))


class FractionLayout:
    def __init__(self, tokens: Sequence[Token], found: re.Match[str]) -> None:
        before = tokens[: found.start()]
        end = max((place + 1 for place, token in enumerate(before) if token.kind == "digit"), default=0)
        self._whole = [token for token in before[:end] if token.kind != ","]
        self._is_grouped = len(self._whole) < end
        self._gap = _joined(before[end:])
        self._above = tokens[found.start() : found.end("above")]
        self._bar = _joined(tokens[found.end("above") : found.start("below")])
        self._below = found["below"]
        self._after = _joined(tokens[found.end() :])
        self._is_fixed = self._below[0] not in UNFILLED
        self._scale = 100 ** sum(token.kind == "%" for token in tokens)

    def show(self, number: Decimal) -> str:
        above, below = self._nearest(number)
        if not self._whole:
            return self._gap + self._fraction(above, below) + self._after
        whole, above = divmod(above, below)
        digits = "" if above and not whole else str(whole)
        fraction = self._gap + self._fraction(above, below)
        if not above and all(token.text != "0" for token in self._above):
            fraction = PAD * len(fraction)
        return fill_whole(digits, self._whole, self._is_grouped) + fraction + self._after

    def is_zero(self, number: Decimal) -> bool:
        return not self._nearest(number)[0]

    def _nearest(self, number: Decimal) -> tuple[int, int]:
        exact = Fraction(number) * self._scale
        if self._is_fixed:
            return int(exact * int(self._below) + Fraction(1, 2)), int(self._below)
        if number.adjusted() < 15:  # Excel works on the binary fraction, so 0.3 is 2/7 and 1.3 is 1 1/3.
            exact = Fraction(float(exact))
        return _convergent(exact, 10 ** min(len(self._below), _MOST_DIGITS))

    def _fraction(self, above: int, below: int) -> str:
        text = str(below)
        if not self._is_fixed:
            text = text.zfill(self._below.count("0"))
            text += PAD * self._below[len(text) :].count("?")
        return fill_whole(str(above), self._above) + self._bar + text


def _convergent(number: Fraction, limit: int) -> tuple[int, int]:
    """Excel takes the last one with a denominator below `limit`, though a nearer fraction may exist."""
    before, last = (0, 1), (1, 0)
    while True:
        term, rest = divmod(number, 1)
        following = (term * last[0] + before[0], term * last[1] + before[1])
        if following[1] >= limit:
            return last
        if not rest:
            return following
        before, last, number = last, following, 1 / rest


def _joined(tokens: Sequence[Token]) -> str:
    return "".join(token.text for token in tokens)
