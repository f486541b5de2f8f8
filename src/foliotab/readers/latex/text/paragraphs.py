"""Reads the text of paragraph cells, paragraph boxes, captions and notes."""

from collections.abc import Sequence

from foliotab.model.content import Content
from foliotab.model.tex import Space
from foliotab.readers.latex.tex.line import Line
from foliotab.readers.latex.tex.machine import PRIMITIVES, Machine
from foliotab.readers.latex.tex.registers import length, set_length
from foliotab.readers.latex.tex.tokens import Token


def start_paragraphs(m: Machine, width: float | None) -> None:
    """Call it in the group of the cell or box."""
    m.scope["paragraph alignment"] = None
    if width is not None:
        set_length(m, "linewidth", width)
        set_length(m, "hsize", width)


def end_paragraphs(m: Machine, line: Line) -> tuple[str, float]:
    """Their alignment and leading, which are those in force at the end."""
    line.end_paragraph(m.scope.get("paragraph alignment"))
    return line.pushed() or line.align or "justify", leading(m)


def leading(m: Machine) -> float:
    return max(0.01, m.em(length(m, "baselineskip")))


def strut(m: Machine, stretch: float = 1, extra: float = 0) -> Space:
    baseline = length(m, "baselineskip")
    return Space(0, m.em(stretch * (0.7 * baseline + extra)), m.em(stretch * 0.3 * baseline))


def paragraph_with_struts(
    m: Machine, opening: Sequence[Token], tokens: Sequence[Token]
) -> tuple[Content, ...]:
    line = Line(True)
    with m.group(), m.writing(line), m.mouth.alone([*opening, *tokens]):
        m.scope["\\"] = PRIMITIVES["@centercr"]
        m.scope["in math"] = False
        m.run()
        line.unskip()
        ends = strut(m)
    return ends, *line.content(), ends
