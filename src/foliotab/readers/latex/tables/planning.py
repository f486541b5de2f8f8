"""Makes the plan of a table from its rows, heads, tails and captions."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from foliotab.model.lengths import PT, Em, Width
from foliotab.model.plan import SMALLEST_TYPE, Band, CaptionPlan, ColumnPlan, TablePlan
from foliotab.model.style import Style
from foliotab.model.tex import TexRule
from foliotab.model.words import ENGLISH, LANGUAGES
from foliotab.readers.latex.tables.alignment import Alignment, spanning_cell
from foliotab.readers.latex.tables.captions import Caption, with_caption
from foliotab.readers.latex.tables.columns import Column
from foliotab.readers.latex.tables.rows import Item, RowDraft, as_batches
from foliotab.readers.latex.tables.spans import with_spans
from foliotab.readers.latex.tex.machine import Machine
from foliotab.readers.latex.tex.state import TEX_POINT
from foliotab.readers.latex.text.boxes import plain_column
from foliotab.readers.latex.text.fonts import plain_type
from foliotab.readers.latex.text.references import step_label


def column_plans(m: Machine, columns: Sequence[Column], has_edges: bool = False) -> tuple[ColumnPlan, ...]:
    return tuple(
        plain_column(
            width=Width(share=float(column.share)),
            left=tuple(column.left) if has_edges else (),
            right=tuple(column.right) if has_edges else (),
            gap=m.em(column.gap.length * (column is not columns[-1])),
            gap_weight=column.gap.stretch * (column is not columns[-1]),
        )
        for column in columns
    )


def as_band(m: Machine, table: Alignment, items: Sequence[Item]) -> Band:
    shown = _with_caption_rows(m, table, items)
    band = tuple(item if isinstance(item, TexRule) else item.frozen() for item in shown)
    return with_spans(band, len(table.columns))


def _with_caption_rows(m: Machine, table: Alignment, items: Sequence[Item]) -> list[Item]:
    """The items that are printed. A caption that could not be lifted out of the rows is a row itself."""
    shown: list[Item] = []
    for item in items:
        if isinstance(item, RowDraft) and item.caption and not item.is_killed:
            shown.append(RowDraft([spanning_cell(m, item.caption.content, len(table.columns))]))
        elif isinstance(item, TexRule) or not item.is_killed:
            shown.append(item)
    return shown


def _scaled(plan: TablePlan, factor: float) -> TablePlan:
    if factor == 1:
        return plan
    style = plan.style._replace(size=max(PT, round(round(plan.style.size * factor), -3)))
    return replace(plan, style=style, width=plan.width and float(plan.width) * factor)


class Planner:
    def __init__(self, m: Machine, table: Alignment, family: str, place: str) -> None:
        """`family` is "longtable", "unnumbered longtable", "supertabular", "xtab" or "tabular"."""
        self._m = m
        self._table = table
        self._family = family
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
        if self._family.endswith("longtable"):
            if self._family == "longtable":
                step_label(m, "table")
            bands = self._longtable_bands()
            alignment = {"l": "left", "r": "right"}.get(position, "center")
        else:
            bands = self._package_bands() if self._family != "tabular" else {}
            table.read()
        table.lined_up.pad()
        killed = [
            item
            for items in (table.items, *table.sections.values())
            for item in items
            if getattr(item, "is_killed", False)
        ]
        self._lift_captions(table.items, 0, True, ("first", "only"))
        self._lift_captions(table.items, -1, False, ("last", "only"))
        batches, loose_rules = as_batches(_with_caption_rows(m, table, table.items), table.columns)
        has_plain_rows = any(len(batch.rich) < len(batch) for batch in batches)
        frozen = {key: as_band(m, table, items) for key, items in bands.items()}
        frozen["first_head"] = (*frozen.get("first_head", ()), *loose_rules)
        plan = TablePlan(
            name=self._place,
            columns=column_plans(m, table.columns, has_plain_rows),
            rows=batches,
            style=Style(plain_type(m).font, state.em, leading=1.2),
            smallest=None if state.overrides.font_size else round(SMALLEST_TYPE / min(1, m.type.scale)),
            padding=0,
            templates=tuple(item.frozen() for item in killed if isinstance(item, RowDraft)),
            last_notes=tuple(state.loose_notes),
            width=None if width is None else min(14_000, max(0, width * TEX_POINT)),
            position=alignment if alignment in ("center", "right") else "left",
            hyphenate=state.language,
            as_written=True,
            fitting=m.scope.get("fitting", ""),
            language=state.language,
            words=LANGUAGES.get(state.language, ENGLISH),
            overcount=m.scope.get("entry stretch", 0) * (self._family == "xtab"),
            trace="rows" if m.scope["traced table"] else trace,
            **self._first_room(),
            **frozen,  # type: ignore[arg-type]
        )
        plan = self._with_row_captions(_scaled(plan, m.scope.get("table scale", 1)))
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
        scope, is_xtab = self._m.scope, self._family == "xtab"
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
        # \endlasthead comes from the package fr-longtable.
        return bands | {"last_head": list(sections.get("endlasthead", bands["head"]))}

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
