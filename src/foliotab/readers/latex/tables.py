"""The table environments, and the commands that give them their heads and tails."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from foliotab.errors import FoliotabError
from foliotab.model.batch import batched
from foliotab.model.lengths import Em, Width
from foliotab.model.plan import SMALLEST_TYPE, Band, CaptionPlan, ColumnPlan, Section, TablePlan
from foliotab.model.prose import PageBreak
from foliotab.model.style import Style
from foliotab.model.tex import TexRow, TexRule
from foliotab.model.words import ENGLISH, LANGUAGES
from foliotab.readers.latex.alignment import Alignment, Item, RowDraft, spanning_cell
from foliotab.readers.latex.boxes import add_nested, enter_box, plain_column
from foliotab.readers.latex.captions import Caption, with_caption
from foliotab.readers.latex.columns import Column, read_columns
from foliotab.readers.latex.fonts import plain_type
from foliotab.readers.latex.layout import current_page
from foliotab.readers.latex.line import Line
from foliotab.readers.latex.machine import PRIMITIVES, TABLE_END, Machine, primitive
from foliotab.readers.latex.mouth import EndlessArgumentError
from foliotab.readers.latex.multirow import with_spans
from foliotab.readers.latex.quantities import Scanner, length_of
from foliotab.readers.latex.references import step_label
from foliotab.readers.latex.state import TEX_POINT

_SUPERTABULAR = ("supertabular", "supertabular*", "mpsupertabular", "mpsupertabular*")
_XTAB = ("xtabular", "xtabular*", "mpxtabular", "mpxtabular*")
_LONGTABLE = ("longtable", "longtable*", "xltabular")
ENVIRONMENTS = (*_SUPERTABULAR, *_XTAB, *_LONGTABLE, "tabular", "tabular*", "tabularx", "tabulary")
_WITH_WIDTH = {name for name in ENVIRONMENTS if name[-1] in "*xy" and name != "longtable*"} | {"xltabular"}

PRIMITIVES.update({f"end{name}": PRIMITIVES[TABLE_END] for name in ENVIRONMENTS})


@primitive("tablehead tablefirsthead tablelasthead tabletail tablelasttail")
def _set_band(m: Machine) -> None:
    key = f"band {m.name}"
    m.scope.set_global(key, m.mouth.argument())


@primitive("notablelasthead")
def _notablelasthead(m: Machine) -> None:
    m.scope.set_global("band tablelasthead", None)


@primitive("xentrystretch")
def _xentrystretch(m: Machine) -> None:
    m.scope["entry stretch"] = max(0, min(100, Scanner(m).of(m.mouth.argument())))


@primitive("sttraceon sttraceoff")
def _trace(m: Machine) -> None:
    m.scope.set_global("trace level", "rows" if m.name == "sttraceon" else "errors")
    if m.name == "sttraceon" and m.scope.get("current table"):
        m.scope.set_global("traced table", True)


@primitive(" ".join(ENVIRONMENTS))
def _table(m: Machine) -> None:
    name, mouth, groups = m.name, m.mouth, m.scope.groups
    environment = next((group for group in reversed(groups) if group.environment), None)
    if m.line is None and (environment is None or environment.environment == "document"):
        return  # Only its name is mentioned, as in code that patches it.
    start = environment.opening if environment else mouth.at
    page = None if m.line else current_page(m)
    position = m.string(mouth.optional())
    with m.group(), _mistakes_count():
        with m.writing(Line(False)):
            width = length_of(m, mouth.argument()) if name in _WITH_WIDTH else None
        position = m.string(mouth.optional()) or position
        enter_box(m)
        columns = read_columns(m, mouth.argument())
        m.scope["in longtable"] = name in _LONGTABLE
        m.scope["space between rows"] = name in _SUPERTABULAR + _XTAB
        table = Alignment(m, columns, start, environment.environment if environment else name)
        if page is None:
            table.read()
            items = [
                *_band(m, table, [item for each in table.sections.values() for item in each] + table.items)
            ]
        else:
            plan = _Planner(m, table, name, start.place).plan(position, width)
    if page is None:
        add_nested(m, _column_plans(m, columns), items, position, width)
        return
    breaks = [PageBreak()] * m.state.starts_page
    m.state.starts_page = False
    m.state.sections.append(Section(page, (*breaks, plan)))


@contextmanager
def _mistakes_count() -> Iterator[None]:
    """What is forgiven in the prose must not cost a table."""
    try:
        yield
    except EndlessArgumentError as error:
        raise FoliotabError(error.cause, error.remedy, error.place) from None


def _column_plans(m: Machine, columns: Sequence[Column]) -> tuple[ColumnPlan, ...]:
    return tuple(
        plain_column(
            width=Width(share=float(column.shares)),
            gap=m.em(column.gap.length * (column is not columns[-1])),
            gap_weight=column.gap.stretch * (column is not columns[-1]),
        )
        for column in columns
    )


def _band(m: Machine, table: Alignment, items: Sequence[Item]) -> Band:
    """A caption that could not be lifted out of the rows is a row itself."""
    band = tuple(
        item
        if isinstance(item, TexRule)
        else item.frozen()
        if item.caption is None
        else TexRow((spanning_cell(m, item.caption.content, len(table.columns)),))
        for item in items
        if isinstance(item, TexRule) or not item.is_killed
    )
    return with_spans(band, len(table.columns))


class _Planner:
    def __init__(self, m: Machine, table: Alignment, name: str, place: str) -> None:
        self._m = m
        self._table = table
        self._name = name
        self._place = place
        self._captions: dict[bool, dict[str, Caption]] = {True: {}, False: {}}

    def plan(self, position: str, width: float | None) -> TablePlan:
        m, table, state = self._m, self._table, self._m.state
        state.loose_notes.clear()
        alignment = m.scope.get("paragraph alignment")
        waiting = m.scope.get("next caption")
        m.scope.set_global("next caption", None)
        m.scope.set_global("traced table", False)
        trace = m.scope.get("trace level", "errors")
        if self._name in _LONGTABLE:
            if self._name != "longtable*":
                step_label(m, "table")
            bands = self._longtable_bands()
            alignment = {"l": "left", "r": "right"}.get(position, "center")
        else:
            bands = self._package_bands() if self._name in _SUPERTABULAR + _XTAB else {}
            table.read()
        killed = [
            item
            for items in (table.items, *table.sections.values())
            for item in items
            if getattr(item, "is_killed", False)
        ]
        self._lift_captions(table.items, 0, True, ("first", "only"))
        self._lift_captions(table.items, -1, False, ("last", "only"))
        rows, loose_rules = _attach_rules(_band(m, table, table.items))
        frozen = {key: _band(m, table, items) for key, items in bands.items()}
        frozen["first_head"] = (*frozen.get("first_head", ()), *loose_rules)
        plan = TablePlan(
            name=self._place,
            columns=_column_plans(m, table.columns),
            rows=batched(rows, len(table.columns)),
            style=Style(plain_type(m).font, state.em, leading=1.2),
            smallest=None if state.overrides.font_size else round(SMALLEST_TYPE / min(1, m.type.scale)),
            padding=0,
            templates=tuple(item.frozen() for item in killed if isinstance(item, RowDraft)),
            last_notes=tuple(state.loose_notes),
            width=None if width is None else min(14_000, max(0, width * TEX_POINT)),
            position=alignment if alignment in ("center", "right") else "left",
            hyphenate=state.language,
            as_written=True,
            language=state.language,
            words=LANGUAGES.get(state.language, ENGLISH),
            overcount=m.scope.get("entry stretch", 0) * (self._name in _XTAB),
            trace="rows" if m.scope["traced table"] else trace,
            **self._first_room(),
            **frozen,  # type: ignore[arg-type]
        )
        plan = self._with_row_captions(plan)
        return with_caption(plan, waiting) if waiting else plan

    def _first_room(self) -> dict[str, Any]:
        opening = self._table.opening
        rules = {key: opening[key] for key in ("take_room", "set_room") if opening.get(key) is not None}
        return {
            key: {1: Em(amount if key == "take_room" else max(0, amount))}
            for key, amount in rules.items()
            if amount
        }

    def _package_bands(self) -> dict[str, list[Item]]:
        scope, is_xtab = self._m.scope, self._name in _XTAB
        given = {
            name: scope.get(f"band table{name}")
            for name in ("firsthead", "head", "lasthead", "tail", "lasttail")
        }
        scope.set_global("band tablefirsthead", None)
        if not is_xtab:
            scope.set_global("band tablelasttail", None)
        read = {name: self._table.read_band(tokens) for name, tokens in given.items() if tokens is not None}
        self._table.row_count = sum(
            isinstance(item, RowDraft) for item in read.get("firsthead", read.get("head", []))
        )
        head, tail = read.get("head", []), read.get("tail", [])
        return {
            "first_head": read.get("firsthead", head),
            "head": head,
            "last_head": read.get("lasthead", head),
            "tail": tail,
            "last_tail": read.get("lasttail", [] if is_xtab else tail),
        }

    def _longtable_bands(self) -> dict[str, list[Item]]:
        self._table.read()
        sections = self._table.sections
        head, tail = sections.get("endhead", []), sections.get("endfoot", [])
        bands = {
            "first_head": list(sections.get("endfirsthead", head)),
            "head": list(head),
            "tail": list(tail),
            "last_tail": list(sections.get("endlastfoot", tail)),
        }
        self._lift_captions(bands["first_head"], 0, True, ("first", "only"))
        self._lift_captions(bands["head"], 0, True, ("middle", "last"))
        self._lift_captions(bands["tail"], -1, False, ("first", "middle"))
        self._lift_captions(bands["last_tail"], -1, False, ("last", "only"))
        return bands | {"last_head": bands["head"]}

    def _lift_captions(self, items: list[Item], index: int, on_top: bool, parts: tuple[str, str]) -> None:
        """Take a caption at the very top or foot out of the rows, so that it may be wider than the table."""
        item = items[index] if items else None
        if isinstance(item, RowDraft) and item.caption and parts[0] not in self._captions[on_top]:
            self._captions[on_top].update(dict.fromkeys(parts, item.caption))
            del items[index]

    def _with_row_captions(self, plan: TablePlan) -> TablePlan:
        for on_top, captions in self._captions.items():
            if captions:
                contents: dict[str, Any] = {part: caption.content for part, caption in captions.items()}
                main = captions.get("only") or next(iter(captions.values()))
                shown = CaptionPlan(on_top=on_top, centered=True, **contents)
                plan = replace(
                    plan, captions=(*plan.captions, shown), number=main.number, entry=plan.entry or main.entry
                )
        return plan


def _attach_rules(items: Band) -> tuple[list[TexRow], list[TexRule]]:
    """A rule goes with the row above it. Without any row, the rules are left over."""
    rows: list[TexRow] = []
    opening: list[TexRule] = []
    after: dict[int, list[TexRule]] = {}
    for item in items:
        if isinstance(item, TexRow):
            rows.append(item)
        elif isinstance(item, TexRule):
            (after.setdefault(len(rows) - 1, []) if rows else opening).append(item)
    for index, rules in after.items():
        rows[index] = replace(rows[index], rule_after=tuple(rules))
    if rows and opening:
        rows[0], opening = replace(rows[0], rule_before=tuple(opening)), []
    return rows, opening
