"""Sets what surrounds the rows of a part in one panel: caption, head, tail and notes."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from itertools import groupby
from typing import NamedTuple

from foliotab.measure.captions import CaptionSetter
from foliotab.measure.rows import RowSetter
from foliotab.measure.stack import Stack, set_band
from foliotab.model.content import Content, Note, Text, cited_notes, field_names
from foliotab.model.graphics import Box, Graphic, Late, as_artifact, as_element, stack
from foliotab.model.rows import Row, content_of, spanned
from foliotab.text.typesetter import LETTERS, Context

# In em, the space that sets them off.
_CAPTION_SPACE = 0.65
_NOTES_SPACE = 0.45
_CACHED_BOXES = 512


class _Piece:
    """Something that is set the same in every part, but for its notes' marks and its fields."""

    def __init__(self, content: Content, set_in: Callable[[Context], Box], role: str = "") -> None:
        self.role = role  # Without one it is an artifact.
        self.notes = cited_notes(content)
        self.fields = field_names(content)
        self._set_in = set_in

    def set_in(self, context: Context) -> Box:
        box = self._set_in(context)
        return as_element(box, self.role, self.role == "Note") if self.role in ("Caption", "Note") else box


class _Surround(NamedTuple):
    above: Sequence[_Piece]
    tail: _Piece
    notes: Sequence[_Piece]
    caption_below: Sequence[_Piece]


