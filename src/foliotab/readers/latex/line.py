"""Gathers what the commands of a cell, a caption or a note put out."""

from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from foliotab.model.content import CELL_LIMIT, Content, plain_text, too_long
from foliotab.model.tex import Space, Styled, Type


class Run(NamedTuple):
    text: str
    type: Type


@dataclass(frozen=True)
class Glue:
    """Space that `\\unskip` takes away. If it is `filling`, it pushes text to a side."""

    pieces: tuple[Run | Space, ...]
    filling: bool = False


@dataclass(frozen=True)
class VerticalRule:
    thickness: float


Item = Run | Glue | VerticalRule | Content


class Line:
    def __init__(self, is_paragraph: bool) -> None:
        self.is_paragraph = is_paragraph
        self.items: list[Item] = []
        self.align: str | None = None  # That of the first paragraph.
        self.at_start = True  # Of a line.
        self._break_pending = False
        self._characters = 0

    def add(self, item: Item) -> None:
        if isinstance(item, Run):
            self._characters += len(item.text)
        else:
            self._characters += 1 if isinstance(item, Glue | VerticalRule) else len(plain_text(item))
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

    def content(self) -> tuple[Content, ...]:
        solid = [index for index, item in enumerate(self.items) if not isinstance(item, Glue)] or [0]
        flat: list[Run | Content] = []
        for index, item in enumerate(self.items):
            if isinstance(item, Glue):
                flat += item.pieces if not item.filling or solid[0] < index < solid[-1] else ()
            else:
                flat.append(
                    Space(item.thickness, 0.7, 0.3, (0, 0, 0)) if isinstance(item, VerticalRule) else item
                )
        content: list[Content] = []
        for type, items in groupby(flat, lambda item: item.type if isinstance(item, Run) else None):
            if type:
                content.append(Styled("".join(item.text for item in items if isinstance(item, Run)), type))
            else:
                content += (item for item in items if not isinstance(item, Run))
        return tuple(content)
