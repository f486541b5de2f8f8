"""The part of CSS that a cell or a piece of text can keep."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any

_COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)|<!--|-->", re.DOTALL)
_SIMPLE_SELECTOR = re.compile(r"(?:#T_\w+ )?(\w*(?:\.[\w-]+)?|#[\w-]+)")  # pandas scopes its rules by #T_.
_RGBA = re.compile(r"rgba?\( ?(\d{1,3})[, ]+(\d{1,3})[, ]+(\d{1,3})[,/ ]+([01]?\.\d+|[01]) ?\)")
_ALIGNMENTS = {"left": "left", "start": "left", "center": "center", "right": "right", "end": "right"}
_NO_VALUE = ("", "none", "transparent", "inherit", "initial", "unset", "auto")
_PALE = 225  # A colour with every channel above this cannot be read on paper.

Declarations = dict[str, str]


def parse_declarations(text: str) -> Declarations:
    return tidied(each.partition(":")[::2] for each in text.split(";"))


def tidied(pairs: Iterable[tuple[object, object]]) -> Declarations:
    return {
        str(name).strip().lower(): str(value).lower().replace("!important", "").strip()
        for name, value in pairs
        if str(name).strip()
    }


class StyleSheet:
    """Holds the rules for a tag, a class or an id. Those with other selectors are passed over."""

    def __init__(self, text: str = "") -> None:
        self._rules: dict[str, Declarations] = {}
        depth, selectors, latest = 0, "", ""
        for piece in re.split(r"([{}])", _COMMENT.sub("", text)):
            if piece == "{":
                depth, selectors = depth + 1, latest
            elif piece == "}":
                if depth == 1:  # Deeper ones are within a condition, such as @media.
                    self._add(selectors, parse_declarations(latest))
                depth, selectors = max(0, depth - 1), ""
            else:
                latest = piece

    def _add(self, selectors: str, declarations: Declarations) -> None:
        for selector in selectors.split(","):
            if (match := _SIMPLE_SELECTOR.fullmatch(selector.strip())) and match[1]:
                self._rules.setdefault(match[1].lower(), {}).update(declarations)

    def declarations_of(self, element: Any) -> Declarations:
        if not element.keys():
            return dict(self._rules.get(element.tag, {}))
        found: Declarations = {}
        get, tag = element.get, element.tag
        for attribute, name in (("align", "text-align"), ("bgcolor", "background-color"), ("color", "color")):
            if value := get(attribute):
                found[name] = value.lower()
        if self._rules:
            classes = [f".{name}" for name in get("class", "").lower().split()]
            for selector in (tag, *classes, *(tag + name for name in classes), f"#{get('id', '').lower()}"):
                found |= self._rules.get(selector, {})
        if get("hidden") is not None:
            found["display"] = "none"
        return found | parse_declarations(get("style", ""))


def look_of(declarations: Mapping[str, str], lost: set[str]) -> dict[str, Any]:
    """Keywords for a Cell. The names of the properties that have no place there are added to `lost`."""
    look: dict[str, Any] = {}
    for name, value in declarations.items():
        if value in _NO_VALUE:
            continue
        if name == "font-weight":
            look["bold"] = value in ("bold", "bolder", "600", "700", "800", "900")
        elif name == "font-style":
            look["italic"] = value != "normal"
        elif name == "color" and (color := _hexadecimal(value)):
            look["color"] = color
        elif name in ("background", "background-color") and (color := _hexadecimal(value)):
            look["fill"] = color
        elif name == "text-align" and value in _ALIGNMENTS:
            look["align"] = _ALIGNMENTS[value]
        elif name == "vertical-align" and value in ("top", "middle", "bottom"):
            look["valign"] = value
        elif "gradient" in value:
            lost.add("bars and gradients")
        elif "line-through" in value:
            lost.add("strike-through")
        else:
            lost.add("borders" if name.startswith("border") else name)
    return look


def legible(look: Mapping[str, Any]) -> dict[str, Any]:
    """Without what is the default anyway, and without a pale colour that has no fill behind it."""
    kept = {name: value for name, value in look.items() if value}
    if not kept:
        return kept
    if kept.get("fill") == "#ffffff":
        del kept["fill"]
    color = kept.get("color", "#000000")
    if color == "#000000" or ("fill" not in kept and min(bytes.fromhex(color[1:])) > _PALE):
        kept.pop("color", None)
    return kept


@lru_cache(maxsize=1024)
def _hexadecimal(value: str) -> str | None:
    """A colour that is partly transparent is mixed with the paper's white."""
    from PIL import ImageColor

    channels: list[float]
    if match := _RGBA.fullmatch(value):
        *channels, opacity = map(float, match.groups())
    else:
        try:
            red, green, blue, *alpha = ImageColor.getrgb(value)
        except ValueError:
            return None
        channels, opacity = [red, green, blue], alpha[0] / 255 if alpha else 1
    mixed = (round(255 + (channel - 255) * opacity) for channel in channels)
    return "#" + bytes(max(0, min(255, channel)) for channel in mixed).hex()
