"""Reads tokens, expands macros and carries out commands. The commands themselves are in the other modules."""

from collections.abc import Callable, Collection, Sequence
from typing import Any

from foliotab.errors import FoliotabError
from foliotab.model.content import Content
from foliotab.model.lengths import Em
from foliotab.model.tex import Ruler, Type
from foliotab.readers.latex.tex.line import Line
from foliotab.readers.latex.tex.mouth import EndlessArgumentError, Mouth, OutOfWorkError, RunawayError
from foliotab.readers.latex.tex.scope import Group, Macro, Meaning, Parameter, Primitive, Scope
from foliotab.readers.latex.tex.state import State
from foliotab.readers.latex.tex.tokens import Kind, Token, characters, command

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


class _Nesting:
    """A context one level deeper, which closes the groups that are opened in it if it has its own."""

    __slots__ = ("_groups", "_m")

    def __init__(self, m: "Machine", has_group: bool) -> None:
        if m.depth >= NESTING_LIMIT // 2:
            cause = f"commands are nested more than {NESTING_LIMIT // 2} deep"
            raise RunawayError(cause, "Simplify them, or look for a macro that calls itself", m.mouth.place())
        self._m, self._groups = m, len(m.scope.groups) if has_group else NESTING_LIMIT
        if has_group:
            m.open_group(m.mouth.at)

    def __enter__(self) -> None:
        self._m.depth += 1

    def __exit__(self, *error: object) -> None:
        self._m.depth -= 1
        scope = self._m.scope
        while len(scope.groups) > self._groups:
            scope.close()


class _Writing:
    __slots__ = ("_m", "_saved")

    def __init__(self, m: "Machine", line: Line | None) -> None:
        self._m, self._saved = m, (m.line, m.cell_ending)
        m.line, m.cell_ending = line, []

    def __enter__(self) -> None:
        pass

    def __exit__(self, *error: object) -> None:
        self._m.line, self._m.cell_ending = self._saved


