"""Draws what surrounds the rows of a part in one panel: caption, head, tail and notes."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial

from foliotab.measure.heights.furniture import Furniture, Item
from foliotab.measure.heights.stack import Stack
from foliotab.model.content import Note
from foliotab.model.graphics import Box, Graphic, Late, Role, as_artifact, as_element, stack
from foliotab.place.rows import draw_stack
from foliotab.place.text import draw_block
from foliotab.text.typesetter import LETTERS, Context

_CACHED_BOXES = 512

Draw = Callable[[Context], Box]


class FurniturePainter:
    """`counts` gets the values of the late fields at the end. `draft` has stand-ins that are no narrower."""

    def __init__(self, furniture: Furniture, draft: Context, counts: Mapping[str, str]) -> None:
        self._furniture = furniture
        self._draft = draft
        self._counts = counts
        self._boxes: dict[object, Box] = {}
        self._draws: dict[Item, Draw] = {}
        self._middle: tuple[Box, Box, dict[Note, str]] | None = None  # As drawn, if it does not vary.
        self._late_draws: dict[object, Callable[[int], Sequence[Graphic]]] = {}

    def draw(self, part: int, last: bool, cited: Sequence[Note]) -> tuple[Box, Box, dict[Note, str]]:
        """What stands above and below the rows, and the letter of each note."""
        is_usual = part and not (last or cited or self._furniture.names_its_part)
        if is_usual and self._middle:
            return self._middle
        notes = self._furniture.notes(part, last, cited)
        marks = {note: _letters(index) for index, note in enumerate(note for note in notes if not note.mark)}
        above, below = (
            stack([self._box(item, part, marks) for item in side])
            for side in self._furniture.items(part, last, notes)
        )
        if is_usual:
            self._middle = above, below, marks
        return above, below, marks

    def fill_in(self, draw: Draw, fields: Iterable[str], part: int, marks: Mapping[Note, str]) -> Box:
        """Draw something for a part. If it names a count that is not known yet, it is drawn at the end."""
        known = {"part": str(part + 1)}
        box = draw(Context({**self._draft.fields, **known}, marks))
        if known.keys() >= set(fields):
            return box
        late = self._late_draws.setdefault((draw, *marks.items()), partial(self._draw_late, draw, marks))
        return Box(box.height, [Late(box.graphics, late, part)])

    def _draw_late(self, draw: Draw, marks: Mapping[Note, str], part: int) -> Sequence[Graphic]:
        return draw(Context({**self._counts, "part": str(part + 1)}, marks)).graphics

    def _box(self, item: Item, part: int, marks: Mapping[Note, str]) -> Box:
        own_marks = {note: marks[note] for note in item.notes if note in marks}
        key = (item, part if "part" in item.fields else 0, *own_marks.values())
        if key not in self._boxes:
            if len(self._boxes) > _CACHED_BOXES:
                self._boxes.clear()
                self._draws = {each: draw for each, draw in self._draws.items() if each.fields}
            # All parts share one function, since a late one is kept until the end.
            draw = self._draws.setdefault(item, partial(self._draw_item, item))
            box = self.fill_in(draw, item.fields, part, own_marks)
            self._boxes[key] = box if item.role else as_artifact(box)
        return self._boxes[key]

    def _draw_item(self, item: Item, context: Context) -> Box:
        set_item, em = item.set_in(context), self._furniture.em
        if isinstance(set_item, Stack):
            return draw_stack(set_item, self._furniture.panel, is_head=item.role is Role.COLUMN_HEAD)
        graphics = [each for x, block in set_item.blocks for each in draw_block(block, x, set_item.above, em)]
        box = Box(set_item.height, graphics)
        return as_element(box, item.role, is_top=item.role is Role.NOTE) if item.role else box


def _letters(index: int) -> str:
    """a to z, then aa, ab and so on."""
    rounds, letter = divmod(index, len(LETTERS))
    return (_letters(rounds - 1) if rounds else "") + LETTERS[letter]
