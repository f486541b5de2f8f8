"""Gathers what the commands of a cell, a caption or a note put out."""

from dataclasses import dataclass
from typing import NamedTuple

from foliotab.model.colors import Color
from foliotab.model.content import CELL_LIMIT, Content, plain_text, too_long
from foliotab.model.tex import Space, Styled, Type

_ANY_TYPE = Type()


class Run(NamedTuple):
    text: str
    type: Type


@dataclass(slots=True)
class Glue:
    """Space that `\\unskip` takes away. If it is `filling`, it pushes text to a side."""

    pieces: tuple[Run | Space, ...]
    filling: bool = False


@dataclass(frozen=True)
class VerticalRule:
    thickness: float
    color: Color


class Point(NamedTuple):
    """Where the cells of a column line up, and the least room before and after it."""

    place: int  # Among the items.
    before: float
    after: float


Item = Run | Glue | VerticalRule | Content


class Line:
    def __init__(self, is_paragraph: bool) -> None:
        self.is_paragraph = is_paragraph
        self.items: list[Item] = []
        self.align: str | None = None  # That of the first paragraph.
        self.at_start = True  # Of a line.
        self.point: Point | None = None
        self._break_pending = False
        self._has_filling = False
        self._characters = 0

    def add(self, item: Item) -> None:
        if isinstance(item, Run):
            self._characters += len(item.text)
        elif isinstance(item, Glue):
            self._characters += 1
            self._has_filling |= item.filling
        else:
            self._characters += 1 if isinstance(item, Space | VerticalRule) else len(plain_text(item))
        if self._characters > CELL_LIMIT:
            raise too_long()
        if self._break_pending:
            self._break_pending = False
            self.items.append("\n")
        self.items.append(item)
        self.at_start = False

    def last_char(self) -> Run | None:
        last = self.items[-1] if self.items else None
        return Run(last.text[-1], last.type) if isinstance(last, Run) else None

    def unskip(self) -> None:
        if self.items and isinstance(self.items[-1], Glue):
            self.items.pop()
            self._characters -= 1

    def break_line(self) -> None:
        self.unskip()
        self.add("\n")
        self.at_start = True

    def end_paragraph(self, align: str | None) -> None:
        if not self.at_start:
            self.unskip()
            self.align = self.align or align or "justify"
            self.at_start = self._break_pending = True

    def pushed(self) -> str | None:
        """The alignment that filling glue at the ends forces."""
        if not self._has_filling:
            return None
        solid = [item for item in self.items if not isinstance(item, Glue) or item.filling]
        before, after = (
            (isinstance(item, Glue) for item in (solid[0], solid[-1])) if solid else (False, False)
        )
        return (
            "center"
            if before and after
            else "right"
            if before
            else "left"
            if after and not self.is_paragraph
            else None
        )

    def content(self, stop: int | None = None) -> tuple[Content, ...]:
        items = self.items[:stop]
        if self._has_filling:  # At the ends it takes no room.
            solid = [index for index, item in enumerate(items) if not isinstance(item, Glue)] or [0]
            items = [
                item
                for index, item in enumerate(items)
                if solid[0] < index < solid[-1] or not (isinstance(item, Glue) and item.filling)
            ]
        content: list[Content] = []
        texts: list[str] = []
        type = _ANY_TYPE
        for item in items:
            for piece in item.pieces if isinstance(item, Glue) else (item,):
                if texts and not (isinstance(piece, Run) and piece.type == type):
                    content.append(Styled("".join(texts), type))
                    texts = []
                if isinstance(piece, Run):
                    texts.append(piece.text)
                    type = piece.type
                elif isinstance(piece, VerticalRule):
                    content.append(Space(piece.thickness, 0.7, 0.3, piece.color))
                else:
                    content.append(piece)
        return (*content, Styled("".join(texts), type)) if texts else tuple(content)
