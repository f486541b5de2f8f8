"""Joins pieces of different styles into words, and cuts words that must break."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate, chain

from foliotab.text.lines.breaks import Hyphenator, graphemes, hyphen_breaks, natural_breaks, seams
from foliotab.text.shaping.pen import OBJECT, Fault, LinkTo, Mark, Underline, Word


def joined(parts: Sequence[Word]) -> Word:
    if len(parts) == 1:
        return parts[0]
    first = parts[0]
    widths, pieces, aboves, belows, marks, _, _, texts, *_ = zip(*parts, strict=True)
    return Word(
        sum(widths),
        tuple(chain.from_iterable(pieces)),
        max(aboves),
        max(belows),
        _shifted_marks(parts, list(accumulate(widths, initial=0))) if any(marks) else (),
        first.gap,
        first.gap_pieces,
        "".join(texts),
        first.pen,
        tuple([piece for part in parts for piece in part.parts or (part,)]),
        first.levels,
    )


def _shifted_marks(words: Sequence[Word], starts: Sequence[int]) -> tuple[Mark, ...]:
    return tuple(
        mark._replace(x=mark.x + x) for word, x in zip(words, starts, strict=False) for mark in word.marks
    )


def adorned(word: Word, adornments: Sequence[LinkTo | Underline]) -> Word:
    if not adornments:
        return word
    return word._replace(marks=(*word.marks, *(Mark(0, word.width, each) for each in adornments)))


def excerpt(word: Word, start: int, stop: int, suffix: str = "") -> Word:
    """The characters of the word from `start` to `stop`, shaped anew."""
    pieces, offset = [], 0
    for part in word.parts or (word,):
        text = part.text[max(0, start - offset) : max(0, stop - offset)]
        offset += len(part.text)
        if text == OBJECT:
            pieces.append(part)
        elif text:
            adornments = [mark.subject for mark in part.marks if isinstance(mark.subject, LinkTo | Underline)]
            right_to_left = bool(part.levels and part.levels.own % 2)
            piece = adorned(
                part.pen.word(text + suffix if offset >= stop else text, right_to_left), adornments
            )
            pieces.append(piece._replace(levels=part.levels) if part.levels else piece)
    return joined(pieces)._replace(gap=word.gap, gap_pieces=word.gap_pieces)


def cut(word: Word, left: int, room: int, hyphenator: Hyphenator | None) -> Iterator[Word | None]:
    """A piece for each line: the first within `left` (None if nothing fits), the rest within `room`."""
    text = word.text
    hyphens = hyphen_breaks(text, hyphenator)
    gentle = dict(sorted([*((offset, "-") for offset in hyphens), *((o, "") for o in natural_breaks(text))]))
    if not gentle and word.width <= room:
        yield from (None, word)
        return
    cutter = _Cutter(word)
    tiers = [list(gentle.items())]
    yield cutter.take(tiers, left) if gentle and left > 0 else None
    if word.width > room:
        tiers = [sorted((dict.fromkeys(seams(text), "") | gentle).items())]
        tiers.append([(offset, "") for offset in accumulate(map(len, graphemes(text)))])
    tiers[0].append((len(text), ""))
    while cutter.start < len(text):
        # A single character that is too wide is left for the caller to report.
        piece = cutter.take(tiers, room) or cutter.take_first(tiers[-1])
        is_forced = cutter.start < len(text) and cutter.start not in gentle
        yield _with_warning(piece, word) if is_forced and word.pen.style.leading else piece


def _with_warning(piece: Word, word: Word) -> Word:
    """TeX would have let the word stick out. An address may break anywhere."""
    if is_address(word) or not word.text.strip(OBJECT):
        return piece
    cause = (
        f"the word {word.text.replace(OBJECT, '')[:60]!r} is wider than its column can be, so it is broken"
    )
    fault = Fault(cause, "Give the table more room with --landscape, --margin or --font-size", "broken word")
    return piece._replace(marks=(*piece.marks, Mark(0, 0, fault)))


def is_address(word: Word) -> bool:
    return "://" in word.text or any(isinstance(mark.subject, LinkTo) for mark in word.marks)


class _Cutter:
    def __init__(self, word: Word) -> None:
        self.start = 0
        self._word = word

    def take(self, tiers: list[list[tuple[int, str]]], room: int) -> Word | None:
        """The longest piece that fits, ending at a break of the first tier that has one."""

        def piece(point: tuple[int, str]) -> Word:
            return excerpt(self._word, self.start, *point)

        # Looking no further than a line can reach keeps the time linear in the word's length.
        reach = 16
        while self.start + reach < len(self._word.text) and piece((self.start + reach, "")).width <= room:
            reach *= 2
        for breaks in tiers:
            first, end = self._first(breaks), bisect_right(breaks, (self.start + reach, "~"))
            index = bisect_right(breaks, room, first, end, key=lambda point: piece(point).width) - 1
            if index >= first:
                taken = piece(breaks[index])
                self.start = breaks[index][0]
                return taken
        return None

    def take_first(self, breaks: list[tuple[int, str]]) -> Word:
        start, self.start = self.start, breaks[self._first(breaks)][0]
        return excerpt(self._word, start, self.start)

    def _first(self, breaks: list[tuple[int, str]]) -> int:
        return bisect_right(breaks, (self.start, "~"))
