"""Reads a column specification."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from foliotab.model.colors import BLACK
from foliotab.model.lengths import Em, Length
from foliotab.model.rows import Inset, Rule
from foliotab.model.tex import Space, TexRule
from foliotab.readers.latex.tex.definitions import latex_parameters, make_macro
from foliotab.readers.latex.tex.line import Glue as LineGlue
from foliotab.readers.latex.tex.line import Line, VerticalRule
from foliotab.readers.latex.tex.machine import Machine, primitive
from foliotab.readers.latex.tex.quantities import Glue, Scanner, length_of
from foliotab.readers.latex.tex.registers import length
from foliotab.readers.latex.tex.tokens import Kind, Token, command, source_of
from foliotab.readers.latex.text.colors import hexadecimal

COLUMN_LIMIT = 1000
_ALIGNMENTS = {"l": "left", "c": "center", "r": "right"}
_ANCHORS = {"p": "first", "m": "middle", "b": "last", "X": "first"}
_NEED_ARRAY = {
    "array",
    "tabularx",
    "tabulary",
    "colortbl",
    "dcolumn",
    "siunitx",
    "makecell",
    "tabu",
    "xltabular",
}


@dataclass
class Column:
    align: str = "left"
    anchor: str | None = None  # Only a paragraph column has one.
    width: float | None = None
    share: float = 0  # Of the width that is left, as X has in tabularx.
    before: list[Token] = field(default_factory=list)
    after: list[Token] = field(default_factory=list)
    left: list[Length | Rule | Inset] = field(default_factory=list)
    right: list[Length | Rule | Inset] = field(default_factory=list)
    gap: Glue = field(default_factory=Glue)


def has_array(m: Machine) -> bool:
    """A fragment is taken to come from a document with the array package, as most do."""
    return not m.state.has_class or not _NEED_ARRAY.isdisjoint(m.state.packages)


def rule_color(m: Machine) -> str:
    return hexadecimal(m.scope.get("rule color") or (0, 0, 0))


@primitive("newcolumntype")
def _newcolumntype(m: Machine) -> None:
    name = source_of(m.mouth.argument()).strip()
    parameters = latex_parameters(m)
    macro = make_macro(m.mouth.argument(), parameters)
    if name not in _ALIGNMENTS and name not in "pmb":
        m.scope[f"column\u00a0{name}"] = macro


@primitive("extracolsep")
def _extracolsep(m: Machine) -> None:
    scanner = Scanner(m)
    m.scope.set_global(
        "column gap", Glue(max(0, min(1000, scanner.of(m.mouth.argument()))), max(0, scanner.stretch))
    )


def read_columns(m: Machine, tokens: Sequence[Token]) -> list[Column]:
    with m.mouth.alone(tokens), m.writing(Line(False)):
        return _Reader(m).read() or [Column()]


def _shared_column(options: str) -> Column:
    """tabu and tabularray give X a weight and an alignment, as in X[2,r]."""
    weight = re.search(r"\d{1,4}\.?\d{0,9}|\.\d{1,9}", options)
    align = next((_ALIGNMENTS[char] for char in options.lower() if char in _ALIGNMENTS), "justify")
    anchor = next((_ANCHORS[char] for char in options if char in "mb"), "first")
    return Column(align, anchor, share=(weight and float(weight[0])) or 1)


class _Reader:
    def __init__(self, m: Machine) -> None:
        self._m = m
        self._columns: list[Column] = []
        self._between: list[Length | Rule | Inset] = []
        self._kinds = ""  # Of what stands between the columns: |, @ or !.
        self._before: list[Token] = []
        m.scope.set_global("column gap", Glue())

    def read(self) -> list[Column]:
        m, mouth = self._m, self._m.mouth
        while token := mouth.next():
            key = f"column\u00a0{source_of([token]).strip()}"
            is_tabus_own = token.text == "X" and m.scope.get("in tabu")
            if m.scope.get(key) and token.kind is not Kind.SPACE and not is_tabus_own:
                m.expand(command(key))
            elif token.kind is Kind.TEXT:
                self._item(token.text)
            elif token.kind is Kind.COMMAND and not m.expand(token) and m.meaning(token) is None:
                m.warn(
                    f"the command \\{token.text} in the column list is unknown", "Define it with \\newcommand"
                )
        self._end_column()
        return self._columns

    def _item(self, char: str) -> None:
        m, mouth = self._m, self._m.mouth
        if char in "|:;":
            mouth.argument() if char == ";" else mouth.optional()  # The dashes of arydshln, the pen of tabu.
            self._add_rule(m.em(length(m, "arrayrulewidth")))
        elif char in "@!":
            self._add_inset(char, mouth.argument())
        elif char == ">":
            self._before = mouth.argument() + self._before
        elif char == "<":
            tokens = mouth.argument()
            if self._columns:
                self._columns[-1].after[:0] = tokens
        elif char == "*":
            count, tokens = int(Scanner(m).of(mouth.argument())), mouth.argument()
            count = max(0, min(count, COLUMN_LIMIT + 1))
            mouth.charge(count * (len(tokens) + 1))
            mouth.push(tokens * count)
        elif char in _ALIGNMENTS:
            self._add_column(Column(_ALIGNMENTS[char]))
        elif char == "X":
            self._add_column(_shared_column(m.string(mouth.optional())))
        elif char in _ANCHORS:
            width = length_of(m, mouth.argument())
            self._add_column(Column("justify", _ANCHORS[char], None if width is None else max(0, width)))
        elif char == "?" and mouth.peek().kind is not Kind.OPEN:  # A thick rule, by custom.
            self._add_rule(m.em(length(m, "arrayrulewidth")))
        elif char.isalpha() or mouth.peek().kind is Kind.OPEN:
            self._add_column(self._guess(char))

    def _guess(self, char: str) -> Column:
        """A type from a missing preamble is mostly a paragraph column, named after its alignment."""
        m, mouth = self._m, self._m.mouth
        m.warn(f"the column type {char} is unknown, so its look is guessed", "Define it with \\newcolumntype")
        mouth.optional()
        column = Column(_ALIGNMENTS.get(char.lower(), "left"))
        while mouth.peek().kind is Kind.OPEN:
            scanner = Scanner(m)
            if (width := scanner.of(mouth.argument())) > 12 and not scanner.failed:
                column.anchor, column.width = "first", min(width, 2000)
        return column

    def _add_rule(self, thickness: Em) -> None:
        m = self._m
        if self._kinds.endswith("|"):
            self._between.append(m.em(length(m, "doublerulesep")))
        rule = TexRule(thickness=Em(max(0, thickness)), color=rule_color(m))
        # Without the array package a rule takes no width.
        self._between += [rule] if has_array(m) else [Em(-thickness / 2), rule, Em(-thickness / 2)]
        self._kinds += "|"

    def _add_inset(self, kind: str, tokens: list[Token]) -> None:
        m, line = self._m, Line(False)
        with m.writing(line):
            m.run_tokens(tokens, m.type._replace(unbroken=True))
        if kind == "!" and self._kinds[-1:] in ("|", "!"):
            self._between.append(m.em(length(m, "doublerulesep")))
        if all(isinstance(item, VerticalRule | Space | LineGlue) for item in line.items):
            for item in line.items:
                if isinstance(item, VerticalRule):
                    color = rule_color(m) if item.color == BLACK else hexadecimal(item.color)
                    self._between.append(TexRule(thickness=Em(item.thickness), color=color))
                elif isinstance(item, Space | LineGlue):
                    self._between.append(Em(self._width_of(item)))
        else:
            content = line.content()
            self._between.append(Inset(content, Em(m.ruler.extent(content, m.state.em).width)))
        self._kinds += kind

    def _width_of(self, item: Space | LineGlue) -> float:
        line = Line(False)
        line.add(item)
        return self._m.ruler.extent(line.content(), self._m.state.em).width

    def _add_column(self, column: Column) -> None:
        if len(self._columns) >= COLUMN_LIMIT:
            raise self._m.mouth.error(
                f"the table has more than {COLUMN_LIMIT} columns", "Check the column list"
            )
        column.before, self._before = self._before, []
        if column.share and self._m.scope.get("in tabu"):  # There \\ ends the row even after \centering.
            column.before.append(command("arraybackslash"))
        if column.share and any(token.is_command("hsize") for token in column.before):
            column.share = self._hsize_factor(column.before)
        column.left = [] if self._columns else list(self._between)
        column.left += [] if self._kinds.endswith("@") else [self._padding()]
        self._end_column()
        self._columns.append(column)

    def _hsize_factor(self, tokens: list[Token]) -> float:
        """As in >{\\hsize=.5\\hsize}X."""
        factor = re.search(r"(\d{0,3}\.?\d{1,9})\s*\\hsize", source_of(tokens))
        return (factor and float(factor[1])) or 1

    def _end_column(self) -> None:
        if self._columns:
            last = self._columns[-1]
            last.right = ([] if self._kinds.startswith("@") else [self._padding()]) + self._between
            last.gap = self._m.scope["column gap"]
        self._between, self._kinds = [], ""

    def _padding(self) -> Em:
        return self._m.em(max(0, length(self._m, "tabcolsep")))
