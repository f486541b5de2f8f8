"""multirow and bigstrut: cells that span rows."""

from foliotab.readers.latex.packages import package
from foliotab.readers.latex.tables.alignment import current_table
from foliotab.readers.latex.tex.machine import Machine, primitive
from foliotab.readers.latex.tex.quantities import Scanner
from foliotab.readers.latex.tex.tokens import call, command, stripped

package(
    "multirow,bigstrut",
    r"""
    \def\multirowsetup{\raggedright} \@length\bigstrutjot{2pt}
    \newcommand\bigstrut[1][x]{\ifx#1b\else\rule{0pt}{\dimexpr.7\baselineskip+\bigstrutjot}\fi
      \ifx#1t\else\rule[\dimexpr-.3\baselineskip-\bigstrutjot]{0pt}{1pt}\fi}
    """,
)


@primitive("multirow", "text")
def _multirow(m: Machine) -> None:
    mouth, table = m.mouth, current_table(m)
    mouth.optional()
    count = round(Scanner(m).of(mouth.argument()))
    mouth.optional()
    width = mouth.argument()
    mouth.optional()
    if table and count:
        table.rowspan = count
    text = stripped(mouth.argument())
    if m.string(width) in ("*", "=", "") or (text and text[0].is_command("parbox")):
        m.run_tokens(text)
    else:
        mouth.push(call("parbox", width, [command("multirowsetup"), *text]))
