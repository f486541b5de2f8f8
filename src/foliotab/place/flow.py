"""Pours prose and tables into the frames, one after another."""

from collections import ChainMap
from collections.abc import Iterator

from foliotab.errors import FoliotabError
from foliotab.measure.fit import FittedTable
from foliotab.measure.prose import Prose
from foliotab.model import bonds
from foliotab.model.content import plain_text
from foliotab.model.graphics import Anchor, Box, Role, as_element, stack
from foliotab.model.lengths import PT
from foliotab.model.plan import TablePlan
from foliotab.paginate import Break, Heights, NoRoomError, Paginator, Reason
from foliotab.place.explain import Position, no_room, record_part
from foliotab.place.pages import Pages
from foliotab.place.parts import TABLE_LEVEL, TableParts
from foliotab.place.text import block_box
from foliotab.report import Log
from foliotab.table.listing import page_field

_PROSE_ROLES = (Role.PARAGRAPH, Role.HEADING_1, Role.HEADING_2, Role.HEADING_3)  # By level.
_TABLE_SPACE = 1.4  # In em, above and below.


class _NoFurniture:
    def above(self, part: int, start: int, last: bool) -> int:
        return 0

    def below(self, part: int, start: int, stop: int, last: bool) -> int:
        return 0

    def least_below(self, part: int) -> int:
        return 0


def _table_anchor(plan: TablePlan, number: int) -> Anchor:
    label = f"{plan.words.table} {plan.number}: " if plan.number else ""
    title = label + plain_text(plan.entry) if plan.entry else f"{plan.words.table or 'Table'} {number}"
    return Anchor(0, title, TABLE_LEVEL, page_field(number))


def _draw_prose(prose: Prose, start: int, stop: int) -> Box:
    lines = zip(prose.lines[start:stop], prose.heights[start:stop], strict=True)
    box = stack([block_box(line, prose.em)._replace(height=height) for line, height in lines])
    box = as_element(box, _PROSE_ROLES[prose.level])
    if prose.is_heading and not start:
        return Box(box.height, [Anchor(0, prose.text, prose.level), *box.graphics])
    return box


