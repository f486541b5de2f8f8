"""Reads tokens, expands macros and carries out commands. The commands themselves are in the other modules."""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from foliotab.model.content import Content
from foliotab.model.lengths import Em
from foliotab.model.tex import Ruler, Type
from foliotab.readers.latex.line import Line
from foliotab.readers.latex.mouth import EndlessArgumentError, Mouth
from foliotab.readers.latex.scope import Group, Macro, Meaning, Parameter, Primitive, Scope
from foliotab.readers.latex.state import State
from foliotab.readers.latex.tokens import Kind, Token, characters, command

NESTING_LIMIT = 100
CELL_END, ROW_END, TABLE_END = "@endcell", "tabularnewline", "@endtable"
PRIMITIVES: dict[str, Primitive] = {}
_EXPANSION_WORK = 10

Act = Callable[["Machine"], None]


def primitive(names: str, when: str = "always") -> Callable[[Act], Act]:
    """Register a function under each of the names. `Machine.name` tells it which one was used."""

    def register(act: Act) -> Act:
        PRIMITIVES.update({name: Primitive(name, act, when) for name in names.split()})
        return act

    return register


class Machine:
    """Between tables `line` is None: definitions count there, but text is dropped."""

    def __init__(self, state: State, ruler: Ruler) -> None:
        self.state = state
        self.ruler = ruler
        self.mouth = Mouth()
        self.scope = Scope(dict(PRIMITIVES))
        self.line: Line | None = None
        self.name = ""  # Of the primitive that is acting.
        self.token = command("")  # The token that called it.
        self.cell_ending: list[Token] = []  # What the column adds before the & or \\.
        self._floor = 0  # The groups that the current run must not close.
        self._depth = 0

    @property
    def type(self) -> Type:
        type: Type = self.scope["current type"]
        return type

    def set_type(self, **changes: Any) -> None:
        self.scope["current type"] = self.type._replace(**changes)

    @property
    def out(self) -> Line:
        return self.line or Line(False)

    def em(self, points: float) -> Em:
        """TeX's points in the unit of a plan."""
        return Em(points / self.state.normal_size)

    def warn(self, cause: str, remedy: str, once: object = None) -> None:
        self.state.warnings.setdefault(once or cause, (cause, remedy, self.mouth.place()))

    def meaning(self, token: Token) -> Meaning | None:
        return self.scope.get(token.text) if token.kind is Kind.COMMAND else None

    def primitive_name(self, token: Token | None) -> str:
        meaning = token and self.meaning(token)
        return meaning.name if isinstance(meaning, Primitive) else ""

    def next_expanded(self, runs: bool = False) -> Token | None:
        mouth = self.mouth
        while (token := mouth.next_run() if runs else mouth.next()) and token.kind is Kind.COMMAND:
            if not self.expand(token):
                break
        return token

    def peek_expanded(self, skipped: Collection[str] = ()) -> Token | None:
        """The next token that is neither a space nor one of the `skipped` commands."""
        while token := self.next_expanded(runs=True):
            if token.kind is not Kind.SPACE and self.primitive_name(token) not in skipped:
                self.mouth.push([token])
                break
        return token

    def expand(self, token: Token) -> bool:
        """Replace the token by its expansion, if it has one."""
        meaning = self.meaning(token)
        if token.line and token.kind is Kind.COMMAND:
            self.mouth.at = token
        if isinstance(meaning, Macro):
            self._expand_macro(meaning)
        elif isinstance(meaning, Primitive) and meaning.when == "expand":
            self.mouth.charge(_EXPANSION_WORK)
            with self.deeper():
                self._act(meaning, token)
        else:
            return False
        return True

    def expanded(self, tokens: Sequence[Token]) -> list[Token]:
        result = []
        with self.mouth.alone(tokens):
            while token := self.next_expanded(runs=True):
                name = self.primitive_name(token)
                if name in ("noexpand", "protect", "unexpanded"):
                    result += self.mouth.argument()
                else:
                    result.append(token)
        return result

    def string(self, tokens: Sequence[Token] | None) -> str:
        """The characters that the tokens expand to, as for a name."""
        if not tokens:
            return ""
        expanded = self.expanded(tokens)
        shown = (
            "~" if token.text == "nobreakspace" else token.text for token in expanded if not _is_silent(token)
        )
        return "".join(shown).strip()

    def string_argument(self) -> str:
        return self.string(self.mouth.argument())

    def run(self, stops: Collection[str] = ()) -> Token | None:
        """Go on to the end of the tokens, or to a & or a primitive that is named in `stops`."""
        floor, self._floor = self._floor, len(self.scope.groups)
        try:
            while True:
                try:
                    return self._run_until(stops)
                except EndlessArgumentError:
                    if self.line:  # Between tables it is more likely code that is not understood.
                        raise
        finally:
            self._floor = floor

    def _run_until(self, stops: Collection[str]) -> Token | None:
        while token := self.next_expanded(runs=True):
            name = CELL_END if token.kind is Kind.TAB else self.primitive_name(token)
            if name in stops and name in (CELL_END, ROW_END, TABLE_END) and self._ending_closes_groups(token):
                continue
            if name in stops and (len(self.scope.groups) == self._floor or self._must_stop(name)):
                if not self.end_cell_first(token):
                    return token
            else:
                self.execute(token)
        return None

    def end_cell_first(self, token: Token) -> bool:
        """Put off a token that ends the cell until the column's own ending is read."""
        ending, self.cell_ending = self.cell_ending, []
        if ending:
            self.out.unskip()
            self.mouth.push([*ending, token])
        return bool(ending)

    def execute(self, token: Token) -> None:
        kind = token.kind
        if kind is Kind.OPEN:
            self.open_group(token)
        elif kind is Kind.CLOSE:
            self.close_group(token)
        elif kind is Kind.COMMAND:
            meaning = self.meaning(token)
            if not isinstance(meaning, Primitive):
                self._act(PRIMITIVES["@assign" if meaning else "@unknown"], token)
            elif self.line or meaning.when != "text":
                self._act(meaning, token)
        elif self.line:
            self._act(PRIMITIVES["@math" if kind is Kind.MATH else "@characters"], token)

    def open_group(self, token: Token, environment: str = "") -> None:
        if len(self.scope.groups) >= NESTING_LIMIT:
            cause = f"groups are nested more than {NESTING_LIMIT} deep"
            raise self.mouth.error(cause, "Close some, or look for a macro that calls itself", token)
        self.scope.groups.append(Group(token if token.line else self.mouth.at, environment))

    def close_group(self, token: Token) -> None:
        groups = self.scope.groups
        if len(groups) > self._floor and not groups[-1].environment:
            self.mouth.push(self.scope.close().after)
        elif self.line:
            raise self.mouth.error("this } closes no {", "Remove it, or add the missing { or \\end", token)
        elif token.kind is Kind.CLOSE and token.line:
            self.mouth.at = token
            self.warn("this } closes no {", "Remove it")

    def can_close(self, index: int) -> bool:
        return index >= self._floor

    @contextmanager
    def deeper(self) -> Iterator[None]:
        if self._depth >= NESTING_LIMIT // 2:
            cause = f"commands are nested more than {NESTING_LIMIT // 2} deep"
            raise self.mouth.error(cause, "Simplify them, or look for a macro that calls itself")
        self._depth += 1
        try:
            yield
        finally:
            self._depth -= 1

    @contextmanager
    def group(self) -> Iterator[None]:
        depth = len(self.scope.groups)
        self.open_group(self.mouth.at)
        with self.deeper():
            yield
        while len(self.scope.groups) > depth:
            self.scope.close()

    @contextmanager
    def writing(self, line: Line | None) -> Iterator[None]:
        """Send the output elsewhere. The cell that is being read does not end in there."""
        saved = self.line, self.cell_ending
        self.line, self.cell_ending = line, []
        try:
            yield
        finally:
            self.line, self.cell_ending = saved

    def run_tokens(self, tokens: Sequence[Token], **type: Any) -> None:
        """Carry out the tokens in a group of their own, in a changed type."""
        with self.group(), self.writing(self.line), self.mouth.alone(tokens):
            if type:
                self.set_type(**type)
            self.run()

    def typeset(
        self, tokens: Sequence[Token], is_paragraph: bool = False, **type: Any
    ) -> tuple[Content, ...]:
        line = Line(is_paragraph)
        with self.writing(line):
            self.run_tokens(tokens, **type)
        return line.content()

    def _act(self, meaning: Primitive, token: Token) -> None:
        self.name, self.token = meaning.name, token
        meaning.act(self)

    def _ending_closes_groups(self, token: Token) -> bool:
        """A column may open a group with >{\\bgroup} and close it with <{\\egroup}."""
        groups = self.scope.groups[self._floor :]
        closers = ("egroup", "endgroup", "end")
        return (
            bool(groups)
            and not any(group.opening.kind is Kind.OPEN for group in groups)
            and any(each.text in closers for each in self.cell_ending)
            and self.end_cell_first(token)
        )

    def _must_stop(self, name: str) -> bool:
        """Within a group, \\\\ breaks the line and a rule is out of place; a cell's end is a mistake."""
        if name not in (CELL_END, TABLE_END):
            return False
        group = self.scope.groups[-1]
        what, remedy = (
            ("this {", "}") if not group.environment else (group.environment, f"\\end{{{group.environment}}}")
        )
        raise self.mouth.error(
            f"{what} is not closed before its cell ends", f"Add the missing {remedy}", group.opening
        )

    def _expand_macro(self, macro: Macro) -> None:
        mouth = self.mouth
        for _ in macro.prefix:
            mouth.next()
        arguments = list(map(self._read_argument, macro.parameters))
        lengths = (len(arguments[item]) for item in macro.body if isinstance(item, int))
        mouth.charge(_EXPANSION_WORK + len(macro.body) + (sum(lengths) if arguments else 0))
        mouth.push(
            [each for item in macro.body for each in (arguments[item] if isinstance(item, int) else (item,))]
        )

    def _read_argument(self, parameter: Parameter) -> Sequence[Token]:
        mouth = self.mouth
        if parameter.kind == "u":
            return mouth.until(parameter.tokens)
        if parameter.kind == "s":
            return characters("*" if mouth.take("*") else "-")
        given = mouth.optional() if parameter.kind == "o" else mouth.argument()
        return parameter.tokens if given is None else given


def _is_silent(token: Token) -> bool:
    return token.kind is Kind.COMMAND and token.text in ("relax", "par", "string")
