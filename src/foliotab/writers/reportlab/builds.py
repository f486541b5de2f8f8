"""A table on one canvas: draws the pieces that platypus keeps, and reports on them."""

from collections.abc import Callable
from copy import deepcopy
from dataclasses import replace
from typing import Any

from foliotab.errors import FoliotabError, sentence
from foliotab.measure.fit import Fitter
from foliotab.model.lengths import PT, shown
from foliotab.model.plan import SMALLEST_TYPE, TablePlan
from foliotab.place.explain import Position, record_part
from foliotab.report import Log, Report
from foliotab.text.fonts.font import Font
from foliotab.text.lines.filling import indent
from foliotab.writers.pdf.fonts import check_licence
from foliotab.writers.reportlab.canvas import draw_box, embedded_fonts, fonts_for
from foliotab.writers.reportlab.pieces import Piece, PieceChooser

_NOTICEABLE_SCALE = 0.97


class _Printing:
    """The table drawn once from start to end. A story may hold the same flowable several times."""

    def __init__(self) -> None:
        self.log = Log()
        self.part_count = 0
        self.fit_count = 0


class Build:
    def __init__(self, make_plan: Callable[[Log], TablePlan], canvas: Any) -> None:
        self.canvas = canvas
        self.latest_page = 0  # With `latest_frame`, where the latest piece was drawn.
        self.latest_frame: Any = None
        self._log = Log()
        self._fonts = fonts_for(canvas)
        plan = make_plan(self._log)
        self._fonts.add_fallbacks(plan.fallback_fonts)
        self._fitter = Fitter(plan, self._fonts, self._log)
        self._printing = _Printing()
        self._embedded: list[Font] = []
        self.chooser = PieceChooser(self._fitter)

    def report(self) -> Report:
        log = self._printing.log
        measured, printed = self._log.report(0), log.report(len({part.page for part in log.parts}))
        licences = Log()
        for font in self._embedded:
            check_licence(font, licences)
        return replace(
            printed,
            parts=deepcopy(printed.parts),
            warnings=measured.warnings + printed.warnings + licences.report(0).warnings,
            remarks=measured.remarks + printed.remarks,
        )

    def draw(self, piece: Piece, canvas: Any, width: int, bottom: int = 0) -> None:
        if piece.part.part == piece.panel == 0:
            self._printing = _Printing()
        layout, printing, scale = piece.layout, self._printing, piece.scale(width)
        box = layout.draw(piece.part, piece.panel)
        self.latest_page = canvas.getPageNumber()
        self.latest_frame = getattr(getattr(canvas, "_doctemplate", None), "frame", None)
        self._record(piece, scale)
        spare = max(0, width - layout.frame_width)
        left = layout.parts.panels[piece.panel].left + indent(spare, self._fitter.plan.position)
        canvas.saveState()
        # A panel with shorter notes than the others is less tall than its part.
        canvas.translate(0, (bottom + piece.height(width) - box.height * scale) / PT)
        canvas.scale(scale, scale)
        draw_box(canvas, box, left, lambda late: layout.draw_late(late, printing.part_count))
        canvas.restoreState()
        self._embedded = embedded_fonts(canvas)

    def _record(self, piece: Piece, scale: float) -> None:
        printing, fit, number = self._printing, piece.layout.fit, piece.part.part + 1
        log, place = printing.log, f"{self._fitter.plan.name}, part {number}"
        printing.part_count = max(printing.part_count, number)
        if len(piece.fits) > printing.fit_count:
            printing.fit_count = len(piece.fits)
            self._fitter.report_fit(fit.table, log)
            if printing.fit_count > 1:
                cause = f"a frame is only {shown(fit.frame_width)} wide, so the column widths are refitted"
                remedy = "For equal widths in all parts, give the table the `width` of the narrowest frame"
                log.remark(sentence(cause, remedy, place))
        if scale < _NOTICEABLE_SCALE:
            cause = "the frame turned out narrower after the lines for it were broken"
            remedy = "Give the table the `width` of the narrowest frame"
            if fit.table.setter.em * scale < SMALLEST_TYPE:
                raise FoliotabError(cause, remedy, place)
            log.warn(f"{cause}, so the part is scaled to {scale:.0%}", remedy, place)
        position = Position(1, piece.panel, self.latest_page, 0)
        record_part(log, fit.table, piece.part, position, piece.layout.parts.body)


class Builds:
    """Starts a build for each canvas. Copies of a flowable share this, since containers split copies."""

    def __init__(self, make_plan: Callable[[Log], TablePlan]) -> None:
        self._make_plan = make_plan
        self.latest: Build | None = None

    def on(self, canvas: Any) -> Build:
        """Without a canvas, the latest build serves."""
        if self.latest is None or canvas not in (None, self.latest.canvas):
            self.latest = Build(self._make_plan, canvas)
        return self.latest
