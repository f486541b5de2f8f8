"""Lines numbers up on their decimal marks."""

import re
from collections import Counter
from collections.abc import Iterable

from foliotab.model.content import plain_text
from foliotab.model.numbers import decimal_mark_of
from foliotab.model.patterns import lazy_pattern
from foliotab.model.plan import DecimalAlignment, TablePlan
from foliotab.model.rows import content_of, span_of, spanned
from foliotab.model.style import Style
from foliotab.text.typesetter import Typesetter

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
        cells = (each for row in batch.rich.values() for each in spanned(row, len(plan.columns)))
        rich = [
            plain_text(content_of(cell)) for start, _, cell in cells if start == index and span_of(cell) == 1
        ]
        texts = [text for text in dict.fromkeys([*batch.columns[index], *rich]) if len(text) <= 60]
        votes.update(map(decimal_mark_of, texts))
        for mark, sides in widest.items():
            pieces = zip(sides, *(split_at_mark(text, mark) for text in texts), strict=True)
            sides[:] = (_widest(each, typesetter, style) for each in pieces)
    mark = "," if votes[","] > votes["."] else "."
    return DecimalAlignment(mark, *widest[mark])


def _widest(texts: Iterable[str], typesetter: Typesetter, style: Style) -> str:
    # Figures are all as wide, so one text of each pattern is enough.
    patterns = {re.sub("[0-9]", "0", text): text for text in texts}
    return max(patterns.values(), key=lambda text: typesetter.natural_width(text, style))


def indent_from_right(
    text: str, alignment: DecimalAlignment, typesetter: Typesetter, column: Style, own: Style
) -> int:
    fraction = split_at_mark(text, alignment.mark)[1]
    return max(
        0, typesetter.natural_width(alignment.fraction, column) - typesetter.natural_width(fraction, own)
    )
