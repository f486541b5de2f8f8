"""The structure tree of a tagged PDF. An element is written when its page is, unless it goes on."""

from array import array
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import accumulate, chain, groupby
from operator import attrgetter

import numpy as np

from foliotab.model.arrays import Integers
from foliotab.model.graphics import CellMarks, Element, GroupHead, Records, Role
from foliotab.writers.pdf.forms import HOLE, Form, many_references
from foliotab.writers.pdf.headers import Headers, IdTree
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
_HEADINGS = (Role.HEADING_1, Role.HEADING_2, Role.HEADING_3)
_SCOPES = {Role.COLUMN_HEAD: "/Scope/Column", Role.ROW_HEAD: "/Scope/Row"}


@dataclass
class _Node:
    role: str
    parent: int
    attributes: str = ""
    shared_attributes: int = 0  # An object that serves if it has none of its own.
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
        self._ids = IdTree(objects)
        self._headers: dict[int, Headers] = {}  # By table.
        self._captioned: set[int] = set()
        self._headings: list[int] = []  # The levels of those that the next element stands under.

    def start_page(self, page: int) -> None:
        self._page, self._marked = page, []

    @property
    def next_mark(self) -> int:
        return len(self._marked)

    def open(self, element: Element, parent: int) -> int:
        if element.key in self._lasting:
            return self._lasting[element.key]
        role, parent = element.role, 0 if element.is_top else parent
        if role in _HEADINGS:
            role = self._nested_heading(role)
        elif role is Role.CAPTION:
            if parent in self._captioned:  # A table can have only one.
                role, parent = Role.PARAGRAPH, 0
            self._captioned.add(parent)
        number = self._add_child(parent, TAGS[role], _attributes(element))
        if role is Role.NOTE:
            self._identify(number)
        elif role is Role.TABLE:
            self._headers[number] = Headers(self._objects)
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
        if element.role is Role.ROW:
            self._tie_row(element, self._nodes[number])
        if element.key is None:
            self._closed.append(number)

    def records(self, records: Records, parent: int) -> int:
        """The rows are written at once: each is an object, followed by those of its cells."""
        first_mark, headers = len(self._marked), self._headers[parent]
        columns, count = len(records.grid.columns), records.stop - records.start
        numbers = self._objects.reserve(count * (columns + 1)) + np.arange(count * (columns + 1))
        by_row = numbers.reshape(count, -1)
        # The cells that take links or figures as children, or name a group, are written one by one.
        cells: list[CellMarks | GroupHead] = [*records.marks, *records.grouping.heads]
        singled = sorted({(each.row, each.column) for each in cells})
        for row, column in singled:
            number, mark = int(by_row[row, column + 1]), first_mark + row * columns + column
            self._nodes[number] = _Node(TAGS[Role.CELL], int(by_row[row, 0]), marks=[mark])
            self._closed.append(number)
        is_tied = headers.are_named or bool(records.grouping.heads)
        attributes = self._tie_records(records, headers, by_row[:, 1:]) if is_tied else by_row[:, :0]
        for row, column in singled if is_tied else ():
            self._nodes[int(by_row[row, column + 1])].shared_attributes = int(attributes[row, column])
        digits, step = len(str(self._objects.count)), MOST_PACKED // (columns + 1)
        for start in range(0, count, step):
            own = by_row[start : start + step].ravel()
            left_out = frozenset((row - start, column) for row, column in singled)
            form, places, index_length = _rows_form(
                len(own) // (columns + 1), columns, first_mark + start * columns, left_out, digits, is_tied
            )
            given = np.concatenate([own, (parent, self._page), attributes[start : start + step].ravel()])
            self._objects.add_packed(own[places], form.filled(given), index_length)
        self._nodes[parent].children.extend(by_row[:, 0].tolist())
        self._marked += by_row[:, 1:].ravel().tolist()
        return first_mark

    def link(self, annotation: int, parent: int, description: str) -> int:
        """Returns the annotation's key in the parent tree. `description` is a string of PDF."""
        parent, number = parent or self._document, self._objects.reserve()
        self._nodes[parent].children.append(number)
        reference = f"<</Type/OBJR/Obj {annotation} 0 R/Pg {self._page} 0 R>>"
        self._objects.add(
            f"<</S/Link/P {parent} 0 R/Pg {self._page} 0 R/Alt{description}/K[{reference}]>>", number
        )
        self._parents.append(number)
        return len(self._parents) - 1

    def figure(self, parent: int, alt: str, area: str) -> int:
        """Returns its mark."""
        number = self._add_child(parent, "Figure", "")
        self._nodes[number].entries = f"/A<</O/Layout/BBox[{area}]>>" + (
            f"/Alt{text_string(alt)}" if alt else ""
        )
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
        return self._objects.add(f"<</Type/StructTreeRoot{entries}{self._ids.finish()}>>", self._root)

    def _nested_heading(self, role: Role) -> Role:
        """PDF/UA lets no level be skipped, so a heading's level is its depth among the others."""
        level = _HEADINGS.index(role)
        self._headings = [*(outer for outer in self._headings if outer < level), level]
        return _HEADINGS[len(self._headings) - 1]

    def _identify(self, number: int) -> str:
        name = self._ids.add(number)
        self._nodes[number].entries += f"/ID{name}"
        return name

    def _tie_row(self, row: Element, node: _Node) -> None:
        headers = self._headers[node.parent]
        elements = (each for each in row.graphics if isinstance(each, Element))
        cells = {cell.column: (cell, number) for cell, number in zip(elements, node.children, strict=True)}
        for head in row.grouping.heads:
            if head.column in cells:
                cell, number = cells.pop(head.column)
                self._start_group(headers, head, number, cell.spans[0])
            else:  # A span covers its cell.
                headers.start_group("", head.depth)
        for cell, number in cells.values():
            columns = range(cell.column, cell.column + cell.spans[0])
            if headers.are_named or cell.role is Role.COLUMN_HEAD:
                self._nodes[number].attributes += headers.attribute(columns, row.grouping.depth)
            if cell.role is Role.COLUMN_HEAD and cell.graphics:
                headers.add_column_head(self._identify(number), columns)

    def _start_group(self, headers: Headers, head: GroupHead, number: int, span: int = 1) -> None:
        """A heading across the table stands under no one label."""
        columns = range(head.column, head.column + 1) if span == 1 else range(0)
        self._nodes[number].attributes += headers.attribute(columns, head.depth - 1)
        headers.start_group(self._identify(number), head.depth)

    def _tie_records(self, records: Records, headers: Headers, cells: Integers) -> Integers:
        """The object with the attributes of each of these cells, by row and column."""
        attributes, start = np.empty_like(cells), 0
        columns, depth = cells.shape[1], records.grouping.depth
        for row, heads in groupby(records.grouping.heads, attrgetter("row")):
            if row:
                attributes[start:row] = headers.shared_attributes(columns, depth)
            for head in heads:
                node = self._nodes[number := int(cells[row, head.column])]
                node.role, node.attributes = TAGS[Role.ROW_HEAD], _SCOPES[Role.ROW_HEAD]
                self._start_group(headers, head, number)
            start = row
        attributes[start:] = headers.shared_attributes(columns, depth)
        return attributes

    def _add_child(self, parent: int, role: str, attributes: str) -> int:
        parent, number = parent or self._document, self._objects.reserve()
        self._nodes[parent].children.append(number)
        self._nodes[number] = _Node(role, parent, attributes)
        return number

    def _write(self, number: int) -> None:
        node = self._nodes.pop(number)
        entries = node.entries + (f"/Pg {self._page} 0 R" if node.marks else "")
        if node.shared_attributes and not node.attributes:
            entries += f"/A {node.shared_attributes} 0 R"
        elif node.attributes:
            entries += f"/A<</O/Table{node.attributes}>>"
        marks = " ".join(map(str, node.marks))
        opening = f"<</Type/StructElem/S/{node.role}/P {node.parent} 0 R{entries}/K[{marks} "
        if len(node.children) <= MOST_PACKED:
            self._objects.add(f"{opening}{references(node.children)[1:]}>>", number)
        else:  # The rows of a table may be millions.
            runs = (node.children[at : at + MOST_PACKED] for at in range(0, len(node.children), MOST_PACKED))
            kids = (references(run)[1:-1] + " " for run in runs)
            self._objects.add_long(chain([opening], kids, ["]>>"]), number)


