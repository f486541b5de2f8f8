"""The faces for LaTeX source: Latin Modern in its optical sizes, or else the default fonts."""

import glob
from functools import cache
from pathlib import Path

from foliotab.model.lengths import PT
from foliotab.text.fonts.catalog import find_family, math_fallback, pick
from foliotab.text.fonts.faces import Face
from foliotab.text.fonts.installed import expanded, installed_faces

_TEX_TREES = (
    "/usr/share/texmf",
    "/usr/share/tex*/texmf-dist",
    "/usr/share/texmf-dist",
    "/usr/local/texlive/*/texmf-dist",
    "/opt/*/texmf-dist",
    "~/.TinyTeX/texmf-dist",
    "~/Library/TinyTeX/texmf-dist",
    "C:/texlive/*/texmf-dist",
    "$LOCALAPPDATA/Programs/MiKTeX",
)
_ROMAN = {
    (False, False): ("lmroman{}-regular", (5, 6, 7, 8, 9, 10, 12, 17)),
    (True, False): ("lmroman{}-bold", (5, 6, 7, 8, 9, 10, 12)),
    (False, True): ("lmroman{}-italic", (7, 8, 9, 10, 12)),
    (True, True): ("lmroman{}-bolditalic", (10,)),
}
# File names and design sizes, by family and then by bold and italic.
_CUTS = {
    "roman": _ROMAN,
    "slanted": {
        **_ROMAN,
        (False, True): ("lmromanslant{}-regular", (8, 9, 10, 12, 17)),
        (True, True): ("lmromanslant{}-bold", (10,)),
    },
    "caps": {
        **_ROMAN,
        (False, False): ("lmromancaps{}-regular", (10,)),
        (False, True): ("lmromancaps{}-oblique", (10,)),
    },
    "sans": {
        (False, False): ("lmsans{}-regular", (8, 9, 10, 12, 17)),
        (True, False): ("lmsans{}-bold", (10,)),
        (False, True): ("lmsans{}-oblique", (8, 9, 10, 12, 17)),
        (True, True): ("lmsans{}-boldoblique", (10,)),
    },
    "mono": {
        (False, False): ("lmmono{}-regular", (8, 9, 10, 12)),
        (True, False): ("lmmonolt{}-bold", (10,)),
        (False, True): ("lmmono{}-italic", (10,)),
        (True, True): ("lmmonolt{}-boldoblique", (10,)),
    },
}
_TEX_POINT = PT * 72 / 72.27
_SCRIPT_SIZE = 8.5  # Below this, math takes its sturdier script glyphs.


def is_installed() -> bool:
    return _file("lmroman10-regular") is not None


def tex_faces(family: str, size: int, bold: bool, italic: bool) -> list[Face]:
    """The face for one of TeX's families, then those that stand in for characters which it lacks."""
    points = size / _TEX_POINT
    math = math_face()
    if family == "math":
        variant = "math" + " italic" * italic + " script" * (points < _SCRIPT_SIZE)
        return [math._replace(variant=variant), *tex_faces("roman", size, bold, italic)]
    if family == "symbols":
        return [math]
    # LaTeX takes the nearest design size, except that the largest starts at 15pt.
    name, sizes = _CUTS.get(family, _ROMAN)[bold, italic]
    design = min(sizes, key=lambda each: abs(points - (18 if each == 17 else each)))
    if path := _file(name.format(design)):
        own = Face(path, 0, "Latin Modern", 700 if bold else 400, italic)
    else:
        own = pick(find_family(family if family in ("sans", "mono") else "serif"), bold, italic)
    return [own, *([math] if is_installed() else [])]


def math_face() -> Face:
    path = _file("latinmodern-math")
    return Face(path, 0, "Latin Modern Math", 400, False) if path else math_fallback()


@cache
def _file(stem: str) -> Path | None:
    for folder in _folders():
        if (path := folder / f"{stem}.otf").is_file():
            return path
    return next((face.path for face in installed_faces() if face.path.stem == stem), None)


@cache
def _folders() -> list[Path]:
    trees = map(expanded, _TEX_TREES)
    patterns = (f"{tree}/fonts/opentype/public/lm*" for tree in trees)
    return [Path(folder) for pattern in patterns for folder in sorted(glob.glob(pattern))]  # noqa: PTH207
