"""Sets the captions and notes of one panel."""

from collections.abc import Sequence
from typing import NamedTuple

from foliotab.measure.heights.rows import RowSetter
from foliotab.model.content import Content, Note
from foliotab.model.style import Style
from foliotab.text.lines.filling import Block, indent
from foliotab.text.typesetter import Context

# In em: the least measure under a narrow table, and the size of notes.
_TEXT_MEASURE = 26
_NOTE_SIZE = 0.88


class SetText(NamedTuple):
    """Blocks side by side, each with its distance from the table's left edge. With none, it is a space."""

    height: int
    above: int = 0  # The first baseline that they share.
    blocks: Sequence[tuple[int, Block]] = ()


def _alone(block: Block, x: int) -> SetText:
    return SetText(block.height, block.above, [(x, block)])


class CaptionSetter:
    def __init__(self, setter: RowSetter, width: int, frame_width: int) -> None:
        self._plan = plan = setter.plan
        self._blocks = setter.blocks
        self._width = width
        self._frame_width = frame_width
        overhang = round(plan.overhang * setter.em)
        self.left = min(indent(frame_width - width, plan.position), max(0, frame_width - width - overhang))
        self._measure = max(width, min(frame_width, _TEXT_MEASURE * setter.em))
        self._x = self._within_frame(width - self._measure if plan.right_to_left else 0, self._measure)
        self._note_style = plan.style._replace(size=round(int(setter.em * _NOTE_SIZE), -3))

    def caption(self, text: Content, centered: bool, context: Context) -> SetText:
        """It starts at the table's edge, unless it is wider: then it is placed like the table."""
        plan = self._plan
        block = self._set(text, plan.style, context, "caption", "justify" if centered else "left")
        slack = self._width - block.width
        x = self._within_frame(slack // 2 if centered else min(0, indent(slack, plan.position)), block.width)
        return _alone(block, self._x if plan.right_to_left else x)

    def remark(self, text: Content, context: Context) -> SetText:
        return _alone(self._set(text, self._note_style, context, "notes"), self._x)

    def note(self, note: Note, context: Context) -> SetText:
        """The text hangs beside its mark."""
        if self._plan.right_to_left:
            return self.remark((note, " ", note.content), context)
        mark = self._set(note, self._note_style, context, "notes")
        hang = mark.width + self._note_style.size // 4
        text = self._set(note.content, self._note_style, context, "notes", hang=hang)
        above = max(mark.above, text.above)
        return SetText(above + text.below, above, [(self._x, mark), (self._x + hang, text)])

    def _within_frame(self, x: int, width: int) -> int:
        return max(-self.left, min(x, self._frame_width - self.left - width))

    def _set(
        self, text: Content, style: Style, context: Context, name: str, align: str = "left", hang: int = 0
    ) -> Block:
        align = "right" if self._plan.right_to_left else align
        return self._blocks.set(
            text, style, self._measure - hang, align, context, f"{self._plan.name}, {name}"
        )
