"""Reads an HTML page: picks one of its tables, and takes the text around it as title and notes."""

import codecs
import re
from dataclasses import replace
from typing import Any

from lxml import etree

from foliotab.errors import FoliotabError, counted, located
from foliotab.model.content import plain_text, too_deep
from foliotab.readers.files import InputFile, reading
from foliotab.readers.source import Assumption, Hints, Source
from foliotab.readers.text.encoding import open_text
from foliotab.readers.text.markup.css import StyleSheet
from foliotab.readers.text.markup.grid import rows_of
from foliotab.readers.text.markup.inline import BLOCKS, UNPRINTED, InlineReader
from foliotab.readers.text.markup.tables import read_table

HTML_LIMIT = 64 << 20
_MOST_TEXT_AROUND = 1500  # In characters. More is an article or a site's menus.
_MOST_LINES_AROUND = 12
_CHARSET = re.compile(rb"""charset\s*=\s*["']?([\w-]+)""", re.IGNORECASE)
# Pages name these and use the larger sets that browsers read them as.
_SUPERSETS = {"iso8859-1": "cp1252", "euc_kr": "cp949", "gb2312": "gb18030", "shift_jis": "cp932"}
_NOT_AROUND = UNPRINTED | {"table", "nav", "svg"}
_HEADINGS = tuple(f"h{level}" for level in range(1, 7))


def read_html(file: InputFile, hints: Hints) -> Source:
    assumptions: list[Assumption] = []
    text = whole_text(file, hints, HTML_LIMIT, assumptions, _stated_encoding(file))
    return read_page(text, hints, file.name, assumptions)


def whole_text(
    file: InputFile, hints: Hints, limit: int, assumptions: list[Assumption], stated: str | None = None
) -> str:
    if file.size > limit:
        raise FoliotabError(f"the file is larger than {limit >> 20} MB", "Save the table as CSV", file.name)
    stream = open_text(file, hints.encoding, assumptions, stated)
    with reading(file.name):
        text = stream.read()
    file.close()
    return text


def parse_html(text: str) -> Any:
    """The root element."""
    parser = etree.HTMLParser(encoding="utf-8", no_network=True, remove_comments=True, remove_pis=True)
    # What follows the end of the body is still shown by a browser, and dropped by this parser.
    text = re.sub(r"(?i)</(?:body|html)\s*>|\0", "", text)
    root = etree.fromstring(b"<html>" + text.encode(errors="replace"), parser)
    for error in parser.error_log.filter_from_fatals():
        if "depth" in error.message:
            raise too_deep()
        raise FoliotabError(f"the HTML cannot be read ({error.message.strip()})", "Save the table as CSV")
    return root


def read_page(text: str, hints: Hints, name: str, assumptions: list[Assumption]) -> Source:
    with located(name):
        root = parse_html(text)
        sheet = StyleSheet("".join(style.text or "" for style in root.iter("style")))
        reader = InlineReader(sheet, show_hidden=hints.show_hidden, keeps_looks=hints.cell_styles)
        table = _choose_table(root, hints.sheet, assumptions)
        source = _with_text_around(read_table(table, reader, hints), root, table, reader, assumptions)
    # A page's fonts, borders and widths give way to the theme's without a word. These two change its meaning.
    if lost := sorted(reader.lost & {"pictures", "strike-through"}):
        cause = f"the table has {' and '.join(lost)}, which cannot be printed"
        assumptions.append(Assumption(cause, "Put what they say in words"))
    return replace(source, name=name, assumptions=[*assumptions, *source.assumptions])


def _stated_encoding(file: InputFile) -> str | None:
    match = _CHARSET.search(file.opening(4096))
    try:
        name = codecs.lookup(match[1].decode()).name if match else ""
        return _SUPERSETS.get(name, name) if name and "<a>".encode(name) == b"<a>" else None
    except (LookupError, ValueError):
        return None


def _choose_table(root: Any, wanted: str | int | None, assumptions: list[Assumption]) -> Any:
    """The one with the most cells. A table of one row that holds others only lays the page out."""
    sizes = {}
    for table in root.iter("table"):
        rows = [cells for _, cells in rows_of(table)]
        plain = sum(1 for cells in rows for cell in cells if not len(cell) or cell.find(".//table") is None)
        is_layout = len(rows) == 1 and plain < len(rows[0])
        if plain and not is_layout and any(map(str.strip, table.itertext())):
            sizes[table] = plain
    tables = list(sizes)
    if not tables:
        raise FoliotabError("the file has no table", "Give one that has, or save the table as CSV")
    if wanted is not None:
        numbered = {str(number): table for number, table in enumerate(tables, 1)}
        if str(wanted) not in numbered:
            cause = f"there is no table {wanted!r}, since the file has {counted(len(tables), 'table')}"
            raise FoliotabError(cause, "Give --sheet the number of one")
        return numbered[str(wanted)]
    largest = max(tables, key=sizes.__getitem__)
    inner = set(largest.iter("table"))
    if any(table not in inner for table in tables):
        number = tables.index(largest) + 1
        cause = f"the file has {len(tables)} tables, and only the largest is set, number {number}"
        assumptions.append(Assumption(cause, "Give --sheet with a table's number to choose"))
    return largest


def _with_text_around(
    source: Source, root: Any, table: Any, reader: InlineReader, assumptions: list[Assumption]
) -> Source:
    before, after = _lines_around(root, table, reader)
    around = [*before, *after]
    has_others = len(root.findall(".//table")) > 1 + len(table.findall(".//table"))
    has_sections = has_others and sum(1 for _ in root.iter(*_HEADINGS)) > 1
    if has_sections or len(around) > _MOST_LINES_AROUND or sum(map(len, around)) > _MOST_TEXT_AROUND:
        heading = table.xpath("preceding::*[self::h1 or self::h2 or self::h3 or self::h4][1]")
        before = [] if source.title else [plain_text(reader.content_of(each)) for each in heading]
        after = []
        cause = "the text around the table is left out"
        assumptions.append(Assumption(cause, "Give --caption or --last-notes to add some", doubtful=False))
    lines = list(filter(None, [*before, source.title, *source.preamble]))
    return replace(source, title=lines[0] if lines else "", preamble=lines[1:], notes=[*source.notes, *after])


def _lines_around(root: Any, table: Any, reader: InlineReader) -> tuple[list[str], list[str]]:
    """Those before the table and those after it, without the text of any table."""
    sides: list[list[str]] = [[]]
    holders = set(table.iterancestors())
    walk = etree.iterwalk(root, events=("start", "end"))
    for event, element in walk:
        edge = "\n" if element.tag in BLOCKS or element.tag == "br" else ""
        text = element.tail if event == "end" else element.text
        if event == "start" and element not in holders:
            if element is table:
                sides.append([])
            if element.tag in _NOT_AROUND or reader.is_hidden(element):
                walk.skip_subtree()
                text = ""
        is_typed = element.tag == "code" and event == "start"
        sides[-1].append(edge + ((text or "") if is_typed else (text or "").replace("\n", " ")))
    before, after, *_ = (
        [" ".join(line.split()) for line in "".join(side).split("\n") if line.strip()]
        for side in (*sides, [])
    )
    return before, after
