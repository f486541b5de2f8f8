"""Turns cells that are one link into plain texts with a style, so that the arrays can set them."""

from dataclasses import replace

import numpy as np

from foliotab.model.batch import Batch
from foliotab.model.columns import CellLook, TextColumn
from foliotab.model.content import LINK_COLOR, Text

Addresses = dict[int, str]  # By row.


def take_out_links(batch: Batch) -> tuple[Batch, list[Addresses]]:
    """The batch as it looks, and the addresses in each column. A link among other text stays an exception."""
    looks = _LinkLooks(list(batch.looks))
    columns, addresses = zip(*(_take_out(column, looks) for column in batch.text_columns), strict=True)
    return replace(batch, columns=columns, looks=looks.all), list(addresses)


class _LinkLooks:
    def __init__(self, looks: list[CellLook]) -> None:
        self.all = looks
        self._ids: dict[object, int] = {}

    def style_id(self, cell_style: int, link: Text) -> int:
        key = (cell_style, link.bold, link.italic, link.color)
        if key not in self._ids:
            row, cell = self.all[cell_style]
            bold = cell.bold if link.bold is None else link.bold
            italic = cell.italic if link.italic is None else link.italic
            self._ids[key] = len(self.all)
            self.all.append(
                CellLook(row, replace(cell, bold=bold, italic=italic, color=link.color or LINK_COLOR))
            )
        return self._ids[key]


def _take_out(column: TextColumn, looks: _LinkLooks) -> tuple[TextColumn, Addresses]:
    links = {
        row: each
        for row, each in column.exceptions.items()
        if isinstance(each, Text) and _is_plain_link(each)
    }
    if not links:
        return column, {}
    rows, indexes = list(links), column.indexes.astype(np.intp)
    indexes[rows] = len(column.texts) + np.arange(len(rows))
    styles = np.zeros(len(column), np.intp) if column.styles is None else column.styles.astype(np.intp)
    styles[rows] = list(map(looks.style_id, styles[rows].tolist(), links.values()))
    texts = [*column.texts, *(str(link.content) for link in links.values())]
    others = {row: content for row, content in column.exceptions.items() if row not in links}
    return TextColumn(texts, indexes, styles, others), {row: str(link.link) for row, link in links.items()}


def _is_plain_link(text: Text) -> bool:
    """Another size or font would leave the height of the cell's line as it is, which a style cannot say."""
    return bool(text.link) and isinstance(text.content, str) and not (text.script or text.size or text.font)
