"""A table as a flowable of ReportLab's platypus. The paginator takes its frames from the host document."""

import re
from collections.abc import Callable
from copy import deepcopy
from itertools import count
from typing import Any

from reportlab.pdfbase import pdfdoc
from reportlab.platypus import Flowable, FrameBreak, PageBreak

from foliotab.errors import FoliotabError
from foliotab.measure.fit import FittedTable, Fitter
from foliotab.model import bonds
from foliotab.model.graphics import Box, Late
from foliotab.model.lengths import LARGEST, PT, shown
from foliotab.model.page import Geometry
from foliotab.model.plan import TablePlan
from foliotab.paginate import Break, NoRoomError
from foliotab.place.explain import Position, no_room, record_part
from foliotab.place.parts import TableParts
from foliotab.report import Log, Report
from foliotab.text.fonts import FontSet
from foliotab.text.lines import indent
from foliotab.writers.pdf.content import Painter
from foliotab.writers.pdf.fonts import embed
from foliotab.writers.pdf.navigation import link_address, link_area

_SHORT_FRAME = 300 * PT  # Later frames are not known, so rows are made ready to split for one this short.
_HIGH_BYTE = re.compile("[\x80-\xff]")


class _Fonts:
    """The fonts of all tables on one canvas. ReportLab calls `addObjects` when it saves."""

    def __init__(self, prefix: str) -> None:
        self.set = FontSet(prefix=prefix)
        self.form_names = (f"{prefix}Form{number}" for number in count())

    @staticmethod
    def of(canvas: Any, owner: object) -> "_Fonts":
        if canvas is None:
            return _Fonts(f"Foliotab{id(owner):x}")
        return next((each for each in canvas._doc.delayedFonts if isinstance(each, _Fonts)), None) or _Fonts(
            "Foliotab"
        ).on(canvas)

    def on(self, canvas: Any) -> "_Fonts":
        if self not in canvas._doc.delayedFonts:
            canvas._doc.delayedFonts.append(self)
        return self

    def addObjects(self, document: Any) -> None:
        objects = _Objects(document)
        for font in self.set.used():
            document.idToObject[pdfdoc.BasicFonts].dict[font.resource] = _Source(
                f"{embed(font, objects)} 0 R"
            )


class _Source(pdfdoc.PDFObject):  # type: ignore[misc]
    def __init__(self, text: str) -> None:
        self._text = text

    def format(self, document: Any) -> bytes:
        return self._text.encode("latin-1")


class _Objects:
    def __init__(self, document: Any) -> None:
        self._document = document

    def add(self, body: str) -> int:
        return self._number(_Source(body))

    def add_stream(self, data: bytes, entries: str = "") -> int:
        given = {key: _Source(value) for key, value in re.findall(r"/(\w+) ?(/?\w+)", entries)}
        return self._number(pdfdoc.PDFStream(pdfdoc.PDFDictionary(given), data, [pdfdoc.PDFZCompress]))

    def _number(self, thing: Any) -> int:
        return int(self._document.idToObjectNumberAndVersion[self._document.Reference(thing).name][0])


class _Run:
    """One pass through the table. A document that is built several times starts a new one each time."""

    def __init__(self, table: FittedTable, width: int, fonts: _Fonts, log: Log) -> None:
        self.table = table
        self.width = width
        self.fonts = fonts
        self.log = log
        self.counts: dict[str, str] = {}
        self.parts = TableParts(table, width, self.counts)
        self.late: list[tuple[str, int, int, Late]] = []


class _Drawn(Flowable):  # type: ignore[misc]
    """One panel of one part."""

    def __init__(self, run: _Run, part: Break, panel: int) -> None:
        super().__init__()
        self._run = run
        self._box: Box = run.parts.draw(part, panel)
        self._is_end = part.last and panel == len(run.parts.panels) - 1
        self._left, self._table_width = (
            run.parts.panels[panel].left,
            run.table.setter.panels[panel].grid.width,
        )
        self.height = self._box.height / PT

    def wrap(self, available_width: float, available_height: float) -> tuple[float, float]:
        plan, self._room = self._run.table.setter.plan, round(available_width * PT)
        if self._table_width > self._room + PT // 100:
            cause = (
                f"the table is {shown(self._table_width)} wide, but a later frame only {shown(self._room)}"
            )
            raise FoliotabError(cause, "Give it the `width` of the narrowest frame", plan.name)
        self.width = available_width
        return self.width, self.height

    def draw(self) -> None:
        run, canvas = self._run, self.canv
        run.fonts.on(canvas)
        painter = Painter()
        painter.paint(
            self._box.graphics,
            self._left + indent(self._room - run.width, run.table.setter.plan.position),
            self._box.height,
        )
        _add_operators(canvas, painter.underlay())
        start = 0
        for at, x, y, late, _ in painter.late:
            _add_operators(canvas, "".join(painter.text[start:at]))
            start = at
            run.late.append((next(run.fonts.form_names), x, y, late))
            canvas.doForm(run.late[-1][0])
        _add_operators(canvas, "".join(painter.text[start:]))
        for x, y, link, _ in painter.links:
            canvas.linkURL(link_address(link), [side / PT for side in link_area(x, y, link)], relative=1)
        while self._is_end and run.late:
            name, x, y, late = run.late.pop()
            painter.clear()
            painter.paint(late.draw(late.number), x, y)
            canvas.beginForm(name, -LARGEST / PT, -LARGEST / PT, LARGEST / PT, LARGEST / PT)
            _add_operators(canvas, "".join(painter.text))
            canvas.endForm()


