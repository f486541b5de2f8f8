"""Shows a value by a spreadsheet's number format, as Excel does in English."""

import datetime
import operator
import re
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from functools import lru_cache

from foliotab.model.values import Shown

_MONTHS = "January February March April May June July August September October November December".split()  # noqa: SIM905
_DAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split()  # noqa: SIM905
_TOKEN = re.compile(r'(?i)"[^"]*"|\\.|[_*].|\[[^]]*\]|general|am/pm|a/p|e[-+]|y+|m+|d+|h+|s+|.', re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)\s*(-?\d+\.?\d*)\]")
_RELATIONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
# Excel shows its standard date formats in the reader's own locale, which a file does not hold.
_BY_LOCALE = {"mm-dd-yy": "yyyy-mm-dd", "m/d/yy": "yyyy-mm-dd", "m/d/yy h:mm": "yyyy-mm-dd h:mm"}
_EXACT = Context(prec=400, rounding=ROUND_HALF_UP)
_DIGITS = ("0", "#", "?")


def show(value: object, code: str | None) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    sections = _sections(_BY_LOCALE.get(code or "", code or "General"))
    if isinstance(value, int | float):
        number = Decimal(f"{value:.15g}")
        return Shown(_number(number, sections).strip() if number.is_finite() else "#NUM!", number)
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Shown(_moment(value, sections[0]).strip(), value)
    return str(value)


@lru_cache(maxsize=256)
def _sections(code: str) -> list[list[str]]:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code[:255]):
        sections.append([]) if token == ";" else sections[-1].append(token)
    return sections


def _literal(token: str) -> str:
    if token[0] == "[":
        return token[2:-1].partition("-")[0] if token[1] == "$" else ""
    return {'"': token[1:-1], "\\": token[1:], "_": "", "*": ""}.get(token[0], token)


def _number(number: Decimal, sections: list[list[str]]) -> str:
    tokens, signed = _section_for(number, sections)
    if not any(token in _DIGITS for token in tokens):
        general = _general(abs(number))
        is_shown = any(token.lower() in ("general", "@") for token in tokens)
        text = "".join(general if token.lower() in ("general", "@") else _literal(token) for token in tokens)
        return "-" * (signed and is_shown) + text
    text = (
        _fraction(abs(number), tokens)
        if "/" in tokens
        else _placed(abs(number).scaleb(2 * tokens.count("%")), tokens)
    )
    return "-" * (signed and bool(re.search("[1-9]", text))) + text.lstrip()


def _section_for(number: Decimal, sections: list[list[str]]) -> tuple[list[str], bool]:
    """The section that applies, and whether the number still needs its minus sign."""
    conditions = [next(filter(None, map(_CONDITION.fullmatch, tokens)), None) for tokens in sections]
    if any(conditions):
        for tokens, condition in zip(sections, conditions, strict=True):
            if condition is None or _RELATIONS[condition[1]](number, Decimal(condition[2])):
                return tokens, number < 0 and "-" not in tokens[:3] and "(" not in tokens
    if number < 0 and len(sections) > 1 and "@" not in sections[1]:
        return sections[1], False
    return sections[2] if number == 0 and len(sections) > 2 and "@" not in sections[2] else sections[
        0
    ], number < 0


def _general(number: Decimal) -> str:
    """Excel would cut long numbers to the column's width. Here they keep their digits."""
    return (
        f"{number.normalize():f}" if not number or -10 < number.adjusted() < 15 else f"{number.normalize():E}"
    )


