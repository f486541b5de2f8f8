"""Puts a number's digits on the placeholders `0`, `#` and `?`. The number has no sign here."""

import re
from collections.abc import Sequence
from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_UP, Context, Decimal

from foliotab.model.excel_formats.sections import PAD, Token

EXACT = Context(prec=2000, rounding=ROUND_HALF_UP, Emin=MIN_EMIN, Emax=MAX_EMAX)
UNFILLED = {"0": "0", "#": "", "?": PAD}
_GENERAL_WIDTH = 11


def rounded(number: Decimal, places: int) -> Decimal:
    return EXACT.quantize(number, Decimal(1).scaleb(-places))


def fill_whole(digits: str, tokens: Sequence[Token], is_grouped: bool = False) -> str:
    """From the right. The first placeholder takes all the digits that are left."""
    slots = [token.text for token in tokens if token.kind == "digit"]
    missing = max(0, len(slots) - len(digits))
    characters = [*(UNFILLED[slot] for slot in slots[:missing]), *digits]
    if is_grouped:
        shown = [place for place, character in enumerate(characters) if character.isdigit()]
        for place in shown[-4::-3]:
            characters[place] += ","
    surplus = len(characters) - len(slots)
    filled = iter(["".join(characters[: surplus + 1]), *characters[surplus + 1 :]])
    text = "".join(next(filled) if token.kind == "digit" else token.text for token in tokens)
    return text if slots else text + "".join(characters)


def _fill_decimals(digits: str, tokens: Sequence[Token]) -> str:
    given = iter(digits.rstrip("0"))
    return "".join(
        next(given, UNFILLED[token.text]) if token.kind == "digit" else token.text for token in tokens
    )


class FixedLayout:
    """Such as `#,##0.00`. A comma between placeholders groups, and one after them divides by 1000."""

    def __init__(self, tokens: Sequence[Token]) -> None:
        self.is_grouped = False
        self.power = 2 * sum(token.kind == "%" for token in tokens)
        self.whole: list[Token] = []
        self.decimals: list[Token] = []
        self.point = ""
        previous = ""
        for place, token in enumerate(tokens):
            if token.kind == "," and previous in ("digit", "."):
                following = next((each.kind for each in tokens[place:] if each.kind != ","), "")
                if following != "digit":
                    self.power -= 3
                elif not self.point:
                    self.is_grouped = True
                continue
            previous = token.kind
            if token.kind == "." and not self.point:
                self.point = "."
            else:
                (self.decimals if self.point else self.whole).append(token)
        self.places = sum(token.kind == "digit" for token in self.decimals)

    def show(self, number: Decimal) -> str:
        whole, _, decimals = f"{rounded(EXACT.scaleb(number, self.power), self.places):f}".partition(".")
        before = fill_whole(whole.lstrip("0"), self.whole, self.is_grouped)
        return before + self.point + _fill_decimals(decimals, self.decimals)

    def is_zero(self, number: Decimal) -> bool:
        return not rounded(EXACT.scaleb(number, self.power), self.places)

    def affixes(self) -> tuple[str, str] | None:
        """The texts before and after the digits, if those are written in the plain way of `#,##0.00`."""
        tokens = [*self.whole, *([Token(".", ".")] if self.point else []), *self.decimals]
        shape = "".join(token.text if token.kind in ("digit", ".") else "x" for token in tokens)
        if not (match := re.fullmatch(r"(x*)#*0(?:\.0+)?(x*)", shape)):
            return None
        texts = [token.text for token in tokens]
        return "".join(texts[: match.end(1)]).lstrip(), "".join(texts[match.start(2) :]).rstrip()


class ScientificLayout:
    """Such as `0.00E+00`. With three placeholders before the point, the exponent is a multiple of 3."""

    def __init__(self, tokens: Sequence[Token]) -> None:
        split = [token.kind for token in tokens].index("exponent")
        self._mantissa = FixedLayout(tokens[:split])
        self._mark = tokens[split].text
        self._exponent = tokens[split + 1 :]
        self._step = max(1, sum(token.kind == "digit" for token in self._mantissa.whole))

    def show(self, number: Decimal) -> str:
        power = number.adjusted() // self._step * self._step if number else 0
        if rounded(EXACT.scaleb(number, -power), self._mantissa.places) >= 10**self._step:
            power += self._step
        sign = "-" if power < 0 else self._mark[1].strip("-")
        mantissa = self._mantissa.show(EXACT.scaleb(number, -power))
        return mantissa + self._mark[0] + sign + fill_whole(str(abs(power)), self._exponent)

    def is_zero(self, number: Decimal) -> bool:
        return not number


class GeneralLayout:
    """`General` or `@` with any text around it, or text alone."""

    def __init__(self, tokens: Sequence[Token]) -> None:
        self._texts = [None if token.kind in ("general", "@") else token.text for token in tokens]
        self.is_bare = [text for text in self._texts if text != ""] == [None]

    def show(self, number: Decimal) -> str:
        return self.around(_general(number))

    def around(self, text: str) -> str:
        return "".join(text if each is None else each for each in self._texts)

    def is_zero(self, number: Decimal) -> bool:
        return not number or None not in self._texts


def _general(number: Decimal) -> str:
    """At most 11 characters. Unlike in Excel, up to 15 digits before the point stay, as of a bar code."""
    power = number.adjusted() if number else 0
    if power < 15:
        shown = rounded(number, max(0, _GENERAL_WIDTH - 2 - max(0, power)))
        if power >= -4 or shown == number:
            return f"{EXACT.normalize(shown):f}"
    short = Context(prec=6, rounding=ROUND_HALF_UP).normalize(number)
    return f"{short.scaleb(-short.adjusted()):f}E{short.adjusted():+03}"
