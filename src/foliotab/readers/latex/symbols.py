"""The characters that LaTeX's symbol commands stand for."""

import unicodedata
from functools import cache

# Where the libraries' choice is not the character that LaTeX prints or that readers search for.
_MATH = {
    "sim": "∼",
    "cdot": "⋅",
    "ast": "∗",
    "setminus": "∖",
    "bullet": "∙",
    "hbar": "ℏ",
    "|": "‖",
    "colon": ":",
}
_ALPHABETS = {"mathbb": "DOUBLE-STRUCK", "mathcal": "SCRIPT", "mathscr": "SCRIPT", "mathfrak": "FRAKTUR"}
MATH_ALPHABETS = tuple(_ALPHABETS)


def math_symbol(name: str) -> str | None:
    from latex2mathml.symbols_parser import convert_symbol

    point = convert_symbol(f"\\{name}")
    return _MATH.get(name) or (chr(int(point, 16)) if point else None)


def text_symbol(name: str) -> str | None:
    return _text_symbols().get(name) or math_symbol(name)


@cache
def _text_symbols() -> dict[str, str]:
    from pylatexenc.latexencode import get_builtin_uni2latex_dict

    symbols: dict[str, str] = {}
    for point, source in sorted(get_builtin_uni2latex_dict().items()):
        if source.startswith("\\") and source[1:].isalpha():
            symbols.setdefault(source[1:], chr(point))
    return symbols


def in_alphabet(char: str, alphabet: str) -> str:
    """The letter in blackboard bold, script or Fraktur, some of which Unicode keeps in another block."""
    style = _ALPHABETS[alphabet]
    letter = f"{'CAPITAL' if char.isupper() else 'SMALL'} {char.upper()}"
    for name in (f"MATHEMATICAL {style} {letter}", f"{style.replace('FRAKTUR', 'BLACK-LETTER')} {letter}"):
        try:
            return unicodedata.lookup(name)
        except KeyError:
            continue
    return char
