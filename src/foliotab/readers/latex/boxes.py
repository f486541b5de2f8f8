"""Boxes, struts and rules within a line."""

from collections.abc import Sequence
from typing import Any

from foliotab.model.content import Content
from foliotab.model.lengths import Em, Width
from foliotab.model.plan import ColumnPlan, TablePlan
from foliotab.model.rows import Area, Row, Rule, row_content
from foliotab.model.style import Style
from foliotab.model.tex import Nested, Space, TexCell, TexRow
from foliotab.readers.latex.line import Line, VerticalRule
from foliotab.readers.latex.machine import CELL_END, PRIMITIVES, ROW_END, Machine, primitive
from foliotab.readers.latex.paragraphs import end_paragraphs, start_paragraphs, strut
from foliotab.readers.latex.quantities import Scanner, length_argument, length_of
from foliotab.readers.latex.registers import length, set_length
from foliotab.readers.latex.tokens import Token, braced, command

BOX_LIMIT = 8
_MATH_AXIS = 0.25
_PLAIN_COLUMN = ColumnPlan(name="", width=Width(), look=Area(align="left"), left=(), right=(), gap_weight=0)


def plain_column(**changes: object) -> ColumnPlan:
    return ColumnPlan(**{**vars(_PLAIN_COLUMN), **changes})


def enter_box(m: Machine) -> None:
    m.scope["box depth"] = depth = m.scope.get("box depth", 0) + 1
    m.scope["in math"] = False
    if depth > BOX_LIMIT:
        raise m.mouth.error(f"tables and boxes are nested more than {BOX_LIMIT} deep", "Flatten them")


def add_nested(
    m: Machine,
    columns: Sequence[ColumnPlan],
    items: Sequence[Row | Rule],
    position: str,
    width: float | None = None,
) -> None:
    plan = TablePlan(
        name=m.mouth.place(),
        columns=tuple(columns),
        rows=(),
        style=Style(),
        padding=0,
        first_head=tuple(items),
        width=None if width is None else Em(m.em(max(0, width))),
        as_written=True,
    )
    content: list[Content] = [row_content(item) for item in items if isinstance(item, Row)]
    anchor = {"t": "first", "b": "last"}.get(position, "middle")
    m.out.add(Nested(tuple(content), plan, anchor, _MATH_AXIS * m.type.scale))


@primitive("parbox minipage")
def _parbox(m: Machine) -> None:
    """Between tables, the box only lends its width to a table inside it."""
    how, mouth = m.name, m.mouth
    position = m.string(mouth.optional())
    mouth.optional()
    mouth.optional()
    width = length_of(m, mouth.argument())
    if m.line is None:
        for name in ("linewidth", "textwidth", "columnwidth", "hsize") if how == "minipage" and width else ():
            set_length(m, name, width or 0)
        return
    line, start = Line(True), mouth.at
    # A column may open the box with >{...} and close it with <{...}.
    ending = m.cell_ending if how == "minipage" and any(token.text == how for token in m.cell_ending) else []
    if ending and not m.out.items:
        m.cell_ending = []
    else:
        ending = []
    with m.group(), m.writing(line):
        enter_box(m)
        start_paragraphs(m, width)
        m.cell_ending = ending
        if not ending:
            m.scope["\\"] = PRIMITIVES["@centercr"]
        if how == "parbox":
            with mouth.alone(mouth.argument()):
                m.run()
        elif m.run({"endminipage", *([CELL_END, ROW_END] if ending else [])}) is None:
            raise mouth.error("the minipage does not end", "Add \\end{minipage}", start)
        align, leading = end_paragraphs(m, line)
    measure = None if width is None else m.em(max(0, width))
    cell = TexCell(
        line.content(),
        align=align,
        measure=measure,
        leading=leading,
        anchor="last" if position == "b" else "first",
    )
    add_nested(m, [plain_column()], [TexRow([cell])], position)


@primitive("endminipage")
def _endminipage(m: Machine) -> None:
    pass


def _boxed(m: Machine, tokens: Sequence[Token], **type: Any) -> tuple[Content, ...]:
    with m.group():
        m.scope["in math"] = False
        return m.typeset(tokens, **type)


@primitive("@box", "text")
def _box(m: Machine) -> None:
    m.out.add(_boxed(m, m.mouth.argument()))


@primitive("mbox makebox", "text")
def _makebox(m: Machine) -> None:
    given, position = (
        (m.mouth.optional(), m.string(m.mouth.optional())) if m.name == "makebox" else (None, "")
    )
    width = length_of(m, given) if given else None
    content = _boxed(m, m.mouth.argument(), unbroken=True)
    if width is None:
        m.out.add(content)
        return
    # Text may stick out of a narrow box in TeX. Here it keeps its width, so it is never printed over.
    slack = max(0, m.em(width) - m.ruler.extent(content, m.state.em).width)
    before = {"l": 0, "s": 0, "r": slack}.get(position, slack / 2)
    m.out.add((Space(before), content, Space(slack - before)))


@primitive("phantom hphantom vphantom", "text")
def _phantom(m: Machine) -> None:
    how, tokens = m.name, m.mouth.argument()
    if m.scope.get("in math"):
        tokens = [command("ensuremath"), *braced(tokens)]
    extent = m.ruler.extent(_boxed(m, tokens, unbroken=True), m.state.em)
    tall = how != "hphantom"
    m.out.add(Space(extent.width * (how != "vphantom"), extent.above * tall, extent.below * tall))


@primitive("raisebox", "text")
def _raisebox(m: Machine) -> None:
    rise = m.em(length_argument(m))
    m.mouth.optional()
    m.mouth.optional()
    m.out.add(_boxed(m, m.mouth.argument(), rise=m.type.rise + rise))


@primitive("rule", "text")
def _rule(m: Machine) -> None:
    rise = m.em(length_of(m, given) or 0) if (given := m.mouth.optional()) else 0
    width, height = m.em(length_argument(m)), m.em(length_argument(m))
    m.out.add(Space(width, height + rise, -rise, m.type.color))


@primitive("strut", "text")
def _strut(m: Machine) -> None:
    m.out.add(strut(m))


def rule_sides(m: Machine) -> dict[str, float]:
    """The width, height and depth that follow \\vrule or \\hrule."""
    sides, scanner = {}, Scanner(m)
    while side := scanner.keyword("width", "height", "depth"):
        sides[side] = max(-1000, min(1000, scanner.length()))
    return sides


@primitive("vrule", "text")
def _vrule(m: Machine) -> None:
    sides = {"width": length(m, "arrayrulewidth")} | rule_sides(m)
    width = m.em(max(0, sides["width"]))
    if "height" in sides or "depth" in sides:
        m.out.add(Space(width, m.em(sides.get("height", 0)), m.em(sides.get("depth", 0)), m.type.color))
    else:
        m.out.add(VerticalRule(width))
