"""Puts the paginator's decisions into words: the report, the trace, warnings and errors."""

from foliotab.errors import FoliotabError
from foliotab.model.lengths import PT, shown
from foliotab.model.plan import TablePlan
from foliotab.paginate import Break, Furniture, NoRoomError, Reason
from foliotab.report import TRACE_LEVELS, Log, Part


def record_part(
    log: Log, plan: TablePlan, table: int, part: Break, frame: tuple[int, int], heights: list[int]
) -> None:
    page, column = frame
    name, level = plan.name, max(log.level, plan.trace, key=TRACE_LEVELS.index)
    log.parts.append(
        Part(
            table=table,
            number=part.part + 1,
            page=page,
            page_column=column + 1,
            first_row=part.start + 1,
            last_row=part.stop,
            height=round(part.height / PT, 3),
            room=round(part.room / PT, 3),
            reason=part.reason.value,
        )
    )
    if level == "rows":
        for number, height in enumerate(heights, part.start + 1):
            log.on_trace(f"{name}, row {number}: {round(height / PT, 2):g}pt")
    if level != "errors":
        rows = f"rows {part.start + 1}-{part.stop}" if heights else "no rows"
        log.on_trace(
            f"{name}, part {part.part + 1} (page {page}, column {column + 1}): {rows}, "
            f"{shown(part.height)} of {shown(part.room)}; {_why(part)}"
        )
    if part.keep_gave_way:
        cause = (
            "a forced break follows"
            if part.reason is Reason.FORCED
            else "the rows kept together do not fit a frame"
        )
        log.warn(
            f"{cause}, so this row is parted from the next",
            "Keep fewer rows together",
            f"{name}, row {part.stop}",
        )
    if part.room_gave_way:
        cause = (
            f"the room left for this part is less than the {shown(part.height)} of one row with head and tail"
        )
        log.warn(f"{cause}, so it takes that much", "Leave it more room", f"{name}, part {part.part + 1}")


def _why(part: Break) -> str:
    following, needed = f"row {part.stop + 1}", shown(part.needed)
    return {
        Reason.END: "the table ends",
        Reason.FULL: f"with {following} it would take {needed}",
        Reason.LAST: f"with {following}, the last head and the last tail it would take {needed}",
        Reason.KEEP: f"{following} is kept with rows that do not fit",
        Reason.FORCED: f"a break is forced after row {part.stop}",
        Reason.ROOM: f"its room was reduced, and with {following} it would take {needed}",
    }[part.reason]


def no_room(error: NoRoomError, furniture: Furniture, name: str, row_count: int) -> FoliotabError:
    """Blame whichever is tallest: what stands above the row, the row, or what stands below."""
    above = furniture.above(error.part, error.row, error.last)
    below = furniture.below(error.part, error.row, min(error.row + 1, row_count), error.last)
    head = "first head" if error.part == 0 else "last head" if error.last else "head"
    tail = "last tail" if error.last else "tail"
    row = error.needed - above - below
    height, culprit, remedy = max(
        (above, f"the {head}, with any caption, is", f"Shorten the {head} or the caption"),
        (row, "the row is", "Widen the column with its longest text"),
        (below, f"the {tail}, with any notes and caption, is", f"Shorten the {tail} or the notes"),
    )
    return FoliotabError(
        f"{culprit} {shown(height)} tall, so a part needs {shown(error.needed)} "
        f"but a frame has {shown(error.room)}",
        f"{remedy}, or use a smaller --font-size, a smaller --margin or taller --paper",
        f"{name}, row {error.row + 1}" if row_count else name,
    )
