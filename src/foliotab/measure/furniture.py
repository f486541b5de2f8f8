"""Sets what surrounds the rows of a part: caption, head, tail and notes."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from foliotab.measure.body import Body
from foliotab.measure.rows import RowSetter
from foliotab.model.content import Content, Note, cited_notes, field_names
from foliotab.model.graphics import Box, Graphic, Late, stack
from foliotab.model.plan import Band
from foliotab.model.rows import Row, row_content
from foliotab.model.style import Style
from foliotab.text.lines import Block, indent
from foliotab.text.typesetter import LETTERS, Context

# In em: the least measure of captions and notes under a narrow table, and the space that sets them off.
_TEXT_MEASURE = 26
_CAPTION_SPACE = 0.65
_NOTES_SPACE = 0.45
_NOTE_SIZE = 0.88
_CACHED_BOXES = 512


class _Piece:
    """Something that is set the same in every part, but for its notes' marks and its fields."""

    def __init__(self, content: Content, set_in: Callable[[Context], Box]) -> None:
        self.notes = cited_notes(content)
        self.fields = field_names(content)
        self.set_in = set_in


class _Surround(NamedTuple):
    above: Sequence[_Piece]
    tail: _Piece
    notes: Sequence[_Piece]
    caption_below: Sequence[_Piece]