@lru_cache(64)
def _rows_form(
    rows: int, columns: int, first_mark: int, left_out: frozenset[tuple[int, int]], digits: int, is_tied: bool
) -> tuple[Form, Integers, int]:
    """An object stream of rows and cells, the places of its objects among these, and its index's length.

    It is filled with the numbers of all rows and cells, then that of the parent, then that of the page.
    If `is_tied`, those of the cells' attributes follow.
    """
    hole, count = HOLE * digits, rows * (columns + 1)
    parent, page = count, count + 1
    attributes, given = (f"/A {hole} 0 R", count + 2 + rows * columns) if is_tied else ("", count + 2)
    places, bodies, sources = [], [], []
    for row, place in enumerate(range(0, count, columns + 1)):
        places.append(place)
        bodies.append(f"<</S/{TAGS[Role.ROW]}/P {hole} 0 R/K[{f'{hole} 0 R ' * columns}]>>")
        sources += [parent, *range(place + 1, place + 1 + columns)]
        for column in range(columns):
            if (row, column) not in left_out:
                mark = first_mark + row * columns + column
                places.append(place + 1 + column)
                bodies.append(f"<</S/{TAGS[Role.CELL]}/P {hole} 0 R/Pg {hole} 0 R{attributes}/K {mark}>>")
                sources += [place, page, page + 1 + row * columns + column] if is_tied else [place, page]
    index = "".join(f"{hole} {offset} " for offset in accumulate(map(len, bodies[:-1]), initial=0))
    return Form(index + "".join(bodies), [*places, *sources], given, digits), np.array(places), len(index)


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
