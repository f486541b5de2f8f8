"""Colours as the xcolor package names and mixes them."""

import colorsys
import re

from foliotab.model.colors import Color
from foliotab.readers.latex.tex.machine import Machine, primitive
from foliotab.readers.latex.text.color_names import named_color

_Mix = tuple[float, ...]
_BASE: dict[str, _Mix] = {
    "black": (0, 0, 0),
    "white": (1, 1, 1),
    "darkgray": (0.25, 0.25, 0.25),
    "lightgray": (0.75, 0.75, 0.75),
    "gray": (0.5, 0.5, 0.5),
    "grey": (0.5, 0.5, 0.5),
    "red": (1, 0, 0),
    "green": (0, 1, 0),
    "blue": (0, 0, 1),
    "cyan": (0, 1, 1),
    "magenta": (1, 0, 1),
    "yellow": (1, 1, 0),
    "brown": (0.75, 0.5, 0.25),
    "lime": (0.75, 1, 0),
    "olive": (0.5, 0.5, 0),
    "orange": (1, 0.5, 0),
    "pink": (1, 0.75, 0.75),
    "purple": (0.75, 0, 0.25),
    "teal": (0, 0.5, 0.5),
    "violet": (0.5, 0, 0.5),
}


def read_color(m: Machine, is_fill: bool = False) -> Color:
    """Read `[model]{colour}`. An unknown one must leave the text legible, so it is black, or a pale fill."""
    model, text = m.string(m.mouth.optional()), m.string_argument()
    mix = _in_model(model, text) if model and model != "named" else _mixed(m, text)
    if mix is None:
        if m.line:
            m.warn(f"the colour {text!r} is unknown", "Define it with \\definecolor")
        hue = next(
            (mix for name, mix in _BASE.items() if name in text.lower() and name != "white"), _BASE["black"]
        )
        mix = tuple(0.85 + 0.15 * each if is_fill else 0.6 * each for each in hue)
    red, green, blue = (round(255 * max(0, min(1, each))) for each in mix)
    return red, green, blue


def read_fill(m: Machine) -> str:
    return hexadecimal(read_color(m, is_fill=True))


def hexadecimal(color: Color) -> str:
    return f"#{bytes(color).hex()}"


@primitive("definecolor providecolor colorlet")
def _definecolor(m: Machine) -> None:
    how = m.name
    m.mouth.optional()
    name = m.string_argument()
    model = m.string_argument() if how != "colorlet" else ""
    m.mouth.optional()
    text = m.string_argument()
    m.scope[f"color {name}"] = _in_model(model, text) if model and model != "named" else _mixed(m, text)


@primitive("color")
def _color(m: Machine) -> None:
    m.set_type(color=read_color(m))
    m.mouth.skip_spaces()


@primitive("textcolor", "text")
def _textcolor(m: Machine) -> None:
    color = read_color(m)
    m.run_tokens(m.mouth.argument(), m.type._replace(color=color))


def _named(m: Machine, name: str) -> _Mix | None:
    current = tuple(each / 255 for each in m.type.color) if name == "." else None
    own = m.scope.get(f"color {name}") or _BASE.get(name)
    return own or named_color(name) or _BASE.get(name.lower()) or current


def _mixed(m: Machine, text: str) -> _Mix | None:
    """As in red!30, or red!30!blue."""
    first, *rest = (piece.strip() for piece in text.split("!"))
    mix = _named(m, first)
    for index in range(0, len(rest), 2):
        other = _named(m, rest[index + 1] if index + 1 < len(rest) else "white")
        if mix is None or other is None or not re.fullmatch(r"\d{1,3}\.?\d*", rest[index], re.ASCII):
            return None
        share = min(1, float(rest[index]) / 100)
        mix = tuple(a * share + b * (1 - share) for a, b in zip(mix, other, strict=True))
    return mix


def _in_model(model: str, text: str) -> _Mix | None:
    model, text = model.split("/")[0], text.split("/")[0]
    if model == "HTML":
        return (
            tuple(each / 255 for each in bytes.fromhex(text))
            if re.fullmatch("[0-9a-fA-F]{6}", text)
            else None
        )
    numbers = [float(each) for each in re.findall(r"\d{0,3}\.\d+|\d{1,3}", text, re.ASCII)]
    match model, len(numbers):
        case "rgb" | "RGB", 3:
            return tuple(each / (255 if model == "RGB" else 1) for each in numbers)
        case "gray" | "Gray", 1:
            return (numbers[0] / (15 if model == "Gray" else 1),) * 3
        case ("cmyk", 4) | ("cmy", 3):
            return tuple(1 - min(1, each + sum(numbers[3:])) for each in numbers[:3])
        case "hsb", 3:
            return colorsys.hsv_to_rgb(*numbers)
    return None
