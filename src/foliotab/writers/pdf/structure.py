"""The structure tree of a tagged PDF. An element is written when its page is, unless it goes on."""

from array import array
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import accumulate

import numpy as np

from foliotab.model.arrays import Integers
from foliotab.model.graphics import Element, Records, Role
from foliotab.writers.pdf.forms import HOLE, Form, many_references
from foliotab.writers.pdf.objects import MOST_PACKED, ObjectWriter, references, text_string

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
    entries: str = ""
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
        """The rows are written at once: each is an object, followed by those of its cells."""
        first_mark, parent = len(self._marked), parent or self._document
        columns, count = len(records.grid.columns), records.stop - records.start
        numbers = self._objects.reserve(count * (columns + 1)) + np.arange(count * (columns + 1))
        by_row = numbers.reshape(count, -1)
        linked = {(each.row, each.column) for each in records.links}
        for row, column in sorted(linked):  # These cells stay open, to take their links as children.
            number, mark = int(by_row[row, column + 1]), first_mark + row * columns + column
            self._nodes[number] = _Node(TAGS[Role.CELL], int(by_row[row, 0]), marks=[mark])
            self._closed.append(number)
        digits, step = len(str(numbers[-1])), MOST_PACKED // (columns + 1)
        for start in range(0, count, step):
            own = by_row[start : start + step].ravel()
            left_out = frozenset((row - start, column) for row, column in linked)
            form, places, index_length = _rows_form(
                len(own) // (columns + 1), columns, first_mark + start * columns, left_out, digits
            )
            data = form.filled(np.append(own, (parent, self._page)))
            self._objects.add_packed(own[places], data, index_length)
        self._nodes[parent].children.extend(by_row[:, 0].tolist())
        self._marked += by_row[:, 1:].ravel().tolist()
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

    def figure(self, parent: int, alt: str) -> int:
        """Returns its mark."""
        number = self._add_child(parent, "Figure", "")
        self._nodes[number].entries = f"/Alt{text_string(alt)}" if alt else ""
        self._closed.append(number)
        return self.mark(number)

    def end_page(self) -> int:
        """Returns the page's key in the parent tree."""
        for number in self._closed:
            self._write(number)
        self._closed.clear()
        self._parents.append(self._objects.add(many_references(self._marked)))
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
        entries = node.entries + (f"/Pg {self._page} 0 R" if node.marks else "")
        if node.attributes:
            entries += f"/A<</O/Table{node.attributes}>>"
        self._objects.add(
            f"<</Type/StructElem/S/{node.role}/P {node.parent} 0 R{entries}/K[{kids}]>>", number
        )


@lru_cache(64)
def _rows_form(
    rows: int, columns: int, first_mark: int, left_out: frozenset[tuple[int, int]], digits: int
) -> tuple[Form, Integers, int]:
    """An object stream of rows and cells, the places of its objects among these, and its index's length.

    It is filled with the numbers of all rows and cells, then that of the parent, then that of the page.
    """
    hole, count = HOLE * digits, rows * (columns + 1)
    parent, page = count, count + 1
    places, bodies, sources = [], [], []
    for row, place in enumerate(range(0, count, columns + 1)):
        places.append(place)
        bodies.append(f"<</S/{TAGS[Role.ROW]}/P {hole} 0 R/K[{f'{hole} 0 R ' * columns}]>>")
        sources += [parent, *range(place + 1, place + 1 + columns)]
        for column in range(columns):
            if (row, column) not in left_out:
                mark = first_mark + row * columns + column
                places.append(place + 1 + column)
                bodies.append(f"<</S/{TAGS[Role.CELL]}/P {hole} 0 R/Pg {hole} 0 R/K {mark}>>")
                sources += [place, page]
    index = "".join(f"{hole} {offset} " for offset in accumulate(map(len, bodies[:-1]), initial=0))
    return Form(index + "".join(bodies), [*places, *sources], count + 2, digits), np.array(places), len(index)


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
