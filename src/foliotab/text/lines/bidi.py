"""Right-to-left text: the level of each word, and the order in which a line shows its words."""

import unicodedata
from collections.abc import Sequence
from itertools import groupby

from foliotab.model.glyphs import Pieces
from foliotab.model.patterns import lazy_pattern
from foliotab.text.lines.words import excerpt, joined
from foliotab.text.shaping.pen import Levels, Word

_RIGHT_TO_LEFT = lazy_pattern(
    "[\u0590-\u08ff\u200f\u202b\u202e\u2067\ufb1d-\ufdff\ufe70-\ufefc\U00010800-\U00010fff\U0001e800-\U0001efff]"
)
# The library drops some characters and does not know others. Every character needs a level here.
_STAND_INS = {
    "BN": "\u0300",
    "": "!",
    "B": " ",
    "S": " ",
    "PDI": "\u202c",
    "LRI": "\u202a",
    "RLI": "\u202b",
    "FSI": "\u202a",
}


def has_right_to_left(text: str) -> bool:
    return not text.isascii() and bool(_RIGHT_TO_LEFT.search(text))


def starts_right_to_left(text: str) -> bool | None:
    kinds = map(unicodedata.bidirectional, text)
    return next((kind != "L" for kind in kinds if kind in ("L", "R", "AL")), None)


def with_levels(words: list[Word], right_to_left: bool) -> list[Word]:
    """Shape each stretch of a paragraph in its own direction. Its first letter decides the paragraph's."""
    text = "".join(" " * bool(word.gap) + word.text for word in words)
    first = starts_right_to_left(text)
    levels = _levels(text, int(right_to_left if first is None else first))
    result, at = [], 0
    for word in words:
        gap_level = levels[at] if word.gap else 0
        at += bool(word.gap)
        parts = []
        for part in word.parts or (word,):
            start = 0
            for level, run in groupby(levels[at : at + len(part.text)]):
                stop = start + len(list(run))
                parts.append(excerpt(part._replace(levels=Levels(level, gap_level)), start, stop))
                start = stop
            at += len(part.text)
        whole = joined(parts) if parts else word._replace(levels=Levels(gap_level, gap_level))
        result.append(whole._replace(gap=word.gap, gap_pieces=word.gap_pieces))
    return result


def in_visual_order(words: Sequence[Word]) -> list[Word]:
    """From left to right, with the pieces of each word as words of their own."""
    items: list[tuple[int, Word, bool]] = []  # A level, a word, and whether this stands for its gap.
    for index, word in enumerate(words):
        levels = word.levels or Levels(0, 0)
        if index and word.gap:
            items.append((levels.gap, word, True))
        items += [((part.levels or levels).own, part, False) for part in word.parts or (word,)]
    for level in range(max(item[0] for item in items), 0, -1):
        runs = [list(run) for _, run in groupby(items, lambda item, level=level: item[0] >= level)]  # type: ignore[misc]
        items = [item for run in runs for item in (run[::-1] if run[0][0] >= level else run)]
    ordered, gap = [], 0
    gap_pieces: Pieces = ()
    for _, word, is_gap in items:
        if is_gap:
            gap, gap_pieces = gap + word.gap, gap_pieces + word.gap_pieces
        else:
            ordered.append(word._replace(gap=gap, gap_pieces=gap_pieces))
            gap, gap_pieces = 0, ()
    return ordered


def _levels(text: str, base: int) -> list[int]:
    from bidi import algorithm

    storage = algorithm.get_empty_storage() | {"base_level": base, "base_dir": "LR"[base]}
    algorithm.get_embedding_levels(
        "".join(_STAND_INS.get(unicodedata.bidirectional(char), char) for char in text), storage
    )
    chars = list(storage["chars"])
    algorithm.explicit_embed_and_overrides(storage)
    algorithm.resolve_weak_types(storage)
    _resolve_brackets(storage["chars"], "LR"[base])
    algorithm.resolve_neutral_types(storage, False)
    algorithm.resolve_implicit_levels(storage, False)
    return [char["level"] for char in chars]


def _resolve_brackets(chars: list[dict[str, str]], base: str) -> None:
    """Both brackets of a pair go one way: rule N0 of the algorithm, which the library lacks."""

    def direction(char: dict[str, str]) -> str:
        return {"L": "L", "R": "R", "EN": "R", "AN": "R"}.get(char["type"], "")

    opened: list[tuple[int, str, str]] = []
    latest = base
    for index, char in enumerate(chars):
        if char["ch"] in "([{" and len(opened) < 63:
            opened.append((index, ")]}"["([{".index(char["ch"])], latest))
        elif opened and char["ch"] == opened[-1][1]:
            start, _, before = opened.pop()
            if inside := set(map(direction, chars[start:index])) - {""}:
                char["type"] = chars[start]["type"] = base if base in inside else before
        latest = direction(char) or latest
