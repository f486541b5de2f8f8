"""The structure tree of a tagged PDF. An element is written when its page is, unless it goes on."""

from array import array
from dataclasses import dataclass, field

import numpy as np

from foliotab.model.graphics import Element, Records, Role
from foliotab.writers.pdf.objects import ObjectWriter, references, text_string

TAGS = {
    Role.HEADING_1: "H1",
    Role.HEADING_2: "H2",
    Role.HEADING_3: "H3",
    Role.PARAGRAPH: "P",
    Role.TABLE: "Table",
    Role.CAPTION: "Caption",
    Role.NOTE: "Note",
    Role.ROW: "TR",
    Role.CELL: "TD",
    Role.COLUMN_HEAD: "TH",
    Role.ROW_HEAD: "TH",
}
_SCOPES = {Role.COLUMN_HEAD: "/Scope/Column", Role.ROW_HEAD: "/Scope/Row"}


@dataclass
class _Node:
    role: str
    parent: int
    attributes: str = ""
    marks: list[int] = field(default_factory=list)
    children: "array[int]" = field(default_factory=lambda: array("L"))


class StructureTree:
    def __init__(self, objects: ObjectWriter) -> None:
        self._objects = objects
        self._root, self._document = objects.reserve(), objects.reserve()
        self._lasting: dict[object, int] = {}
        self._nodes = {self._document: _Node("Document", self._root)}  # Not yet written.
        self._closed: list[int] = []
        self._parents = array("L")  # By key: a page's array of elements, or the element of a link.
        self._page = 0
        self._marked: list[int] = []

    def start_page(self, page: int) -> None:
        self._page, self._marked = page, []

    @property
    def next_mark(self) -> int:
        return len(self._marked)

    def open(self, element: Element, parent: int) -> int:
        if element.key in self._lasting:
            return self._lasting[element.key]
        number = self._add_child(
            parent if not element.is_top else 0, TAGS[element.role], _attributes(element)
        )
        if element.key is not None:
            self._lasting[element.key] = number
        return number

    def mark(self, element: int) -> int:
        self._nodes[element].marks.append(len(self._marked))
        self._marked.append(element)
        return len(self._marked) - 1

    def element_of(self, mark: int) -> int:
        return self._marked[mark]

    def close(self, element: Element, number: int) -> None:
        if element.key is None:
            self._closed.append(number)

    def records(self, records: Records, parent: int) -> int:
        """All rows are written at once: each is an object, followed by those of its cells."""
        first_mark, parent = len(self._marked), parent or self._document
        columns, count = len(records.grid.columns), records.stop - records.start
        numbers = self._objects.reserve(count * (columns + 1)) + np.arange(count * (columns + 1)).reshape(
            count, -1
        )
        rows, cells = numbers[:, 0], numbers[:, 1:]
        row = f"<</S/{TAGS[Role.ROW]}/P {parent} 0 R/K[{' '.join(['%d 0 R'] * columns)}]>>\n"
        cell = f"<</S/{TAGS[Role.CELL]}/P %d 0 R/Pg {self._page} 0 R/K %d>>\n"
        values = np.empty((count, 3 * columns), np.int64)
        values[:, :columns] = cells
        values[:, columns::2] = rows[:, np.newaxis]
        values[:, columns + 1 :: 2] = first_mark + np.arange(cells.size).reshape(cells.shape)
        bodies = (row + cell * columns) * count % tuple(values.ravel().tolist())
        if records.links:
            linked = {int(cells[each.row, each.column]): each for each in records.links}
            for number, body in enumerate(bodies.splitlines(), int(rows[0])):
                if link := linked.get(number):  # It stays open, to take its links as children.
                    mark = first_mark + link.row * columns + link.column
                    self._nodes[number] = _Node(TAGS[Role.CELL], int(rows[link.row]), marks=[mark])
                    self._closed.append(number)
                else:
                    self._objects.add(body, number)
        else:
            self._objects.add_all(int(rows[0]), bodies.splitlines())
        self._nodes[parent].children.extend(rows.tolist())
        self._marked += cells.ravel().tolist()
        return first_mark

    def link(self, annotation: int, parent: int, address: str) -> int:
        """Returns the annotation's key in the parent tree."""
        parent, number = parent or self._document, self._objects.reserve()
        self._nodes[parent].children.append(number)
        reference = f"<</Type/OBJR/Obj {annotation} 0 R/Pg {self._page} 0 R>>"
        self._objects.add(
            f"<</S/Link/P {parent} 0 R/Pg {self._page} 0 R/Alt{text_string(address)}/K[{reference}]>>", number
        )
        self._parents.append(number)
        return len(self._parents) - 1

    def end_page(self) -> int:
        """Returns the page's key in the parent tree."""
        for number in self._closed:
            self._write(number)
        self._closed.clear()
        self._parents.append(self._objects.add(references(self._marked)))
        return len(self._parents) - 1

    def finish(self) -> int:
        for number in list(self._nodes):
            self._write(number)
        pairs = " ".join(f"{key} {number} 0 R" for key, number in enumerate(self._parents))
        parents = self._objects.add(f"<</Nums[{pairs}]>>")
        entries = f"/K {self._document} 0 R/ParentTree {parents} 0 R/ParentTreeNextKey {len(self._parents)}"
        return self._objects.add(f"<</Type/StructTreeRoot{entries}>>", self._root)

    def _add_child(self, parent: int, role: str, attributes: str) -> int:
        parent, number = parent or self._document, self._objects.reserve()
        self._nodes[parent].children.append(number)
        self._nodes[number] = _Node(role, parent, attributes)
        return number

    def _write(self, number: int) -> None:
        node = self._nodes.pop(number)
        kids = " ".join([*map(str, node.marks), references(node.children)[1:-1]])
        entries = f"/Pg {self._page} 0 R" if node.marks else ""
        if node.attributes:
            entries += f"/A<</O/Table{node.attributes}>>"
        self._objects.add(
            f"<</Type/StructElem/S/{node.role}/P {node.parent} 0 R{entries}/K[{kids}]>>", number
        )


def _attributes(element: Element) -> str:
    columns, rows = element.spans
    attributes = _SCOPES.get(element.role, "")
    if columns > 1:
        attributes += f"/ColSpan {columns}"
    if rows > 1:
        attributes += f"/RowSpan {rows}"
    return attributes


class Replay:
    """Gives late graphics the marks that their draft got."""

    def __init__(self, first_mark: int) -> None:
        self.next_mark = first_mark

    def open(self, element: Element, parent: int) -> int:
        return 0

    def mark(self, element: int) -> int:
        self.next_mark += 1
        return self.next_mark - 1

    def element_of(self, mark: int) -> int:
        return 0

    def close(self, element: Element, number: int) -> None:
        pass

    def records(self, records: Records, parent: int) -> int:
        first, self.next_mark = (
            self.next_mark,
            self.next_mark + (records.stop - records.start) * len(records.grid.columns),
        )
        return first
