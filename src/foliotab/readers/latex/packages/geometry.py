"""geometry: the paper and the margins."""

from foliotab.readers.latex.layout import lay_out, page_options
from foliotab.readers.latex.packages import package
from foliotab.readers.latex.tex.keys import read_options
from foliotab.readers.latex.tex.machine import Machine, primitive
from foliotab.readers.latex.tex.quantities import length_of
from foliotab.readers.latex.tex.registers import length
from foliotab.readers.latex.tex.source import tokenize

package("geometry")

_KEYS = {
    "left": "left lmargin inner",
    "right": "right rmargin outer",
    "top": "top tmargin",
    "bottom": "bottom bmargin",
    "width": "width textwidth totalwidth",
    "height": "height textheight totalheight",
    "left right": "hmargin",
    "top bottom": "vmargin",
    "left top": "margin",
    "width height": "total text body",
    "paperwidth": "paperwidth",
    "paperheight": "paperheight",
    "paperwidth paperheight": "papersize",
    "columnsep": "columnsep",
}
_SIDES = {key: sides.split() for sides, keys in _KEYS.items() for key in keys.split()}


@primitive("@package@geometry")
def _load(m: Machine) -> None:
    _apply(m, m.state.packages.get("geometry", {}))


@primitive("geometry newgeometry restoregeometry")
def _geometry(m: Machine) -> None:
    if m.name == "restoregeometry":
        lay_out(m, given=m.scope.get("first geometry", {}))
        return
    if m.name == "newgeometry":
        m.scope["first geometry"] = m.scope.get("first geometry", m.scope["page layout"].given)
        lay_out(m, given={})
    _apply(m, read_options(m.mouth.argument()))


def _apply(m: Machine, options: dict[str, str]) -> None:
    given = dict(m.scope["page layout"].given)
    for key, value in options.items():
        pieces = value.split(",")
        lengths = [length_of(m, tokenize(piece)) for piece in (pieces[0], pieces[-1])]
        if key.endswith("scale") and lengths[0] and lengths[1]:
            for side, name, scale in (("width", "h", lengths[0]), ("height", "v", lengths[1])):
                if key in ("scale", f"{name}scale"):
                    given[side] = scale * length(m, f"paper{side}")
        given |= {
            side: each for side, each in zip(_SIDES.get(key, ()), lengths, strict=False) if each is not None
        }
        if key == "margin" and "left" in given and "top" in given:
            given |= {"right": given["left"], "bottom": given["top"]}
    given = {key: each for key, each in given.items() if each > 36 or not key.startswith("paper")}
    lay_out(m, basis="geometry", given=given, **page_options(options))
