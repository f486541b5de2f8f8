"""Finds the parts of an xlsx file through their relationships, since their names are free."""

import posixpath
import zipfile
from collections.abc import Callable, Iterator
from typing import IO, NamedTuple, TypeVar
from urllib.parse import unquote
from xml.etree.ElementTree import Element, XMLPullParser, fromstring

_FIRST_CHUNK = 1 << 14
_CHUNK = 1 << 18  # The strings that are cut from a larger one would not stay in the processor's cache.

Quick = TypeVar("Quick")


class Link(NamedTuple):
    kind: str  # Such as "worksheet".
    part: str


class Package:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._members = {name.replace("\\", "/").lstrip("/").lower(): name for name in archive.namelist()}

    def __contains__(self, part: str) -> bool:
        return part.lower() in self._members

    def open(self, part: str) -> IO[bytes]:
        return self._archive.open(self._members[part.lower()])

    def read(self, part: str) -> bytes:
        return self._archive.read(self._members[part.lower()])

    def tree(self, part: str | None) -> Element:
        """An empty element for a part that is not there."""
        return fromstring(self.read(part)) if part and part in self else Element("missing")

    def links(self, part: str) -> dict[str, Link]:
        """By id. Those that lead out of the file are left out."""
        folder, name = posixpath.split(part)
        links = {}
        for link in self.tree(posixpath.join(folder, "_rels", f"{name}.rels")):
            if link.get("TargetMode") != "External":
                target = posixpath.join("/", folder, link.get("Target", "").replace("\\", "/"))
                target = posixpath.normpath(target).lstrip("/")
                kind = link.get("Type", "").rpartition("/")[2]
                links[link.get("Id", "")] = Link(kind, target if target in self else unquote(target))
        return links

    def linked(self, part: str, kind: str) -> str | None:
        return next((link.part for link in self.links(part).values() if link.kind == kind), None)

    def stream(
        self, part: str, tag: str, read_quickly: Callable[[str], Quick | None]
    ) -> Iterator[Element | Quick]:
        """Each element `tag` of a part of any size, and at last the root without them.

        A run of whole elements is first offered to `read_quickly`, which is several times as fast as the
        XML parser for the markup that it knows. What it makes of the run stands for its elements.
        """
        parser: XMLPullParser[Element] = XMLPullParser(("start", "end"))
        parents: list[Element] = []
        for chunk, is_whole in self._chunks(part, f"</{tag}>".encode()):
            if is_whole and b"<!" not in chunk and (made := read_quickly(chunk.decode())) is not None:
                yield made
                continue
            parser.feed(chunk)
            for event, element in parser.read_events():  # type: ignore[misc]
                assert isinstance(element, Element)
                if event == "start":
                    parents.append(element)
                    continue
                parents.pop()
                if not parents:
                    yield element
                elif len(parents) <= 2 and local_name(element) == tag:
                    yield element
                    parents[-1].remove(element)
        parser.close()

    def _chunks(self, part: str, end_tag: bytes) -> Iterator[tuple[bytes, bool]]:
        """Each says whether it is UTF-8 that starts after an `end_tag` and ends with one."""
        with self.open(part) as file:
            rest, is_after_end = file.read(_FIRST_CHUNK), False
            declaration = rest[:100].partition(b"?>")[0].lower()
            is_utf8 = b"utf-8" in declaration or b"encoding" not in declaration
            while rest:
                body, found, rest = rest.rpartition(end_tag)
                if not found:
                    body, rest = rest, b""
                yield body + found, is_utf8 and is_after_end and bool(found)
                is_after_end = bool(found)
                rest += file.read(_CHUNK)


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def link_id(element: Element, name: str = "id") -> str:
    """The namespace of the attribute differs between the strict and the transitional form."""
    return next((value for key, value in element.items() if key.endswith(f"}}{name}")), "")


def is_true(value: str | None) -> bool:
    return value in ("1", "true")
