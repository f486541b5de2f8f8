"""Puts the paginator's decisions into words: the report, the trace, warnings and errors."""

from itertools import groupby
from typing import NamedTuple

from foliotab.errors import FoliotabError
from foliotab.measure.fit import FittedTable
from foliotab.measure.heights.body import Body
from foliotab.model import bonds
from foliotab.model.lengths import PT, shown
from foliotab.paginate import Break, Furniture, NoRoomError, Reason
from foliotab.report import TRACE_LEVELS, Log


class Position(NamedTuple):
    table: int
    panel: int
    page: int
    column: int


def record_part(log: Log, table: FittedTable, part: Break, at: Position, body: Body) -> None:
    plan = table.setter.plan
    name, level = plan.name, log.level
    if plan.trace != level:
        level = max(level, plan.trace, key=TRACE_LEVELS.index)
    first, last = body.number(part.start) or 1, body.number(part.stop - 1)
    place = (at.table, part.part + 1, at.panel + 1, at.page, at.column + 1)
    log.parts.add(
        *place, first, last, round(part.height / PT, 3), round(part.room / PT, 3), reason=part.reason
    )
    log.on_progress("Setting rows", last, table.row_count)
    if at.panel:
        return
    if level == "rows":
        for number, items in groupby(range(part.start, part.stop), body.number):
            log.on_trace(f"{name}, row {number}: {round(sum(map(body.height, items)) / PT, 2):g}pt")
    if level != "errors":
        rows = f"rows {first}-{last}" if last else "no rows"
        why = _why(part, last, 0 if part.last else body.number(part.stop))
        where = f"page {at.page}, column {at.column + 1}"
        log.on_trace(
            f"{name}, part {part.part + 1} ({where}): {rows}, "
            f"{shown(part.height)} of {shown(part.room)}; {why}"
        )
    if part.bond in (bonds.KEEP, bonds.ATTACHED):
        cause = "the rows kept together do not fit a frame, so they are parted here"
        log.warn(cause, "Keep fewer rows together", f"{name}, row {last}")
    if part.room_gave_way:
        cause = (
            f"the room left for this part is less than the {shown(part.height)} of one row with head and tail"
        )
        log.warn(f"{cause}, so it takes that much", "Leave it more room", f"{name}, part {part.part + 1}")


def _why(part: Break, last: int, next_row: int) -> str:
    following, needed = f"{'more of ' * (next_row == last)}row {next_row}", shown(part.needed)
    return {
        Reason.END: "the table ends",
        Reason.FULL: f"with {following} it would take {needed}",
        Reason.LAST: f"with {following}, the last head and the last tail it would take {needed}",
        Reason.KEEP: f"{following} is kept with rows that do not fit",
        Reason.FORCED: f"a break is forced after row {last}",
        Reason.ROOM: f"its room was reduced, and with {following} it would take {needed}",
        Reason.BALANCE: "the page columns are balanced",
    }[part.reason]


def no_room(error: NoRoomError, furniture: Furniture, name: str, number: int) -> FoliotabError:
    """Blame whichever is tallest: what stands above the row, the row, or what stands below."""
    above = furniture.above(error.part, error.row, error.last)
    below = furniture.below(error.part, error.row, error.row + bool(number), error.last)
    head = "first head" if error.part == 0 else "last head" if error.last else "head"
    tail = "last tail" if error.last else "tail"
    height, culprit, remedy = max(
        (above, f"the {head}, with any caption, is", f"Shorten the {head} or the caption"),
        (error.needed - above - below, "a line of the row is", "Make it less tall"),
        (
            below,
            f"the {tail}, with any notes, caption and repeated labels, is",
            f"Shorten the {tail} or the notes",
        ),
    )
    return FoliotabError(
        f"{culprit} {shown(height)} tall, so a part needs {shown(error.needed)} "
        f"but a frame has {shown(error.room)}",
        f"{remedy}, or use a smaller --font-size, a smaller --margin or taller --paper",
        f"{name}, row {number}" if number else name,
    )
