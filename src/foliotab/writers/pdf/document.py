"""Writes pages to a PDF as they are finished."""

from array import array
from collections.abc import Callable, Iterable, Sequence
from itertools import islice, pairwise

from foliotab.model.attachments import Attachment
from foliotab.model.graphics import Figure, Graphic, Sheet
from foliotab.model.lengths import PT
from foliotab.model.pictures import picture_name
from foliotab.report import Log
from foliotab.writers.pdf import standards
from foliotab.writers.pdf.attachments import Attachments
from foliotab.writers.pdf.content import Painter, marked_as_artifact
from foliotab.writers.pdf.fonts import check_licence, embed, private_character, used_fonts
from foliotab.writers.pdf.images import Images, placement
from foliotab.writers.pdf.metadata import Metadata
from foliotab.writers.pdf.navigation import Navigation, annotation, link_address, link_description
from foliotab.writers.pdf.objects import ObjectWriter, references, text_string
from foliotab.writers.pdf.operators import Operators, joined
from foliotab.writers.pdf.structure import Replay, StructureTree
from foliotab.writers.pdf.syntax import decimal
from foliotab.writers.pdf.text import TextEncoder

_PAGES_IN_A_ROW = 16
_PAGES_PER_NODE = 256
_CLOSING_OBJECTS = 8  # At most so many follow the settling of the claims.
_LATE_ON_PAGE = 8  # Late graphics mostly share their place with one on the page before.
_Drawing = tuple[Callable[[int], Sequence[Graphic]], int, int]