def _placed(number: Decimal, tokens: list[str]) -> str:
    """Put the digits on their placeholders."""
    if split := next((index for index, token in enumerate(tokens) if token.lower() in ("e+", "e-")), 0):
        mantissa = tokens[:split]
        step = sum(
            token in _DIGITS for token in (mantissa[: mantissa.index(".")] if "." in mantissa else mantissa)
        )
        places = sum(token in _DIGITS for token in mantissa) - step
        power = Context(prec=places + 1, rounding=ROUND_HALF_UP).plus(number).adjusted() if number else 0
        power -= power % max(1, step)
        sign = "-" if power < 0 else tokens[split][1].strip("-")
        exponent = _placed(Decimal(abs(power)), tokens[split + 1 :])
        return f"{_placed(number.scaleb(-power), mantissa)}E{sign}{exponent}"
    last = max((index for index, token in enumerate(tokens) if token in _DIGITS), default=-1)
    point = tokens.index(".") if "." in tokens else last + 1
    scaling = len(re.findall("^,*", "".join(tokens[last + 1 :]))[0])
    before, after = tokens[:point], [token for token in tokens[point + 1 * ("." in tokens) :] if token != ","]
    places = sum(token in _DIGITS for token in after)
    rounded = _EXACT.quantize(number.scaleb(-3 * scaling), Decimal(1).scaleb(-places))
    whole, _, fraction = f"{rounded:f}".partition(".")
    slots = [token for token in before if token in _DIGITS]
    whole = whole.lstrip("0").zfill(len("".join(slots).lstrip("#?")))
    digits = list(re.sub(r"(?<=\d)(?=(\d{3})+$)", ",", whole) if "," in before else whole)
    text = ""
    for token in reversed(before):
        if token in _DIGITS:
            slots.pop()
            taken, digits = (digits[-1:], digits[:-1]) if slots else (digits, [])
            text = "".join(taken) + text
        elif token != ",":
            text = _literal(token) + text
    text += "".join(digits) + "." * ("." in tokens)
    needed = len("".join(token for token in after if token in _DIGITS).rstrip("#?"))
    digits = list(fraction.rstrip("0").ljust(needed, "0"))
    return text + "".join(
        (digits.pop(0) if digits else "") if token in _DIGITS else _literal(token) for token in after
    )


def _fraction(number: Decimal, tokens: list[str]) -> str:
    match = re.search(r"([0#?]+\\? )?[0#?]+/([1-9]\d*|[0#?]+)", "".join(tokens))
    if not match:
        return _placed(number, tokens)
    whole = int(number) if match[1] else 0
    rest = Fraction(number) - whole
    is_fixed = match[2][0] in "123456789"
    below = int(match[2]) if is_fixed else rest.limit_denominator(10 ** len(match[2]) - 1).denominator
    above = round(rest * below)
    if match[1] and above in (0, below):
        return str(whole + bool(above))
    return f"{whole or ''} {above}/{below}"


def _moment(value: datetime.date | datetime.time | datetime.timedelta, tokens: list[str]) -> str:
    day_zero = datetime.datetime(1899, 12, 31)
    if isinstance(value, datetime.timedelta):
        moment = day_zero + value
    elif isinstance(value, datetime.time):
        moment = datetime.datetime.combine(day_zero, value)
    else:
        moment = (
            value
            if isinstance(value, datetime.datetime)
            else datetime.datetime.combine(value, datetime.time())
        )
    lower = [token.lower() for token in tokens]
    units = [token.strip("[]")[0] if re.fullmatch(r"\[?([ymdhs])\1*\]?", token) else "" for token in lower]
    if not any(units):
        return str(value)
    decimals = lower.count("0") if "s" in units else 0
    moment += datetime.timedelta(microseconds=500_000 // 10**decimals)
    micro = iter(f"{moment.microsecond:06}".ljust(decimals, "0"))
    text = ""
    for index, (token, unit) in enumerate(zip(lower, units, strict=True)):
        if unit == "m" and len(token) <= 2:
            before, after = "".join(units[:index])[-1:], "".join(units[index + 1 :])[:1]
            unit = "minute" if before == "h" or after == "s" else "m"
        if unit and token[0] == "[":
            text += str(int((moment - day_zero).total_seconds()) // {"h": 3600, "s": 1}.get(unit, 60)).zfill(
                len(token) - 2
            )
        elif unit:
            text += _field(moment, unit, len(token), "am/pm" in lower or "a/p" in lower)
        elif token in ("am/pm", "a/p"):
            text += tokens[index].split("/")[moment.hour >= 12]
        else:
            text += next(micro) if token == "0" and decimals else _literal(tokens[index])
    return text


def _field(moment: datetime.datetime, unit: str, length: int, twelve_hours: bool) -> str:
    if unit == "y":
        return f"{moment.year:04}"[-2 if length <= 2 else 0 :]
    if length > 2 and unit in ("m", "d"):
        name = _MONTHS[moment.month - 1] if unit == "m" else _DAYS[moment.weekday()]
        return name[: {3: 3, 5: 1}.get(length, len(name))]
    hour = (moment.hour - 1) % 12 + 1 if twelve_hours else moment.hour
    numbers = {"m": moment.month, "d": moment.day, "h": hour, "minute": moment.minute, "s": moment.second}
    return str(numbers[unit]).zfill(min(2, length))
