"""TikZ, PSTricks, picture and their kin. A drawing is not read, and leaves an empty box."""

from foliotab.readers.latex.packages import package
from foliotab.readers.latex.packages.graphicx import add_empty_box
from foliotab.readers.latex.tex.machine import Machine, primitive
from foliotab.readers.latex.tex.tokens import Kind, Token

package(
    "tikz,pgf,pgfplots,pstricks,circuitikz,tikz-cd,chemfig,forest,pict2e,sparklines,qrcode",
    r"""
    \let\tikzset\@gobble \let\pgfplotsset\@gobble \let\usetikzlibrary\@gobble \let\psset\@gobble
    \let\tikzmark\@gobble \def\tikzstyle#1{\@ifnextchar={\@gobble}{}}
    \NewDocumentCommand\chemfig{o m}{\@drawing} \NewDocumentCommand\qrcode{s o m}{\@drawing}
    \let\xymatrix\chemfig \let\progressbar\chemfig \let\Qcircuit\chemfig
    """,
)

_ENVIRONMENTS = "tikzpicture pgfpicture pspicture pspicture* picture circuitikz tikzcd forest sparkline axis"


@primitive("@drawing", "text")
def _drawing(m: Machine) -> None:
    m.warn("drawings are not set, so each leaves an empty box", "Use foliotab.sty within LaTeX for drawings")
    add_empty_box(m)


@primitive(_ENVIRONMENTS)
def _environment(m: Machine) -> None:
    """A table in a drawing is a part of that, and is left out with it."""
    groups = m.scope.groups
    if groups and groups[-1].environment:
        m.mouth.environment_body(groups[-1].environment)
    if m.line:
        _drawing(m)


@primitive("tikz")
def _tikz(m: Machine) -> None:
    m.mouth.optional()
    if m.mouth.peek_after_spaces().kind is Kind.OPEN:
        m.mouth.argument()
    else:
        m.mouth.until([Token(Kind.TEXT, ";")])
    if m.line:
        _drawing(m)
