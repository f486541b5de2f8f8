"""Writes one table for foliotab.sty, xtab, supertabular or longtable."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from foliotab.measure.fit import FittedTable
from foliotab.model.columns import TextColumn
from foliotab.model.content import Content, Text, as_content, cited_notes, plain_text, uncited
from foliotab.model.lengths import PT, resolve
from foliotab.model.plan import Band
from foliotab.model.rows import Cell, EdgedCell, Row, row_content
from foliotab.writers.latex.columns import Columns
from foliotab.writers.latex.rows import RowWriter
from foliotab.writers.latex.text import TextWriter, points, size_switch, spaced_breaks

NORMAL_SIZE = 10 * PT
_ENVIRONMENTS = {"left": "flushleft", "center": "center", "right": "flushright"}


class TableWriter:
    def __init__(self, table: FittedTable, frame_width: int, text: TextWriter, package: str) -> None:
        self._table = table
        self._plan = plan = table.setter.plan
        self._text = text
        self._package = package
        self._frame_width = frame_width
        self._is_stretched = plan.width is not None and any(column.gap_weight for column in plan.columns)
        self._columns = Columns(table, frame_width, self._is_stretched)
        self._rows = RowWriter(table, self._columns, text, package)
        self._caption = plan.captions[0] if plan.captions else None

    def lines(self) -> Iterator[str]:
        plan, text = self._plan, self._text
        text.packages |= {"array", self._package}
        if plan.take_room or plan.set_room:
            text.cannot("the room of a part", plan.name)
        if plan.last_head != plan.head and self._package in ("supertabular", "longtable"):
            text.cannot(f"a last head, with {self._package}", plan.name)
        if plan.right_to_left or any(column.decimal for column in plan.columns):
            text.cannot("columns from right to left, or alignment on the decimal mark", plan.name)
        if plan.totals.above or plan.totals.below:
            text.cannot("totals that are carried forward", plan.name)
        if plan.balance or plan.split_rows:
            text.cannot("balanced page columns, or rows that split", plan.name)
        environment = _ENVIRONMENTS[plan.position]
        yield r"\begingroup" if self._package == "longtable" else rf"\begin{{{environment}}}"
        if plan.style.size != NORMAL_SIZE:
            yield size_switch(plan.style.size)
        if plan.stretch != 1:
            yield rf"\renewcommand{{\arraystretch}}{{{plan.stretch:g}}}"
        yield from self._caption_settings()
        yield from self._longtable() if self._package == "longtable" else self._package_table()
        yield r"\endgroup" if self._package == "longtable" else rf"\end{{{environment}}}"

    def _body(self) -> Iterator[str]:
        count = self._table.row_count
        for batch in self._plan.rows:
            columns = map(TextColumn.of, batch.columns)
            styled = [column for column in columns if column.styles is not None or column.exceptions]
            for offset, values in enumerate(zip(*batch.columns, strict=True)):
                index = batch.start + offset
                row: Row | Sequence[str] = batch.rich.get(offset, values)
                if offset not in batch.rich and any(
                    each.style_of(offset) or offset in each.exceptions for each in styled
                ):
                    row = batch.row(offset)
                if batch.outline and (bond := batch.outline.bonds[offset]) and index < count - 1:
                    row = replace(
                        row if isinstance(row, Row) else Row(row),
                        keep_with_next=bond > 0,
                        break_after=bond < 0,
                    )
                if batch.outline and batch.outline.standings[offset].labels:
                    self._text.cannot("the labels of groups that repeat after a break", self._plan.name)
                yield self._rows.body_row(row, index, index == count - 1)

    def _package_table(self) -> Iterator[str]:
        plan = self._plan
        if self._caption:
            yield self._caption_command("topcaption" if self._caption.on_top else "bottomcaption")
        bands = self._bands()
        if self._package == "supertabular":
            del bands["lasthead"]
        elif bands["lasthead"] == bands["head"]:
            del bands["lasthead"]
            yield r"\notablelasthead"  # One from an earlier table would last.
        for name, lines in bands.items():
            yield rf"\table{name}{{" + "".join(f"\n  {line}" for line in lines) + "}"
        name = "mp" * self._table.has_notes + (
            "supertabular" if self._package == "supertabular" else "xtabular"
        )
        width = ""
        if self._is_stretched and plan.width is not None:
            name += "*"
            length = resolve(plan.width, plan.style.size, self._frame_width)
            is_share = str(plan.width).endswith("%")
            width = (
                rf"{{{length / self._frame_width:.3g}\linewidth}}" if is_share else f"{{{points(length)}}}"
            )
        yield rf"\begin{{{name}}}{width}{{{self._columns.spec()}}}"
        yield from self._body()
        yield rf"\end{{{name}}}"

    def _longtable(self) -> Iterator[str]:
        plan, bands = self._plan, self._bands()
        position = f"[{plan.position[0]}]"
        if self._is_stretched:
            if plan.width != "100%":
                self._text.cannot("a width other than that of the line, with longtable", plan.name)
            position = ""
            yield r"\setlength{\LTleft}{0pt}\setlength{\LTright}{0pt}"
        if self._caption and self._caption.on_top:
            bands["firsthead"].insert(0, self._caption_command("caption") + r" \\")
        elif self._caption:
            bands["lasttail"].append(self._caption_command("caption") + r" \\")
        else:
            yield r"\addtocounter{table}{-1}"  # longtable counts a table that has no caption, too.
        yield rf"\begin{{longtable}}{position}{{{self._columns.spec()}}}"
        for name, end in (
            ("firsthead", "firsthead"),
            ("head", "head"),
            ("tail", "foot"),
            ("lasttail", "lastfoot"),
        ):
            yield from bands[name]
            yield rf"\end{end}"
        yield from self._body()
        yield r"\end{longtable}"

    def _bands(self) -> dict[str, list[str]]:
        plan, caption = self._plan, self._caption
        notes = tuple(map(self._note_row, plan.notes))
        last_notes = tuple(map(self._note_row, (*plan.last_notes, *self._lost_notes())))
        bands = {
            "firsthead": self._rows.band(self._citable(plan.first_head), True),
            "head": self._rows.band(self._citable(plan.head), True),
            "lasthead": self._rows.band(self._citable(plan.last_head), True),
            "tail": self._rows.band(self._citable(plan.tail) + notes, False),
            "lasttail": self._rows.band(self._citable(plan.last_tail) + notes + last_notes, False),
        }
        if caption and caption.repeat:
            label = r"\tablename~\thetable: " * bool(caption.word)
            line = spaced_breaks(self._text.write(uncited(caption.repeat), plan.style.size))
            row = rf"\multicolumn{{{len(plan.columns)}}}{{c}}{{{label}{line}}} \\[1ex]"
            for name in ("head", "lasthead") if caption.on_top else ("tail",):
                bands[name].insert(0 if caption.on_top else len(bands[name]), row)
        return bands

    def _citable(self, band: Band) -> Band:
        """Only foliotab.sty prints the notes of heads and tails."""
        if self._package == "foliotab":
            return band
        return tuple(
            replace(item, cells=[_uncited_cell(cell) for cell in item.cells])
            if isinstance(item, Row)
            else item
            for item in band
        )

    def _lost_notes(self) -> list[Content]:
        if self._package == "foliotab":
            return []
        rows = [item for band in self._plan.bands.values() for item in band if isinstance(item, Row)]
        notes = dict.fromkeys(
            cited_notes((self._caption.text if self._caption else "", *map(row_content, rows)))
        )
        if notes:
            what = (
                f"a note in a head, tail or caption, with {self._package}, so it stands under the last part"
            )
            self._text.cannot(what, self._plan.name)
        return [note.content for note in notes]

    def _note_row(self, note: Content) -> Row:
        return Row([EdgedCell(Text(note, size="80%"), colspan=len(self._plan.columns), align="left")])

    def _caption_settings(self) -> Iterator[str]:
        caption = self._caption
        if caption and not caption.word:
            self._text.cannot("a caption without a number", self._plan.name)
        elif caption and caption.word != "Table":
            yield rf"\renewcommand{{\tablename}}{{{self._text.escape(caption.word)}}}"
        if caption and caption.number_is_given:
            number = self._plan.number
            if number.isascii() and number.isdecimal() and len(number) < 9:
                yield rf"\setcounter{{table}}{{{int(number) - 1}}}"
            else:
                yield rf"\renewcommand{{\thetable}}{{{self._text.escape(number)}}}"

    def _caption_command(self, name: str) -> str:
        assert self._caption
        size = self._plan.style.size
        content = self._caption.text if self._package == "foliotab" else uncited(self._caption.text)
        text, short = self._text.write(content, size), self._text.escape(plain_text(self._plan.entry))
        short = short.replace("]", "{]}")  # The old packages strip braces from around the whole.
        return spaced_breaks(rf"\{name}" + f"[{short}]" * (short != text) + f"{{{text}}}")


def _uncited_cell(cell: object) -> object:
    if isinstance(cell, Cell):
        return replace(cell, content=uncited(as_content(cell.content)), note=None)
    return uncited(as_content(cell))
