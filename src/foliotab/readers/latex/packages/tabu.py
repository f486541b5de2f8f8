"""tabu, ltablex, ltxtable and nicematrix: other names for tabular and longtable."""

from foliotab.readers.latex.packages import package
from foliotab.readers.latex.tables.alignment import ROW_OPTIONS, current_table
from foliotab.readers.latex.tex.machine import Machine, primitive
from foliotab.readers.latex.tex.quantities import Scanner
from foliotab.readers.latex.tex.tokens import call

package(
    "tabu,ltablex,ltxtable,nicematrix",
    r"""
    \let\endtabu\endtabular \let\endlongtabu\endtabular \@lengths\tabulinesep\extrarowsep\relax
    \@namedef{tabu*}{\tabu} \@namedef{endtabu*}{\endtabu}
    \@namedef{longtabu*}{\longtabu} \@namedef{endlongtabu*}{\endtabu}
    \NewDocumentCommand\tabucline{o m}{\hline} \let\everyrow\@gobble \let\tabuphantomline\empty
    \let\taburulecolor\arrayrulecolor
    \def\@package@ltablex{\let\tabularx\xltabular} \def\keepXColumns{} \def\convertXColumns{}
    \def\LTXtable#1#2{{\setlength\linewidth{#1}\input{#2}}}
    \NewDocumentEnvironment{NiceTabular}{o m o}{\tabular{#2}}{\endtabular}
    \NewDocumentEnvironment{NiceTabularX}{m o m o}{\tabularx{#1}{#3}}{\endtabular}
    \NewDocumentEnvironment{NiceTabular*}{m o m o}{\tabularx{#1}{#3}}{\endtabular}
    \NewDocumentCommand\Block{o m d<> m}{\makecell{#4}} \let\Hline\hline \let\tabularnote\footnote
    """,
)
ROW_OPTIONS.add("rowfont")


@primitive("tabu longtabu")
def _tabu(m: Machine) -> None:
    name, scanner = m.name, Scanner(m)
    keyword = scanner.keyword("to", "spread")
    width = scanner.length() if keyword else 0
    m.scope["in tabu"] = True
    opening = "tabularx" if name == "tabu" else "xltabular"
    m.mouth.push(call(opening, f"{width:.3f}pt" if keyword == "to" else ""))


@primitive("rowfont")
def _rowfont(m: Machine) -> None:
    m.mouth.optional()
    tokens = m.mouth.argument()
    if table := current_table(m):
        table.row_start = tokens
