"""Sets plain cells a column at a time, each distinct value once.

A cell's code moves the pen from the end of the previous column's text to the end of its own, so the code
of a row is the code of its cells, joined.
"""

from collections.abc import Mapping, Sequence, Set
from itertools import chain, compress, filterfalse, repeat
from typing import NamedTuple, TypeVar

from foliotab.measure.cells import column_styles
from foliotab.measure.decimals import indent_from_right
from foliotab.measure.panels import Panel
from foliotab.measure.rows import RowSetter
from foliotab.model.batch import never_repeat
from foliotab.model.indexed import Follower, Indexed, pick
from foliotab.model.lengths import decimal
from foliotab.text.font import skip
from foliotab.text.pen import Pen

_CACHED_VALUES = 120_000  # Over all columns.
_Key = TypeVar("_Key", str, int)


class _Cells(NamedTuple):
    codes: Sequence[str]
    depths: Sequence[int] = ()  # How much deeper than one line each makes its row. Empty if none does.
    irregular: Sequence[int] = ()  # The places of those whose row must be set cell by cell.


class PlainColumn:
    def __init__(
        self, setter: RowSetter, pen: Pen, panel: Panel, place: int, previous_end: int, below: int
    ) -> None:
        self.index = panel.columns[place]
        column = setter.plan.columns[self.index]
        self._typesetter = setter.blocks.typesetter
        self._pen = pen
        self._align = column.look.align or "left"
        self._x, self._room = panel.grid.text_area(place, place + 1, column.left, column.right)
        self._decimal = column.decimal
        self._below = below
        self._capacity = max(2000, _CACHED_VALUES // len(setter.plan.columns))
        # Positions in the unit of the TJ operator, rounded once so that errors do not add up along a row.
        self._unit = unit = pen.base.unit
        # Readers see no gap in a move backwards, so from right to left each cell starts afresh.
        self._opening = "]TJ 0 0 Td[" if setter.plan.right_to_left else ""
        self._separator = "\r" * bool(place)  # White space to a reader, and a seam to the tagger.
        previous_end = 0 if self._opening else previous_end
        self._lead = round(self._x / unit) - previous_end
        self.end = round((self._x + self._room) / unit)
        self._span = self.end - previous_end
        self._codes: dict[str, str] = {}
        self._moves_by_width: dict[int, tuple[str, str]] = {}
        self._depths: dict[str, int] = {}
        self._irregular: set[str] = set()
        # The same for the distinct values of an indexed column, by index.
        self._follower = Follower()
        self._listed_codes: list[str] = []
        self._listed_depths: dict[int, int] = {}
        self._listed_irregular: set[int] = set()

    def cells(self, values: Sequence[str]) -> _Cells:
        if not isinstance(values, Indexed) or (news := self._follower.news(values)) is None:
            return _cells(values, self._codes_of(values), self._depths, self._irregular)
        if news:
            new, start = self.cells(news), values.added.start
            self._listed_codes += new.codes
            self._listed_depths.update(compress(enumerate(new.depths, start), new.depths))
            self._listed_irregular.update(start + place for place in new.irregular)
        codes = pick(self._listed_codes, values.indexes)
        return _cells(values.indexes, codes, self._listed_depths, self._listed_irregular)

    def _codes_of(self, values: Sequence[str]) -> Sequence[str]:
        try:
            return pick(self._codes, values)
        except KeyError:
            if len(self._codes) > self._capacity:
                if never_repeat(values, self._codes.keys()):
                    fitting, codes = self._set_short(values)
                    if len(fitting) == len(values):
                        return codes  # Remembering them would be wasted.
                self._codes.clear()
                self._depths.clear()
                self._irregular.clear()
            self._set(list(dict.fromkeys(filterfalse(self._codes.__contains__, values))))
            return pick(self._codes, values)

    def _set_short(self, values: Sequence[str]) -> tuple[Sequence[str], list[str]]:
        """Those values that are simple and fit one line, and their codes."""
        # A value of this length hardly ever fits one line, so it is not worth shaping twice.
        too_long = self._room * 5 // (2 * self._pen.style.size)
        if max(map(len, values)) > too_long:
            values = [value for value in values if len(value) <= too_long]
        widths, codes = self._pen.shape(list(map(str.rstrip, values)))
        if max(widths, default=0) > self._room:
            fits = list(map(self._room.__ge__, widths))
            values, widths, codes = (
                list(compress(values, fits)),
                list(compress(widths, fits)),
                list(compress(codes, fits)),
            )
        return values, self._one_line(values, widths, codes)

    def _set(self, values: list[str]) -> None:
        short, codes = self._set_short(values)
        self._codes.update(zip(short, codes, strict=True))
        if len(short) < len(values):
            rest = list(filterfalse(self._codes.__contains__, values))
            self._pen.prepare(chain.from_iterable(map(str.split, rest, repeat(" "))))
            for value in rest:
                self._codes[value] = self._set_block(value)

    def _one_line(self, values: Sequence[str], widths: list[int], codes: list[str]) -> list[str]:
        if self._decimal:
            style = self._pen.style
            wanted = (
                indent_from_right(value, self._decimal, self._typesetter, style, style) for value in values
            )
            indents = [
                min(indent, self._room - width) // self._unit
                for indent, width in zip(wanted, widths, strict=True)
            ]
            codes = [code + skip(indent) for code, indent in zip(codes, indents, strict=True)]
            widths = [width + indent * self._unit for width, indent in zip(widths, indents, strict=True)]
        moves = self._moves_by_width
        if len(moves) > self._capacity:
            moves.clear()
        moves.update({width: self._moves(width) for width in set(widths).difference(moves)})
        return list(map(str.join, codes, map(moves.__getitem__, widths)))  # Each between its two moves.

    def _moves(self, width: int) -> tuple[str, str]:
        slack = self._span - round(width / self._unit)
        before = {"right": slack, "decimal": slack, "center": (slack + self._lead) // 2}.get(
            self._align, self._lead
        )
        return self._separator + self._opening + skip(before).lstrip(), skip(slack - before)

    def _set_block(self, value: str) -> str:
        block = self._typesetter.set(value, self._pen.style, max(0, self._room), self._align)
        if block.above != self._pen.above or any(
            line.marks or line.width > self._room for line in block.lines
        ):
            self._irregular.add(value)
        if block.below > self._below:
            self._depths[value] = block.below - self._below
        if len(block.lines) == 1:
            return self._one_line([value], [block.lines[0].width], [block.lines[0].code])[0]
        return f"{self._separator}]TJ {block.code(self._x)}[{skip(self.end)}"


def _cells(
    keys: Sequence[_Key], codes: Sequence[str], depths: Mapping[_Key, int], irregular: Set[_Key]
) -> _Cells:
    return _Cells(
        codes,
        list(map(depths.get, keys, repeat(0))) if depths else (),
        list(compress(range(len(keys)), map(irregular.__contains__, keys))) if irregular else (),
    )


class PlainRows:
    """Sets the plain rows of a batch."""

    def __init__(self, setter: RowSetter, rule_height: int) -> None:
        pens = list(map(setter.blocks.typesetter.pen, column_styles(setter.plan)))
        above, below = max(pen.above for pen in pens), max(pen.below for pen in pens)
        self.baseline = setter.padding + above
        self._height = above + below + 2 * setter.padding + rule_height
        self._line = min(pen.above + pen.below for pen in pens)
        self._panels: list[list[PlainColumn]] = [[] for _ in setter.panels]
        for panel, columns in zip(setter.panels, self._panels, strict=True):
            for place, index in enumerate(panel.columns):
                columns.append(
                    PlainColumn(setter, pens[index], panel, place, columns[-1].end if place else 0, below)
                )
        # Only cells at the top can be set without knowing the height of their row.
        self._all_at_top = all(column.look.valign in (None, "top") for column in setter.plan.columns)
        self._one_size = len({pen.above for pen in pens}) == 1

    def height_of_lines(self, count: int) -> int:
        """No row with that many lines is less tall."""
        return count * self._line

    def set(self, columns: Sequence[Sequence[str]]) -> tuple[list[int], list[list[str]], set[int]]:
        """The height of each row, its code in each panel, and the rows for which these do not hold."""
        count = len(columns[0])
        cells = [[column.cells(columns[column.index]) for column in panel] for panel in self._panels]
        depths = [column.depths for panel in cells for column in panel if column.depths]
        irregular = {place for panel in cells for column in panel for place in column.irregular}
        heights = [self._height] * count
        if depths:
            heights = list(map(self._height.__add__, map(max, repeat(0), *depths)))
        if not self._all_at_top:
            irregular.update(
                i for i, height in enumerate(heights) if height > self._height or not self._one_size
            )
        ends = {height: f"]TJ 0 {decimal(-height, 6)} Td\n" for height in set(heights)}
        codes = [
            list(
                map(
                    "".join,
                    zip(repeat("["), *[column.codes for column in each], map(ends.__getitem__, heights)),
                )
            )
            for each in cells
        ]
        return heights, codes, irregular