class TableFurniture:
    """`counts` gets the values of the late fields at the end. `draft` has stand-ins that are no narrower."""

    def __init__(
        self, setter: RowSetter, body: Body, frame_width: int, draft: Context, counts: Mapping[str, str]
    ) -> None:
        self._setter = setter
        self._body = body
        self._draft = draft
        self._counts = counts
        self._frame_width = frame_width
        self._boxes: dict[object, Box] = {}
        self._note_pieces: dict[Note, _Piece] = {}
        plan, grid = setter.plan, setter.grid
        self.left = indent(frame_width - grid.width, plan.position)
        self._measure = max(grid.width, min(frame_width, _TEXT_MEASURE * grid.em))
        self._text_x = min(0, frame_width - self._measure - self.left)
        if plan.right_to_left:
            self._text_x = max(-self.left, grid.width - self._measure)
        self._note_style = plan.style._replace(size=round(int(grid.em * _NOTE_SIZE), -3))
        self._notes_space = self._space(_NOTES_SPACE)
        self._surrounds = {
            (first, last): self._surround(first, last) for first in (True, False) for last in (True, False)
        }

    def above(self, part: int, start: int, last: bool) -> int:
        return sum([self._box(piece, part, {}).height for piece in self._surrounds[part == 0, last].above])

    def below(self, part: int, start: int, stop: int, last: bool) -> int:
        pieces = self._pieces_below(part, last, self._notes(part, start, stop, last))
        return sum([self._box(piece, part, {}).height for piece in pieces]) - self._body.spare(stop)

    def draw(self, part: int, start: int, stop: int, last: bool) -> tuple[Box, Box, dict[Note, str]]:
        """What stands above and below the rows, and the letter of each note."""
        notes = self._notes(part, start, stop, last)
        marks = {note: _letters(index) for index, note in enumerate(note for note in notes if not note.mark)}
        above = stack([self._box(piece, part, marks) for piece in self._surrounds[part == 0, last].above])
        below = stack([self._box(piece, part, marks) for piece in self._pieces_below(part, last, notes)])
        return above, below, marks

    def fill_in(
        self, set_in: Callable[[Context], Box], fields: Iterable[str], part: int, marks: Mapping[Note, str]
    ) -> Box:
        """Set something for a part. If it names a count that is not known yet, it is drawn at the end."""
        known = {"part": str(part + 1)}
        box = set_in(Context({**self._draft.fields, **known}, marks))
        if known.keys() >= set(fields):
            return box
        return Box(box.height, [Late(box.graphics, partial(self._draw_late, set_in, part, marks))])

    def _draw_late(
        self, set_in: Callable[[Context], Box], part: int, marks: Mapping[Note, str]
    ) -> Sequence[Graphic]:
        return set_in(Context({**self._counts, "part": str(part + 1)}, marks)).graphics

    def _box(self, piece: _Piece, part: int, marks: Mapping[Note, str]) -> Box:
        own_marks = {note: marks[note] for note in piece.notes if note in marks}
        key = (piece, part if "part" in piece.fields else 0, *own_marks.values())
        if key not in self._boxes:
            if len(self._boxes) > _CACHED_BOXES:
                self._boxes.clear()
                self._note_pieces.clear()
            self._boxes[key] = self.fill_in(piece.set_in, piece.fields, part, own_marks)
        return self._boxes[key]

    def _notes(self, part: int, start: int, stop: int, last: bool) -> list[Note]:
        """The notes of a part, in the order of their first citation."""
        surround = self._surrounds[part == 0, last]
        cited = [note for piece in surround.above for note in piece.notes] + self._body.notes(start, stop)
        cited += [note for piece in (surround.tail, *surround.caption_below) for note in piece.notes]
        return list(dict.fromkeys(cited))

    def _pieces_below(self, part: int, last: bool, notes: list[Note]) -> list[_Piece]:
        surround = self._surrounds[part == 0, last]
        texts = [*map(self._note_piece, notes), *surround.notes]
        return [surround.tail, *([self._notes_space] if texts else []), *texts, *surround.caption_below]

    def _surround(self, first: bool, last: bool) -> _Surround:
        plan = self._setter.plan
        head = "first head" if first else "last head" if last else "head"
        tail = "last tail" if last else "tail"
        captions: dict[bool, list[_Piece]] = {True: [], False: []}
        for each in plan.captions:
            if text := (each.only if last else each.first) if first else each.last if last else each.middle:
                piece = _Piece(text, partial(self._set_caption, text, each.centered))
                captions[each.on_top] += [piece, self._space(_CAPTION_SPACE)]
        notes = [*plan.notes, *(plan.last_notes if last else ())]
        return _Surround(
            above=[*captions[True], self._band(plan.bands[head], head)],
            tail=self._band(plan.bands[tail], tail),
            notes=[_Piece(note, partial(self._set_general_note, note)) for note in notes],
            caption_below=captions[False][::-1],
        )

    def _space(self, ems: float) -> _Piece:
        return _Piece("", lambda _: Box(round(ems * self._setter.grid.em)))

    def _band(self, band: Band, name: str) -> _Piece:
        content = [row_content(item) for item in band if isinstance(item, Row)]
        return _Piece(content, lambda context: self._setter.set_band(band, context, name)[0])

    def _note_piece(self, note: Note) -> _Piece:
        if note not in self._note_pieces:
            self._note_pieces[note] = _Piece(note, partial(self._set_note, note))
        return self._note_pieces[note]

    def _set_caption(self, text: Content, centered: bool, context: Context) -> Box:
        """It starts at the table's left edge, unless it is wider: then it is placed like the table."""
        plan = self._setter.plan
        if centered:
            block = self._set_text(text, plan.style, context, "caption", "justify")
            x = (self._setter.grid.width - block.width) // 2
            return self._setter.blocks.box(
                block, max(-self.left, min(x, self._frame_width - self.left - block.width))
            )
        block = self._set_text(text, plan.style, context, "caption")
        if plan.right_to_left:
            return self._setter.blocks.box(block, self._text_x)
        return self._setter.blocks.box(
            block, min(0, indent(self._setter.grid.width - block.width, plan.position))
        )

    def _set_general_note(self, text: Content, context: Context) -> Box:
        return self._setter.blocks.box(self._set_text(text, self._note_style, context, "notes"), self._text_x)

    def _set_note(self, note: Note, context: Context) -> Box:
        """The text hangs beside its mark."""
        blocks, style = self._setter.blocks, self._note_style
        if self._setter.plan.right_to_left:
            return self._set_general_note((note, " ", note.content), context)
        place = f"{self._setter.plan.name}, notes"
        mark = blocks.set(note, style, self._measure, "left", context, place)
        hang = mark.width + style.size // 4
        text = blocks.set(note.content, style, self._measure - hang, "left", context, place)
        above = max(mark.above, text.above)
        graphics = blocks.draw(mark, self._text_x, above) + blocks.draw(text, self._text_x + hang, above)
        return Box(above + text.below, graphics)

    def _set_text(
        self, text: Content, style: Style, context: Context, name: str, align: str = "left"
    ) -> Block:
        place = f"{self._setter.plan.name}, {name}"
        return self._setter.blocks.set(
            text, style, self._measure, "right" if self._setter.plan.right_to_left else align, context, place
        )


def _letters(index: int) -> str:
    """a to z, then aa, ab and so on."""
    rounds, letter = divmod(index, len(LETTERS))
    return (_letters(rounds - 1) if rounds else "") + LETTERS[letter]
