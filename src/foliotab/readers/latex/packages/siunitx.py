"""siunitx: numbers, units, quantities and S columns, under their present names and their older ones."""

import re
from dataclasses import dataclass, replace
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import NamedTuple

from foliotab.readers.latex.packages import package
from foliotab.readers.latex.tables.alignment import rest_of_cell
from foliotab.readers.latex.tex.definitions import command_name
from foliotab.readers.latex.tex.keys import Keys, read_keys, split_at
from foliotab.readers.latex.tex.machine import Machine, primitive
from foliotab.readers.latex.tex.source import tokenize
from foliotab.readers.latex.tex.tokens import (
    Kind,
    Token,
    braced,
    call,
    characters,
    command,
    source_of,
    stripped,
)

package(
    "siunitx,numprint",
    r"""
    \newcolumntype{S}[1][]{>{\@sicell{#1}}c} \newcolumntype{s}[1][]{>{\@siunitcell}c}
    \let\si\unit \let\SIrange\qtyrange \let\SIlist\qtylist \let\tablenum\num \let\complexnum\num
    \NewDocumentCommand\SI{O{} m o m}{\IfValueT{#3}{\unit{#3}}\qty[#1]{#2}{#4}}
    \def\percent{\%} \def\ohm{Ω} \def\micro{µ} \def\degreeCelsius{°C} \let\NewSIUnit\DeclareSIUnit
    \newcommand\numprint[2][]{\qty[group-minimum-digits=4]{#2}{#1}}
    \newcolumntype{n}[2]{S[group-minimum-digits=4,table-format=#1.#2]}
    """,
)


def _pairs(text: str) -> dict[str, str]:
    return dict(re.findall(r"(\w+)\s(\S+)", text))


_PREFIXES = _pairs("""quecto q ronto r yocto y zepto z atto a femto f pico p nano n micro µ milli m centi c
deci d deca da deka da hecto h kilo k mega M giga G tera T peta P exa E zetta Z yotta Y ronna R quetta Q
kibi Ki mebi Mi gibi Gi tebi Ti pebi Pi""")
_UNITS = _pairs("""ampere A candela cd kelvin K kilogram kg gram g metre m meter m mole mol second s
becquerel Bq degreeCelsius °C celsius °C coulomb C farad F gray Gy hertz Hz henry H joule J katal kat lumen lm
lux lx newton N ohm Ω pascal Pa radian rad siemens S sievert Sv steradian sr tesla T volt V watt W weber Wb
astronomicalunit au bel B dalton Da day d decibel dB degree ° electronvolt eV hectare ha hour h litre L
liter L arcminute ′ minute min arcsecond ″ neper Np tonne t percent % angstrom Å bar bar barn b knot kn
mmHg mmHg nauticalmile M atomicmassunit u bit bit byte B kWh kWh dB dB""")
# Older packages, such as SIunits, let prefixes and units stand anywhere.
_FREE_STANDING = {
    name: sign for name, sign in (_PREFIXES | _UNITS).items() if name not in ("bar", "day", "gray")
}
package(
    "SIunits,unitsdef",
    "".join(
        rf"\providecommand\{name}{{\mbox{{{sign}}}}}" for name, sign in _FREE_STANDING.items() if sign != "%"
    ),
)
_ABBREVIATION = re.compile(r"([afpnumcdhkMGT]?)(g|m|s|mol|A|l|L|Hz|N|Pa|ohm|V|W|J|eV|F|H|C|K|T)")
_POWERS_BEFORE, _POWERS_AFTER = {"square": "2", "cubic": "3"}, {"squared": "2", "cubed": "3"}
_SIGNS = {"pm": "±", "mp": "∓", "le": "≤", "leq": "≤", "ge": "≥", "geq": "≥", "approx": "≈", "sim": "∼"}
_SIGNS |= {"ll": "≪", "gg": "≫", ",": ""}
_DIGITS = r"\d{1,60}(?:[.,]\d{0,60})?|[.,]\d{1,60}"
_NUMBER = re.compile(
    rf"(?P<relation>[<>=≤≥≈∼≪≫]{{0,2}})(?P<sign>[-+±∓]?)(?=[eE][-+]?\d|[.,]?\d)(?P<digits>{_DIGITS})?"
    rf"(?:\((?P<short>{_DIGITS})\)|±(?P<long>{_DIGITS}))?(?:[eEdD](?P<exponent>[-+]?\d{{1,4}}))?",
    re.ASCII,
)
_LOCALES = {"DE": (",", "cdot"), "FR": (",", "times"), "ZA": (",", "times"), "PL": (",", "cdot")}
_THIN = [command(",")]
_EXACT = Context(prec=200, rounding=ROUND_HALF_UP)


