"""Colours by name or in hexadecimal."""

import re
from functools import lru_cache

from foliotab.errors import FoliotabError

Color = tuple[int, int, int]
BLACK: Color = (0, 0, 0)

_NAMES = {
    "black": "#000000",
    "white": "#ffffff",
    "gray": "#808080",
    "grey": "#808080",
    "lightgray": "#d3d3d3",
    "lightgrey": "#d3d3d3",
    "silver": "#c0c0c0",
    "red": "#ff0000",
    "maroon": "#800000",
    "orange": "#ffa500",
    "yellow": "#ffff00",
    "olive": "#808000",
    "green": "#008000",
    "teal": "#008080",
    "cyan": "#00ffff",
    "blue": "#0000ff",
    "navy": "#000080",
    "purple": "#800080",
    "magenta": "#ff00ff",
    "brown": "#a52a2a",
    "pink": "#ffc0cb",
}


@lru_cache(maxsize=1024)
def parse_color(value: str) -> Color:
    name = value.strip().lower()
    match = re.fullmatch(r"#([0-9a-f]{3}|[0-9a-f]{6})", _NAMES.get(name, name))
    if not match:
        raise FoliotabError(
            f"{value!r} is not a colour", f"Write #rrggbb, #rgb or one of {', '.join(_NAMES)}"
        )
    digits = match[1] if len(match[1]) == 6 else "".join(digit * 2 for digit in match[1])
    red, green, blue = bytes.fromhex(digits)
    return red, green, blue
