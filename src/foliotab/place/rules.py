"""Draws rules and fills on a table's grid."""

from collections.abc import Iterator

from foliotab.measure.cells import edge_width, rule_lines
from foliotab.measure.heights.rows import SetRules
from foliotab.measure.widths.grid import Grid
from foliotab.model.colors import parse_color
from foliotab.model.graphics import Rect
from foliotab.model.rows import Edge, Rule
from foliotab.model.tex import TexRule


def draw_fill(grid: Grid, start: int, stop: int, color: str, height: int) -> Rect:
    """Under the columns from `start` up to `stop`."""
    x = grid.boundaries[start]
    return _rect(grid, x, 0, grid.boundaries[stop] - x, height, color)


def draw_vertical_rules(
    grid: Grid, start: int, stop: int, left: Edge, right: Edge, height: int
) -> Iterator[Rect]:
    """Those in the edges of a cell."""
    for edge, x in (
        (left, grid.boundaries[start]),
        (right, grid.boundaries[stop] - edge_width(right, grid.em)),
    ):
        for index, item in enumerate(edge):
            if isinstance(item, Rule):
                offsets, thickness, _ = rule_lines(item, grid.em)
                before = x + edge_width(edge[:index], grid.em)
                yield from (
                    _rect(grid, before + offset, 0, thickness, height, item.color) for offset in offsets
                )


def draw_horizontal_rules(grid: Grid, rules: SetRules, panel: int, top: int) -> Iterator[Rect]:
    for rule, columns, y in rules.panels[panel] if rules.panels else ():
        trims = rule.trims if isinstance(rule, TexRule) else (0.5, 0.5) if rule.trim else (0, 0)
        x = grid.boundaries[columns.start] + round(trims[0] * grid.em)
        width = max(0, grid.boundaries[columns.stop] - round(trims[1] * grid.em) - x)
        offsets, thickness, _ = rule_lines(rule, grid.em)
        if thickness:
            yield from (_rect(grid, x, top + y + offset, width, thickness, rule.color) for offset in offsets)


def _rect(grid: Grid, x: int, y: int, width: int, height: int, color: str) -> Rect:
    return Rect(grid.mirrored(x, width), y, width, height, parse_color(color))
