"""Sets plain cells a column at a time, each distinct value once.

A cell's code moves the pen from the end of the previous column's text to the end of its own, so the code
of a row is the code of its cells, joined.
"""

from collections.abc import Sequence
from contextlib import suppress
from itertools import chain, compress, count, filterfalse, repeat
from typing import Any, Generic, NamedTuple, TypeVar

from foliotab.measure.cells import column_styles
from foliotab.measure.decimals import indent_from_right
from foliotab.measure.panels import Panel
from foliotab.measure.rows import RowSetter
from foliotab.model.batch import never_repeat
from foliotab.model.indexed import Follower, Indexed, pick
from foliotab.model.lengths import decimal
from foliotab.text.font import skip
from foliotab.text.lines import Block, indent
from foliotab.text.pen import Pen

_CACHED_VALUES = 120_000  # Over all columns.
_NOT_SIMPLE = "\t"  # Stands in for a value that is set word by word.
_Key = TypeVar("_Key", str, int)


class _Cells(NamedTuple):
    codes: Sequence[str]
    depths: Sequence[int] = ()  # How much deeper than one line each makes its row. Empty if none does.
    irregular: Sequence[int] = ()  # The places of those whose row must be set cell by cell.


class _Memory(Generic[_Key]):
    """The cells of values that were set before."""

    def __init__(self, codes: Any) -> None:
        self.codes = codes  # A dict, or for indexes a list, which is quicker.
        self._depths: dict[_Key, int] = {}
        self._irregular: set[_Key] = set()

    def add(self, keys: Sequence[_Key], cells: _Cells) -> None:
        if isinstance(self.codes, list):
            self.codes += cells.codes
        else:
            self.codes.update(zip(keys, cells.codes, strict=True))
        self._depths.update(compress(zip(keys, cells.depths, strict=False), cells.depths))
        self._irregular.update(keys[place] for place in cells.irregular)

    def cells(self, keys: Sequence[_Key]) -> _Cells:
        return _Cells(
            pick(self.codes, keys),
            list(map(self._depths.get, keys, repeat(0))) if self._depths else (),
            list(compress(count(), map(self._irregular.__contains__, keys))) if self._irregular else (),
        )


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
        self._moves_by_width: dict[int, tuple[str, str]] = {}
        self._follower = Follower()
        self._by_index: _Memory[int] = _Memory([])
        self._by_value: _Memory[str] = _Memory({})

    def cells(self, values: Sequence[str]) -> _Cells:
        if isinstance(values, Indexed) and (news := self._follower.news(values)) is not None:
            if news:
                self._by_index.add(values.added, self._set(news))
            return self._by_index.cells(values.indexes)
        with suppress(KeyError):
            return self._by_value.cells(values)
        known = self._by_value.codes.keys()
        if never_repeat(values, known):
            return self._set(values)  # Remembering them would be wasted.
        if len(known) > self._capacity:
            self._by_value = _Memory({})
        new = list(dict.fromkeys(filterfalse(self._by_value.codes.__contains__, values)))
        self._by_value.add(new, self._set(new))
        return self._by_value.cells(values)

    def _set(self, values: Sequence[str]) -> _Cells:
        # A value of this length hardly ever fits one line, so it is not worth shaping twice.
        too_long = self._room * 5 // (2 * self._pen.style.size)
        texts = list(map(str.rstrip, values))
        if max(map(len, texts)) > too_long:
            texts = [text if len(text) <= too_long else _NOT_SIMPLE for text in texts]
        widths, codes = self._pen.shape(texts)
        if max(widths) <= self._room:
            return _Cells(self._one_line(values, widths, codes))
        rest = list(compress(count(), map(self._room.__lt__, widths)))
        for place in rest:
            widths[place] = 0
        codes = self._one_line(values, widths, codes)
        self._pen.prepare(chain.from_iterable([values[place].split(" ") for place in rest]))
        depths, irregular = [0] * len(values), []
        for place in rest:
            block = self._typesetter.set(values[place], self._pen.style, max(0, self._room), self._align)
            codes[place] = self._code_of(values[place], block)
            depths[place] = max(0, block.below - self._below)
            if block.above != self._pen.above or any(
                line.marks or line.width > self._room for line in block.lines
            ):
                irregular.append(place)
        return _Cells(codes, depths if any(depths) else (), irregular)

    def _one_line(self, values: Sequence[str], widths: list[int], codes: list[str]) -> list[str]:
        if self._decimal:
            style = self._pen.style
            wanted = (
                indent_from_right(value, self._decimal, self._typesetter, style, style) for value in values
            )
            indents = [
                min(each, self._room - width) // self._unit
                for each, width in zip(wanted, widths, strict=True)
            ]
            codes = [code + skip(each) for code, each in zip(codes, indents, strict=True)]
            widths = [width + each * self._unit for width, each in zip(widths, indents, strict=True)]
        moves = self._moves_by_width
        if len(moves) > self._capacity:
            moves.clear()
        try:
            around = pick(moves, widths)
        except KeyError:
            moves.update({width: self._moves(width) for width in set(widths).difference(moves)})
            around = pick(moves, widths)
        return list(map(str.join, codes, around))  # Each between its two moves.

    def _moves(self, width: int) -> tuple[str, str]:
        slack = self._span - round(width / self._unit)
        before = self._lead + indent(slack - self._lead, self._align)
        return self._separator + self._opening + skip(before).lstrip(), skip(slack - before)

    def _code_of(self, value: str, block: Block) -> str:
        if len(block.lines) == 1:
            return self._one_line([value], [block.lines[0].width], [block.lines[0].code])[0]
        return f"{self._separator}]TJ {block.code(self._x)}[{skip(self.end)}"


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
        cells = [[column.cells(columns[column.index]) for column in panel] for panel in self._panels]
        depths = [column.depths for panel in cells for column in panel if column.depths]
        irregular = {place for panel in cells for column in panel for place in column.irregular}
        heights = [self._height] * len(columns[0])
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
