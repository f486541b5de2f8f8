"""Measures what the survey kept: how wide each column would like to be, and how narrow it can get."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from foliotab.measure.cells import ResolvedCell, claimed_width, column_styles, edge_width, resolve_cells
from foliotab.measure.widths.long_words import cells_with_long_words
from foliotab.measure.widths.survey import ColumnSurvey, Survey
from foliotab.model.plan import TablePlan
from foliotab.model.rows import Row
from foliotab.text.lines.breaks import Hyphenator, hyphen_breaks, natural_breaks, seams
from foliotab.text.lines.filling import fill, line_width
from foliotab.text.lines.words import excerpt, is_address
from foliotab.text.shaping.pen import Drawing, Word
from foliotab.text.typesetter import Context, Typesetter

# In em. Text columns should hold this much, may go down to this little, and widen this far for one word.
_COMFORTABLE, _CRAMPED, _LONG_WORD = 8, 3, 16
_USUAL_WORD = 8  # In em. A sampled word no wider than this is kept whole, however rare.
_FEW_LINES, _ROOMIEST = 2.5, 24  # A long text should take so many lines, in a column of at most so many em.
_FREAK_RATIO = 5
# How heads give way, as (lines allowed, whether words may part at their seams).
LOW_HEAD, _WHOLE_WORDS = (6, False), (99, False)
HEAD_STAGES = ((1, False), (2, False), (3, False), LOW_HEAD, _WHOLE_WORDS, (2, True), (99, True))
WIDE_LABEL = 13  # In em. A label that needs more to be low may be tall.


class Specimen:
    """A cell's words, to be tried in several widths. All widths include the cell's edges."""

    def __init__(
        self,
        typesetter: Typesetter,
        paragraphs: list[list[Word]],
        edges: int,
        cell: ResolvedCell | None = None,
    ) -> None:
        self._typesetter = typesetter
        self._paragraphs = paragraphs
        self._narrowest: dict[tuple[int, bool], int] = {}
        self.edges = edges
        text = max(map(line_width, paragraphs))
        self._unwrapped = edges + text
        self.claimed = claimed_width(cell, text, typesetter.base.style.size) if cell else self._unwrapped
        self.natural = min(self._unwrapped, self.claimed)
        self.word_count = sum(map(len, paragraphs))
        self.has_measure = bool(cell and cell.measure is not None)

    def lines(self, width: int) -> int:
        if min(width, self.natural) >= self._unwrapped:
            return len(self._paragraphs)
        room = min(width, self.natural) - self.edges
        return sum(self._typesetter.count_lines(words, room) for words in self._paragraphs)

    def used_of(self, width: int) -> int:
        """How much of this width its longest line takes."""
        if width >= self._unwrapped:
            return self._unwrapped
        lines = (line for words in self._paragraphs for line in fill(words, width - self.edges))
        return self.edges + max(map(line_width, lines))

    def longest_word(self, at_seams: bool = False) -> int:
        widths = [0]
        for word in (word for words in self._paragraphs for word in words if word.text):
            points = sorted({*natural_breaks(word.text), *(seams(word.text) if at_seams else ())})
            pieces = pairwise([0, *points, len(word.text)])
            widths += (
                [excerpt(word, *piece).width for piece in pieces] if points else [word.width - _give(word)]
            )
        return min(self.natural, self.edges + max(widths))

    def longest_piece(self, hyphenator: Hyphenator | None) -> int:
        """Of its words, if they break only where that is natural."""
        widths = [0]
        for word in (
            word for words in self._paragraphs for word in words if word.text and not is_address(word)
        ):
            hyphens = dict.fromkeys(hyphen_breaks(word.text, hyphenator), "-")
            points = sorted({*natural_breaks(word.text), *hyphens})
            pieces = pairwise([0, *points, len(word.text)]) if points else ()
            widths += [excerpt(word, *each, hyphens.get(each[1], "")).width for each in pieces] or [
                word.width - _give(word)
            ]
        return self.edges + max(widths)

    def widest_drawing(self) -> int:
        """A formula or a nested table cannot be broken like a word."""
        marks = (mark for words in self._paragraphs for word in words for mark in word.marks)
        drawn = (mark.width - mark.subject.give for mark in marks if isinstance(mark.subject, Drawing))
        return self.edges + max(drawn, default=0)

    def narrowest(self, lines: int, at_seams: bool, step: int) -> int:
        """The least width in which it takes at most `lines` lines, and one more for each of its breaks."""
        if (lines, at_seams) not in self._narrowest:
            self._narrowest[lines, at_seams] = self._find_narrowest(lines, at_seams, step)
        return self._narrowest[lines, at_seams]

    def _find_narrowest(self, lines: int, at_seams: bool, step: int) -> int:
        lines += len(self._paragraphs) - 1
        widths = range(self.longest_word(at_seams), self.natural, step)
        if widths and self.lines(widths[0]) <= lines:
            return widths[0]
        index = bisect_left(widths, True, key=lambda width: self.lines(width) <= lines)
        return widths[index] if index < len(widths) else self.natural


@dataclass
class WidthRange:
    """The widths of one column, edges included."""

    edges: int
    natural: int = 0  # No body cell wraps.
    comfortable: int = 0  # Text wraps, but reads well.
    roomy: int = 0  # Long texts take only a few lines.
    whole_words: int = 0  # Only a rare word that is very long breaks.
    least: int = 0  # Words break.
    claimed: int = 0  # As TeX would have it.
    is_paragraph: bool = False  # Its width is one that the LaTeX source gives.
    widest: Specimen | None = None
    sample: list[Specimen | None] = field(default_factory=list)
    freakish: int = 0  # A cell wider than this is not typical of the column.
    heads: list[Specimen] = field(default_factory=list)

    def snug(self) -> int:
        """The comfortable width, less what no line takes. That is much where a few texts repeat and wrap."""
        if self.comfortable >= self.natural:
            return self.comfortable
        used = max(
            (each.used_of(self.comfortable) for each in (*self.sample, self.widest) if each), default=0
        )
        return min(self.comfortable, max(self.least, self.whole_words, used))


class Span(NamedTuple):
    start: int
    stop: int
    specimen: Specimen
    is_spanner: bool = False  # It stands in a head or tail, over some of the columns.


class WidthRanges:
    def __init__(self, plan: TablePlan, survey: Survey, typesetter: Typesetter, context: Context) -> None:
        self.em = em = plan.style.size
        self.columns = [WidthRange(edge_width(column.left + column.right, em)) for column in plan.columns]
        self.spans: list[Span] = []
        self.rows_per_sample = survey.row_count / max(1, len(survey.sample))
        self._plan = plan
        self._styles = column_styles(plan)
        self._typesetter = typesetter
        self._context = context
        self._head_widths: dict[tuple[int, bool], list[int]] = {}
        self._longest_words: dict[int, int] = {}
        self._sample = [resolve_cells(plan, row) if isinstance(row, Row) else row for row in survey.sample]
        self._unsampled: dict[int, Specimen | None] = {}  # By column: its widest text that must not wrap.
        for index, column in enumerate(survey.columns):
            if plan.columns[index].width.length is None:
                self._measure_column(index, column)
        if survey.has_rich_cells:  # Then the survey's widths were only estimates, as of a note's mark.
            self.measure_sample()
        for cell in self._band_cells():
            if cell.stop - cell.start == 1:
                self.columns[cell.start].heads.append(self._of_cell(cell))
            else:
                is_spanner = cell.stop - cell.start < len(plan.columns)
                self.spans.append(Span(cell.start, cell.stop, self._of_cell(cell), is_spanner))
        for (start, stop), extreme in survey.spans.items():
            if isinstance(extreme.source, Row):
                cell = next(cell for cell in resolve_cells(plan, extreme.source) if cell.start == start)
                self.spans.append(Span(start, stop, self._of_cell(cell)))

    def of_columns(self, columns: Sequence[int]) -> "WidthRanges":
        """Those of a panel."""
        self.measure_sample()
        needs = copy(self)
        needs.columns = [self.columns[index] for index in columns]
        needs._head_widths = {}
        needs.spans = []
        for span in self.spans:
            if places := [place for place, index in enumerate(columns) if span.start <= index < span.stop]:
                needs.spans.append(span._replace(start=places[0], stop=places[-1] + 1))
        return needs

    def head_widths(self, stage: tuple[int, bool]) -> list[int]:
        if stage not in self._head_widths:
            widths = [
                max((head.narrowest(*stage, self.em // 20) for head in need.heads), default=0)
                for need in self.columns
            ]
            if stage == LOW_HEAD:
                capped = (min(width, WIDE_LABEL * self.em) for width in widths)
                widths = list(map(max, capped, self.whole_head_widths()))
            for start, stop, specimen, _ in self._spanners():
                self._widen(widths, range(start, stop), specimen.longest_word(at_seams=stage[1]))
            self._head_widths[stage] = widths
        return self._head_widths[stage]

    def roomy_widths(self) -> list[int]:
        """In which neither long texts nor long labels take many lines."""
        heads = zip(self.columns, self.head_widths(LOW_HEAD), self.whole_head_widths(), strict=True)
        return [max(need.roomy, low if low > words else 0) for need, low, words in heads]

    def whole_head_widths(self) -> list[int]:
        """In which no word of the head breaks, not even at a seam."""
        return self.head_widths(_WHOLE_WORDS)

    def _spanners(self) -> list[Span]:
        spans = (span for span in self.spans if span.is_spanner and not self._plan.as_written)
        return sorted(spans, key=lambda span: span.stop - span.start)

    def _widen(self, widths: list[int], columns: range, wanted: int) -> None:
        """Raises `widths` until these columns are as wide as a word, if their bodies do not make them so."""
        bodies = (self.columns[index].comfortable or self.columns[index].natural for index in columns)
        taken = list(map(max, bodies, widths[columns.start : columns.stop]))
        if (lack := min(wanted, _LONG_WORD * self.em) - sum(taken)) > 0:
            widths[columns.start : columns.stop] = [width - (-lack // len(taken)) for width in taken]

    def longest_word(self, index: int) -> int:
        """The width that the column needs so that no word must be broken, with its edges."""
        if index not in self._longest_words:
            self._longest_words[index] = self._find_longest_word(index)
        return self._longest_words[index]

    def _find_longest_word(self, index: int) -> int:
        cells = cells_with_long_words(self._plan, index)
        cells += [cell for cell in self._band_cells() if (cell.start, cell.stop) == (index, index + 1)]
        hyphenator = self._typesetter.hyphenator
        return max(
            (
                self._of_cell(cell).longest_piece(hyphenator if cell.align == "justify" else None)
                for cell in cells
            ),
            default=0,
        )

    def _band_cells(self) -> Iterator[ResolvedCell]:
        rows = dict.fromkeys(
            item for band in self._plan.bands.values() for item in band if isinstance(item, Row)
        )
        for row in rows:
            yield from resolve_cells(self._plan, row, in_band=True)

    def _measure_column(self, index: int, column: ColumnSurvey) -> None:
        need = self.columns[index]
        need.widest = self._of_source(index, column.widest.source)
        if self._plan.as_written and (claim := self._of_source(index, column.claim.source)):
            need.claimed, need.edges, need.is_paragraph = claim.claimed, claim.edges, claim.has_measure
        rigid = self._of_source(index, column.widest_unbreakable.source) if column.is_rigid else None
        need.natural = max(
            need.widest.natural if need.widest else 0, rigid.natural if rigid else 0, need.edges
        )
        if decimal := self._plan.columns[index].decimal:
            sides = (self._typesetter.natural_width(text, self._styles[index]) for text in decimal[1:])
            is_all_rigid = rigid and rigid.natural == need.natural
            need.natural = max(need.natural, need.edges + sum(sides))
            if rigid and is_all_rigid:
                rigid.natural = need.natural
        if rigid and rigid.natural == need.natural:
            need.comfortable = need.least = need.natural
            return
        self._unsampled[index] = rigid or self._of_source(
            index, column.longest_number and f"-{column.longest_number}"
        )

    def measure_sample(self) -> None:
        """Finds how narrow the text columns can get. That is slow, and of no use if nothing has to wrap."""
        while self._unsampled:
            self._sample_column(*self._unsampled.popitem())

    def _sample_column(self, index: int, rigid: Specimen | None) -> None:
        need, em = self.columns[index], self.em
        need.sample = [self._of_sampled(index, row) for row in self._sample]
        filled = [each for each in need.sample if each and each.natural > need.edges]
        need.natural = max([need.natural, *(each.natural for each in filled)])
        typical = _quantile([each.natural for each in filled], 0.9)
        need.freakish = max(typical * _FREAK_RATIO, _LONG_WORD * em)
        words = [each.longest_word() for each in (*filled, need.widest) if each]
        usual = max((word for word in words if word <= need.edges + _USUAL_WORD * em), default=0)
        word = min(max(usual, _quantile(words[: len(filled)], 0.97)), need.edges + _LONG_WORD * em)
        need.least = min(need.natural, max(rigid.natural if rigid else 0, need.edges + _CRAMPED * em))
        need.least = max([need.least, *(each.widest_drawing() for each in (*filled, need.widest) if each)])
        need.whole_words = word
        need.comfortable = max(need.least, word, min(typical, need.edges + _COMFORTABLE * em))
        need.roomy = need.edges + min(int(typical / _FEW_LINES), _ROOMIEST * em)

    def _of_source(self, index: int, source: str | Row) -> Specimen | None:
        if isinstance(source, Row):
            return self._of_sampled(index, resolve_cells(self._plan, source))
        paragraphs = self._typesetter.paragraphs(source, self._styles[index])
        return Specimen(self._typesetter, paragraphs, self.columns[index].edges)

    def _of_sampled(self, index: int, row: Sequence[ResolvedCell | str]) -> Specimen | None:
        value = row[min(index, len(row) - 1)]
        if isinstance(value, str):
            return self._of_source(index, value)
        cells = (cell for cell in row if isinstance(cell, ResolvedCell))
        return next(
            (self._of_cell(cell) for cell in cells if (cell.start, cell.stop) == (index, index + 1)), None
        )

    def _of_cell(self, cell: ResolvedCell) -> Specimen:
        paragraphs = self._typesetter.paragraphs(cell.content, cell.style, self._context)
        return Specimen(self._typesetter, paragraphs, edge_width(cell.left + cell.right, self.em), cell)


def _give(word: Word) -> int:
    return max((mark.subject.give for mark in word.marks if isinstance(mark.subject, Drawing)), default=0)


def _quantile(values: list[int], fraction: float) -> int:
    """Rounds down, so that of a few values the largest never counts."""
    return sorted(values)[int((len(values) - 1) * fraction)] if values else 0
