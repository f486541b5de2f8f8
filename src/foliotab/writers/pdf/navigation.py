"""Bookmarks, links and their targets."""

import re
from dataclasses import dataclass, field
from urllib.parse import quote

from foliotab.model.graphics import Anchor, Link
from foliotab.writers.pdf.objects import ObjectWriter, text_string
from foliotab.writers.pdf.syntax import decimal

_MOST_GROUP_BOOKMARKS = 20_000
_RESERVED = "%/:?#[]@!$&'()*+,;="
_NEEDS_NO_ESCAPE = re.compile(f"[A-Za-z0-9_.~{re.escape(_RESERVED)}-]*")


@dataclass
class _Bookmark:
    number: int
    title: str = ""
    target: str = ""
    children: list["_Bookmark"] = field(default_factory=list)


class Navigation:
    def __init__(self, objects: ObjectWriter) -> None:
        self._objects = objects
        self._path = [(-1, _Bookmark(0))]  # The latest bookmark of each level.
        self._count = 0
        self._targets: dict[str, str] = {}

    def add(self, anchor: Anchor, page: int, top: int) -> None:
        target = f"[{page} 0 R/XYZ null {decimal(top)} null]"
        if anchor.name:
            self._targets.setdefault(_target_name(anchor.name), target)
        if anchor.title and (anchor.name or self._count < _MOST_GROUP_BOOKMARKS):
            self._count += 1
            while self._path[-1][0] >= anchor.level:
                self._path.pop()
            bookmark = _Bookmark(self._objects.reserve(), " ".join(anchor.title.split())[:200], target)
            self._path[-1][1].children.append(bookmark)
            self._path.append((anchor.level, bookmark))

    def finish(self) -> str:
        """The entries for the catalog."""
        root, entries = self._path[0][1], ""
        if root.children:
            root.number = self._objects.reserve()
            self._objects.add(f"<</Type/Outlines{self._children(root)}>>", root.number)
            entries += f"/Outlines {root.number} 0 R"
        if self._targets:
            targets = "".join(f"/{name}{target}" for name, target in self._targets.items())
            entries += f"/Dests {self._objects.add(f'<<{targets}>>')} 0 R"
        return entries

    def _children(self, parent: _Bookmark) -> str:
        children = parent.children
        for index, child in enumerate(children):
            entries = f"/Title{text_string(child.title)}/Parent {parent.number} 0 R/Dest{child.target}"
            entries += f"/Prev {children[index - 1].number} 0 R" if index else ""
            entries += f"/Next {children[index + 1].number} 0 R" if index + 1 < len(children) else ""
            self._objects.add(f"<<{entries}{self._children(child)}>>", child.number)
        count = -len(children) if parent.title else len(children)  # Only the top level is open.
        return (
            f"/First {children[0].number} 0 R/Last {children[-1].number} 0 R/Count {count}"
            if children
            else ""
        )


def link_area(x: int, y: int, link: Link) -> tuple[int, int, int, int]:
    left, top = x + link.x, y - link.y
    return left, top - link.height, left + link.width, top


def link_address(link: Link) -> str:
    if _NEEDS_NO_ESCAPE.fullmatch(link.address):
        return link.address
    return quote(link.address, safe=_RESERVED, errors="replace")


def link_description(link: Link) -> str:
    """For those who do not see where it stands. The name of a target says what is there."""
    return text_string(link.address.removeprefix("#"))


def annotation(x: int, y: int, link: Link, more: str) -> str:
    area = " ".join(map(decimal, link_area(x, y, link)))
    action = f"/A<</S/URI/URI<{link_address(link).encode().hex()}>>>"
    if link.address.startswith("#"):
        action = f"/Dest/{_target_name(link.address[1:])}"
    return f"<</Type/Annot/Subtype/Link/Rect[{area}]/Border[0 0 0]/F 4{action}{more}>>"


def _target_name(name: str) -> str:
    return "".join(filter(str.isalnum, name))
