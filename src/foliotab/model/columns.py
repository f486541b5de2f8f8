"""One column of a batch, as the table stage hands it on: its texts, their styles, and a few exceptions."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from foliotab.model.arrays import Integers, distinct
from foliotab.model.content import Content
from foliotab.model.joined_texts import JoinedTexts, pick, with_empty_texts
from foliotab.model.rows import Area

_SAMPLE = 512
_NO_LOOK = Area()


class CellLook(NamedTuple):
    """What a style id stands for: the look that a cell has from its row, and its own on top of that.

    From LaTeX, the two are a whole row and a whole cell, without their contents.
    """

    row: Area = _NO_LOOK
    cell: Area = _NO_LOOK


class SharedContent(NamedTuple):
    content: Content
    rows: list[int]


class TextColumn(Sequence[str]):
    """Row `n` shows `texts[indexes[n]]`, so a text that repeats is formatted, shaped and encoded once.

    `styles` has each row's place in the batch's `looks`, or is None if all are 0. A cell that mixes styles or
    cites a note is in `exceptions`, by its row, and its text is empty. Some `texts` may be in no row.
    """

    def __init__(
        self,
        texts: Sequence[str],
        indexes: Integers | None = None,
        styles: Integers | None = None,
        exceptions: Mapping[int, Content] | None = None,
    ) -> None:
        self.texts = texts
        self.indexes: Integers = np.arange(len(texts), dtype=np.int32) if indexes is None else indexes
        self.styles = styles
        self.exceptions: Mapping[int, Content] = exceptions or {}

    @staticmethod
    def of(texts: Sequence[str]) -> "TextColumn":
        """Finds the texts that repeat, unless a sample shows that hardly any do."""
        if isinstance(texts, TextColumn):
            return texts
        sample = texts[:: 1 + len(texts) // _SAMPLE]
        if len(set(sample)) > 0.98 * len(sample):
            return TextColumn(texts)
        places: defaultdict[str, int] = defaultdict(count().__next__)
        indexes = np.fromiter(map(places.__getitem__, texts), np.int32, len(texts))
        return TextColumn(list(places), indexes)

    def __len__(self) -> int:
        return len(self.indexes)

    def __getitem__(self, rows: Any) -> Any:
        if isinstance(rows, slice):
            return self.take(np.arange(*rows.indices(len(self))))
        return self.texts[self.indexes[rows]]

    def __iter__(self) -> Iterator[str]:
        return iter(pick(self.texts, self.indexes))

    def style_of(self, row: int) -> int:
        return 0 if self.styles is None else int(self.styles[row])

    def take(self, rows: Integers) -> "TextColumn":
        """These rows, in this order."""
        exceptions = {}
        if self.exceptions:
            taken = enumerate(rows.tolist())
            exceptions = {place: self.exceptions[row] for place, row in taken if row in self.exceptions}
        styles = None if self.styles is None else self.styles[rows]
        return TextColumn(self.texts, self.indexes[rows], styles, exceptions)

    def emptied(self, rows: Sequence[int] | Integers) -> "TextColumn":
        """With nothing in these rows."""
        indexes = self.indexes.astype(np.int32)
        indexes[rows] = len(self.texts)
        exceptions = {row: each for row, each in self.exceptions.items() if indexes[row] < len(self.texts)}
        return TextColumn(with_empty_texts(self.texts, 1), indexes, self.styles, exceptions)

    def by_style(self) -> Iterator[tuple[int, Integers | slice, "TextColumn"]]:
        """Each style id with the rows that have it, and a column of just the texts that those rows show."""
        if self.styles is None:
            yield 0, slice(None), self._compacted(self.indexes)
            return
        for style in distinct(self.styles):
            rows = np.flatnonzero(self.styles == style)
            yield style, rows, self._compacted(self.indexes[rows])

    def exceptions_by_style(self) -> dict[int, list[SharedContent]]:
        """Rows that had the same value have the same object as their content, and it is given once."""
        grouped: dict[int, dict[int, SharedContent]] = defaultdict(dict)
        styles = [] if self.styles is None or not self.exceptions else self.styles.tolist()
        for row, content in self.exceptions.items():
            by_identity = grouped[styles[row] if styles else 0]
            if shared := by_identity.get(id(content)):
                shared.rows.append(row)
            else:
                by_identity[id(content)] = SharedContent(content, [row])
        return {style: list(each.values()) for style, each in grouped.items()}

    def _compacted(self, indexes: Integers) -> "TextColumn":
        is_shown = np.zeros(len(self.texts), bool)
        is_shown[indexes] = True
        if is_shown.all():
            return TextColumn(self.texts, indexes)
        places = (np.cumsum(is_shown) - 1)[indexes]
        if isinstance(self.texts, JoinedTexts) and len(indexes):
            return TextColumn(self.texts.where(is_shown), places)
        return TextColumn(pick(self.texts, np.flatnonzero(is_shown)), places)

    def compacted(self) -> "TextColumn":
        """Without the texts that no row shows."""
        shown = self._compacted(self.indexes)
        return TextColumn(shown.texts, shown.indexes, self.styles, self.exceptions)
