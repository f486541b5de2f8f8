"""Turns graphics into the operators of content streams."""

from collections.abc import Sequence
from typing import Protocol

from foliotab.model.colors import components
from foliotab.model.graphics import (
    Anchor,
    Artifact,
    Element,
    Glyphs,
    Graphic,
    Group,
    Late,
    Link,
    Records,
    Rect,
)
from foliotab.model.lengths import decimal

_REMEMBERED_ARTIFACTS = 64


class Tagger(Protocol):
    """Hears of the elements on a page, and numbers their marked content."""

    @property
    def next_mark(self) -> int: ...

    def open(self, element: Element, parent: int) -> int: ...

    def mark(self, element: int) -> int: ...

    def close(self, element: Element, number: int) -> None: ...

    def records(self, records: Records, parent: int) -> int:
        """The first mark of its leaves."""


class Painter:
    """Paints rectangles under all text. PDF's y runs up, so each y is subtracted from that of its origin."""

    def __init__(self, tagger: Tagger | None = None) -> None:
        self._tagger = tagger
        self._artifacts: dict[tuple[int, int, int], tuple[Artifact, Painter]] = {}
        self.clear()

    def clear(self) -> None:
        self.rects: list[str] = []
        self.text: list[str] = []
        self.links: list[tuple[int, int, Link, int]] = []  # Each with the element that it is in.
        self.anchors: list[tuple[int, Anchor]] = []
        self.late: list[
            tuple[int, int, int, Late, int]
        ] = []  # Each with its place in `text`, and its first mark.

    def underlay(self) -> str:
        return self._as_artifact("".join(self.rects))

    def paint(
        self, graphics: Sequence[Graphic], x: int, y: int, parent: int = 0, in_leaf: bool = False
    ) -> None:
        for graphic in graphics:
            match graphic:
                case Group():
                    self.paint(graphic.graphics, x + graphic.x, y - graphic.y, parent, in_leaf)
                case Glyphs():
                    self.text.append(_shown(x + graphic.x, y - graphic.y, graphic.state, graphic.code))
                case Rect():
                    sides = (x + graphic.x, y - graphic.y - graphic.height, graphic.width, graphic.height)
                    self.rects.append(
                        f"{components(graphic.color)} rg {' '.join(map(decimal, sides))} re f\n"
                    )
                case Artifact():
                    self._artifact(graphic, x, y)
                case Element():
                    self._element(graphic, x, y, parent, in_leaf)
                case Records():
                    self.text.append(_shown(x, y - graphic.y, graphic.state, self._records(graphic, parent)))
                case Link():
                    self.links.append((x, y, graphic, parent))
                case Anchor():
                    self.anchors.append((y - graphic.y, graphic))
                case Late():
                    self.late.append(
                        (len(self.text), x, y, graphic, self._tagger.next_mark if self._tagger else -1)
                    )
                    self._paint_draft(graphic, x, y, parent)

    def _paint_draft(self, late: Late, x: int, y: int, parent: int) -> None:
        """Its rules, links and structure count already. Only its text is late."""
        text, self.text = self.text, []
        self.paint(late.draft, x, y, parent)
        self.text = text

    def _artifact(self, artifact: Artifact, x: int, y: int) -> None:
        """Most come again on page after page, in the same place."""
        key = (id(artifact), x, y)
        if key not in self._artifacts:
            if len(self._artifacts) > _REMEMBERED_ARTIFACTS:
                self._artifacts.clear()
            own = Painter()
            own.paint(artifact.graphics, x, y)
            if not own.late:
                own.text, own.rects = ["".join(own.text)], ["".join(own.rects)]
            self._artifacts[key] = artifact, own
        own = self._artifacts[key][1]
        self.late += [(len(self.text) + at, left, top, late, -1) for at, left, top, late, _ in own.late]
        self.text += map(self._as_artifact, own.text)
        self.rects += own.rects
        self.links += [(left, top, link, -1) for left, top, link, _ in own.links]

    def _as_artifact(self, operators: str) -> str:
        return f"/Artifact BMC\n{operators}EMC\n" if self._tagger and operators else operators

    def _element(self, element: Element, x: int, y: int, parent: int, in_leaf: bool) -> None:
        tagger = self._tagger
        if tagger is None or in_leaf:
            self.paint(element.graphics, x, y, parent, in_leaf)
            return
        number = tagger.open(element, parent)
        if element.is_leaf:
            self.text.append(f"/{element.role}<</MCID {tagger.mark(number)}>>BDC\n")
        self.paint(element.graphics, x, y, number, element.is_leaf)
        if element.is_leaf:
            self.text.append("EMC\n")
        tagger.close(element, number)

    def _records(self, records: Records, parent: int) -> str:
        if self._tagger is None:
            return "".join(records.codes)
        mark, role, rows = self._tagger.records(records, parent), records.leaf_role, []
        for code in records.codes:
            cells, _, move = code[1:].rpartition("]TJ")
            rows += [
                f"/{role}<</MCID {at}>>BDC[{cell}]TJ EMC" for at, cell in enumerate(cells.split("\r"), mark)
            ]
            rows.append(move)
            mark += records.leaves
        return "".join(rows)


def _shown(x: int, y: int, state: str, code: str) -> str:
    return f"BT{state} {decimal(x)} {decimal(y)} Td\n{code} ET\n"
