"""colortbl, and the table option of xcolor: the colours of cells, rows, columns and rules."""

from foliotab.readers.latex.packages import package
from foliotab.readers.latex.tables.alignment import ROW_OPTIONS, current_table, is_blank
from foliotab.readers.latex.tex.machine import Machine, primitive
from foliotab.readers.latex.tex.quantities import Scanner
from foliotab.readers.latex.tex.tokens import braced
from foliotab.readers.latex.text.colors import read_color, read_fill

package("colortbl,xcolor,color", r"\let\doublerulesepcolor\@skipone \newcount\rownum")
ROW_OPTIONS.update(("rowcolor", "arrayrulecolor", "hiderowcolors", "showrowcolors"))


@primitive("@package@xcolor")
def _xcolor(m: Machine) -> None:
    if "table" in m.state.packages.get("xcolor", {}):
        m.state.packages.setdefault("colortbl", {})


@primitive("rowcolor cellcolor columncolor", "text")
def _fill(m: Machine) -> None:
    how, fill, table = m.name, read_fill(m), current_table(m)
    if how != "cellcolor":
        for _ in range(2):
            m.mouth.optional()
    if how != "cellcolor" and is_blank(m.out):
        m.mouth.skip_spaces()
    if how == "columncolor":
        m.scope["column fill"] = fill
    elif table and how == "cellcolor":
        table.cell_fill = fill
    elif table:
        table.row.options["fill"] = fill


@primitive("rowcolors")
def _rowcolors(m: Machine) -> None:
    mouth = m.mouth
    mouth.take("*")
    mouth.optional()
    start, fills = Scanner(m).of(mouth.argument()), []
    for tokens in (mouth.argument(), mouth.argument()):
        with mouth.alone(braced(tokens)):
            fills.append(read_fill(m) if m.string(tokens) else None)
    m.scope["row colors"] = m.scope["shown row colors"] = (start, *fills)


@primitive("hiderowcolors showrowcolors")
def _hide_row_colors(m: Machine) -> None:
    m.scope["row colors"] = m.scope.get("shown row colors") if m.name == "showrowcolors" else None


@primitive("arrayrulecolor")
def _arrayrulecolor(m: Machine) -> None:
    m.scope.set_global("rule color", read_color(m))
