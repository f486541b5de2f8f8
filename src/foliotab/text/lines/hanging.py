"""Makes the indent at the start of a cell hold for all its lines."""

from foliotab.model.content import INDENT
from foliotab.text.lines.words import excerpt
from foliotab.text.shaping.pen import Word


def without_indent(paragraphs: list[list[Word]], room: int) -> tuple[list[list[Word]], int]:
    """The words, and how far to move their lines. The indent gives way before a word has to break."""
    first = paragraphs[0][0]
    count = len(first.text) - len(first.text.lstrip(INDENT))
    if count < len(INDENT) or count == len(first.text) or first.levels:
        return paragraphs, 0
    bare = excerpt(first, count, len(first.text))
    paragraphs = [[bare, *paragraphs[0][1:]], *paragraphs[1:]]
    widest = max(word.width for words in paragraphs for word in words)
    return paragraphs, max(0, min(first.width - bare.width, room - widest))
