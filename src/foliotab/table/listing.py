"""Plans the list of tables, which is a table itself."""

from collections.abc import Sequence

from foliotab.model.batch import batched
from foliotab.model.content import Field, Text
from foliotab.model.lengths import Width
from foliotab.model.plan import ColumnPlan, TablePlan
from foliotab.model.rows import Area, Edge, Row
from foliotab.model.style import Style


class _Link(Text):
    """A link within the document, which the checks would refuse."""

    def __post_init__(self) -> None:
        pass


def page_field(table: int) -> str:
    """The field for the page on which a table starts. Tables count from 1."""
    return f"page of table {table}"


def plan_listing(tables: Sequence[TablePlan], style: Style) -> TablePlan:
    rows = [
        Row(
            [
                _Link(each, link=f"#{page_field(number)}", color="black")
                for each in (table.number, table.entry, Field(page_field(number)))
            ]
        )
        for number, table in enumerate(tables, 1)
        if table.entry
    ]
    numbered = any(table.number for table in tables)

    def column(width: Width, look: Area, right: Edge) -> ColumnPlan:
        return ColumnPlan(name="", width=width, look=look, left=(), right=right, gap_weight=0)

    return TablePlan(
        name="list of tables",
        columns=(
            column(Width(), Area(align="left"), ("1em",) if numbered else ()),
            column(Width(share=1), Area(align="left"), ("1em",)),
            column(Width("4em"), Area(align="right", valign="bottom"), ()),
        ),
        rows=batched(rows, 3),
        style=style,
        padding="0.17em",
    )
