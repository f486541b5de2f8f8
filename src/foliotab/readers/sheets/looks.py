"""What carries over from the styles of a sheet's cells."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

from foliotab.model.columns import CellLook
from foliotab.model.numbers import parse_number
from foliotab.model.rows import Area
from foliotab.readers.sheets.lines import Line
from foliotab.readers.sheets.sheet import CellStyle

_BLACK, _WHITE = "#000000", "#ffffff"


def column_aligns(sample: Sequence[Line], columns: Sequence[int], is_styled: bool) -> list[str | None]:
    """What most cells of each column have, so that its head can follow."""
    aligns: dict[int, Counter[str | None]] = defaultdict(Counter)
    numbers: Counter[int] = Counter()
    odd = set()  # The columns with a text that would not be taken for a number, such as 2 1/2 or "..".
    for entry in (
        entry for line in sample if len(line.texts) > 1 or len(columns) == 1 for entry in line.texts
    ):
        aligns[entry.column][_align(entry.style) if is_styled else None] += 1
        numbers[entry.column] += entry.kind in ("number", "")
        if not parse_number(entry.text):
            odd.add(entry.column)
    found = []
    for column in columns:
        align = max(aligns[column], key=aligns[column].__getitem__, default=None)
        is_figures = column in odd and numbers[column] > 0.8 * aligns[column].total()
        found.append(align or ("right" if is_figures else None))
    return found


def _align(style: CellStyle) -> str | None:
    return "center" if style.align == "across" else style.align


class Looks:
    """Numbers the looks of one batch."""

    def __init__(self, is_styled: bool) -> None:
        self.is_styled = is_styled
        self._ids = {Area(): 0}

    @property
    def looks(self) -> list[CellLook]:
        return [CellLook(cell=area) for area in self._ids]

    def aligned(self, style_id: int, style: CellStyle, is_number: bool) -> int:
        """The same look, with the alignment that the cell has on the screen."""
        align = (_align(style) if self.is_styled else None) or ("right" if is_number else None)
        return self._ids.setdefault(replace(list(self._ids)[style_id], align=align), len(self._ids))

    def style_id(self, style: CellStyle, format_color: str | None, column_align: str | None) -> int:
        if not self.is_styled:
            return 0
        color, align = format_color or style.color, _align(style)
        area = Area(
            bold=style.bold or None,
            italic=style.italic or None,
            color=None if color == _BLACK else color,
            fill=None if style.fill == _WHITE else style.fill,
            align=None if align == column_align else align,
        )
        return self._ids.setdefault(area, len(self._ids))
