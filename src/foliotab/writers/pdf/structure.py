"""The structure tree of a tagged PDF. An element is written when its page is, unless it goes on."""

from array import array
from dataclasses import dataclass, field

from foliotab.model.graphics import Element, Records
from foliotab.writers.pdf.objects import ObjectWriter, references, text_string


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
        number = self._add_child(parent if not element.is_top else 0, element.role, element.attributes)
        if element.key is not None:
            self._lasting[element.key] = number
        return number

    def mark(self, element: int) -> int:
        self._nodes[element].marks.append(len(self._marked))
        self._marked.append(element)
        return len(self._marked) - 1

    def close(self, element: Element, number: int) -> None:
        if element.key is None:
            self._closed.append(number)

    def records(self, records: Records, parent: int) -> int:
        first, objects, parent = len(self._marked), self._objects, parent or self._document
        for _ in records.codes:
            record = objects.reserve(1 + records.leaves)
            leaves = range(record + 1, record + 1 + records.leaves)
            self._nodes[parent].children.append(record)
            objects.add(f"<</S/{records.role}/P {parent} 0 R/K{references(leaves)}>>", record)
            opening = f"<</S/{records.leaf_role}/P {record} 0 R/Pg {self._page} 0 R/K "
            for mark, leaf in enumerate(leaves, len(self._marked)):
                objects.add(f"{opening}{mark}>>", leaf)
            self._marked += leaves
        return first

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
        entries = f"/Pg {self._page} 0 R" * bool(node.marks) + f"/A<</O/Table{node.attributes}>>" * bool(
            node.attributes
        )
        self._objects.add(
            f"<</Type/StructElem/S/{node.role}/P {node.parent} 0 R{entries}/K[{kids}]>>", number
        )


class Replay:
    """Gives late graphics the marks that their draft got."""

    def __init__(self, first_mark: int) -> None:
        self.next_mark = first_mark

    def open(self, element: Element, parent: int) -> int:
        return 0

    def mark(self, element: int) -> int:
        self.next_mark += 1
        return self.next_mark - 1

    def close(self, element: Element, number: int) -> None:
        pass

    def records(self, records: Records, parent: int) -> int:
        first, self.next_mark = self.next_mark, self.next_mark + len(records.codes) * records.leaves
        return first
