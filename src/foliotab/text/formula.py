"""Sets fractions, roots and other built-up math. ziamath places the glyphs; they are shown as text."""

import unicodedata
import warnings
from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from foliotab.model.graphics import Rect
from foliotab.model.lengths import decimal
from foliotab.text.font import glyph_bytes, skip, with_actual_text
from foliotab.text.latin_modern import math_face
from foliotab.text.pen import Drawing, Mark, Pen, Word

_SIZE = 1000  # So that ziamath's lengths are thousandths of an em.


class _Glyph(NamedTuple):
    id: int
    text: str
    size: float
    x: float
    y: float


class _Bar(NamedTuple):
    x: float
    y: float
    width: float
    height: float


class _Layout(NamedTuple):
    items: list[_Glyph | _Bar]
    width: float
    above: float
    below: float


def formula_word(source: str, pen: Pen) -> Word:
    """`pen` has the math font, and `lay_out` must accept the source."""
    layout = lay_out(source)
    assert layout is not None
    font, unit, rise = pen.font, pen.unit, pen.style.rise
    code, rects, at = [], [], 0.0
    for item in layout.items:
        if isinstance(item, _Bar):
            x, y, width, height = (round(length * unit) for length in item)
            rects.append(Rect(x, y - rise, width, height, pen.style.color))
            continue
        size = round(item.size * unit, -3)
        move = round((item.x * unit - at) * 1000 / size)
        at += (move + font.use(item.id)) * size / 1000
        shown = f"({glyph_bytes(item.id)})"
        if item.text and font.meanings.setdefault(item.id, item.text) != item.text:
            shown = with_actual_text(shown, item.text)
        raised = decimal(round(rise - item.y * unit))
        code.append(f"]TJ/{font.resource} {decimal(round(size))} Tf {raised} Ts[{skip(move)}{shown}")
    width = round(layout.width) * unit
    code.append(f"]TJ/{font.resource} {decimal(pen.style.size)} Tf {decimal(rise)} Ts[")
    code.append(skip(round((width - at) / unit)))
    above, below = round(layout.above * unit) + rise, round(layout.below * unit) - rise
    return pen.atom(
        width, above, below, (Mark(0, width, Drawing(rects, give=width // 3)),), pen.in_style("".join(code))
    )


@lru_cache(maxsize=1024)
def lay_out(source: str) -> _Layout | None:
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        import ziamath
    try:
        node = ziamath.Latex(source, size=_SIZE, inline=True, font=str(math_face().path)).node
        items = list(_items(node, 0, 0))
    except Exception:  # The library fails in many ways on what it does not know.
        return None
    if any(isinstance(item, _Glyph) and (not item.id or item.text == "\\") for item in items):
        return None
    return _Layout(items, max(0, node.xadvance(), node.bbox.xmax), node.bbox.ymax, -node.bbox.ymin)


def _items(node: Any, x: float, y: float) -> Iterator[_Glyph | _Bar]:
    """y runs down."""
    if getattr(node, "phantom", False) and not node.nodes:
        return
    if hasattr(node, "offsets") or hasattr(getattr(node, "glyph", None), "offsets"):
        glyph = node.glyph
        for piece, offset in zip(glyph.glyphs, map(node.funit_to_points, glyph.offsets), strict=True):
            yield _Glyph(piece.index, "", node.size, x + offset * (not glyph.vert), y - offset * glyph.vert)
    elif node.mtag == "drawable" and hasattr(node, "glyph"):
        yield _Glyph(node.glyph.index, unicodedata.normalize("NFKC", node.char), node.size, x, y)
    elif node.mtag == "drawable" and hasattr(node, "length"):
        yield _Bar(x, y, node.length, node.lw)
    for child, (dx, dy) in zip(node.nodes, getattr(node, "nodexy", ()), strict=False):
        yield from _items(child, x + dx, y + dy)
