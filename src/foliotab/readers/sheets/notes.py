"""Finds the notes under a sheet's table, and makes paragraphs of the rows around it."""

import re
from collections.abc import Iterable, Sequence

from foliotab.model.content import Content, Text
from foliotab.readers.sheets.lines import Entry, Line
from foliotab.readers.sheets.rich_text import RichText, joined

_OPENING = re.compile(
    r"(?i)\s*(?:[*†‡§©※¹²³]|\(?\w\)|\[\w{1,8}( \d+)?\]|[_—-]{3}|\d\d?[./]?\s+\D.{25}|[^:：]{2,30}[:：]\s*\S"
    r"|(?:notes?|footnotes?|sources?|quellen?|fonte|fuente|notas?)\b|注|資料)"
)
_UNDER_PICTURE = Text("\u00a0", size="0.5em")  # A low line, so that a logo does not touch the title.
_MOST_LINES = 30
_LONGEST_CELL = 60  # In characters. A lone text that is longer reads as a paragraph.


def find_notes(lines_from_end: Iterable[Line], first_body_row: int, width: int) -> list[Line]:
    """The last rows that hold only a text or two, from where something sets them off from the table."""
    if width < 2:
        return []
    candidates: list[Line] = []
    for line in lines_from_end:
        if line.row <= first_body_row or not _may_be_note(line, width):
            break
        candidates.insert(0, line)
    else:
        return []
    if len(line.texts) < 2 and line.row <= first_body_row:  # The whole body is like that.
        return []
    for index, (above, note) in enumerate(zip([line, *candidates], candidates, strict=False)):
        if _is_set_off(note, above):
            return candidates[index:]
    return []


def may_fill_a_page(notes: Sequence[Line], width: int) -> bool:
    """By an estimate from the number of columns, since nothing has been measured yet."""
    line_length = min(130, 50 + 10 * width)
    paragraphs = (paragraph for note in notes for paragraph in _text(note).split("\n"))
    return sum(1 + len(paragraph) // line_length for paragraph in paragraphs) > _MOST_LINES


def _may_be_note(line: Line, width: int) -> bool:
    texts = line.distinct
    if len(texts) <= 1:
        return not texts or texts[0].kind != "number"
    is_mark = len(texts[0].text.strip()) <= 3 or texts[0].text.rstrip().endswith(":")
    is_pair = len(texts) == 2 and texts[1].kind != "number" and (is_mark or texts[0].kind != "number")
    return is_pair and width > (2 if is_mark else 4)


def _is_set_off(note: Line, above: Line) -> bool:
    if not note.texts:
        return False
    if note.row > max(entry.area.rows.stop for entry in above.entries):
        return (
            len(note.distinct) == 1 or bool(_OPENING.match(_text(note))) or len(_text(note)) > _LONGEST_CELL
        )
    first = note.texts[0]
    is_long = len(first.text) > _LONGEST_CELL or len(first.area.columns) > 2
    return len(note.texts) == 1 and (is_long or bool(_OPENING.match(first.text)))


def _text(line: Line) -> str:
    return " ".join(entry.text for entry in line.texts)


def _once_each(line: Line) -> list[Entry]:
    firsts = {entry.column for entry in line.distinct}
    return [entry for entry in line.entries if entry.column in firsts or entry.kind != "text"]


def as_paragraphs(lines: Sequence[Line], is_styled: bool) -> list[Content]:
    return [paragraph for line in lines if (paragraph := _as_paragraph(line, is_styled))]


def _as_paragraph(line: Line, is_styled: bool) -> Content:
    """A wide space shows where one cell ends, unless a colon does."""
    contents: list[Content] = []
    for entry in _once_each(line):
        content, style = entry.content(is_styled), entry.style
        if is_styled and entry.text.strip() and (style.bold or style.italic):
            content = Text(content, bold=style.bold or None, italic=style.italic or None)
        contents += [content, " " if entry.text.rstrip().endswith(":") else "\u2003"]
    if any(isinstance(entry.text, RichText) and entry.text.pictures for entry in line.entries):
        return (*contents[:-1], "\n", _UNDER_PICTURE)
    return joined(contents[:-1], "")


def split_title(lines: Sequence[Line], is_styled: bool) -> tuple[Content, list[Content]]:
    """The first row is the title, unless it is a logo or the like above a row that is set as one."""
    bold = [line for line in lines if line.texts and line.texts[0].style.bold]
    if not lines or not lines[0].texts or (is_styled and bold and bold[0] is not lines[0]):
        return "", as_paragraphs(lines, is_styled)
    return _as_paragraph(lines[0], is_styled=False), as_paragraphs(lines[1:], is_styled)