class _Options:
    def __init__(self, m: Machine, given: list[Token] | None) -> None:
        self._keys: Keys = m.scope.get("siunitx options", {}) | read_keys(given)

    def text(self, *names: str) -> str:
        """A key without a value is true."""
        given = [self._keys[name] for name in names if name in self._keys]
        return "" if not given else "true" if given[0] is None else source_of(given[0]).strip()

    def whole_number(self, name: str, default: int) -> int:
        return int(self.text(name)) if re.fullmatch(r"\d{1,2}", self.text(name), re.ASCII) else default

    def tokens(self, name: str, default: list[Token]) -> list[Token]:
        return default if (given := self._keys.get(name)) is None else given


@dataclass(frozen=True)
class _Number:
    front: str  # Its relation and its sign.
    value: Decimal | None
    uncertainty: Decimal | None
    exponent: int | None


class _Printed(NamedTuple):
    whole: list[Token]
    rest: list[Token]  # From the decimal mark on.
    needs_brackets: bool = False  # Before a unit.


def _flattened(tokens: list[Token]) -> str:
    """As a number is matched. Anything that cannot be part of one is a question mark."""
    shown = (
        _SIGNS.get(token.text, "?")
        if token.kind is Kind.COMMAND
        else token.text
        if token.kind is Kind.TEXT
        else "?"
        for token in tokens
        if token.kind is not Kind.SPACE
    )
    return "".join(shown).replace("+-", "±").replace("−", "-")


def _parse(match: re.Match[str]) -> _Number:
    value, short, long = (
        Decimal(match[name].replace(",", ".")) if match[name] else None
        for name in ("digits", "short", "long")
    )
    if value is not None and short is not None:
        long = short.scaleb(-_places(value)) if match["short"].isdecimal() else short
    relation = match["relation"].replace("<=", "≤").replace(">=", "≥")
    exponent = int(match["exponent"]) if match["exponent"] else None
    return _Number(relation + match["sign"], value, long, exponent)


def _places(value: Decimal) -> int:
    return max(0, -int(value.as_tuple().exponent))


def _at_places(value: Decimal, places: int) -> Decimal:
    return value.quantize(Decimal(1).scaleb(-places), context=_EXACT)


def _adjusted(number: _Number, options: _Options) -> _Number:
    """With the exponent and the rounding that the options ask for."""
    value, uncertainty, exponent = number.value, number.uncertainty, number.exponent
    if value is None:
        return number
    notation = options.text("exponent-mode", "scientific-notation")
    if value and notation in ("true", "scientific", "engineering"):
        power = value.adjusted() + (exponent or 0)
        shift = (exponent or 0) - (power - power % 3 if notation == "engineering" else power)
        value, exponent = value.scaleb(shift, _EXACT), (exponent or 0) - shift
        uncertainty = uncertainty and uncertainty.scaleb(shift, _EXACT)
    mode, precision = options.text("round-mode"), options.whole_number("round-precision", 2)
    if uncertainty is not None:
        places = max(_places(value), _places(uncertainty))
        value, uncertainty = _at_places(value, places), _at_places(uncertainty, places)
    elif mode == "places":
        value = _at_places(value, precision)
    elif mode == "figures" and value:
        value = _at_places(value, precision - 1 - value.adjusted())
    elif options.text("table-auto-round") == "true":
        value = _at_places(value, _reserved_digits(options)[1])
    return replace(number, value=value, uncertainty=uncertainty, exponent=exponent)


