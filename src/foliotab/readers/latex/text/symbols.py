"""The characters that LaTeX's symbol commands stand for."""

import re
import unicodedata
from functools import cache, lru_cache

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
    "surd": "√",
}
_TEXT = """cent ¢ centoldstyle ¢ sterling £ currency ¤ yen ¥ brokenbar ¦ section § asciidieresis ¨ copyright ©
ordfeminine ª lnot ¬ registered ® asciimacron ¯ degree ° pm ± twosuperior ² threesuperior ³ asciiacute ´ mu µ
paragraph ¶ pilcrow ¶ periodcentered · onesuperior ¹ ordmasculine º onequarter ¼ onehalf ½ threequarters ¾
times × div ÷ florin ƒ asciicaron ˇ asciibreve ˘ acutedbl ˝ baht ฿ bardbl ‖ dagger † daggerdbl ‡ bullet •
perthousand ‰ pertenthousand ‱ referencemark ※ interrobang ‽ interrobangdown ⸘ fractionsolidus ⁄ discount ⁒
colonmonetary ₡ lira ₤ naira ₦ won ₩ dong ₫ euro € peso ₱ guarani ₲ celsius ℃ numero № circledP ℗ recipe ℞
servicemark ℠ trademark ™ ohm Ω mho ℧ estimated ℮ leftarrow ← uparrow ↑ rightarrow → downarrow ↓ langle ⟨
rangle ⟩ blank ␢ openbullet ◦ bigcircle ◯ musicalnote ♪ surd √ minus − asteriskcentered ∗ visiblespace ␣
endash – emdash — figuredash ‒ horizontalbar ― nonbreakinghyphen ‑ twelveudash — threequartersemdash —
exclamdown ¡ questiondown ¿ quotedblleft “ quotedblright ” quoteleft ‘ quoteright ’ quotestraightbase ‚
quotestraightdblbase „ lbrackdbl ⟦ rbrackdbl ⟧ lquill ⁅ rquill ⁆ born ⋆ died † married ⚭ divorced ⚮ leaf ❧
dblhyphen ⹀ dblhyphenchar ⹀ tildelow ˷ gravedbl ‶ dollaroldstyle $ zerooldstyle 0 oneoldstyle 1 twooldstyle 2
threeoldstyle 3 fouroldstyle 4 fiveoldstyle 5 sixoldstyle 6 sevenoldstyle 7 eightoldstyle 8 nineoldstyle 9"""
_LETTERS = """DH Ð dh ð DJ Đ dj đ NG Ŋ ng ŋ TH Þ th þ IJ Ĳ ij ĳ Hwithstroke Ħ hwithstroke ħ quotedblbase „
quotesinglbase ‚ guillemetleft « guillemetright » guillemotleft « guillemotright » guilsinglleft ‹
guilsinglright ›"""
# Those of LaTeX's own text encodings.
TEXT_SYMBOLS = {f"text{name}": char for name, char in re.findall(r"(\w+)\s(\S)", _TEXT)}
TEXT_SYMBOLS |= dict(re.findall(r"(\w+)\s(\S)", _LETTERS))
_ALPHABETS = {"mathbb": "DOUBLE-STRUCK", "mathcal": "SCRIPT", "mathscr": "SCRIPT", "mathfrak": "FRAKTUR"}
MATH_ALPHABETS = tuple(_ALPHABETS)


@lru_cache(maxsize=1024)
def math_symbol(name: str) -> str | None:
    from latex2mathml.symbols_parser import convert_symbol

    point = convert_symbol(f"\\{name}")
    return _MATH.get(name) or (chr(int(point, 16)) if point else None)


def text_symbol(name: str) -> str | None:
    return TEXT_SYMBOLS.get(name) or _text_symbols().get(name) or math_symbol(name) or _greek_letter(name)


def _greek_letter(name: str) -> str | None:
    """As in \\textDelta of textgreek, or \\Updelta of upgreek."""
    if not (match := re.fullmatch(r"(text|up|Up)([A-Za-z]+)", name)):
        return None
    case = "CAPITAL" if match[1] == "Up" or match[2][0].isupper() else "SMALL"
    try:
        return unicodedata.lookup(f"GREEK {case} LETTER {match[2].upper().replace('LAMBDA', 'LAMDA')}")
    except KeyError:
        return None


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
