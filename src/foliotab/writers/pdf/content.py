"""Turns graphics into the operators of content streams."""

from collections.abc import Iterator, Sequence

from foliotab.model.colors import components
from foliotab.model.graphics import Glyphs, Graphic, Group, Late, Link, Rect
from foliotab.model.lengths import decimal

Placed = tuple[int, int, Rect | Glyphs | Link | Late]


def flattened(graphics: Sequence[Graphic], x: int, y: int) -> Iterator[Placed]:
    """Each graphic in painting order, with its origin. PDF's y runs up, so it is subtracted from there."""
    for graphic in graphics:
        if isinstance(graphic, Group):
            yield from flattened(graphic.graphics, x + graphic.x, y - graphic.y)
        else:
            yield x, y, graphic


def operators(x: int, y: int, graphic: Rect | Glyphs) -> str:
    left, top = x + graphic.x, y - graphic.y
    if isinstance(graphic, Glyphs):
        return f"BT{graphic.state} {decimal(left)} {decimal(top)} Td\n{graphic.code} ET\n"
    box = " ".join(map(decimal, (left, top - graphic.height, graphic.width, graphic.height)))
    return f"{components(graphic.color)} rg {box} re f\n"