class Machine:
    """Between tables `line` is None: definitions count there, but text is dropped."""

    def __init__(self, state: State, ruler: Ruler, meanings: dict[str, Any]) -> None:
        self.state = state
        self.ruler = ruler
        self.mouth = Mouth()
        self.scope = Scope(dict(meanings))
        self.line: Line | None = None
        self.name = ""  # Of the primitive that is acting.
        self.token = command("")  # The token that called it.
        self.cell_ending: list[Token] = []  # What the column adds before the & or \\.
        self.in_package = False  # While a .sty or .cls file is read.
        self._floor = 0  # The groups that the current run must not close.
        self.depth = 0

    @property
    def type(self) -> Type:
        return self.scope.get("current type")  # type: ignore[return-value]

    def set_type(self, **changes: Any) -> None:
        self.scope["current type"] = self.type._replace(**changes)

    @property
    def out(self) -> Line:
        return self.line or Line(False)

    def em(self, points: float) -> Em:
        """TeX's points in the unit of a plan."""
        return Em(points / self.state.normal_size)

    def warn(self, cause: str, remedy: str, once: object = None) -> None:
        if not self.in_package:
            self.state.warnings.setdefault(once or cause, (cause, remedy, self.mouth.place()))

    def note_fault(self, error: FoliotabError, outcome: str) -> None:
        """The reading goes on after it, unless it has used up all the work that is allowed."""
        if isinstance(error, OutOfWorkError):
            raise error
        place = error.place or self.mouth.place()  # The model's checks know no lines.
        if not self.in_package:
            self.state.faults.append(FoliotabError(error.cause, error.remedy, place))
            self.state.warnings[error] = (f"{error.cause}, so {outcome}", error.remedy, place)

    def meaning(self, token: Token) -> Meaning | None:
        return self.scope.get(token.text) if token.kind is Kind.COMMAND else None

    def primitive_name(self, token: Token | None) -> str:
        if token is None or token.kind is not Kind.COMMAND:
            return ""
        meaning = self.scope.get(token.text)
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
        if token.kind is not Kind.COMMAND:
            return False
        meaning = self.scope.get(token.text)
        if token.line:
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
                except FoliotabError as error:
                    if self.line:
                        raise
                    self._go_on_after(error)
        finally:
            self._floor = floor

    def _go_on_after(self, error: FoliotabError) -> None:
        """A fault in the prose costs no table."""
        if isinstance(error, EndlessArgumentError) and "{" not in error.cause:
            return  # That is more likely code which is not understood.
        self.note_fault(error, "the text here is passed over")
        if isinstance(error, RunawayError):
            self.mouth.drop_tokens()
            self.scope.keep_groups_above(min(len(self.scope.groups), self._floor + 1))

    def _run_until(self, stops: Collection[str]) -> Token | None:
        next_run = self.mouth.next_run
        while token := next_run():
            if token.kind is Kind.COMMAND:
                if self.expand(token):
                    continue
                name = self.primitive_name(token)
            else:
                name = CELL_END if token.kind is Kind.TAB else ""
            if name not in stops:
                self.execute(token)
            elif name in (CELL_END, ROW_END, TABLE_END) and self._ending_closes_groups(token):
                continue
            elif len(self.scope.groups) != self._floor and not self._must_stop(name):
                self.execute(token)
            elif not self.end_cell_first(token):
                return token
        return None

    def end_cell_first(self, token: Token) -> bool:
        """Put off a token that ends the cell until the column's own ending is read."""
        ending, self.cell_ending = self.cell_ending, []
        if ending:
            self.out.unskip()
            is_row_end = self.primitive_name(token) == ROW_END  # The ending may give \\ another meaning.
            self.mouth.push([*ending, token._replace(text=ROW_END) if is_row_end else token])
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
        elif kind is Kind.TAB:
            self._act(PRIMITIVES["@straytab"], token)

    def open_group(self, token: Token, environment: str = "") -> None:
        if len(self.scope.groups) >= NESTING_LIMIT:
            cause = f"groups are nested more than {NESTING_LIMIT} deep"
            remedy = "Close some, or look for a macro that calls itself"
            raise RunawayError(cause, remedy, self.mouth.place(token))
        self.scope.groups.append(Group(token if token.line else self.mouth.at, environment))

    def close_group(self, token: Token) -> None:
        groups = self.scope.groups
        if len(groups) > self._floor and not groups[-1].environment:
            self.mouth.push(self.scope.close().after)
        elif self.line and token.kind is Kind.CLOSE:
            raise self.mouth.error("this } closes no {", "Remove it, or add the missing { or \\end", token)
        elif token.kind is Kind.CLOSE and token.line:
            self.mouth.at = token
            self.warn("this } closes no {", "Remove it")

    def can_close(self, index: int) -> bool:
        return index >= self._floor

    def deeper(self) -> _Nesting:
        return _Nesting(self, has_group=False)

    def group(self) -> _Nesting:
        return _Nesting(self, has_group=True)

    def writing(self, line: Line | None) -> _Writing:
        """A context that sends the output elsewhere. The cell that is being read does not end in there."""
        return _Writing(self, line)

    def run_tokens(self, tokens: Sequence[Token], type: Type | None = None) -> None:
        """Carry out the tokens in a group of their own, in a changed type."""
        if type and self.line and all(token.kind in (Kind.TEXT, Kind.SPACE) for token in tokens):
            outer = self.type  # Bare text sets nothing else, and so it needs no group.
            self.scope["current type"] = type
            for token in tokens:
                self._act(PRIMITIVES["@characters"], token)
            self.scope["current type"] = outer
            return
        with self.group(), self.writing(self.line), self.mouth.alone(tokens):
            if type:
                self.scope["current type"] = type
            self.run()

    def typeset(
        self, tokens: Sequence[Token], is_paragraph: bool = False, type: Type | None = None
    ) -> tuple[Content, ...]:
        line = Line(is_paragraph)
        with self.writing(line):
            self.run_tokens(tokens, type)
        return line.content()

    def _act(self, meaning: Primitive, token: Token) -> None:
        self.name, self.token = meaning.name, token
        meaning.act(self)

    def _ending_closes_groups(self, token: Token) -> bool:
        """A column may open a group with >{\\bgroup} and close it with <{\\egroup}."""
        if not self.cell_ending:
            return False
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
        if not macro.parameters:
            mouth.charge(_EXPANSION_WORK + len(macro.body))
            mouth.push(macro.body)  # type: ignore[arg-type]
            return
        arguments = list(map(self._read_argument, macro.parameters))
        lengths = (len(arguments[item]) for item in macro.body if isinstance(item, int))
        mouth.charge(_EXPANSION_WORK + len(macro.body) + sum(lengths))
        mouth.push(
            [each for item in macro.body for each in (arguments[item] if isinstance(item, int) else (item,))]
        )

    def _read_argument(self, parameter: Parameter) -> Sequence[Token]:
        mouth = self.mouth
        if parameter.kind == "u":
            return mouth.until(parameter.tokens)
        if parameter.kind == "s":
            return characters("*" if mouth.take(parameter.marks[0]) else "-")
        if parameter.kind == "g" and mouth.peek_after_spaces().kind is not Kind.OPEN:
            return parameter.tokens
        given = mouth.optional(*parameter.marks) if parameter.kind == "o" else mouth.argument()
        return parameter.tokens if given is None else given


def _is_silent(token: Token) -> bool:
    return token.kind is Kind.COMMAND and token.text in ("relax", "par", "string")
