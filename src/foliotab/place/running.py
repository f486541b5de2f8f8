"""Running heads and feet, which sit in the top and bottom margins."""

from collections.abc import Mapping, Sequence
from functools import partial

from foliotab.errors import FoliotabError
from foliotab.measure.blocks import BlockSetter
from foliotab.model.content import Content, field_names
from foliotab.model.graphics import Artifact, Graphic, Group, Late
from foliotab.model.lengths import shown
from foliotab.model.page import ROW_FIELDS, Geometry, Page, running_slots
from foliotab.model.words import Words
from foliotab.place.text import draw_block
from foliotab.text.lines.filling import Block
from foliotab.text.typesetter import Context

_ALIGNMENTS = ("left", "center", "right")


class _Line:
    """Up to three texts side by side in a margin."""

    def __init__(
        self, name: str, given: object, geometry: Geometry, blocks: BlockSetter, draft: Context
    ) -> None:
        self._name = name
        self._geometry = geometry
        self._blocks = blocks
        self._texts = running_slots(given)
        self.fields = field_names(self._texts)
        self.names_rows = not self.fields.isdisjoint(ROW_FIELDS)
        self._is_head = name == "running head"
        self.side = "head" if self._is_head else "foot"
        self._margin = geometry.top if self._is_head else geometry.bottom
        self._rooms = self._divide([self._natural(text, draft) for text in self._texts])
        self._lines = [len(block.lines) for _, block in self._set(draft)]
        self.height = max((block.height for _, block in self._set(draft)), default=0)

    @property
    def fits(self) -> bool:
        return self.height <= self._margin

    def widen_margin(self) -> int:
        """So that half the margin stays clear at the paper's edge. Returns by how much."""
        em = self._blocks.typesetter.base.style.size
        more = max(0, self.height + 2 * em - self._margin // 2) if self.height + 3 * em > self._margin else 0
        self._margin += more
        return more

    def too_tall(self) -> FoliotabError:
        cause = f"the {self._name} is {shown(self.height)} tall, but its margin is {shown(self._margin)}"
        return FoliotabError(cause, "Shorten it, or use a larger --margin")

    def draw(self, context: Context) -> list[Graphic]:
        em = self._blocks.typesetter.base.style.size
        distance = min(2 * em, (self._margin - self.height) // 2)
        graphics = []
        for x, block in self._set(context):
            if self._is_head:
                baseline = self._margin - distance - block.below
            else:
                baseline = self._geometry.height - self._margin + distance + block.above
            graphics += draw_block(block, self._geometry.left + x, baseline, em)
        return graphics

    def shortened(self, fields: Mapping[str, str], draft: Context) -> dict[str, str]:
        """The values from the page's rows, cut until they take no more lines than were allowed for."""
        own = {
            name: " ".join(fields.get(name, "").split())[:200] for name in ROW_FIELDS if name in self.fields
        }
        while any(own.values()) and any(
            len(block.lines) > lines
            for (_, block), lines in zip(
                self._set(Context({**draft.fields, **own})), self._lines, strict=True
            )
        ):
            longest = max(own, key=lambda name: len(own[name]))
            own[longest] = (
                own[longest][: len(own[longest]) * 3 // 4 - 1] + "…" if len(own[longest]) > 3 else ""
            )
        return own

    def _natural(self, text: Content, context: Context) -> int:
        if not field_names(text).isdisjoint(ROW_FIELDS):
            return self._geometry.text_width
        typesetter = self._blocks.typesetter
        return typesetter.natural_width(text, typesetter.base.style, context)

    def _divide(self, naturals: list[int]) -> list[tuple[int, int]]:
        """Where each text may start and how wide it may get, so that they never meet."""
        whole, gap = self._geometry.text_width, self._blocks.typesetter.base.style.size
        left, center, right = naturals
        if center:
            side = min(max(left, right), max((whole - center) // 2, whole // 3) - gap)
            inset = side + gap if side else 0
            return [(0, side), (inset, whole - 2 * inset), (whole - side, side)]
        if left and right:
            left = min(left, max(whole - right, whole // 2) - gap)
            return [(0, left), (0, 0), (left + gap, whole - left - gap)]
        return [(0, whole)] * 3

    def _set(self, context: Context) -> list[tuple[int, Block]]:
        style = self._blocks.typesetter.base.style
        return [
            (x, self._blocks.set(text, style, room, align, context, self._name))
            for text, (x, room), align in zip(self._texts, self._rooms, _ALIGNMENTS, strict=True)
            if text
        ]


class RunningText:
    def __init__(
        self,
        page: Page,
        geometry: Geometry,
        blocks: BlockSetter,
        draft: Context,
        counts: Mapping[str, str],
        words: Words,
    ) -> None:
        self._draft = draft
        self._counts = counts
        head = _Line("running head", page.running_head or "", geometry, blocks, draft)
        foot = _Line(
            "running foot",
            words.page if page.running_foot is None else page.running_foot,
            geometry,
            blocks,
            draft,
        )
        if not foot.fits and page.running_foot is None:  # Nobody asked for it.
            foot = _Line("running foot", "", geometry, blocks, draft)
        self._usual = self._first = (head, foot)
        self.first_top = self.first_bottom = 0  # What the first page's frames give up to its head and foot.
        if page.first_running_head is not None:
            line = _Line("running head", page.first_running_head, geometry, blocks, draft)
            self._first, self.first_top = (line, foot), line.widen_margin()
        if page.first_running_foot is not None:
            line = _Line("running foot", page.first_running_foot, geometry, blocks, draft)
            self._first, self.first_bottom = (self._first[0], line), line.widen_margin()
        if self.first_top + self.first_bottom > geometry.frame_height * 3 // 4:
            raise FoliotabError("the first page's running head and foot leave it no room", "Shorten them")
        lines = dict.fromkeys((*self._usual, *self._first))
        for line in lines:
            if not line.fits:
                raise line.too_tall()
        self._drafts = {line: [Artifact(line.draw(draft), margin=line.side)] for line in lines}
        self._draws = {line: partial(self._filled_in, line) for line in self._drafts}
        self._links = {
            line: [each for each in line.draw(draft) if isinstance(each, Group)] for line in self._drafts
        }

    def draw(self, page: int, rows: Mapping[str, str]) -> tuple[Sequence[Graphic], Sequence[Graphic]]:
        head, foot = self._first if page == 1 else self._usual
        return self._draw(head, page, rows), self._draw(foot, page, rows)

    def _draw(self, line: _Line, page: int, rows: Mapping[str, str]) -> Sequence[Graphic]:
        if not line.fields:
            return self._drafts[line]
        draw = self._draws[line]
        if line.names_rows:
            draw = partial(draw, rows=line.shortened(rows, self._draft))
        graphics = [Late(self._links[line], draw, page)] if "pages" in line.fields else draw(page)
        return [Artifact(graphics, repeats=False, margin=line.side)]

    def _filled_in(self, line: _Line, page: int, rows: Mapping[str, str] | None = None) -> list[Graphic]:
        return line.draw(Context({**self._counts, **(rows or {}), "page": str(page)}))
