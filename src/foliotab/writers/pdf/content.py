"""Turns graphics into the operators of content streams."""

from collections.abc import Sequence
from functools import lru_cache
from math import cos, radians, sin
from typing import Protocol

from foliotab.model.glyphs import GlyphRun, Pieces, RunStyle
from foliotab.model.graphics import (
    Anchor,
    Artifact,
    Bars,
    Element,
    Figure,
    Glyphs,
    Graphic,
    Group,
    Late,
    Link,
    Records,
    Rect,
    Turned,
)
from foliotab.writers.pdf.bare_grids import bare_grid
from foliotab.writers.pdf.operators import GridRows, Operators, joined
from foliotab.writers.pdf.structure import TAGS
from foliotab.writers.pdf.syntax import components, decimal
from foliotab.writers.pdf.text import TextEncoder, base_style

_REMEMBERED_ARTIFACTS = 64
# What stands in place of an element or a mark for an artifact, by its margin, and how each kind starts.
ARTIFACTS = {"": -1, "head": -2, "foot": -3}
_ARTIFACT_OPENINGS = {
    ARTIFACTS[""]: "/Artifact BMC",
    ARTIFACTS["head"]: "/Artifact<</Type/Pagination/Subtype/Header>>BDC",
    ARTIFACTS["foot"]: "/Artifact<</Type/Pagination/Subtype/Footer>>BDC",
}


class Tagger(Protocol):
    """Hears of the elements on a page, and numbers their marked content."""

    @property
    def next_mark(self) -> int: ...

    def open(self, element: Element, parent: int) -> int: ...

    def mark(self, element: int) -> int: ...

    def element_of(self, mark: int) -> int: ...

    def close(self, element: Element, number: int) -> None: ...

    def records(self, records: Records, parent: int) -> int:
        """The first mark of its leaves."""