def _digits(value: Decimal, options: _Options) -> tuple[list[Token], list[Token]]:
    whole, _, fraction = f"{value:f}".partition(".")
    grouped = options.text("group-digits") or "all"
    least = (
        4 if options.text("group-four-digits") == "true" else options.whole_number("group-minimum-digits", 5)
    )
    separator = options.tokens("group-separator", _THIN)

    def joined(digits: str, side: str, first: int) -> list[Token]:
        if len(digits) < least or grouped not in ("all", "true", side):
            return characters(digits)
        groups = [digits[:first], *(digits[at : at + 3] for at in range(first, len(digits), 3))]
        return [token for group in groups for token in (*separator, *characters(group))][len(separator) :]

    usual_mark = characters(_LOCALES.get(options.text("locale"), ".")[0])
    mark = options.tokens("output-decimal-marker", usual_mark) if fraction else []
    return joined(whole, "integer", len(whole) % 3 or 3), [*mark, *joined(fraction, "decimal", 3)]


def _spaced(sign: str) -> list[Token]:
    return [command(":"), *call("ensuremath", braced(characters(sign))), command(":")]


def _print(number: _Number, options: _Options) -> _Printed:
    number = _adjusted(number, options)
    keeps_plus = options.text("retain-explicit-plus") == "true"
    front = number.front if keeps_plus else number.front.replace("+", "")
    front = front if number.value != 0 else front.replace("-", "")
    whole, rest = ([], []) if number.value is None else _digits(number.value, options)
    is_apart = number.uncertainty is not None and (
        options.text("separate-uncertainty") == "true" or options.text("uncertainty-mode") == "separate"
    )
    if number.uncertainty is not None and is_apart:
        rest += [*_spaced("±"), *(token for side in _digits(number.uncertainty, options) for token in side)]
    elif number.uncertainty is not None:
        rest += characters(f"({int(f'{number.uncertainty:f}'.replace('.', ''))})")
    signs = [token for sign in front for token in call("ensuremath", braced(characters(sign)))]
    whole = [*signs, *whole]
    if number.exponent or (number.value is None):
        if is_apart:
            whole, rest, is_apart = [*characters("("), *whole], [*rest, *characters(")")], False
        product = command(_LOCALES.get(options.text("locale"), ("", "times"))[1])
        times = [
            command(":"),
            *call("ensuremath", braced(options.tokens("exponent-product", [product]))),
            command(":"),
        ]
        power = [*characters("10"), *call("textsuperscript", str(number.exponent).replace("-", "−"))]
        rest += power if number.value is None else [*times, *power]
    return _Printed(whole, rest, is_apart)


def _number(m: Machine, tokens: list[Token], options: _Options, before_unit: bool = False) -> list[Token]:
    """What is no number is printed as math."""
    tokens = stripped(m.expanded(tokens))
    matches = [_NUMBER.fullmatch(each) for each in _flattened(tokens).split("x")]
    if not all(matches) or options.text("parse-numbers") == "false":
        return call("ensuremath", tokens) if tokens else []
    printed: list[Token] = []
    for match in filter(None, matches):
        whole, rest, needs_brackets = _print(_parse(match), options)
        brackets = "()" if needs_brackets and before_unit else ("", "")
        printed += _spaced("×") if printed else []
        printed += [*characters(brackets[0]), *whole, *rest, *characters(brackets[1])]
    return printed


class _Factor(NamedTuple):
    symbol: list[Token]
    power: str
    is_divisor: bool


def _unit_tokens(m: Machine, tokens: list[Token]) -> list[Token]:
    """With the document's own units and macros replaced by what they stand for."""
    result: list[Token] = []
    with m.mouth.alone(tokens):
        while token := m.mouth.next_run():
            own = m.scope.get(f"siunitx unit {token.text}") if token.kind is Kind.COMMAND else None
            if own is not None:
                m.mouth.charge(len(own) + 1000)
                m.mouth.push(own)
            elif token.kind is not Kind.SPACE and (_is_unit_word(token) or not m.expand(token)):
                result.append(token)
    return result


