"""threeparttable, threeparttablex and tablefootnote: notes under a table."""

from foliotab.readers.latex.packages import package
from foliotab.readers.latex.tex.keys import read_keys
from foliotab.readers.latex.tex.machine import Machine, primitive
from foliotab.readers.latex.tex.tokens import Token, command
from foliotab.readers.latex.text.notes import add_table_note

package(
    "threeparttable,threeparttablex,tablefootnote",
    r"""
    \newcommand\threeparttable[1][]{\ifx\@captype\@undefined\@float{table}\fi} \let\ThreePartTable\relax
    \let\tnote\textsuperscript \let\tablefootnote\footnote \let\setTableNoteFont\@gobble
    \NewDocumentCommand\tnotex{s m}{\tnote{\ref{#2}}} \let\TPTtagStyle\@firstofone
    \newcommand\@noteitem[1][]{\@notebreak\ifblank{#1}{}{\@marklabel{#1}\tnote{#1}\ }\ignorespaces}
    \def\@notesinlines{\def\@notebreak{\par}\@notecommands}
    \def\@notesinparagraph{\def\@notebreak{\unskip\def\@notebreak{\unskip\quad\ }}\@notecommands}
    \def\@notecommands{\let\item\@noteitem\def\note{\item\textit{Note:} }\def\source{\item\textit{Source:} }}
    """,
)


def _read_notes(m: Machine) -> list[Token]:
    name, keys = m.name, read_keys(m.mouth.optional())
    layout = command("@notesinparagraph" if "para" in keys else "@notesinlines")
    groups = m.scope.groups
    return [layout, *(m.mouth.environment_body(groups[-1].environment if groups else name) or ())]


@primitive("tablenotes")
def _tablenotes(m: Machine) -> None:
    add_table_note(m, _read_notes(m), "normalsize")


@primitive("TableNotes")
def _save_notes(m: Machine) -> None:
    m.scope.set_global("table notes", _read_notes(m))


@primitive("insertTableNotes", "expand")
def _insert_notes(m: Machine) -> None:
    """Where it stands in both feet, the notes are printed once."""
    if notes := m.scope.get("table notes"):
        m.scope.set_global("table notes", None)
        add_table_note(m, notes, "normalsize")