class Painter:
    """Paints rectangles under all text. PDF's y runs up, so each y is subtracted from that of its origin."""

    def __init__(self, encoder: TextEncoder, tagger: Tagger | None = None) -> None:
        self._encoder = encoder
        self._tagger = tagger
        self._artifacts: dict[tuple[int, int, int], tuple[Artifact, Painter]] = {}
        self.clear()

    def clear(self) -> None:
        self.rects: list[str] = []
        self.text: list[Operators] = []
        self.links: list[tuple[int, int, Link, int]] = []  # Each with the element that it is in.
        self.figures: list[tuple[int, int, Figure, int]] = []  # Likewise.
        self.anchors: list[tuple[int, Anchor]] = []
        # Each with its place in `text`, and its first mark.
        self.late: list[tuple[int, int, int, Late, int]] = []

    def underlay(self) -> str:
        rects = "".join(self.rects)
        return marked_as_artifact(rects, ARTIFACTS[""]) if self._tagger else rects

    def paint(
        self, graphics: Sequence[Graphic], x: int, y: int, parent: int = 0, in_leaf: bool = False
    ) -> None:
        for graphic in graphics:
            match graphic:
                case Group():
                    self.paint(graphic.graphics, x + graphic.x, y - graphic.y, parent, in_leaf)
                case Glyphs():
                    self._glyphs(graphic.pieces, x + graphic.x, y - graphic.y)
                case Artifact():
                    self._artifact(graphic, x, y)
                case Element():
                    self._element(graphic, x, y, parent, in_leaf)
                case Rect():
                    sides = (x + graphic.x, y - graphic.y - graphic.height, graphic.width, graphic.height)
                    self.rects.append(
                        f"{components(graphic.color)} rg {' '.join(map(decimal, sides))} re f\n"
                    )
                case Records():
                    self._records(graphic, x, y, parent)
                case Bars():
                    self._bars(graphic, x, y)
                case Link():
                    self.links.append((x, y, graphic, parent))
                case Figure():
                    if not graphic.picture.damage:
                        self.figures.append((x, y, graphic, parent))
                case Turned():
                    self._turned(graphic, x, y)
                case Anchor():
                    self.anchors.append((y - graphic.y, graphic))
                case Late():
                    self.late.append(
                        (len(self.text), x, y, graphic, self._tagger.next_mark if self._tagger else -1)
                    )
                    self._paint_draft(graphic, x, y, parent)

    def _turned(self, turned: Turned, x: int, y: int) -> None:
        own = Painter(self._encoder)
        own.paint(turned.graphics, 0, 0)
        cosine, sine = (round(each(radians(turned.degrees)), 5) for each in (cos, sin))
        origin = f"{decimal(x + turned.x)} {decimal(y - turned.y)}"
        matrix = f"{cosine:.5f} {sine:.5f} {-sine:.5f} {cosine:.5f} {origin}"
        self.text.append(f"q {matrix} cm\n{joined([*own.rects, *own.text])}Q\n")

    def _paint_draft(self, late: Late, x: int, y: int, parent: int) -> None:
        """Its rules, links and structure count already. Only its text is late."""
        text, self.text = self.text, []
        self.paint(late.draft, x, y, parent)
        self.text = text

    def _artifact(self, artifact: Artifact, x: int, y: int) -> None:
        """Most come again on page after page, in the same place."""
        if not (artifact.repeats or self._tagger):
            self.paint(artifact.graphics, x, y, parent=-1)
            return
        key = (id(artifact), x, y)
        if key not in self._artifacts:
            if len(self._artifacts) > _REMEMBERED_ARTIFACTS:
                self._artifacts.clear()
            own = Painter(self._encoder)
            own.paint(artifact.graphics, x, y)
            if not own.late:
                own.text, own.rects = [joined(own.text)], ["".join(own.rects)]
            self._artifacts[key] = artifact, own
        own, kind = self._artifacts[key][1], ARTIFACTS[artifact.margin]
        for at, left, top, late, _ in own.late:
            self.late.append((len(self.text) + at, left, top, late, kind))
        for left, top, link, _ in own.links:
            self.links.append((left, top, link, kind))
        for left, top, figure, _ in own.figures:
            self.figures.append((left, top, figure, kind))
        if self._tagger:
            self.text += [marked_as_artifact(joined([each]), kind) for each in own.text]
        else:
            self.text += own.text
        self.rects += own.rects

    def _element(self, element: Element, x: int, y: int, parent: int, in_leaf: bool) -> None:
        tagger = self._tagger
        if tagger is None or in_leaf:
            self.paint(element.graphics, x, y, parent, in_leaf)
            return
        number = tagger.open(element, parent)
        if element.is_leaf:
            self.text.append(f"/{TAGS[element.role]}<</MCID {tagger.mark(number)}>>BDC\n")
        self.paint(element.graphics, x, y, number, element.is_leaf)
        if element.is_leaf:
            self.text.append("EMC\n")
        tagger.close(element, number)

    def _glyphs(self, pieces: Pieces, x: int, y: int) -> None:
        base = base_style(_first_style(pieces))
        code = self._encoder.encode(pieces, base)
        self.text.append(f"{self._start_text(base, x, y)}[{code}]TJ ET\n")

    def _records(self, records: Records, x: int, y: int, parent: int) -> None:
        grids = self._encoder.grids
        if records.grid not in grids:
            grids[records.grid] = bare_grid(records.grid, self._encoder)
        grid = grids[records.grid]
        first_mark = self._tagger.records(records, parent) if self._tagger else None
        for row, column, baseline, graphics in records.marks:
            if self._tagger and first_mark is not None:
                parent = self._tagger.element_of(first_mark + row * len(grid.columns) + column)
            self.paint(graphics, x, y - baseline, parent)
        opening = self._start_text(base_style(records.grid.style), x, y - int(grid.baselines[records.start]))
        self.text += [opening, GridRows(grid, records.start, records.stop, first_mark), " ET\n"]

    def _start_text(self, base: RunStyle, x: int, y: int) -> str:
        return f"BT{self._encoder.select(base)} {decimal(x)} {decimal(y)} Td\n"

    def _bars(self, bars: Bars, x: int, y: int) -> None:
        if bars.tops:
            left, width = decimal(x + bars.x), decimal(bars.width)
            sizes = zip(bars.tops, bars.heights, strict=True)
            paths = [_rectangle(left, y - top - height, width, height) for top, height in sizes]
            self.rects.append(f"{components(bars.color)} rg {''.join(paths)}")


def marked_as_artifact(operators: str, kind: int) -> str:
    return f"{_ARTIFACT_OPENINGS[kind]}\n{operators}EMC\n" if operators else ""


@lru_cache(maxsize=4096)
def _rectangle(left: str, bottom: int, width: str, height: int) -> str:
    return f"{left} {decimal(bottom)} {width} {decimal(height)} re f\n"


def _first_style(pieces: Pieces) -> RunStyle:
    for piece in pieces:
        if not isinstance(piece, int):
            return piece.style if isinstance(piece, GlyphRun) else _first_style(piece.pieces)
    raise ValueError("the line has no glyphs")
