"""Lines numbers up on their decimal marks."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from foliotab.model.arrays import Integers
from foliotab.model.columns import TextColumn
from foliotab.model.content import plain_text
from foliotab.model.joined_texts import rewritten
from foliotab.model.numbers import decimal_mark_of
from foliotab.model.patterns import lazy_pattern
from foliotab.model.plan import DecimalAlignment, TablePlan
from foliotab.model.rows import content_of, span_of, spanned
from foliotab.model.style import Style
from foliotab.text.typesetter import Typesetter

_LONGEST_SUFFIX = 8  # In characters. A longer text after one number would push all others aside.
_AS_ZERO = str.maketrans("123456789", "0" * 9)
_FIRST_NUMBER = {
    mark: lazy_pattern(rf"[^\d{mark}]*(?:\d(?:[\d{other}' \u00a0\u202f\u2019]*\d)?|(?=\{mark}\d))")
    for mark, other in (".,", ",.")
}


def split_at_mark(text: str, mark: str) -> tuple[str, str]:
    """A number without the mark ends where it would stand. Text without a number ends there too."""
    match = _FIRST_NUMBER[mark].match(text)
    return (match[0], text[match.end() :].rstrip()) if match else (text, "")


def survey_decimals(plan: TablePlan, index: int, typesetter: Typesetter, style: Style) -> DecimalAlignment:
    votes: Counter[str | None] = Counter()
    widest = {mark: ["", ""] for mark in _FIRST_NUMBER}
    for batch in plan.rows:
        column = TextColumn.of(batch.columns[index])
        cells = (each for row in batch.rich.values() for each in spanned(row, len(plan.columns)))
        others = [content_of(cell) for start, _, cell in cells if start == index and span_of(cell) == 1]
        others += column.exceptions.values()
        texts = [text for text in dict.fromkeys([*column, *map(plain_text, others)]) if len(text) <= 60]
        # Figures are all as wide, so one text of each pattern is enough.
        patterns = patterns_of(texts)
        examples = dict(zip(patterns, texts, strict=True))
        for pattern, count in Counter(patterns).items():
            votes[decimal_mark_of(examples[pattern])] += count
        for mark, sides in widest.items():
            halves = zip(sides, *(split_at_mark(text, mark) for text in examples.values()), strict=True)
            sides[:] = (half[typesetter.natural_widths(half, style).argmax()] for half in halves)
    mark = "," if votes[","] > votes["."] else "."
    return DecimalAlignment(mark, *widest[mark])


def differing_decimals(
    patterns: Mapping[str, str], likely_mark: str | None, typesetter: Typesetter, style: Style
) -> DecimalAlignment | None:
    """None if the numbers line up as they are, or if it is open which their mark is.

    `patterns` has an example for each.
    """
    sure = set(map(decimal_mark_of, patterns.values())) - {None}
    if sure == {"?"} and not likely_mark:
        return None
    mark = "," if "," in sure and "." not in sure else "." if "." in sure else likely_mark or "."
    halves = [split_at_mark(pattern, mark) for pattern in patterns]
    if len({fraction for whole, fraction in halves if "0" in whole + fraction}) < 2:
        return None
    wholes, fractions = zip(*halves, strict=True)
    if any(len(fraction.strip(f"0{mark}")) > _LONGEST_SUFFIX for fraction in fractions):
        return None
    widest = (side[typesetter.natural_widths(side, style).argmax()] for side in (wholes, fractions))
    return DecimalAlignment(mark, *widest)


def indents_from_right(
    texts: Sequence[str], alignment: DecimalAlignment, typesetter: Typesetter, column: Style, own: Style
) -> Integers:
    """How far from the right each text must end, so that its mark stands under the others'."""
    patterns = TextColumn.of(patterns_of(texts))  # Figures are all as wide.
    fractions = [split_at_mark(pattern, alignment.mark)[1] for pattern in patterns.texts]
    widths = typesetter.natural_widths(fractions, own)[patterns.indexes]
    return np.maximum(0, typesetter.natural_width(alignment.fraction, column) - widths)


def patterns_of(texts: Sequence[str]) -> Sequence[str]:
    """The texts with zeros for their digits."""
    return rewritten(texts, lambda text: text.translate(_AS_ZERO))