class Furnishing:
    """`counts` gets the values of the late fields at the end. `draft` has stand-ins that are no narrower."""

    def __init__(
        self, setter: RowSetter, panel: int, frame_width: int, draft: Context, counts: Mapping[str, str]
    ) -> None:
        self._setter = setter
        self._panel = panel
        self._draft = draft
        self._counts = counts
        self._captions = CaptionSetter(setter, setter.panels[panel].grid.width, frame_width)
        self.left = self._captions.left
        self._boxes: dict[object, Box] = {}
        self._note_pieces: dict[Note, _Piece] = {}
        self._notes_space = self._space(_NOTES_SPACE)
        self._surrounds = {
            (first, last): self._surround(first, last) for first in (True, False) for last in (True, False)
        }
        pieces = [
            piece
            for each in self._surrounds.values()
            for piece in (*each.above, each.tail, *each.notes, *each.caption_below)
        ]
        self._varies = any("part" in piece.fields for piece in pieces)
        self._heights: dict[tuple[int, bool], tuple[int, int]] = {}
        self._middle: tuple[Box, Box, dict[Note, str]] | None = None  # As drawn, if it does not vary.
        self._late_draws: dict[object, Callable[[int], Sequence[Graphic]]] = {}

    def heights(self, part: int, last: bool, cited: Sequence[Note] = ()) -> tuple[int, int]:
        """Above and below the rows, which cite these notes."""
        key = (part if self._varies else min(part, 1), last)
        if cited or key not in self._heights:
            above, below = self._pieces(part, last, self._notes(part, last, cited))
            heights = (
                sum(self._box(each, part, {}).height for each in above),
                sum(self._box(each, part, {}).height for each in below),
            )
            if cited:
                return heights
            if len(self._heights) > _CACHED_BOXES:
                self._heights.clear()
            self._heights[key] = heights
        return self._heights[key]

    def draw(self, part: int, last: bool, cited: Sequence[Note]) -> tuple[Box, Box, dict[Note, str]]:
        """What stands above and below the rows, and the letter of each note."""
        is_usual = part and not (last or cited or self._varies)
        if is_usual and self._middle:
            return self._middle
        notes = self._notes(part, last, cited)
        marks = {note: _letters(index) for index, note in enumerate(note for note in notes if not note.mark)}
        above, below = (
            stack([self._box(piece, part, marks) for piece in side])
            for side in self._pieces(part, last, notes)
        )
        if is_usual:
            self._middle = above, below, marks
        return above, below, marks

    def fill_in(
        self, set_in: Callable[[Context], Box], fields: Iterable[str], part: int, marks: Mapping[Note, str]
    ) -> Box:
        """Set something for a part. If it names a count that is not known yet, it is drawn at the end."""
        known = {"part": str(part + 1)}
        box = set_in(Context({**self._draft.fields, **known}, marks))
        if known.keys() >= set(fields):
            return box
        draw = self._late_draws.setdefault((set_in, *marks.items()), partial(self._draw_late, set_in, marks))
        return Box(box.height, [Late(box.graphics, draw, part)])

    def _draw_late(
        self, set_in: Callable[[Context], Box], marks: Mapping[Note, str], part: int
    ) -> Sequence[Graphic]:
        return set_in(Context({**self._counts, "part": str(part + 1)}, marks)).graphics

    def _box(self, piece: _Piece, part: int, marks: Mapping[Note, str]) -> Box:
        own_marks = {note: marks[note] for note in piece.notes if note in marks}
        key = (piece, part if "part" in piece.fields else 0, *own_marks.values())
        if key not in self._boxes:
            if len(self._boxes) > _CACHED_BOXES:
                self._boxes.clear()
                self._note_pieces.clear()
            box = self.fill_in(piece.set_in, piece.fields, part, own_marks)
            self._boxes[key] = box if piece.role else as_artifact(box)
        return self._boxes[key]

    def _notes(self, part: int, last: bool, cited: Sequence[Note]) -> list[Note]:
        """The notes of a part, in the order of their first citation."""
        surround = self._surrounds[part == 0, last]
        above = [note for piece in surround.above for note in piece.notes]
        below = [note for piece in (surround.tail, *surround.caption_below) for note in piece.notes]
        return list(dict.fromkeys([*above, *cited, *below]))

    def _pieces(self, part: int, last: bool, notes: list[Note]) -> tuple[Sequence[_Piece], Sequence[_Piece]]:
        surround = self._surrounds[part == 0, last]
        texts = [*map(self._note_piece, notes), *surround.notes]
        return surround.above, [
            surround.tail,
            *([self._notes_space] if texts else []),
            *texts,
            *surround.caption_below,
        ]

    def _surround(self, first: bool, last: bool) -> _Surround:
        """What repeats from part to part is in the document's structure only once."""
        plan = self._setter.plan
        captions: dict[bool, list[_Piece]] = {True: [], False: []}
        for each in plan.captions:
            if text := (each.only if last else each.first) if first else each.last if last else each.middle:
                role = "Caption" * (first if each.on_top else last)
                piece = _Piece(text, partial(self._captions.caption, text, each.centered), role)
                captions[each.on_top] += [piece, self._space(_CAPTION_SPACE)]
        notes = [(note, "Note" * first) for note in plan.notes] + [
            (note, "Note") for note in plan.last_notes if last
        ]
        head = self._band("first head" if first else "last head" if last else "head", "TH" * first)
        return _Surround(
            above=[*captions[True], *self._panel_mark(), head],
            tail=self._band("last tail" if last else "tail", "TD" * last),
            notes=[_Piece(note, partial(self._captions.remark, note), role) for note, role in notes],
            caption_below=captions[False][::-1],
        )

    def _panel_mark(self) -> list[_Piece]:
        """It names the columns that the panel shows."""
        plan, panels = self._setter.plan, self._setter.panels
        if len(panels) == 1 or not plan.words.columns:
            return []
        numbers = sorted(column + 1 for column in panels[self._panel].columns)
        runs = [
            [number for _, number in run]
            for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])
        ]
        shown = ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
        text = Text(
            plan.words.columns.replace("{columns}", shown).replace("{count}", str(len(plan.columns))),
            italic=True,
        )
        return [_Piece(text, partial(self._captions.remark, text)), self._space(_NOTES_SPACE)]

    def _space(self, ems: float) -> _Piece:
        return _Piece("", lambda _: Box(round(ems * self._setter.em)))

    def _band(self, name: str, role: str) -> _Piece:
        setter, band = self._setter, self._setter.plan.bands[name]
        columns = setter.panels[self._panel].columns
        cells = (
            each for item in band if isinstance(item, Row) for each in spanned(item, len(setter.plan.columns))
        )
        content = [
            content_of(cell)
            for start, stop, cell in cells
            if any(start <= column < stop for column in columns)
        ]
        return _Piece(
            content,
            lambda context: Stack(setter, set_band(setter, band, context, name)).draw(self._panel, role=role),
            role,
        )

    def _note_piece(self, note: Note) -> _Piece:
        if note not in self._note_pieces:
            self._note_pieces[note] = _Piece(note, partial(self._captions.note, note), "Note")
        return self._note_pieces[note]


def _letters(index: int) -> str:
    """a to z, then aa, ab and so on."""
    rounds, letter = divmod(index, len(LETTERS))
    return (_letters(rounds - 1) if rounds else "") + LETTERS[letter]