def _is_unit_word(token: Token) -> bool:
    words = ("per", "tothe", "raiseto", "of", *_POWERS_BEFORE, *_POWERS_AFTER)
    return token.kind is Kind.COMMAND and bool(
        token.text in words or token.text in _PREFIXES or _symbol(token.text)
    )


def _symbol(name: str) -> str | None:
    match = _ABBREVIATION.fullmatch(name)
    return _UNITS.get(name) or (match and match[1].replace("u", "µ") + match[2].replace("ohm", "Ω"))


def _factors(m: Machine, tokens: list[Token], options: _Options) -> list[_Factor]:
    factors: list[_Factor] = []
    prefix, power, is_divisor, goes_on = "", "", False, False
    with m.mouth.alone(_unit_tokens(m, tokens)):
        while token := m.mouth.next_run():
            name = token.text if token.kind is Kind.COMMAND else ""
            if name in _PREFIXES:
                prefix = _PREFIXES[name]
            elif name == "per":
                is_divisor, goes_on = True, False
            elif name in _POWERS_BEFORE or name == "raiseto":
                power = _POWERS_BEFORE.get(name) or m.string_argument()
            elif (name in _POWERS_AFTER or name == "tothe") and factors:
                factors[-1] = factors[-1]._replace(power=_POWERS_AFTER.get(name) or m.string_argument())
            elif name == "of" and factors:
                factors[-1].symbol.extend(call("textsubscript", m.mouth.argument()))
            else:
                symbol = _symbol(name)
                shown = [*characters(prefix), *(characters(symbol) if symbol else _literal(m, token))]
                if factors and (goes_on or (not symbol and token.text[0] in "/^_.")):
                    factors[-1].symbol.extend(shown)
                else:
                    factors.append(_Factor(shown, power, is_divisor))
                prefix, power, goes_on = "", "", not symbol
                is_divisor &= options.text("sticky-per") == "true"
    return [*factors, _Factor(characters(prefix), "", False)] if prefix else factors


def _literal(m: Machine, token: Token) -> list[Token]:
    """As in kg.m/s^2."""
    if token.kind in (Kind.SUPER, Kind.SUB):
        script = [each._replace(text=each.text.replace("-", "−")) for each in m.mouth.argument()]
        return call("textsuperscript" if token.kind is Kind.SUPER else "textsubscript", script)
    if token.kind is Kind.TEXT:
        return [each for piece in token.text.split(".") for each in (*_THIN, *characters(piece))][1:]
    if token.kind is Kind.OPEN:
        return braced(m.mouth.rest_of_group(token))
    return _THIN if token.is_command("nobreakspace") else [token]


def _unit(m: Machine, tokens: list[Token], options: _Options) -> list[Token]:
    def product(factors: list[_Factor], signed: bool) -> list[Token]:
        printed: list[Token] = []
        for symbol, power, is_divisor in factors:
            power = f"−{power or 1}".replace("−-", "") if is_divisor and signed else power.replace("-", "−")
            printed += [*_THIN, *symbol, *(call("textsuperscript", power) if power else ())]
        return printed[1:]

    factors = _factors(m, tokens, options)
    above, below = ([each for each in factors if each.is_divisor == side] for side in (False, True))
    if not below or not re.search("symbol|fraction", options.text("per-mode")):
        return product(factors, signed=True)
    opening, closing = "()" if len(below) > 1 else ("", "")
    divisor = [*characters(f"/{opening}"), *product(below, signed=False), *characters(closing)]
    return [*(product(above, signed=False) or characters("1")), *divisor]


def _with_unit(number: list[Token], unit: list[Token]) -> list[Token]:
    is_close = not number or not unit or source_of(unit) in ("°", "′", "″")
    return [*number, *([] if is_close else _THIN), *unit]


def _show(m: Machine, tokens: list[Token]) -> None:
    with m.group():
        m.scope["in math"] = False
        m.run_tokens(tokens, m.type._replace(italic=False))


@primitive("sisetup @package@siunitx")
def _sisetup(m: Machine) -> None:
    if m.name == "sisetup":
        keys = read_keys(m.mouth.argument())
    else:
        keys = {key: tokenize(value) or None for key, value in m.state.packages.get("siunitx", {}).items()}
    m.scope["siunitx options"] = m.scope.get("siunitx options", {}) | keys


