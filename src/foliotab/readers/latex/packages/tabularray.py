"""tabularray: tblr, talltblr and longtblr. Each is rewritten as the tabular or longtable that it comes to."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby, product

from foliotab.model.tex import TexRule
from foliotab.readers.latex.packages import package
from foliotab.readers.latex.tables.columns import COLUMN_LIMIT
from foliotab.readers.latex.tables.rules import RuleReader, between_rows
from foliotab.readers.latex.tex.definitions import latex_parameters, make_macro
from foliotab.readers.latex.tex.keys import Keys, key_value_pairs, read_keys
from foliotab.readers.latex.tex.machine import PRIMITIVES, Machine, primitive
from foliotab.readers.latex.tex.quantities import Scanner, length_argument
from foliotab.readers.latex.tex.source import tokenize
from foliotab.readers.latex.tex.tokens import (
    MATH_SHIFT,
    TAB,
    Kind,
    Token,
    braced,
    bracketed,
    call,
    characters,
    command,
    source_of,
    stripped,
    unbraced,
)
from foliotab.readers.latex.text.colors import hexadecimal, read_color

package(
    "tabularray,tabularray-abnt",
    r"""
    \let\UseTblrLibrary\@gobble \let\TblrNote\textsuperscript \let\SetTblrStyle\@gobbletwo
    \let\NewTblrTheme\@gobbletwo \let\SetTblrTemplate\@gobbletwo \let\DeclareTblrTemplate\DefTblrTemplate
    \let\NewTblrColumnType\NewColumnType \let\SetTblrDefault\SetTblrInner \let\NewTableCommand\newcommand
    \NewColumnType{X}[1][]{Q[co=1,#1]} \NewColumnType{S}[1][]{Q[c,si={#1}]}
    \NewColumnType{l}{Q[l]} \NewColumnType{c}{Q[c]} \NewColumnType{r}{Q[r]} \NewColumnType{j}{Q[j]}
    \NewColumnType{p}[1]{Q[t,wd=#1]} \NewColumnType{t}[1]{Q[t,wd=#1]} \NewColumnType{h}[1]{Q[t,wd=#1]}
    \NewColumnType{m}[1]{Q[m,wd=#1]} \NewColumnType{b}[1]{Q[b,wd=#1]} \NewColumnType{f}[1]{Q[b,wd=#1]}
    \DefTblrTemplate{conthead-text}{default}{(Continued)}
    \DefTblrTemplate{contfoot-text}{default}{Continued on next page}
    """,
)

_ALIGNMENTS = {"l": "raggedright", "c": "centering", "r": "raggedleft"}
_ANCHORS = {"m": "m", "b": "b", "f": "b"}
_THICKNESSES = {"toprule": "0.08em", "bottomrule": "0.08em", "midrule": "0.05em", "cmidrule": "0.03em"}
_RULE_COMMANDS = ("hline", "cline", *_THICKNESSES)
_PASSED_ON = ("pagebreak", "nopagebreak", "addlinespace")
_SETTERS = ("SetCell", "SetCells", "SetRow", "SetRows", "SetColumn", "SetColumns")
_LENGTH = re.compile(r"[-+.\d]+ ?[a-z]{2}|[-+.\d]*\\.*")
_WORDS = {"solid", "dashed", "dotted", "guard", "endpos", "lr", "$", "$$", "si"}
_ROW_END = command("tabularnewline")


def _spelled_out(keys: Keys, length_key: str, color_key: str) -> Keys:
    """Most values may come without their key, since their form tells it."""
    full: Keys = {}
    for key, value in keys.items():
        if value is not None or key in _WORDS:
            full[key] = value or []
        elif key in tuple("lcrjtmbhf"):
            full["halign" if key in "lcrj" else "valign"] = characters(key)
        elif re.fullmatch(r"[-+.\d]+", key):
            full["co"] = characters(key)
        else:
            full[length_key if _LENGTH.fullmatch(key) else color_key] = tokenize(key)
    return full


def _text(keys: Keys, name: str) -> str:
    return source_of(keys.get(name) or ()).strip()


def _count(keys: Keys, name: str, default: int) -> int:
    return int(_text(keys, name)) if re.fullmatch(r"\d{1,6}", _text(keys, name), re.ASCII) else default


def _selected(selector: str, count: int) -> Iterator[int]:
    """From 0. U to Z are the last six."""

    def number(text: str, default: int) -> int:
        if text in tuple("UVWXYZ"):
            return count - (ord("Z") - ord(text))
        return int(text) if re.fullmatch(r"\d{1,7}", text, re.ASCII) else default

    for item in selector.replace(" ", "").split(","):
        parity = re.fullmatch(r"(odd|even)(?:\[(.*)\])?", item)
        first, dash, last = ((parity[2] or "") + "-" if parity else item or "-").partition("-")
        start = max(1, number(first, 1))
        stop = min(count, number(last.rstrip("-"), count) if dash else start)
        yield from (n - 1 for n in range(start, stop + 1) if not parity or n % 2 == (parity[1] == "odd"))


class _Table:
    """Rules are kept by the boundary that they lie on, each with the columns or rows that it runs along."""

    def __init__(self, m: Machine, inner: list[Token], body: list[Token]) -> None:
        self._m = m
        self.rows = _split_rows(m, body)
        self.settings: Keys = {}
        self.columns: list[Keys] = []
        self.cells: defaultdict[tuple[int, int], Keys] = defaultdict(dict)
        self.hlines: defaultdict[int, list[tuple[Keys, str]]] = defaultdict(list)
        self.vlines: defaultdict[int, list[tuple[Keys, str]]] = defaultdict(list)
        self.commands: defaultdict[int, list[Token]] = defaultdict(list)
        pairs = key_value_pairs(inner)
        for key, value in pairs:
            if source_of(key) == "colspec":
                self._read_spec(value or [], of_rows=False)
        commands = [list(self._take_commands(number, row)) for number, row in enumerate(self.rows)]
        if len(self.rows[-1]) == 1 and not self.rows[-1][0]:  # Only commands follow the last row.
            self.rows.pop()
        width = max(len(self.columns), *map(len, self.rows), 1)
        if width > COLUMN_LIMIT:
            raise m.mouth.error(f"the table has more than {COLUMN_LIMIT} columns", "Check the column list")
        self.columns += [{} for _ in range(width - len(self.columns))]
        m.mouth.charge(width * len(self.rows))
        for column, keys in enumerate(self.columns):
            self._set_cells(range(len(self.rows)), [column], keys)
        for key, value in pairs:
            self._apply_key(key, value)
        for setter in (each for row in commands for each in row):
            self._apply_command(*setter)

    def _read_spec(self, tokens: list[Token], of_rows: bool) -> None:
        m, mouth, count = self._m, self._m.mouth, 0
        before: list[Token] = []
        with mouth.alone(tokens):
            while (token := mouth.next()) and count <= COLUMN_LIMIT:
                if token.is_char("|"):
                    rule = _spelled_out(read_keys(mouth.optional()), "wd", "fg")
                    (self.hlines if of_rows else self.vlines)[count].append((rule, "-"))
                elif token.is_char("Q"):
                    keys = _spelled_out(read_keys(mouth.optional()), "ht" if of_rows else "wd", "bg")
                    if of_rows:
                        self._set_cells([count], range(len(self.columns)), keys)
                    else:
                        self.columns.append({"preto": before} | keys)
                    count, before = count + 1, []
                elif token.is_char("*"):
                    times, repeated = int(Scanner(m).of(mouth.argument())), mouth.argument()
                    mouth.charge(max(0, times) * (len(repeated) + 1))
                    mouth.push(repeated * times)
                elif token.is_char("><@!"):
                    mouth.optional()
                    given = mouth.argument()
                    before = given + before if token.text == ">" else before
                    if token.text == "<" and self.columns and not of_rows:
                        self.columns[-1]["appto"] = given
                elif not m.expand(command(f"tblr\u00a0{token.text}")):
                    m.expand(token)

    def _take_commands(
        self, number: int, row: list[list[Token]]
    ) -> Iterator[tuple[str, int, int, Keys, Keys]]:
        """Removes those at the start of each cell. Rules are noted at once, and settings yielded."""
        mouth = self._m.mouth
        for column, tokens in enumerate(row):
            with mouth.alone(stripped(tokens)):
                while (token := mouth.peek()).is_command(*_RULE_COMMANDS, *_SETTERS, *_PASSED_ON, "par"):
                    mouth.next()
                    given = None if token.text == "par" else mouth.optional()
                    if token.text in _SETTERS:
                        yield token.text, number, column, read_keys(given), read_keys(mouth.argument())
                    elif token.text in _PASSED_ON:
                        self.commands[number] += [token, *(bracketed(given) if given else ())]
                    elif token.text != "par":
                        mouth.optional("(", ")")
                        rule: Keys = {"wd": characters(_THICKNESSES.get(token.text, ""))}
                        columns = source_of(mouth.argument()) if token.text.startswith("c") else "-"
                        self.hlines[number].append(
                            (rule | _spelled_out(read_keys(given), "wd", "fg"), columns)
                        )
                    mouth.skip_spaces()
                row[column] = list(iter(mouth.next_run, None))

    def _set_cells(self, rows: Iterable[int], columns: Iterable[int], keys: Keys) -> None:
        places = list(product(rows, columns))
        self._m.mouth.charge(len(places))
        for place in places:
            self.cells[place].update(keys)

    def _set_columns(self, columns: Iterable[int], keys: Keys) -> None:
        for column in columns:
            self.columns[column].update(keys)
            self._set_cells(range(len(self.rows)), [column], keys)

    def _apply_key(self, key: list[Token], value: list[Token] | None) -> None:
        name, *selectors = re.split(r"\}?\s*\{", source_of(key).strip().removesuffix("}"))
        first, second = [*selectors, "-", "-"][:2]
        *earlier, last = _groups(self._m, value or [])
        keys, height, width = read_keys(last), len(self.rows), len(self.columns)
        if name in ("hline", "hlines", "vline", "vlines"):
            lines, count = (self.hlines, height) if name[0] == "h" else (self.vlines, width)
            along = source_of(earlier[-1]) if earlier else "-"
            for boundary in _selected(first, count + 1):
                if len(earlier) < 2 and along == "-":  # Else it is a second rule, or adds to the first.
                    lines[boundary].clear()
                lines[boundary].append((_spelled_out(keys, "wd", "fg"), along))
        elif name in ("row", "rows"):
            self._set_cells(_selected(first, height), range(width), _spelled_out(keys, "ht", "bg"))
        elif name in ("column", "columns"):
            self._set_columns(_selected(first, width), _spelled_out(keys, "wd", "bg"))
        elif name in ("cell", "cells"):
            keys = _spelled_out(keys, "wd", "bg") | read_keys(earlier[0] if earlier else None)
            self._set_cells(_selected(first, height), _selected(second, width), keys)
        elif name == "rowspec":
            self._read_spec(value or [], of_rows=True)
        else:
            self.settings[name] = value

    def _apply_command(self, name: str, row: int, column: int, spans: Keys, keys: Keys) -> None:
        keys = _spelled_out(keys, "ht" if "Row" in name else "wd", "bg")
        rows, columns = range(len(self.rows)), range(len(self.columns))
        if "Column" in name:
            self._set_columns([column] if name == "SetColumn" else columns, keys)
        else:
            is_one = name == "SetCell"
            self._set_cells(
                rows if name.endswith("s") else [row], [column] if is_one else columns, keys | spans
            )


def _groups(m: Machine, value: list[Token]) -> list[list[Token]]:
    """The parts of {a}{b}, or else the value as it is."""
    groups = []
    with m.mouth.alone(value):
        while m.mouth.peek_after_spaces().kind is Kind.OPEN:
            groups.append(m.mouth.argument())
    return groups if len(groups) > 1 else [value]


def _split_rows(m: Machine, body: list[Token]) -> list[list[list[Token]]]:
    rows: list[list[list[Token]]] = [[[]]]
    depth = 0
    with m.mouth.alone(body):
        while token := m.mouth.next_run():
            depth += token.kind is Kind.OPEN or token.is_command("begin")
            depth -= token.kind is Kind.CLOSE or token.is_command("end")
            if not depth and token.kind is Kind.TAB:
                rows[-1].append([])
            elif not depth and token.is_command("\\"):
                rows.append([[]])
                if m.mouth.peek().text == "*":
                    m.mouth.next()
                if m.mouth.peek().text.startswith("["):
                    rows[-1][-1] += [command("addlinespace"), *bracketed(m.mouth.optional() or [])]
            elif depth or token.kind is not Kind.COMMAND or not _holds_cells(m, token) or not m.expand(token):
                rows[-1][-1].append(token)
    return rows


def _holds_cells(m: Machine, token: Token) -> bool:
    """Whether it is \\input, or a macro that stands for cells or their settings."""
    body = getattr(m.meaning(token), "body", ())
    marks = (each for each in body if isinstance(each, Token) and each.line)
    return token.text == "input" or any(each.kind is Kind.TAB or each.is_command(*_SETTERS) for each in marks)


class _Writer:
    def __init__(self, table: _Table) -> None:
        self._table = table
        self._covered: dict[tuple[int, int], int] = {}  # By place under a span: how many columns that has.
        self._specs = [
            self._spec(None, column, column + 1, keys) for column, keys in enumerate(table.columns)
        ]

    def spec(self) -> list[Token]:
        return [token for spec in self._specs for token in spec]

    def rows(self, start: int, stop: int, opens: bool, closes: bool) -> list[Token]:
        """With the rules between them, and those above and below them as asked."""
        tokens = self._rules(start) if opens else []
        for row in range(start, stop):
            tokens += [*self._row(row), _ROW_END, command("relax")]
            tokens += self._rules(row + 1) if closes or row + 1 < stop else []
        return tokens

    def _rules(self, boundary: int) -> list[Token]:
        tokens = list(self._table.commands[boundary])
        for keys, along in self._table.hlines[boundary]:
            columns = enumerate(sorted(set(_selected(along, len(self._specs)))))
            for _, run in groupby(columns, lambda pair: pair[1] - pair[0]) if "text" not in keys else ():
                numbers = [column + 1 for _, column in run]
                width, color = keys.get("wd") or "0.4pt", keys.get("fg") or "black"
                is_trimmed = bool(keys.keys() & {"lr", "halign", "l", "r", "leftpos", "rightpos"})
                tokens += call("@tblrrule", width, color, f"{numbers[0]}-{numbers[-1]}", "trim" * is_trimmed)
        return tokens

    def _vertical_rules(self, row: int | None, boundary: int) -> list[Token]:
        tokens: list[Token] = []
        for keys, along in self._table.vlines[boundary]:
            if "text" not in keys and (along == "-" or row in set(_selected(along, len(self._table.rows)))):
                rule = [*call("color", keys.get("fg") or "black"), *tokenize(r"\vrule width")]
                tokens += [*characters("!"), *braced([*rule, *(keys.get("wd") or characters("0.4pt"))])]
        return tokens

    def _spec(self, row: int | None, start: int, stop: int, keys: Keys) -> list[Token]:
        columns, align = self._table.columns[start:stop], _text(keys, "halign")
        anchor = _ANCHORS.get(_text(keys, "valign"), "p")
        share = next(
            (
                each
                for each in (_text(column, "co") for column in columns)
                if each[:1] not in "-0" or "." in each
            ),
            "",
        )
        if share:
            spec = [*characters("X"), *bracketed(f"{share},{align},{anchor}")]
        elif keys.get("wd") and (stop - start == 1 or keys["wd"] is not columns[0].get("wd")):
            switch = [*characters(">"), *braced([command(_ALIGNMENTS.get(align, "relax"))])]
            spec = [*switch, *characters(anchor), *braced(keys["wd"] or [])]
        else:
            spec = characters(align if align in _ALIGNMENTS else "l")
        left = self._vertical_rules(row, 0) if start == 0 else []
        return [*left, *spec, *self._vertical_rules(row, stop)]

    def _row(self, row: int) -> list[Token]:
        table, tokens, column = self._table, list[Token](), 0
        while column < len(table.columns):
            keys = table.cells[row, column]
            covered = self._covered.get((row, column))
            span = covered or max(1, min(_count(keys, "c", 1), len(table.columns) - column))
            depth = 1 if covered else max(1, min(_count(keys, "r", 1), len(table.rows) - row))
            self._covered |= {(below, column): span for below in range(row + 1, row + depth)}
            spec = self._spec(row, column, column + span, keys)
            given = [] if covered or column >= len(table.rows[row]) else table.rows[row][column]
            cell = _cell(given, keys, is_paragraph=any(token.is_char("Xpmb") for token in spec))
            cell = call("multirow", str(depth), "*", cell) if depth > 1 else cell
            if span > 1 or spec != self._specs[column]:
                cell = call("multicolumn", str(span), spec, cell)
            tokens += [TAB, *cell]
            column += span
        return tokens[1:]


def _cell(given: list[Token], keys: Keys, is_paragraph: bool) -> list[Token]:
    is_number = "si" in keys and "guard" not in keys
    tokens = stripped(given) if is_number else unbraced(given)
    mode = _text(keys, "mode")
    if tokens and ("math" in mode or keys.keys() & {"$", "$$"}) and mode != "text":
        tokens = [MATH_SHIFT, *tokens, MATH_SHIFT]
    tokens = [*(keys.get("preto") or ()), *tokens, *(keys.get("appto") or ())]
    if any(token.is_command("\\") for token in tokens) and is_paragraph:
        tokens = [*tokenize(r"\let\\\@centercr "), *tokens]
    elif any(token.is_command("\\") for token in tokens):
        align = _text(keys, "halign")
        position = {"m": "c", "b": "b", "f": "b"}.get(_text(keys, "valign"), "t")
        tokens = call("@stacked", position, align if align in _ALIGNMENTS else "l", tokens)
    if keys.get("cmd") and tokens:
        tokens = [*(keys["cmd"] or ()), *braced(tokens)]
    opening = call("cellcolor", keys["bg"] or []) if keys.get("bg") else []
    opening += call("color", keys["fg"] or []) if keys.get("fg") else []
    opening += keys.get("font") or ()
    if keys.get("ht"):
        half = [*characters("("), *(keys["ht"] or ()), *characters(")/2")]
        opening += [
            command("rule"),
            *bracketed([*characters("0.6ex-"), *half]),
            *braced(characters("0pt")),
            *braced(keys["ht"] or []),
        ]
    return [
        *opening,
        *(call("@sicell", keys["si"] or []) if is_number else [command("ignorespaces")]),
        *tokens,
    ]


@between_rows("@tblrrule")
def _rule(rules: RuleReader, name: str) -> list[TexRule]:
    m = rules.m
    thickness, color, columns = length_argument(m), hexadecimal(read_color(m)), rules.columns()
    trims = (0.3, 0.3) if m.mouth.argument() else (0.0, 0.0)
    is_whole = columns == (1, rules.column_count)
    gap = 2 if is_whole and rules.previous == name else 0
    return [rules.rule(thickness, gap, color=color, columns=None if is_whole else columns, trims=trims)]


@primitive("tblr talltblr longtblr booktabs talltabs longtabs")
def _tblr(m: Machine) -> None:
    mouth, group = m.mouth, m.scope.groups[-1] if m.scope.groups else None
    if not group or not group.environment or group.environment == "document":
        return
    name = m.token.text
    outer = read_keys([*m.scope.get(f"tblr outer {name}", ()), *characters(","), *(mouth.optional() or ())])
    inner = mouth.argument()
    if not re.search("=|[hv]lines", re.sub(r"\[[^]]*\]|\{[^}]*\}", "", source_of(inner))):
        inner = [*characters("colspec="), *braced(inner)]
    body = mouth.environment_body(group.environment)
    if body is None:
        raise mouth.error(f"\\begin{{{name}}} has no \\end", f"Add \\end{{{name}}}", group.opening)
    table = _Table(m, [*m.scope.get(f"tblr inner {name}", ()), *characters(","), *inner], body)
    is_long = name.startswith("long") or "long" in outer
    has_caption = is_long or name.startswith("tall") or "tall" in outer
    mouth.at = group.opening
    mouth.push(_rewritten(m, table, outer, is_long, has_caption))


def _rewritten(m: Machine, table: _Table, outer: Keys, is_long: bool, has_caption: bool) -> list[Token]:
    settings, writer, count = table.settings, _Writer(table), len(table.rows)
    head = min(_count(settings, "rowhead", 0), count) * is_long
    foot = count - min(_count(settings, "rowfoot", 0), count - head) * is_long
    heads = writer.rows(0, head, opens=True, closes=True) if head else []
    body = writer.rows(head, foot, opens=not head, closes=foot == count)
    feet = writer.rows(foot, count, opens=True, closes=True) if foot < count else []
    separation = table.cells[0, 0].get("rowsep") or settings.get("rowsep") or characters("2pt")
    m.scope["row padding"] = max(0, min(100, Scanner(m).of(separation)))
    tokens = [command("def"), command("arraystretch"), *braced(settings.get("stretch") or characters("1"))]
    tokens += call("setlength", [command("tabcolsep")], settings.get("colsep") or "6pt")
    caption = _caption(outer) if has_caption else []
    name = "@longtable" if is_long else "tabularx"
    if is_long:
        continued = [*(outer.get("caption") or ()), *tokenize(" "), *m.scope["tblr template conthead-text"]]
        again = [command("caption"), *characters("*" * _is_unnumbered(outer)), *braced(continued), _ROW_END]
        note = [command("footnotesize"), *m.scope["tblr template contfoot-text"]]
        more = [*call("multicolumn", str(len(table.columns)), "r", note), _ROW_END] if note[1:] else []
        first, later = ([*caption, _ROW_END], again) if caption else ([], [])
        bands = {
            "endfirsthead": first + heads,
            "endhead": later + heads,
            "endfoot": feet + more,
            "endlastfoot": feet,
        }
        body = [token for end, band in bands.items() for token in (*band, command(end))] + body
        tokens += [] if _is_unnumbered(outer) else call("refstepcounter", "table")
    elif caption and not m.line:
        tokens += [*call("@float", "table"), command("relax"), *caption]
    width = settings.get("width") if any(column.get("co") for column in table.columns) else None
    tokens += [*call("begin", name, width or [], writer.spec()), *body, *call("end", name)]
    return tokens + _notes(outer)


def _is_unnumbered(outer: Keys) -> bool:
    return _text(outer, "label") == "none"


def _caption(outer: Keys) -> list[Token]:
    if not outer.get("caption"):
        return []
    label = call("label", outer["label"] or []) if outer.get("label") and not _is_unnumbered(outer) else []
    entry = bracketed(outer["entry"] or []) if _text(outer, "entry") not in ("", "none") else []
    star = characters("*" * _is_unnumbered(outer))
    return [command("caption"), *star, *entry, *braced([*(outer["caption"] or ()), *label])]


def _notes(outer: Keys) -> list[Token]:
    items: list[Token] = []
    for key, text in outer.items():
        if match := re.fullmatch(r"(note|remark)\s*\{(.*)\}", key):
            tag = tokenize(match[2])
            mark = bracketed(tag) if match[1] == "note" else [*call("textit", tag), *tokenize(": ")]
            items += [command("item"), *mark, *(text or ())]
    return [*call("begin", "tablenotes"), *items, *call("end", "tablenotes")] if items else []


@primitive("SetTblrInner SetTblrOuter")
def _set_defaults(m: Machine) -> None:
    side = "inner" if m.name == "SetTblrInner" else "outer"
    names, keys = m.string(m.mouth.optional()) or "tblr", m.mouth.argument()
    for key in (f"tblr {side} {name.strip()}" for name in names.split(",")):
        m.scope[key] = [*m.scope.get(key, ()), *characters(","), *keys]


@primitive("NewTblrEnviron")
def _new_environment(m: Machine) -> None:
    m.scope[m.string_argument()] = PRIMITIVES["tblr"]


@primitive("NewColumnType")
def _new_column_type(m: Machine) -> None:
    name, parameters = source_of(m.mouth.argument()).strip(), latex_parameters(m)
    m.scope[f"tblr\u00a0{name}"] = make_macro(m.mouth.argument(), parameters)


@primitive("DefTblrTemplate")
def _define_template(m: Machine) -> None:
    """Only the texts that say that a table goes on are used."""
    elements, _, text = m.string_argument(), m.mouth.argument(), m.mouth.argument()
    for element in elements.split(","):
        m.scope[f"tblr template {element.strip()}"] = text
