"""Writes the column specification."""

from foliotab.measure.fit import FittedTable
from foliotab.model.lengths import Width
from foliotab.model.rows import Edge, Rule
from foliotab.writers.latex.text import points

_LETTERS = {"left": "l", "center": "c", "right": "r", "justify": "l", "decimal": "r"}
_SWITCHES = {
    "left": r"\raggedright",
    "center": r"\centering",
    "right": r"\raggedleft",
    "decimal": r"\raggedleft",
}


class Columns:
    """A column whose text wraps gets a share of what the other columns leave of the line."""

    def __init__(self, table: FittedTable, frame_width: int, is_stretched: bool) -> None:
        self._plan = plan = table.setter.plan
        self._is_stretched = is_stretched
        self.is_paragraph = [
            wraps or column.width != Width() for wraps, column in zip(table.wraps, plan.columns, strict=True)
        ]
        self._widths = table.setter.panels[0].widths.columns
        self._flexible = [
            (wraps and column.width.length is None) or bool(column.width.share)
            for wraps, column in zip(table.wraps, plan.columns, strict=True)
        ]
        self._rigid = sum(
            width for width, flexible in zip(self._widths, self._flexible, strict=True) if not flexible
        )
        self._frame_width = frame_width

    def spec(self) -> str:
        columns = [
            self.of(index, index + 1, None, self.is_paragraph[index]) for index in range(len(self._widths))
        ]
        if self._is_stretched:
            for index, column in enumerate(self._plan.columns[:-1]):
                if index == 0 or column.gap_weight != self._plan.columns[index - 1].gap_weight:
                    columns[index] += rf"!{{\extracolsep{{0pt plus {column.gap_weight:g}fil}}}}"
        return "".join(f"\n  {spec}" if "{" in spec else spec for spec in columns)

    def of(self, start: int, stop: int, align: str | None, wraps: bool, ruled: bool = True) -> str:
        columns = self._plan.columns
        align = align or columns[start].look.align or "left"
        spec = _LETTERS[align]
        if wraps:
            kind = {"middle": "m", "bottom": "b"}.get(columns[start].look.valign or "", "p")
            switch = rf">{{{_SWITCHES[align]}\arraybackslash}}" if align in _SWITCHES else ""
            spec = f"{switch}{kind}{{{self._measure(start, stop)}}}"
        return f"{_bars(columns[start].left)}{spec}{_bars(columns[stop - 1].right)}" if ruled else spec

    def width(self, start: int, stop: int) -> int:
        return sum(self._widths[start:stop])

    def _measure(self, start: int, stop: int) -> str:
        columns = range(start, stop)
        flexible = sum(self._widths[index] for index in columns if self._flexible[index])
        bars = len(_bars(self._plan.columns[start].left + self._plan.columns[stop - 1].right))
        terms = []
        if flexible:
            share = flexible / (self._frame_width - self._rigid)
            terms.append(rf"{int(share * 1000) / 1000:g}\dimexpr\linewidth-{points(self._rigid)}\relax")
        if rigid := self.width(start, stop) - flexible:
            terms.append(points(rigid))
        return (
            rf"\dimexpr {'+'.join(terms)}-2\tabcolsep" + rf"-{bars}\arrayrulewidth" * bool(bars) + r"\relax"
        )


def _bars(edge: Edge) -> str:
    return "".join("|" * (1 + item.double) for item in edge if isinstance(item, Rule))
