"""Writes pages to a PDF as they are finished."""

from array import array
from collections.abc import Callable, Iterable, Sequence
from urllib.parse import quote

from foliotab.model.graphics import Glyphs, Graphic, Late, Link, Rect, Sheet
from foliotab.model.lengths import decimal
from foliotab.text.font import Font
from foliotab.version import __version__
from foliotab.writers.pdf.content import flattened, operators
from foliotab.writers.pdf.fonts import embed
from foliotab.writers.pdf.objects import ObjectWriter, references, text_string

_PAGES_PER_NODE = 256


class PdfWriter:
    """A page's content is a row of streams. Those for late graphics get a number now and are written last."""

    def __init__(self, write: Callable[[bytes], None]) -> None:
        self._objects = ObjectWriter(write)
        self._resources = self._objects.reserve()
        self._nodes: list[int] = []
        self._pages = array("L")
        self._late: list[tuple[int, int, int, Callable[[], Sequence[Graphic]]]] = []

    def add_page(self, sheet: Sheet) -> None:
        objects = self._objects
        streams: list[int] = []
        links: list[str] = []
        pending: list[str] = []

        def flush() -> None:
            if pending:
                streams.append(objects.add_stream("".join(pending).encode("latin-1")))
                pending.clear()

        for x, y, graphic in flattened(sheet.graphics, 0, sheet.height):
            if isinstance(graphic, Link):
                links.append(_annotation(x, y, graphic))
            elif isinstance(graphic, Late):
                flush()
                streams.append(objects.reserve())
                self._late.append((streams[-1], x, y, graphic.draw))
                links += [
                    _annotation(a, b, each)
                    for a, b, each in flattened(graphic.draft, x, y)
                    if isinstance(each, Link)
                ]
            else:
                pending.append(operators(x, y, graphic))
        flush()
        if len(self._pages) % _PAGES_PER_NODE == 0:
            self._nodes.append(objects.reserve())
        entries = f"/Contents{references(streams)}" if streams else ""
        entries += f"/Annots{references(list(map(objects.add, links)))}" if links else ""
        self._pages.append(
            objects.add(
                f"<</Type/Page/Parent {self._nodes[-1]} 0 R/Resources {self._resources} 0 R"
                f"/MediaBox[0 0 {decimal(sheet.width)} {decimal(sheet.height)}]{entries}>>"
            )
        )

    def finish(self, fonts: Callable[[], Iterable[Font]], title: str) -> None:
        """`fonts` is asked after the late graphics are drawn, since they may use more glyphs."""
        objects = self._objects
        for number, x, y, draw in self._late:
            placed = flattened(draw(), x, y)
            content = "".join(
                operators(a, b, each) for a, b, each in placed if isinstance(each, Rect | Glyphs)
            )
            objects.add_stream(content.encode("latin-1"), number=number)
        entries = "".join(f"/{font.resource} {embed(font, objects)} 0 R" for font in fonts())
        objects.add(f"<</Font<<{entries}>>>>", self._resources)
        root = objects.reserve()
        for index, node in enumerate(self._nodes):
            kids = self._pages[index * _PAGES_PER_NODE : (index + 1) * _PAGES_PER_NODE]
            objects.add(f"<</Type/Pages/Parent {root} 0 R/Count {len(kids)}/Kids{references(kids)}>>", node)
        objects.add(f"<</Type/Pages/Count {len(self._pages)}/Kids{references(self._nodes)}>>", root)
        catalog = objects.add(f"<</Type/Catalog/Pages {root} 0 R>>")
        titled = f"/Title{text_string(title)}" if title else ""
        objects.finish(catalog, objects.add(f"<</Producer(foliotab {__version__}){titled}>>"))


def _annotation(x: int, y: int, link: Link) -> str:
    left, top = x + link.x, y - link.y
    area = " ".join(map(decimal, (left, top - link.height, left + link.width, top)))
    address = quote(link.address, safe="%/:?#[]@!$&'()*+,;=", errors="replace").encode().hex()
    return f"<</Type/Annot/Subtype/Link/Rect[{area}]/Border[0 0 0]/F 4/A<</S/URI/URI<{address}>>>>>"
