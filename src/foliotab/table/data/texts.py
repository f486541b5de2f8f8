"""The cells of a plan as plain text. What is raised, lowered or built up keeps its meaning."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from operator import itemgetter

from foliotab.model.batch import Batch
from foliotab.model.content import Content, Field, Inline, Note, Text
from foliotab.model.pictures import Image
from foliotab.model.rows import Row, content_of, spanned
from foliotab.model.spans import SpanPart
from foliotab.model.tex import Formula, Nested, PictureBox, Space, Styled

_SIGNS = "0123456789+-−"
_SCRIPT_SIGNS = {"^": str.maketrans(_SIGNS, "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻"), "_": str.maketrans(_SIGNS, "₀₁₂₃₄₅₆₇₈₉₊₋₋")}
_SCRIPTS = {"super": "^", "sub": "_"}
_NARROWEST_SPACE = 0.2  # In em. Less is only a kern.


def column_texts(batch: Batch) -> list[list[str]]:
    """By column and row. The text of a span is in its first cell."""
    columns = [list(column) for column in batch.text_columns]
    for texts, column in zip(columns, batch.text_columns, strict=True):
        for offset, content in column.exceptions.items():
            texts[offset] = text_of(content)
    for offset, row in batch.rich.items():
        for texts, text in zip(columns, row_texts(row, len(columns)), strict=True):
            texts[offset] = text
    return columns


def row_texts(row: Row, count: int, fills_spans: bool = False) -> Sequence[str]:
    texts: list[str] = []
    for start, stop, cell in spanned(row, count):
        is_covered = isinstance(cell, SpanPart) and not cell.is_first
        text = "" if is_covered else text_of(content_of(cell))
        texts += [text, *[text if fills_spans else ""] * (stop - start - 1)]
    return texts[:count]


def text_of(content: Content) -> str:
    if isinstance(content, str):
        return content
    runs = groupby(_pieces(content, ""), itemgetter(0))
    return "".join(_scripted(script, "".join(text for _, text in run)) for script, run in runs)


def _pieces(content: Content, script: str) -> Iterator[tuple[str, str]]:
    """Each text, after "^" if it is raised and "_" if it is lowered."""
    match content:
        case str():
            yield script, content
        case Note() | Field():
            pass
        case Text():
            yield from _pieces(content.content, _SCRIPTS.get(content.script or "", script))
        case Styled() if content.type.rise and content.type.scale < 1:
            yield from _pieces(content.content, "^" if content.type.rise > 0 else "_")
        case Image() | PictureBox():
            yield script, content.alt
        case Formula():
            yield script, content.source
        case Space() if content.width >= _NARROWEST_SPACE and not content.color:
            yield script, " "
        case Nested():
            rows = (row for row in content.plan.first_head if isinstance(row, Row))
            yield script, "\n".join(" ".join(row_texts(row, len(content.plan.columns))) for row in rows)
        case Inline():
            yield from _pieces(getattr(content, "content", ()), script)
        case _:
            for item in content:
                yield from _pieces(item, script)


def _scripted(script: str, text: str) -> str:
    if not script or not text.strip():
        return text
    return f"{script}({text})" if text.strip(_SIGNS) else text.translate(_SCRIPT_SIGNS[script])
