"""Boxes, struts and rules within a line."""

from collections.abc import Sequence
from typing import Any

from foliotab.model.content import Content
from foliotab.model.lengths import Em, Width
from foliotab.model.plan import ColumnPlan, TablePlan
from foliotab.model.rows import Area, Row, Rule, row_content
from foliotab.model.style import Style
from foliotab.model.tex import Nested, Space, TexCell, TexRow
from foliotab.readers.latex.tex.line import Line, VerticalRule
from foliotab.readers.latex.tex.machine import CELL_END, PRIMITIVES, ROW_END, Machine, primitive
from foliotab.readers.latex.tex.quantities import Scanner, box_key, length_argument, length_of, saved_box
from foliotab.readers.latex.tex.registers import length, set_length
from foliotab.readers.latex.tex.scope import Register
from foliotab.readers.latex.tex.tokens import Kind, Token, braced, call, command
from foliotab.readers.latex.text.paragraphs import end_paragraphs, start_paragraphs, strut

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


def boxed(m: Machine, tokens: Sequence[Token], **changes: Any) -> tuple[Content, ...]:
    with m.group():
        m.scope["in math"] = False
        return m.typeset(tokens, type=m.type._replace(**changes))


@primitive("@box", "text")
def _box(m: Machine) -> None:
    m.out.add(boxed(m, m.mouth.argument()))


@primitive("mbox makebox", "text")
def _makebox(m: Machine) -> None:
    given, position = (
        (m.mouth.optional(), m.string(m.mouth.optional())) if m.name == "makebox" else (None, "")
    )
    width = length_of(m, given) if given else None
    _add_in_width(m, boxed(m, m.mouth.argument(), unbroken=True), width, position)


@primitive("hbox vbox vtop vcenter", "text")
def _tex_box(m: Machine) -> None:
    how, scanner = m.name, Scanner(m)
    keyword = scanner.keyword("to", "spread")
    size = scanner.length() if keyword else None
    if m.mouth.peek_after_spaces().kind is not Kind.OPEN:  # As with \bgroup: its content simply follows.
        return
    if how != "hbox":
        m.mouth.push(call("@vbox", "t" if how == "vtop" else "b" if how == "vbox" else "c"))
        return
    line = Line(False)
    with m.group(), m.writing(line):
        m.scope["in math"] = False
        m.run_tokens(m.mouth.argument(), m.type._replace(unbroken=True))
    _add_in_width(m, line.content(), size if keyword == "to" else None, (line.pushed() or "l")[0])


@primitive("@vbox", "text")
def _vbox(m: Machine) -> None:
    """As wide as its lines, unless it sets \\hsize."""
    position, line = m.string_argument(), Line(True)
    with m.group(), m.writing(line), m.mouth.alone(m.mouth.argument()):
        enter_box(m)
        hsize = length(m, "hsize")
        m.scope["hbox"], m.scope["\\"] = m.scope["@lineofvbox"], PRIMITIVES["@centercr"]
        m.run()
        measure = None if length(m, "hsize") == hsize else m.em(max(0, length(m, "hsize")))
        align, leading = end_paragraphs(m, line)
    anchor = "last" if position == "b" else "first"
    cell = TexCell(line.content(), align=align, measure=measure, leading=leading, anchor=anchor)
    add_nested(m, [plain_column()], [TexRow([cell])], position)


@primitive("raise lower moveleft moveright", "text")
def _raise(m: Machine) -> None:
    how, amount = m.name, m.em(max(-500, min(500, Scanner(m).length())))
    if (token := m.peek_expanded()) and how in ("raise", "lower"):
        m.mouth.next()
        with m.group():
            m.set_type(rise=m.type.rise + (amount if how == "raise" else -amount))
            m.execute(token)


@primitive("sbox")
def _sbox(m: Machine) -> None:
    """A box with a table in it is set where it is saved."""
    key, tokens = box_key(m), m.mouth.argument()
    if m.line is None and (m.in_package or any(token.is_command("begin", "input") for token in tokens)):
        m.mouth.push([] if m.in_package else braced(tokens))
    else:
        m.scope[key] = boxed(m, tokens, unbroken=True)


@primitive("setbox", "text")
def _setbox(m: Machine) -> None:
    key, line = box_key(m), Line(False)
    m.mouth.take("=")
    if m.primitive_name(token := m.peek_expanded()) in ("hbox", "box", "copy") and token:
        m.mouth.next()
        with m.writing(line):
            m.execute(token)
        m.scope[key] = line.content()


@primitive("usebox box copy unhbox unhcopy", "text")
def _usebox(m: Machine) -> None:
    m.out.add(saved_box(m))


def _add_in_width(m: Machine, content: Content, width: float | None, position: str) -> None:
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
    extent = m.ruler.extent(boxed(m, tokens, unbroken=True), m.state.em)
    tall = how != "hphantom"
    m.out.add(Space(extent.width * (how != "vphantom"), extent.above * tall, extent.below * tall))


@primitive("raisebox", "text")
def _raisebox(m: Machine) -> None:
    with m.group():  # Its length may name those of the text, which are taken as a capital's.
        for name, share in (("height", 0.7), ("depth", 0.0), ("totalheight", 0.7), ("width", 1.0)):
            m.scope[name] = Register(f"register box {name}")
            set_length(m, f"box {name}", share * m.type.scale * m.state.normal_size)
        rise = m.em(length_argument(m))
    m.mouth.optional()
    m.mouth.optional()
    m.out.add(boxed(m, m.mouth.argument(), rise=m.type.rise + rise))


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
        m.out.add(VerticalRule(width, m.type.color))
