"""Finds which groups the rows of a part lie in, and the cells that name these groups."""

from collections.abc import Iterator, Sequence
from itertools import groupby, takewhile
from operator import attrgetter, eq

from foliotab.measure.heights.rich_rows import RowPiece
from foliotab.measure.heights.stack import PlainRun
from foliotab.model.batch import Standing
from foliotab.model.graphics import GroupHead, Grouping


def shared_groups(labels: Sequence[str], others: Sequence[str]) -> int:
    """How many of their outer groups two rows have in common."""
    return len(list(takewhile(bool, map(eq, labels, others))))


class GroupFollower:
    """Follows the groups from part to part, in one panel."""

    def __init__(self, group_columns: Sequence[int], panel_columns: Sequence[int]) -> None:
        self._columns = {
            depth: panel_columns.index(column)
            for depth, column in enumerate(group_columns, 1)
            if column in panel_columns
        }
        self._labels: tuple[str, ...] = ()

    def groupings(
        self, entries: Sequence[RowPiece | PlainRun], standings: Sequence[Standing]
    ) -> list[Grouping]:
        """One for each entry, or none without groups. `standings` are those of the part's items."""
        if not (standings and standings[0].labels):
            return []
        groupings, start = [], 0
        for entry in entries:
            role = entry.rich.draft.role if isinstance(entry, RowPiece) else ""
            if role == "Artifact":  # A heading that repeats is no item.
                groupings.append(Grouping())
                continue
            count = entry.stop - (entry.first if isinstance(entry, RowPiece) else entry.start)
            own, start = standings[start : start + count], start + count
            depth = len(own[0].labels)
            heads = [GroupHead(0, 0, depth)] if role == "group" else []
            if self._columns and not heads:
                heads = list(self._heads_in_columns(own))
            groupings.append(Grouping(depth, heads))
        return groupings

    def _heads_in_columns(self, standings: Sequence[Standing]) -> Iterator[GroupHead]:
        row = 0
        for labels, run in groupby(standings, attrgetter("labels")):
            known = shared_groups(labels, self._labels)
            for depth, column in self._columns.items():
                if known < depth <= len(labels):
                    yield GroupHead(row, column, depth)
            self._labels, row = labels, row + len(list(run))
