"""Pours prose and tables into the frames, one after another."""

from collections import ChainMap
from collections.abc import Iterator

from foliotab.errors import FoliotabError
from foliotab.measure.fit import FittedTable
from foliotab.measure.prose import Prose
from foliotab.model.graphics import stack
from foliotab.paginate import Break, Heights, NoRoomError, Paginator
from foliotab.place.explain import no_room, record_part
from foliotab.place.pages import Pages
from foliotab.place.parts import TableParts
from foliotab.report import Log
from foliotab.table.listing import page_field

_TABLE_SPACE = 1.4  # In em, above and below.


class _NoFurniture:
    def above(self, part: int, start: int, last: bool) -> int:
        return 0

    def below(self, part: int, start: int, stop: int, last: bool) -> int:
        return 0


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

    def add_table(self, table: FittedTable, number: int | None) -> None:
        """A table without a number stays out of the report."""
        pages, plan = self._pages, table.setter.plan
        own_counts: dict[str, str] = {}
        parts = TableParts(table, pages.geometry, ChainMap(own_counts, self._counts))
        space = round(_TABLE_SPACE * plan.style.size)
        try:
            for part, space_before in self._breaks(parts.paginator, space):
                box, heights = parts.draw(part)
                pages.put(box, parts.furniture.left, space_before, space)
                own_counts["parts"] = str(part.part + 1)
                if number is not None:
                    self._counts.setdefault(page_field(number), str(pages.number))
                    record_part(self._log, plan, number, part, (pages.number, pages.column), heights)
                    self._log.on_progress("Setting", part.stop, table.row_count)
        except NoRoomError as error:
            raise no_room(error, parts.furniture, plan.name, table.row_count) from None
        if (named := max([*plan.take_room, *plan.set_room], default=0)) > int(own_counts["parts"]):
            cause = f"room is given for part {named}, but the table ends with part {own_counts['parts']}"
            self._log.warn(cause, "Check the number of the part", plan.name)

    def end_page(self) -> None:
        self._release_headings()
        self._pages.end_page()

    def _pour_prose(self, prose: Prose) -> None:
        # No frame ends with a paragraph's first line or starts with its last.
        keeps = range(len(prose.lines)) if prose.is_heading else {0, len(prose.lines) - 2}
        paginator = Paginator([Heights([line.height for line in prose.lines], keeps)], _NoFurniture())
        try:
            for part, space in self._breaks(paginator, prose.space_before):
                self._pages.put(stack(prose.lines[part.start : part.stop]), 0, space, prose.space_after)
        except NoRoomError:
            raise FoliotabError("a line is taller than the frame", "Use smaller type", prose.name) from None

    def _breaks(self, paginator: Paginator, space: int) -> Iterator[tuple[Break, int]]:
        """Each part with the space above it, once the pages stand where it belongs."""
        pages = self._pages
        while not paginator.done:
            headings = self._headings
            spaces = [heading.space_before for heading in headings[:1]] + [
                each.space_after for each in headings
            ]
            lead = sum(heading.height for heading in headings) + sum(spaces[1:])
            room = pages.room(spaces[0] if headings else space)
            try:
                part = paginator.propose(room - lead, pages.geometry.frame_height - lead)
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
            for index, heading in enumerate(headings):
                pages.put(stack(heading.lines), 0, 0 if index else heading.space_before, heading.space_after)
            self._headings = []
            yield part, 0 if headings else space
            paginator.accept(part)
            if not part.last:
                pages.next_frame()

    def _release_headings(self) -> None:
        headings, self._headings = self._headings, []
        for heading in headings:
            self._pour_prose(heading)
