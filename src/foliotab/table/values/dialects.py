"""Formats that are not written as in Python: those of Excel and of printf."""

import re

from foliotab.model.patterns import lazy_pattern

# Python takes these too, but for a count of significant digits or a width, which nobody means by them.
_SURELY_EXCEL = lazy_pattern(r"0+(\.0+)?%?")
_LITERALS = lazy_pattern(r'"[^"]*"|\\.|_.|\*.|\[[^]]*\]|General|AM/PM|A/P')
_PRINTF = lazy_pattern(
    r"((?:[^%]|%%)*)%(?P<flags>[-+ #0',]*)(?P<width>\d{0,2})(?P<precision>\.\d{1,2})?l?"
    r"(?P<type>[diueEfFgGsxXo])((?:[^%]|%%)*)"
)


def is_surely_excel(spec: str) -> bool:
    return bool(_SURELY_EXCEL.fullmatch(spec))


def may_be_excel(spec: str) -> bool:
    """Whether it has a place for a value, and no letters but those of dates and exponents."""
    code = _LITERALS.sub("", spec)
    has_place = re.search(r"[0#?@]|yy|dd|mm|ss", code, re.IGNORECASE) or "General" in spec
    return bool(has_place) and not re.search(r"(?![ymdhse])[a-z]|[{}]|\.[1-9]", code, re.IGNORECASE)


def from_printf(spec: str) -> tuple[str, str, str] | None:
    """The text before, Python's spec and the text after, if it has exactly one conversion."""
    match = _PRINTF.fullmatch(spec)
    if not match:
        return None
    flags, kind, precision = match["flags"], match["type"], match["precision"] or ""
    if kind in "diu":
        kind, precision = "f", ".0"
    elif kind in "fFeE" and not precision:
        precision = ".6"
    width = f"0{match['width']}" if "0" in flags and match["width"] and kind != "s" else ""
    grouping = "," if kind == "f" and ("'" in flags or "," in flags) else ""
    inner = f"{'+' * ('+' in flags and kind != 's')}{width}{grouping}{precision * (kind not in 'xXo')}{kind}"
    return match[1].replace("%%", "%"), inner, match[6].replace("%%", "%")
