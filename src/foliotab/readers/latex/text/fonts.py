"""Commands that change the font and its size."""

from functools import lru_cache
from typing import Any

from foliotab.model.tex import FONT_PREFIX, Space, Type
from foliotab.readers.latex.tex.machine import Machine, primitive
from foliotab.readers.latex.tex.quantities import length_argument
from foliotab.readers.latex.tex.registers import set_length
from foliotab.readers.latex.tex.tokens import Kind, command

_SIZE_NAMES = "tiny scriptsize footnotesize small normalsize large Large LARGE huge Huge"
# The size and the baseline distance for each of those names, by the class's size option.
_LARGE = ((12, 14), (14.4, 18), (17.28, 22), (20.74, 25), (24.88, 30))
_SIZES = {
    10: ((5, 6), (7, 8), (8, 9.5), (9, 11), (10, 12), *_LARGE),
    11: ((6, 7), (8, 9.5), (9, 11), (10, 12), (10.95, 13.6), *_LARGE),
    12: ((6, 7), (8, 9.5), (10, 12), (10.95, 13.6), (12, 14.5), *_LARGE[1:], _LARGE[-1]),
}
_ITALIC_CORRECTION = 0.028  # Latin Modern's, in em past the ink.
_ARGUMENT_FORMS = {
    "textrm": "rmfamily",
    "textsf": "sffamily",
    "texttt": "ttfamily",
    "textbf": "bfseries",
    "textmd": "mdseries",
    "textit": "itshape",
    "textsl": "slshape",
    "textsc": "scshape",
    "textup": "upshape",
    "emph": "em",
    "textnormal": "normalfont",
}


def normal_size(class_size: int) -> float:
    return _SIZES[class_size][4][0]


def family(m: Machine, name: str) -> str:
    """The user's font takes the place of every family but the typewriter."""
    own = m.state.overrides.font
    return own if own and name != "mono" else FONT_PREFIX + name


def plain_type(m: Machine) -> Type:
    return Type(family(m, "sans" if m.scope.get("sans by default") else "roman"))


def script_scale(m: Machine) -> float:
    points = m.type.scale * m.state.normal_size
    script = (
        5
        if points < 7.5
        else 6
        if points < 9.5
        else 7
        if points < 10.5
        else 8
        if points < 13
        else points * 0.7
    )
    return min(script, points) / m.state.normal_size


def _switched(m: Machine, switch: str) -> Type:
    return _switch_type(m.type, switch, m.state.overrides.font, bool(m.scope.get("sans by default")))


@lru_cache(maxsize=1024)
def _switch_type(type: Type, switch: str, own_font: str | None, is_sans: bool) -> Type:
    is_serif = type.font in (FONT_PREFIX + name for name in ("roman", "slanted", "caps"))

    def shape(name: str, italic: bool) -> dict[str, Any]:
        return {"font": FONT_PREFIX + name if is_serif else type.font, "italic": italic}

    roman, sans = (own_font or FONT_PREFIX + name for name in ("roman", "sans"))
    changes: dict[str, dict[str, Any]] = {
        "rmfamily": {"font": type.font if is_serif else roman},
        "sffamily": {"font": sans},
        "ttfamily": {"font": FONT_PREFIX + "mono"},
        "bfseries": {"bold": True},
        "mdseries": {"bold": False},
        "itshape": shape("roman", True),
        "slshape": shape("slanted", True),
        "scshape": shape("caps", False),
        "upshape": shape("roman", False),
        "em": shape("roman", not type.italic),
        "normalfont": {"font": sans if is_sans else roman, "bold": False, "italic": False},
    }
    return type._replace(**changes[switch])


@primitive(" ".join(_ARGUMENT_FORMS.values()))
def _switch(m: Machine) -> None:
    m.scope["current type"] = _switched(m, m.name)


@primitive(" ".join(_ARGUMENT_FORMS), "text")
def _with_argument(m: Machine) -> None:
    type, tokens = _switched(m, _ARGUMENT_FORMS[m.name]), m.mouth.argument()
    if tokens and not (type.italic or m.scope.get("in math")):
        correct_italic(m)
    m.run_tokens(tokens, type)
    following = m.mouth.peek()
    if tokens and not m.type.italic and not (following.kind is Kind.TEXT and following.text[0] in ".,"):
        correct_italic(m)


@primitive("/", "text")
def correct_italic(m: Machine) -> None:
    last, known = m.out.last_char(), m.state.italic_corrections
    if last and not last.type.font.endswith("mono"):
        if last not in known:
            overhang = m.ruler.overhang(last.text, last.type, m.state.em)
            known[last] = Space(overhang + _ITALIC_CORRECTION * last.type.scale)
        if known[last].width > 0.02:
            m.out.add(known[last])


@primitive(_SIZE_NAMES)
def _size(m: Machine) -> None:
    state = m.state
    size, baseline = _SIZES[state.class_size][_SIZE_NAMES.split().index(m.name)]
    factor = state.normal_size / normal_size(state.class_size)
    set_size(m, size * factor, baseline * factor)


@primitive("fontsize")
def _fontsize(m: Machine) -> None:
    size, baseline = length_argument(m), length_argument(m)
    if size > 0:
        factor = m.state.normal_size / normal_size(m.state.class_size) if m.state.overrides.font_size else 1
        set_size(m, max(2, min(200, size)) * factor, max(0.1, baseline) * factor)


def set_size(m: Machine, size: float, baseline: float) -> None:
    m.set_type(scale=size / m.state.normal_size)
    set_length(m, "baselineskip", baseline * macro_number(m, "baselinestretch"))


def macro_number(m: Machine, name: str) -> float:
    """A factor such as \\arraystretch, which is 1 unless it is a sensible number."""
    try:
        number = float(m.string([command(name)]).replace(",", "."))
    except ValueError:
        return 1.0
    return number if 0 <= number <= 100 else 1.0


@primitive("textsuperscript textsubscript", "text")
def _script(m: Machine) -> None:
    shift = 0.363 if m.name == "textsuperscript" else -0.15
    m.run_tokens(
        m.mouth.argument(), m.type._replace(scale=script_scale(m), rise=m.type.rise + shift * m.type.scale)
    )
    m.out.add(Space(m.em(0.5)))


@primitive("underline sout", "text")
def _underline(m: Machine) -> None:
    type = m.type._replace(underline=True) if m.name == "underline" else m.type._replace(struck=True)
    m.run_tokens(m.mouth.argument(), type)


@primitive("boldmath unboldmath")
def _boldmath(m: Machine) -> None:
    m.scope["bold math"] = m.name == "boldmath"