@primitive("DeclareSIUnit")
def _declare_unit(m: Machine) -> None:
    m.mouth.optional()
    name = command_name(m)
    m.scope[f"siunitx unit {name}"] = m.mouth.argument()


@primitive("unit", "text")
def _lone_unit(m: Machine) -> None:
    options = _Options(m, m.mouth.optional())
    _show(m, _unit(m, m.mouth.argument(), options))


@primitive("num qty numrange qtyrange numlist qtylist numproduct qtyproduct", "text")
def _quantities(m: Machine) -> None:
    name, options = m.name, _Options(m, m.mouth.optional())
    given = (
        [m.mouth.argument(), m.mouth.argument()]
        if name.endswith("range")
        else split_at(m.mouth.argument(), ";")
    )
    unit = _unit(m, m.mouth.argument(), options) if name.startswith("qty") else []
    words = {"de": (" bis ", " und "), "fr": (" à ", " et "), "es": (" a ", " y ")}
    to, conjunction = words.get(m.state.language, (" to ", " and "))
    last_joint = (
        options.tokens("range-phrase", tokenize(to)) if name.endswith("range") else tokenize(conjunction)
    )
    repeats_unit = options.text("range-units" if name.endswith("range") else "list-units") in ("", "repeat")
    printed: list[Token] = []
    for count, tokens in enumerate(given, 1):
        if count > 1:
            printed += last_joint if count == len(given) else tokenize(", ")
        number = _number(m, tokens, options, before_unit=bool(unit))
        printed += _with_unit(number, unit if repeats_unit or count == len(given) else [])
    _show(m, printed)


@primitive("ang", "text")
def _angle(m: Machine) -> None:
    options = _Options(m, m.mouth.optional())
    parts = zip(split_at(m.mouth.argument(), ";"), "°′″", strict=False)
    _show(
        m,
        [
            each
            for part, sign in parts
            if stripped(part)
            for each in (*_number(m, part, options), *characters(sign))
        ],
    )


def _reserved_digits(options: _Options) -> tuple[int, int]:
    match = re.search(r"(\d{1,2})(?:\.(\d{1,2}))?", options.text("table-format"), re.ASCII)
    return (int(match[1]), int(match[2] or 0)) if match else (0, 0)


@primitive("@sicell", "text")
def _number_cell(m: Machine) -> None:
    """Its first number outside braces and math is lined up. What stands around that is text."""
    options, tokens = _Options(m, m.mouth.argument()), stripped(rest_of_cell(m))
    start = _start_of_number(tokens)
    stop = start
    while stop < len(tokens) and "?" not in _flattened([tokens[stop]]):
        stop += 1
    text = _flattened(tokens[start:stop])
    opening = re.match(r"[(\[]?", text)
    if not (opening and (match := _NUMBER.match(text, opening.end()))) or re.match(
        r"\w", text[match.end() :]
    ):
        m.mouth.push(tokens)
        return
    whole, rest, _ = _print(_parse(match), options)
    point = call("@point", *map(str, _reserved_digits(options)))
    after = characters(text[match.end() :])
    m.mouth.push([*tokens[:start], *characters(opening[0]), *whole, *point, *rest, *after, *tokens[stop:]])


def _start_of_number(tokens: list[Token]) -> int:
    depth, in_math, in_option = 0, False, False
    for place, token in enumerate(tokens):
        depth += (token.kind is Kind.OPEN) - (token.kind is Kind.CLOSE)
        in_math ^= token.kind is Kind.MATH or token.is_command("(", ")")
        in_option |= token.text.startswith("[") and place > 0 and tokens[place - 1].text.endswith("color")
        if not (depth or in_math or in_option) and (token.kind is Kind.TEXT or token.is_command(*_SIGNS)):
            return place
        in_option &= not token.text.endswith("]")
    return len(tokens)


@primitive("@siunitcell", "text")
def _unit_cell(m: Machine) -> None:
    tokens = [token for token in rest_of_cell(m) if not token.is_command("ignorespaces")]
    _show(m, _unit(m, tokens, _Options(m, None)))