class Flow:
    """`counts` gathers the values of the fields that are known only at the end."""

    def __init__(self, pages: Pages, counts: dict[str, str], log: Log) -> None:
        self._pages = pages
        self._counts = counts
        self._log = log
        self._headings: list[Prose] = []  # They wait to see where the next thing starts.

    def add_prose(self, prose: Prose) -> None:
        if prose.is_heading:
            self._headings.append(prose)
        else:
            self._pour_prose(prose)

    def add_space(self, length: int) -> None:
        if self._headings:  # They still stay with what follows.
            last = self._headings.pop()
            self._headings.append(last._replace(space_after=last.space_after + length))
        else:
            self._pages.skip(length)

    def add_table(self, table: FittedTable, number: int | None) -> None:
        """A table without a number stays out of the report."""
        plan, panels = table.setter.plan, range(len(table.setter.panels))
        counts: dict[str, str] = {}
        first_room = None
        # Down, then across, the rows are set once for each panel. The same rooms give the same breaks.
        for shown in [panels] if plan.panel_order == "across" else [[panel] for panel in panels]:
            if shown[0]:
                self._pages.next_frame()
            first_room = self._pour_table(table, number, list(shown), counts, first_room)
        if (named := max([*plan.take_room, *plan.set_room], default=0)) > int(counts["parts"]):
            cause = f"room is given for part {named}, but the table ends with part {counts['parts']}"
            self._log.warn(cause, "Check the number of the part", plan.name)

    def end_page(self) -> None:
        self._release_headings()
        self._pages.end_page()

    def _pour_table(
        self,
        table: FittedTable,
        number: int | None,
        panels: list[int],
        counts: dict[str, str],
        first_room: int | None,
    ) -> int | None:
        """Returns the room that the first part had."""
        pages, plan = self._pages, table.setter.plan
        parts = TableParts(table, pages.geometry.frame_width, ChainMap(counts, self._counts))
        space = round(_TABLE_SPACE * plan.style.size)
        balance = plan.balance and len(parts.panels) == 1
        try:
            for part, space_before, room in self._breaks(parts.paginator, space, balance, first_room):
                first_room = room if first_room is None else first_room
                for panel in panels:
                    box = parts.draw(part, panel)
                    if panel != panels[0]:
                        is_stacked = part.last and box.height <= pages.room(space)
                        space_before = space if is_stacked else space_before
                        if not is_stacked:
                            pages.next_frame()
                    if number is not None and not part.part and not panel:
                        box = box._replace(graphics=[_table_anchor(plan, number), *box.graphics])
                    pages.put(box, parts.panels[panel].left, space_before, space)
                    if number is not None:
                        self._counts.setdefault(page_field(number), str(pages.number))
                        groups = (each.labels for each in parts.body.standings(part.start, part.stop))
                        pages.note_rows(
                            next(filter(None, groups), ()), *parts.body.end_keys(part.start, part.stop)
                        )
                        record_part(
                            self._log,
                            table,
                            part,
                            Position(number, panel, pages.number, pages.column),
                            parts.body,
                        )
                counts["parts"] = str(part.part + 1)
                parts.body.release(part.stop)
        except NoRoomError as error:
            raise no_room(error, parts, plan.name, parts.body.number(error.row)) from None
        return first_room

    def _pour_prose(self, prose: Prose) -> None:
        # No frame ends with a paragraph's first line or starts with its last.
        count = len(prose.lines)
        keeps = [int(prose.is_heading or index in (0, count - 2)) for index in range(count)]
        paginator = Paginator([Heights(prose.heights, keeps)], _NoFurniture())
        try:
            for part, space, _ in self._breaks(paginator, prose.space_before):
                self._pages.put(_draw_prose(prose, part.start, part.stop), 0, space, prose.space_after)
        except NoRoomError:
            raise FoliotabError("a line is taller than the frame", "Use smaller type", prose.name) from None

    def _breaks(
        self, paginator: Paginator, space: int, balance: bool = False, first_room: int | None = None
    ) -> Iterator[tuple[Break, int, int]]:
        """Each part with the space above it and its frame's room, once the pages stand where it belongs."""
        pages, cut, page = self._pages, 0, 0
        while not paginator.done:
            headings = self._headings
            lead = sum(heading.height + heading.space_after for heading in headings)
            full = pages.geometry.frame_height - lead
            room = (
                pages.room(headings[0].space_before if headings else space) - lead
                if first_room is None
                else first_room
            )
            first_room = None
            try:
                if balance and page != pages.number:
                    later = [pages.geometry.frame_height] * (pages.geometry.columns - pages.column - 1)
                    cut = paginator.balancing_cut([room, *later], full, PT) if later else 0
                part = paginator.propose(room - cut, full)
            except NoRoomError:
                if not headings:
                    raise
                cause = "the heading and the start of what follows do not fit one frame, so they are parted"
                self._log.warn(cause, "Shorten one of them", headings[-1].name)
                self._release_headings()
                continue
            if part is None:
                pages.next_frame()
                continue
            page = pages.number
            self._put_headings()
            yield (
                part._replace(reason=Reason.BALANCE) if cut and part.reason is Reason.FULL else part,
                0 if headings else space,
                room,
            )
            paginator.accept(part)
            if part.bond == bonds.NEW_PAGE:
                pages.end_page()
            elif not part.last:
                pages.next_frame()

    def _put_headings(self) -> None:
        headings, self._headings = self._headings, []
        for index, heading in enumerate(headings):
            self._pages.put(
                _draw_prose(heading, 0, len(heading.lines)),
                0,
                0 if index else heading.space_before,
                heading.space_after,
            )

    def _release_headings(self) -> None:
        headings, self._headings = self._headings, []
        for heading in headings:
            self._pour_prose(heading)
