"""Sets what surrounds the rows of a part in one panel: caption, head, tail and notes."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from itertools import groupby
from typing import NamedTuple

from foliotab.measure.heights.captions import CaptionSetter, SetText
from foliotab.measure.heights.stack import Bands, Stack
from foliotab.model.content import Content, Note, Text, cited_notes, field_names
from foliotab.model.graphics import Role
from foliotab.model.rows import Row, content_of, spanned
from foliotab.text.typesetter import Context

# In em, the space that sets them off.
_CAPTION_SPACE = 0.65
_NOTES_SPACE = 0.45
_CACHED = 512


class Item:
    """Something that is set the same in every part, but for its notes' marks and its fields."""

    def __init__(
        self, content: Content, set_in: Callable[[Context], SetText | Stack], role: Role | None = None
    ) -> None:
        self.role = role  # Without one it is no part of the document's structure.
        self.notes = cited_notes(content)
        self.fields = field_names(content)
        self.set_in = set_in


class _Surround(NamedTuple):
    above: Sequence[Item]
    tail: Item
    notes: Sequence[Item]
    caption_below: Sequence[Item]


class Furniture:
    def __init__(self, bands: Bands, panel: int, frame_width: int, draft: Context) -> None:
        """`draft` has stand-ins for the fields that are no narrower than their values."""
        setter = bands.setter
        self._bands = bands
        self.panel = panel
        self.em = setter.em
        self._setter = setter
        self._draft = draft
        self._captions = CaptionSetter(setter, setter.panels[panel].grid.width, frame_width)
        self.left = self._captions.left
        self._note_item = lru_cache(_CACHED)(self._make_note_item)
        self._height = lru_cache(_CACHED)(self._measure)
        self._notes_space = self._space(_NOTES_SPACE)
        self._surrounds = {
            (first, last): self._surround(first, last) for first in (True, False) for last in (True, False)
        }
        self.names_its_part = any(
            "part" in item.fields
            for each in self._surrounds.values()
            for item in (*each.above, each.tail, *each.notes, *each.caption_below)
        )

    def heights(self, part: int, last: bool, cited: Sequence[Note] = ()) -> tuple[int, int]:
        """Above and below the rows, which cite these notes."""
        above, below = (
            sum(self._height(item, part if "part" in item.fields else 0) for item in side)
            for side in self.items(part, last, self.notes(part, last, cited))
        )
        return above, below

    def notes(self, part: int, last: bool, cited: Sequence[Note]) -> list[Note]:
        """The notes of a part, in the order of their first citation."""
        surround = self._surrounds[part == 0, last]
        above = [note for item in surround.above for note in item.notes]
        below = [note for item in (surround.tail, *surround.caption_below) for note in item.notes]
        return list(dict.fromkeys([*above, *cited, *below]))

    def items(self, part: int, last: bool, notes: list[Note]) -> tuple[Sequence[Item], Sequence[Item]]:
        surround = self._surrounds[part == 0, last]
        texts = [*map(self._note_item, notes), *surround.notes]
        return surround.above, [
            surround.tail,
            *([self._notes_space] if texts else []),
            *texts,
            *surround.caption_below,
        ]

    def _measure(self, item: Item, part: int) -> int:
        return item.set_in(Context({**self._draft.fields, "part": str(part + 1)})).height

    def _surround(self, first: bool, last: bool) -> _Surround:
        """What repeats from part to part is in the document's structure only once."""
        plan = self._setter.plan
        captions: dict[bool, list[Item]] = {True: [], False: []}
        for each in plan.captions:
            texts = {(True, True): each.only, (True, False): each.first, (False, True): each.last}
            if text := texts.get((first, last), each.middle):
                is_original = first if each.on_top else last
                set_in = partial(self._captions.caption, text, each.centered)
                captions[each.on_top].append(Item(text, set_in, Role.CAPTION if is_original else None))
                captions[each.on_top].append(self._space(_CAPTION_SPACE))
        notes = [(note, Role.NOTE if first else None) for note in plan.notes]
        if last:
            notes += [(note, Role.NOTE) for note in plan.last_notes]
        if first:
            head = self._band("only head" if last else "first head", Role.COLUMN_HEAD)
        else:
            head = self._band("last head" if last else "head", None)
        return _Surround(
            above=[*captions[True], *self._panel_mark(), head],
            tail=self._band("last tail", Role.CELL) if last else self._band("tail", None),
            notes=[Item(note, partial(self._captions.remark, note), role) for note, role in notes],
            caption_below=captions[False][::-1],
        )

    def _panel_mark(self) -> list[Item]:
        """It names the columns that the panel shows."""
        plan, panels = self._setter.plan, self._setter.panels
        if len(panels) == 1 or not plan.words.columns:
            return []
        numbers = sorted(column + 1 for column in panels[self.panel].columns)
        runs = [
            [number for _, number in run]
            for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])
        ]
        shown = ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
        text = Text(
            plan.words.columns.replace("{columns}", shown).replace("{count}", str(len(plan.columns))),
            italic=True,
        )
        return [Item(text, partial(self._captions.remark, text)), self._space(_NOTES_SPACE)]

    def _space(self, ems: float) -> Item:
        return Item("", lambda _: SetText(round(ems * self._setter.em)))

    def _band(self, name: str, role: Role | None) -> Item:
        setter, band = self._setter, self._setter.plan.bands[name]
        columns = sorted(setter.panels[self.panel].columns)
        cells = (
            each for item in band if isinstance(item, Row) for each in spanned(item, len(setter.plan.columns))
        )
        content = [
            content_of(cell)
            for start, stop, cell in cells
            if bisect_left(columns, start) < bisect_left(columns, stop)
        ]
        return Item(content, partial(self._bands.stack, name), role)

    def _make_note_item(self, note: Note) -> Item:
        return Item(note, partial(self._captions.note, note), Role.NOTE)
