"""Sets fractions, roots and other built-up math. ziamath places the glyphs; they are shown as text."""

import unicodedata
import warnings
from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from foliotab.model.glyphs import GlyphRun, Spelled
from foliotab.model.graphics import Rect
from foliotab.text.fonts.latin_modern import math_face
from foliotab.text.shaping.pen import Drawing, Mark, Pen, Word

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
    pieces: list[GlyphRun | Spelled] = []
    rules, at = [], 0.0
    for item in layout.items:
        if isinstance(item, _Bar):
            x, y, width, height = (round(length * unit) for length in item)
            rules.append(Rect(x, y - rise, width, height, pen.style.color))
            continue
        size = round(round(item.size * unit, -3))
        offset, advance = round((item.x * unit - at) * 1000 / size), font.advance(item.id)
        at += (offset + advance) * size / 1000
        style = pen.run_style._replace(size=size, rise=round(rise - item.y * unit))
        run = GlyphRun(style, (item.id,), (advance,), offset)
        copies_right = not item.text or font.meanings.setdefault(item.id, item.text) == item.text
        pieces.append(run if copies_right else Spelled(item.text, (run,)))
    width = round(layout.width) * unit
    above, below = round(layout.above * unit) + rise, round(layout.below * unit) - rise
    marks = (Mark(0, width, Drawing(rules, give=width // 3)),)
    return pen.atom(width, above, below, marks, (*pieces, round(width - at)))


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
