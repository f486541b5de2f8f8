"""Ties cells to their header cells, by the ids of these."""

from array import array

from foliotab.writers.pdf.objects import ObjectWriter, references

_IDS_PER_NODE = 128


class IdTree:
    """Gives elements their ids. These come in sorted order, so each node is written as soon as it is full."""

    def __init__(self, objects: ObjectWriter) -> None:
        self._objects = objects
        self._count = 0
        self._waiting: list[tuple[str, int]] = []
        self._nodes = array("I")

    def add(self, element: int) -> str:
        """Its id, as a string of PDF."""
        self._count += 1
        name = f"({self._count:09})"
        self._waiting.append((name, element))
        if len(self._waiting) == _IDS_PER_NODE:
            self._write_node()
        return name

    def finish(self) -> str:
        """The entry for the root of the structure tree."""
        if self._waiting:
            self._write_node()
        return (
            f"/IDTree {self._objects.add(f'<</Kids{references(self._nodes)}>>')} 0 R" if self._nodes else ""
        )

    def _write_node(self) -> None:
        waiting, self._waiting = self._waiting, []
        names = "".join(f"{name}{element} 0 R" for name, element in waiting)
        self._nodes.append(self._objects.add(f"<</Limits[{waiting[0][0]}{waiting[-1][0]}]/Names[{names}]>>"))


class Headers:
    """The header cells that hold for the next row of a table.

    Under a single row of labels, their scope says all. Only spanners and groups need each cell to name them.
    """

    def __init__(self, objects: ObjectWriter) -> None:
        self.are_named = False
        self._objects = objects
        self._by_column: dict[int, list[str]] = {}
        self._by_depth: dict[int, str] = {}
        self._shared: dict[int, list[int]] = {}

    def add_column_head(self, name: str, columns: range) -> None:
        for column in columns:
            self._by_column.setdefault(column, []).append(name)
        self.are_named |= len(columns) > 1 or len(self._by_column[columns[0]]) > 1
        self._shared.clear()

    def start_group(self, name: str, depth: int) -> None:
        """Without a name, the group has no header cell."""
        self._by_depth = {outer: each for outer, each in self._by_depth.items() if outer < depth}
        self._by_depth[depth] = name
        self.are_named = True
        self._shared.clear()

    def attribute(self, columns: range, depth: int) -> str:
        """For a cell in these columns, within so many groups."""
        names = dict.fromkeys(name for column in columns for name in self._by_column.get(column, ()))
        listed = "".join([*names, *(name for outer, name in self._by_depth.items() if outer <= depth)])
        return f"/Headers[{listed}]" if listed else ""

    def shared_attributes(self, count: int, depth: int) -> list[int]:
        """An object for each of `count` columns, which serves all its cells until the next group starts."""
        if depth not in self._shared:
            attributes = (self.attribute(range(column, column + 1), depth) for column in range(count))
            self._shared[depth] = [self._objects.add(f"<</O/Table{each}>>") for each in attributes]
        return self._shared[depth]
