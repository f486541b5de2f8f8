"""How firmly a row is bound to the next. Where bonds cannot all hold, the weakest gives way first."""

NEW_PAGE = -2
FORCED = -1
FREE = 0
GROUP = 1  # Plus the group's depth, so that an outer group gives way before an inner one.
SPAN = 100
KEEP = 101  # The user's keep rules.
ROW = 102  # Between the lines of a row.
ATTACHED = 103  # After a heading and before a total.
LINES = 104  # It would leave a single line of a row.


def stronger(one: int, other: int) -> int:
    """A forced break wins over any bond."""
    return min(one, other) if min(one, other) < FREE else max(one, other)
