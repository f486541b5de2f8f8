"""Takes the fonts out of a grid. That records the glyphs in use, so it is done in the order of the pages."""

from foliotab.model.arrays import distinct
from foliotab.model.glyphs import RunStyle
from foliotab.model.graphics import Glyphs, PlacedCells, TextGrid
from foliotab.writers.pdf.grids import BareCells, BareColumn, BareGrid
from foliotab.writers.pdf.syntax import decimal
from foliotab.writers.pdf.text import TextEncoder, base_style


def bare_grid(grid: TextGrid, encoder: TextEncoder) -> BareGrid:
    base = base_style(grid.style)
    columns = [
        BareColumn(left, right, [_bare_cells(each, base, encoder) for each in cells], indexes, baselines)
        for left, right, cells, indexes, baselines in grid.columns
    ]
    return BareGrid(base.size, columns, grid.heights)


def _bare_cells(cells: PlacedCells, base: RunStyle, encoder: TextEncoder) -> BareCells:
    lines = cells.lines
    enter, leave = encoder.switch(base, lines.style), encoder.switch(lines.style, base)
    glyphs = distinct(lines.glyphs)
    advances = encoder.use(lines.style.font, glyphs)
    encoder.longest_string = max(encoder.longest_string, 2 * int((lines.stops - lines.starts).max()))
    return BareCells(
        glyphs=lines.glyphs,
        advances=lines.advances,
        starts=lines.starts,
        stops=lines.stops,
        widths=lines.widths,
        first_lines=lines.first_lines,
        xs=cells.xs,
        ys=cells.ys,
        size=lines.style.size,
        own_advances={glyph: advances[glyph] for glyph in glyphs},
        enter=enter,
        leave=leave,
        others={
            place: "".join([_encode_line(line, base, encoder) for line in others])
            for place, others in cells.others.items()
            if others
        },
    )


def _encode_line(line: Glyphs, base: RunStyle, encoder: TextEncoder) -> str:
    """It leaves the pen at the start of the row."""
    there, back = f"{decimal(line.x)} {decimal(-line.y)}", f"{decimal(-line.x)} {decimal(line.y)}"
    return f"]TJ {there} Td[{encoder.encode(line.pieces, base)}]TJ {back} Td["
