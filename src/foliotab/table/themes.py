"""The built-in looks."""

from typing import NamedTuple

from foliotab.model.rows import Rule


class Theme(NamedTuple):
    top_rule: Rule | None = None
    inner_rule: Rule | None = None  # Under the head and over a tail's rows.
    bottom_rule: Rule | None = None
    row_rule: Rule | None = None
    vertical_rule: Rule | None = None
    head_fill: str | None = None
    stripe: str | None = None
    side_padding: str = "0.5em"
    row_padding: str = "0.17em"
    air: str = "0.7em"


_GRID_LINE = Rule(thickness="0.045em", color="#999999")

THEMES = {
    "book": Theme(
        top_rule=Rule(thickness="0.09em", space_below="0.22em"),
        inner_rule=Rule(thickness="0.05em", space_above="0.18em", space_below="0.22em"),
        bottom_rule=Rule(thickness="0.09em", space_above="0.18em"),
    ),
    "grid": Theme(
        top_rule=_GRID_LINE,
        inner_rule=_GRID_LINE,
        bottom_rule=_GRID_LINE,
        row_rule=_GRID_LINE,
        vertical_rule=_GRID_LINE,
        head_fill="#ececec",
        air="0em",
        row_padding="0.24em",
    ),
    "striped": Theme(
        top_rule=Rule(thickness="0.09em", space_below="0.15em"),
        inner_rule=Rule(thickness="0.05em", space_above="0.12em"),
        bottom_rule=Rule(thickness="0.09em"),
        stripe="#eff2f5",
        row_padding="0.22em",
    ),
    "plain": Theme(),
}
