"""Draws foliotab's graphics on a ReportLab canvas, and adds their fonts to its PDF."""

import io
import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from reportlab.lib.utils import ImageReader
from reportlab.pdfbase import pdfdoc

from foliotab.model.graphics import Box, Graphic, Late
from foliotab.model.lengths import LARGEST, PT
from foliotab.model.pictures import Picture
from foliotab.text.fonts.font import Font
from foliotab.text.fonts.font_set import FontSet
from foliotab.writers.pdf.content import Painter
from foliotab.writers.pdf.fonts import embed, used_fonts
from foliotab.writers.pdf.images import placement, split_channels
from foliotab.writers.pdf.navigation import link_address, link_area
from foliotab.writers.pdf.operators import Operators, joined
from foliotab.writers.pdf.text import TextEncoder

_FONT_PREFIX = "FoliotabFont"
_OPENTYPE_VERSION = (1, 6)  # The first version of PDF that can embed an OpenType font.
# ReportLab takes operators as text, and encodes them as UTF-8 or PDFDocEncoding. These bytes do not survive
# both. They occur only within strings, where an octal escape means the same.
_UNSAFE_BYTE = re.compile(r"[\x18-\x1f\x80-\xff]")
_PDF_STRING = re.compile(r"\(([^()]*)\)")


def fonts_for(canvas: Any) -> FontSet:
    """The tables of one canvas share their fonts. A table that is measured without a canvas has its own."""
    return FontSet() if canvas is None else _Resources.of(canvas).fonts


def embedded_fonts(canvas: Any) -> list[Font]:
    return list(used_fonts(_Resources.of(canvas).encoder))


def draw_box(canvas: Any, box: Box, left: int, draw_late: Callable[[Late], Sequence[Graphic]]) -> None:
    """The box stands on the canvas's origin. `draw_late` is called when the canvas is saved."""
    resources = _Resources.of(canvas)
    painter = Painter(resources.encoder)
    painter.paint(box.graphics, left, box.height)
    canvas.addLiteral(painter.underlay())
    start = 0
    for stop, x, y, late, _ in painter.late:
        canvas.addLiteral(_escaped(painter.text[start:stop]))
        canvas.doForm(resources.reserve_form(_LateForm(partial(draw_late, late), x, y)))
        start = stop
    canvas.addLiteral(_escaped(painter.text[start:]))
    for x, y, figure, _ in painter.figures:
        canvas.saveState()
        canvas.transform(*(entry / PT for entry in placement(figure, x, y)))
        canvas.drawImage(_image_reader(figure.picture), 0, 0, 1, 1, mask="auto")
        canvas.restoreState()
    for x, y, link, _ in painter.links:
        canvas.linkURL(link_address(link), [side / PT for side in link_area(x, y, link)], relative=1)


def _image_reader(picture: Picture) -> Any:
    if picture.format == "JPEG":  # ReportLab passes it through.
        return ImageReader(io.BytesIO(picture.read_bytes()))
    with picture.opened() as image:
        colors, opacity = split_channels(image)
    if opacity:
        colors = colors.convert("RGB")
        colors.putalpha(opacity)
    return ImageReader(colors)


def _escaped(operators: Sequence[Operators]) -> str:
    return _UNSAFE_BYTE.sub(lambda match: f"\\{ord(match[0]):03o}", joined(operators))


class _LateForm(NamedTuple):
    """Text that names a count which is known only at the end."""

    draw: Callable[[], Sequence[Graphic]]
    x: int
    y: int


class _Resources:
    """What the tables on one canvas add to its PDF. ReportLab takes it for a font that is embedded last."""

    def __init__(self) -> None:
        self.fonts = FontSet()
        self.encoder = TextEncoder(_FONT_PREFIX)
        self._forms: dict[str, _LateForm] = {}

    @staticmethod
    def of(canvas: Any) -> "_Resources":
        delayed = canvas._doc.delayedFonts
        for each in delayed:
            if isinstance(each, _Resources):
                return each
        delayed.append(resources := _Resources())
        return resources

    def reserve_form(self, form: _LateForm) -> str:
        name = f"FoliotabForm{len(self._forms)}"
        self._forms[name] = form
        return name

    def addObjects(self, document: Any) -> None:
        """ReportLab calls this when it saves. The forms come first, since they may use more glyphs."""
        reach = LARGEST / PT
        for name, late in self._forms.items():
            painter = Painter(self.encoder)
            painter.paint(late.draw(), late.x, late.y)
            form = pdfdoc.PDFFormXObject(-reach, -reach, reach, reach)
            # ReportLab would fill an empty form with a test picture.
            form.setStreamList(_escaped(painter.text) or " ")
            document.addForm(name, form)
        objects, named_fonts = _Objects(document), document.idToObject[pdfdoc.BasicFonts].dict
        for font, used in used_fonts(self.encoder).items():
            named_fonts[used.name] = _Syntax(f"{embed(font, used, objects)} 0 R")
        document._pdfVersion = max(document._pdfVersion, _OPENTYPE_VERSION)


class _Syntax(pdfdoc.PDFObject):  # type: ignore[misc]
    """Finished PDF syntax. Its strings go through ReportLab, which encrypts them if the document is."""

    def __init__(self, text: str) -> None:
        self._text = text

    def format(self, document: Any) -> bytes:
        def as_string(match: re.Match[str]) -> str:
            return str(pdfdoc.PDFString(match[1]).format(document), "latin-1")

        return _PDF_STRING.sub(as_string, self._text).encode("latin-1")


class _Objects:
    """Lets foliotab's font embedder add objects to ReportLab's document."""

    def __init__(self, document: Any) -> None:
        self._document = document

    def add(self, body: str) -> int:
        return self._number(_Syntax(body))

    def add_stream(self, data: bytes, entries: str = "") -> int:
        given = {key: _Syntax(value) for key, value in re.findall(r"/(\w+) ?(/?\w+)", entries)}
        return self._number(pdfdoc.PDFStream(pdfdoc.PDFDictionary(given), data, [pdfdoc.PDFZCompress]))

    def _number(self, thing: Any) -> int:
        return int(self._document.idToObjectNumberAndVersion[self._document.Reference(thing).name][0])
