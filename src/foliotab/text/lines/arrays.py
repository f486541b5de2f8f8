"""Breaks many shaped texts into lines at once, where `filling.fill` would break them at spaces only."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from foliotab.model.arrays import Integers
from foliotab.model.content import INDENT
from foliotab.model.glyphs import GlyphLines, RunStyle
from foliotab.text.lines.breaks import BREAKING_CHARACTERS, SHORTEST_END, SHORTEST_START, natural_breaks
from foliotab.text.shaping.alphabet import END, SPACE
from foliotab.text.shaping.arrays import ShapedTexts


class _Lines(NamedTuple):
    texts: Integers  # The text that each line belongs to.
    starts: Integers
    stops: Integers


def break_texts(
    shaped: ShapedTexts,
    style: RunStyle,
    room: int,
    is_justified: bool,
    may_hyphenate: bool,
    may_wrap: bool = True,
) -> tuple[GlyphLines, Integers]:
    """The lines, and the texts that are left to the word-by-word route. Each of those has one empty line.

    Unless it `may_wrap`, every text that is too wide is left.
    """
    unit, advances = style.size // 1000, shaped.advances
    is_left = ~shaped.is_simple
    too_wide = np.flatnonzero(shaped.is_simple & (shaped.widths > room // unit))
    if len(too_wide):
        starts_indent = np.array([spelling == INDENT[0] for spelling in shaped.alphabet.spellings])
        is_indented = starts_indent.take(shaped.slots[shaped.starts[too_wide]])
        is_left[too_wide[is_indented]] = True
        too_wide = too_wide[~is_indented]
    if not (may_wrap and len(too_wide)):
        is_left[too_wide] = True
        starts, stops = shaped.starts, np.where(is_left, shaped.starts, shaped.stops)
        widths, first_lines = np.where(is_left, 0, shaped.widths), np.arange(len(starts))
    else:
        edges = np.concatenate(([0], np.cumsum(advances, dtype=np.int64)))  # Where each glyph starts.
        texts, starts, stops = _with_other_texts(
            _wrap(shaped, edges, too_wide, room // unit, is_left, may_hyphenate), shaped, is_left
        )
        widths, first_lines = edges[stops] - edges[starts], np.flatnonzero(np.diff(texts, prepend=-1))
        if is_justified:
            is_full = np.diff(texts, append=-1) == 0  # Another line of its text follows.
            advances = _justify(shaped, starts[is_full], stops[is_full], room // unit - widths[is_full])
            edges = np.concatenate(([0], np.cumsum(advances, dtype=np.int64)))
            widths = edges[stops] - edges[starts]
    glyphs = shaped.alphabet.glyphs.take(shaped.slots)
    return GlyphLines(style, glyphs, advances, starts, stops, widths * unit, first_lines), np.flatnonzero(
        is_left
    )


def _wrap(
    shaped: ShapedTexts,
    edges: Integers,
    texts: Integers,
    room: int,
    is_left: NDArray[np.bool_],
    may_hyphenate: bool,
) -> _Lines:
    """Each round fills the next line of every text. One that may break within a word is marked `is_left`."""
    is_letter = (shaped.slots != SPACE) & (shaped.slots != END)
    changes = np.flatnonzero(np.diff(is_letter, prepend=False))
    word_starts, word_stops = changes[::2], changes[1::2]
    word_edges = edges[word_stops]
    starts = shaped.starts[texts]
    first_words = np.searchsorted(word_stops, starts, "right")
    final_words = np.searchsorted(word_stops, shaped.stops[texts])
    rounds, pushed_down, slacks = [], [], []
    while len(texts):
        last_words = np.minimum(np.searchsorted(word_edges, edges[starts] + room, "right") - 1, final_words)
        rounds.append(_Lines(texts, starts, word_stops[last_words]))
        is_stuck = last_words < first_words  # Its next word is wider than the room.
        is_left[texts[is_stuck]] = True
        goes_on = (last_words < final_words) & ~is_stuck
        texts, first_words, final_words = texts[goes_on], last_words[goes_on] + 1, final_words[goes_on]
        line_ends = edges[starts[goes_on]] + room
        starts = word_starts[first_words]
        pushed_down.append(_Lines(texts, starts, word_stops[first_words]))
        slacks.append(line_ends - edges[starts])
    words = _joined(pushed_down)
    is_left[_with_natural_breaks(words, shaped)] = True
    if may_hyphenate:
        is_left[_with_room_for_syllable(words, np.concatenate(slacks), shaped, edges)] = True
    return _joined(rounds)


def _with_natural_breaks(words: _Lines, shaped: ShapedTexts) -> list[int]:
    """The texts in which one of these words could have ended the line before, as after a hyphen."""
    spellings = shaped.alphabet.spellings
    is_breaking = np.array([spelling in BREAKING_CHARACTERS for spelling in spellings])
    counts = np.concatenate(([0], np.cumsum(is_breaking.take(shaped.slots))))
    suspects = np.column_stack(words)[counts[words.stops - 1] > counts[words.starts]]
    return [
        text
        for text, start, stop in suspects.tolist()
        if natural_breaks("".join([spellings[slot] for slot in shaped.slots[start:stop].tolist()]))
    ]


def _with_room_for_syllable(
    words: _Lines, slacks: Integers, shaped: ShapedTexts, edges: Integers
) -> Integers:
    """The texts in which the start of one of these words might fit the slack of the line before."""
    letters = np.array(list(map(len, shaped.alphabet.spellings))).take(shaped.slots)
    counts = np.concatenate(([0], np.cumsum(letters)))
    syllable_stops = np.minimum(np.searchsorted(counts, counts[words.starts] + SHORTEST_START), words.stops)
    is_long = counts[words.stops] - counts[words.starts] >= SHORTEST_START + SHORTEST_END
    return words.texts[is_long & (edges[syllable_stops] - edges[words.starts] < slacks)]


def _with_other_texts(wrapped: _Lines, shaped: ShapedTexts, is_left: NDArray[np.bool_]) -> _Lines:
    """The lines of all texts, in order."""
    is_kept = ~is_left[wrapped.texts]
    wrapped = _Lines(*(each[is_kept] for each in wrapped))
    is_single = np.ones(len(is_left), bool)
    is_single[wrapped.texts] = False
    stops = np.where(is_left, shaped.starts, shaped.stops)
    lines = _joined([wrapped, _Lines(np.flatnonzero(is_single), shaped.starts[is_single], stops[is_single])])
    order = np.argsort(lines.texts, kind="stable")
    return _Lines(*(each[order] for each in lines))


def _justify(shaped: ShapedTexts, starts: Integers, stops: Integers, slacks: Integers) -> Integers:
    """The advances, with each line's slack shared among its spaces."""
    advances, spaces = shaped.advances.astype(np.int64), np.flatnonzero(shaped.slots == SPACE)
    if len(starts):
        lines = np.searchsorted(starts, spaces, "right") - 1
        is_within = (lines >= 0) & (spaces < stops[lines])
        spaces, lines = spaces[is_within], lines[is_within]
        advances[spaces] += slacks[lines] // np.bincount(lines)[lines]
    return advances


def _joined(several: list[_Lines]) -> _Lines:
    return _Lines(*map(np.concatenate, zip(*several, strict=True)))