class PdfWriter:
    """A page's content is a row of streams. Those for late graphics get a number now and are written last."""

    def __init__(
        self,
        write: Callable[[bytes], None],
        log: Log,
        *,
        tagged: bool = False,
        archival_level: str = "",
        attachments: Iterable[Attachment] = (),
        parallel: bool = False,
    ) -> None:
        """`log` is warned of fonts that may not be embedded, and of standards that are not met."""
        self._log = log
        self._attachments = attachments
        self._is_archival = bool(archival_level)
        self._claims = standards.Claims(tagged, archival_level, log)
        self._objects = objects = ObjectWriter(write, parallel)
        self._resources, self._fonts = objects.reserve(), objects.reserve()
        self._images = Images(objects, allows_cmyk=not self._is_archival)  # Its colours are all sRGB.
        self._structure = StructureTree(objects) if tagged else None
        self._navigation = Navigation(objects)
        self._encoder = TextEncoder()
        self._painter = Painter(self._encoder, self._structure)
        self._waiting: list[Sheet] = []
        self._nodes: list[int] = []
        self._pages = array("I")
        self._late: list[_Drawing] = []
        self._late_numbers = array("i")  # For each: its stream, its first mark and its own number.

    def expect_many_pages(self) -> None:
        self._objects.start_worker()

    def add_page(self, sheet: Sheet) -> None:
        """Pages are painted several in a row, which is quicker, since the processor's caches stay warm."""
        self._waiting.append(sheet)
        if len(self._waiting) == _PAGES_IN_A_ROW:
            self._write_waiting_pages()

    def _write_waiting_pages(self) -> None:
        for sheet in self._waiting:
            self._write_page(sheet)
        self._waiting.clear()

    def _write_page(self, sheet: Sheet) -> None:
        objects, painter, structure = self._objects, self._painter, self._structure
        page = objects.reserve()
        if structure:
            structure.start_page(page)
        painter.clear()
        painter.paint(sheet.graphics, 0, sheet.height)
        resources = self._add_figures() if painter.figures else f" {self._resources} 0 R"
        entries = f"/Contents{references(self._add_streams())}"
        if painter.links:
            entries += f"/Annots{references(self._add_links())}"
        for top, anchor in painter.anchors:
            self._navigation.add(anchor, page, top)
        if structure:
            entries += f"/StructParents {structure.end_page()}/Tabs/S"
        if len(self._pages) % _PAGES_PER_NODE == 0:
            self._nodes.append(objects.reserve())
        if min(sheet.width, sheet.height) < standards.SHORTEST_PAGE_SIDE * PT:
            self._claims.withhold("a page is too small", "Use larger --paper", archival=True)
        size = f"/MediaBox[0 0 {decimal(sheet.width)} {decimal(sheet.height)}]"
        objects.add(
            f"<</Type/Page/Parent {self._nodes[-1]} 0 R/Resources{resources}{size}{entries}>>",
            page,
        )
        self._pages.append(page)

    def finish(self, metadata: Metadata) -> None:
        objects = self._objects
        self._write_waiting_pages()
        objects.send()  # So that the worker finishes the pages meanwhile.
        self._add_late_streams()  # Before the fonts, since they may use more glyphs.
        fonts = used_fonts(self._encoder)
        for font in fonts:
            check_licence(font, self._log)
        entries = "".join(f"/{used.name} {embed(font, used, objects)} 0 R" for font, used in fonts.items())
        objects.add(f"<<{entries}>>", self._fonts)
        objects.add(f"<</Font {self._fonts} 0 R>>", self._resources)
        root = objects.reserve()
        for index, node in enumerate(self._nodes):
            kids = self._pages[index * _PAGES_PER_NODE : (index + 1) * _PAGES_PER_NODE]
            objects.add(f"<</Type/Pages/Parent {root} 0 R/Count {len(kids)}/Kids{references(kids)}>>", node)
        objects.add(f"<</Type/Pages/Count {len(self._pages)}/Kids{references(self._nodes)}>>", root)
        entries = self._navigation.finish()
        if self._structure:
            entries += f"/StructTreeRoot {self._structure.finish()} 0 R/MarkInfo<</Marked true>>"
            entries += f"/ViewerPreferences<</DisplayDocTitle true>>/Lang{text_string(metadata.language)}"
        entries += self._add_attachments()
        if self._is_archival:
            entries += standards.output_intent(objects)
        if self._structure or self._is_archival:
            self._settle_claims(metadata)
            xmp = metadata.xmp(self._claims.is_accessible, self._claims.archival_level)
            entries += f"/Metadata {objects.add_stream(xmp, '/Type/Metadata/Subtype/XML')} 0 R"
        objects.finish(
            objects.add(f"<</Type/Catalog/Pages {root} 0 R{entries}>>"), objects.add(metadata.info())
        )

    def _add_attachments(self) -> str:
        attachments = Attachments(self._objects)
        for attachment in self._attachments:
            attachments.add(attachment)
        if attachments.largest_size > standards.LARGEST_INTEGER:
            self._claims.withhold("the attached data is over 2 GB", "Leave out --attach", archival=True)
        return attachments.finish()

    def _check_description(self, figure: Figure) -> None:
        if not figure.alt.strip():
            cause = f"{picture_name(figure.picture.source)} on page {len(self._pages) + 1} has no alt text"
            self._claims.withhold(cause, "Say what each picture shows, with alt", accessible=True)

    def _settle_claims(self, metadata: Metadata) -> None:
        """Withholds those that the file as a whole does not meet."""
        claims, encoder = self._claims, self._encoder
        if encoder.shows_missing_glyph:
            remedy = "Name a font that has it with --fallback-fonts"
            claims.withhold("a box stands for a character", remedy, accessible=True, archival=True)
        if not metadata.title.strip():
            claims.withhold("there is no title", "Give one with --title", accessible=True)
        if encoder.longest_string > standards.LONGEST_STRING:
            claims.withhold("a word is too long", "Shorten it", archival=True)
        if self._objects.count + _CLOSING_OBJECTS > standards.MOST_OBJECTS:
            cause = f"it takes more than {standards.MOST_OBJECTS:,} objects"
            claims.withhold(cause, "Divide the table with --split-by, or leave out --tagged", archival=True)
        for font, used in used_fonts(encoder).items():
            if char := private_character(font, used):
                cause = f"the character U+{ord(char):04X} is for private use and has no agreed meaning"
                claims.lower_to_basic(cause, "Replace it")

    def _add_figures(self) -> str:
        """Returns the resources of the page."""
        names = {}
        for x, y, figure, element in self._painter.figures:
            number = self._images.number_of(figure.picture)
            names[number] = f"/I{number} {number} 0 R"
            operators = f"q {' '.join(map(decimal, placement(figure, x, y)))} cm/I{number} Do Q\n"
            if self._structure and element < 0:
                operators = marked_as_artifact(operators, element)
            elif self._structure:
                self._check_description(figure)
                left, top = x + figure.x, y - figure.y
                area = " ".join(map(decimal, (left, top - figure.height, left + figure.width, top)))
                mark = self._structure.figure(element, figure.alt, area)
                operators = f"/Figure<</MCID {mark}>>BDC\n{operators}EMC\n"
            self._painter.text.append(operators)
        return f"<</Font {self._fonts} 0 R/XObject<<{''.join(names.values())}>>>>"

    def _add_streams(self) -> list[int]:
        painter, streams = self._painter, []
        text: list[Operators] = [painter.underlay(), *painter.text]
        cuts = [0, *(late[0] + 1 for late in painter.late), len(text)]
        for index, (start, stop) in enumerate(pairwise(cuts)):
            if content := list(filter(None, text[start:stop])):
                streams.append(self._objects.add_content(content))
            if index < len(painter.late):
                _, x, y, late, first_mark = painter.late[index]
                streams.append(self._objects.reserve())
                drawing, latest = (late.draw, x, y), self._late[-_LATE_ON_PAGE:]
                self._late.append(latest[latest.index(drawing)] if drawing in latest else drawing)
                self._late_numbers.extend((streams[-1], first_mark, late.number))
        return streams or [self._objects.add_stream(b"")]

    def _add_links(self) -> list[int]:
        numbers = []
        for x, y, link, element in self._painter.links:
            numbers.append(self._objects.reserve())
            more = ""
            if self._structure:  # A link in an artifact still works, so it belongs to the document.
                description = link_description(link)
                key = self._structure.link(numbers[-1], max(0, element), description)
                more = f"/StructParent {key}/Contents{description}"
            if self._is_archival and len(link_address(link)) > standards.LONGEST_STRING:
                self._claims.withhold("the address of a link is too long", "Shorten it", archival=True)
            self._objects.add(annotation(x, y, link, more), numbers[-1])
        return numbers

    def _add_late_streams(self) -> None:
        numbers, untagged = iter(self._late_numbers), Painter(self._encoder)
        for draw, x, y in self._late:
            stream, first_mark, number = islice(numbers, 3)
            is_content = self._structure is not None and first_mark >= 0
            painter = Painter(self._encoder, Replay(first_mark)) if is_content else untagged
            painter.clear()
            painter.paint(draw(number), x, y)
            content = joined(painter.text)
            if self._structure and not is_content:
                content = marked_as_artifact(content, first_mark)
            self._objects.add_stream(content.encode("latin-1"), number=stream)
        del self._late[:], self._late_numbers[:]