def _add_operators(canvas: Any, operators: str) -> None:
    """ReportLab would write a byte past ASCII as UTF-8."""
    canvas.addLiteral(_HIGH_BYTE.sub(lambda match: f"\\{ord(match[0]):03o}", operators))


class _Rest(Flowable):  # type: ignore[misc]
    """The rows after the part `before`. platypus may ask it many times, so only its successor moves on."""

    def __init__(self, run: _Run | None, before: Break | None) -> None:
        super().__init__()
        self._run = run
        self._before = before
        self._whole: Break | None = None

    def wrap(self, available_width: float, available_height: float) -> tuple[float, float]:
        part = self._propose(available_width, available_height)
        is_whole = part and part.last and self._run and len(self._run.parts.panels) == 1
        self._whole, self.width = part if is_whole else None, available_width
        self.height = self._whole.height / PT if self._whole else min(available_height, LARGEST / PT) + 1
        return self.width, self.height

    def split(self, available_width: float, available_height: float) -> list[Any]:
        part = self._propose(available_width, available_height)
        if part is None or self._run is None:
            return []
        run, pieces = self._run, []
        for panel in range(len(run.parts.panels)):
            pieces += [self._drawn(run, part, panel), FrameBreak()]
        self._hand_over()
        if part.last:
            pieces[-2].spaceAfter = self.getSpaceAfter()
            return pieces[:-1]
        rest = _Rest(run, part)
        rest.spaceAfter = self.getSpaceAfter()
        return [*pieces[:-1], PageBreak() if part.bond == bonds.NEW_PAGE else FrameBreak(), rest]

    def draw(self) -> None:
        if self._whole is None or self._run is None:
            raise FoliotabError(
                "the table does not fit the box that it is drawn in", "Put it in the story itself"
            )
        drawn = self._drawn(self._run, self._whole, 0)
        drawn.wrap(self.width, self.height)
        drawn.drawOn(self.canv, 0, self.height - drawn.height)

    def _drawn(self, run: _Run, part: Break, panel: int) -> _Drawn:
        canvas = getattr(self, "canv", None)
        while run.log.parts and (run.log.parts[-1].number, run.log.parts[-1].panel) > (part.part + 1, panel):
            run.log.parts.pop()  # From an earlier try.
        record_part(
            run.log,
            run.table,
            part,
            Position(1, panel, canvas.getPageNumber() if canvas else 0, 0),
            run.parts.body,
        )
        run.counts["parts"] = str(part.part + 1)
        return _Drawn(run, part, panel)

    def _hand_over(self) -> None:
        pass

    def _start(self, available_width: float) -> _Run:
        assert self._run
        if self._before:
            self._run.parts.paginator.accept(self._before)
            self._run.parts.body.release(self._before.stop)
            self._before = None
        return self._run

    def _propose(self, available_width: float, available_height: float) -> Break | None:
        run, room = self._start(available_width), min(LARGEST, max(0, int(available_height * PT)))
        frame = getattr(self, "_frame", None)
        # platypus puts a flowable off only once.
        may_wait = frame is not None and not hasattr(self, "_postponed")
        following = self._doctemplateAttr("_peekNextFrame") if may_wait and frame and frame._atTop else None
        next_room = int((following() if following else frame)._aH * PT) if may_wait and frame else room
        try:
            return run.parts.paginator.propose(room, next_room)
        except NoRoomError as error:
            if may_wait or frame is None:
                return None
            raise no_room(
                error, run.parts, run.table.setter.plan.name, run.parts.body.number(error.row)
            ) from None


class TableFlowable(_Rest):
    def __init__(self, plan: Callable[[Log], TablePlan]) -> None:
        super().__init__(None, None)
        self._plan = plan
        self._log = Log()
        self._canvas: Any = None

    @property
    def report(self) -> Report:
        """Of the latest build. Its page numbers are the document's."""
        return deepcopy(self._log.report(len({part.page for part in self._log.parts})))

    def _hand_over(self) -> None:
        self._run = None

    def _start(self, available_width: float) -> _Run:
        width, canvas = round(available_width * PT), getattr(self, "canv", None)
        if self._run is None or self._run.width != width or canvas not in (None, self._canvas):
            self._log, self._canvas, fonts = Log(), canvas, _Fonts.of(canvas, self)
            plan = self._plan(self._log)
            fonts.set.add_fallbacks(plan.fallback_fonts)
            frame = Geometry(
                width=width, height=_SHORT_FRAME, top=0, right=0, bottom=0, left=0, columns=1, gutter=0
            )
            self._run = _Run(
                Fitter(plan, fonts.set, self._log).fit(frame, may_divide=True), width, fonts, self._log
            )
        return self._run
