"""\\begin and \\end. An environment that looks like a table and is not known gets a warning."""

import re

from foliotab.readers.latex.tex.machine import Machine, primitive
from foliotab.readers.latex.tex.tokens import Kind, Token, command

_TABLE_NAME = re.compile(r"(?i).*(tabular|tblr|longtab|deluxetable|supertab).*")
_MATH_NAME = re.compile(
    r"(?i).*(align|array|matrix|cases|gather|split|multline|eq|math|cd|tikz|picture|diagram|proof|axis).*"
)


@primitive("begin")
def _begin(m: Machine) -> None:
    token, name = m.token, m.string_argument().replace(" ", "")
    if m.scope.get(name) is None and m.line:
        remedy = "Define it with \\newenvironment"
        m.warn(f"the environment {name} is unknown, so only its text is kept", remedy)
        return
    m.open_group(token, name or "?")
    if m.scope.get(name) is None and _TABLE_NAME.fullmatch(name):
        _warn_of_unread_table(m, f"the environment {name}")
    m.mouth.push([command(each) for each in (f"@before@{name}", name) if m.scope.get(each)])


@primitive("end", "expand")
def _end(m: Machine) -> None:
    name = m.string_argument().replace(" ", "")
    ending = [command(f"end{name}")] if name and m.scope.get(f"end{name}") else []
    m.mouth.push([*ending, command("@endenvironment"), Token(Kind.VERBATIM, name)])


@primitive("@endenvironment")
def _end_environment(m: Machine) -> None:
    name, groups = "".join(token.text for token in m.mouth.argument()), m.scope.groups
    index = next((index for index in reversed(range(len(groups))) if groups[index].environment == name), None)
    if index is None:
        return
    if not m.can_close(index):
        inner = next((group for group in reversed(groups) if group.environment), groups[index])
        cause = f"\\begin{{{inner.environment}}} has no \\end before \\end{{{name}}}"
        remedy = f"Add \\end{{{inner.environment}}}, or close the open braces"
        raise m.mouth.error(cause, remedy, inner.opening)
    while len(groups) > index:
        m.mouth.push(m.scope.close().after)


@primitive("@straytab")
def _stray_tab(m: Machine) -> None:
    """A & between tables, directly within an unknown environment."""
    group = m.scope.groups[-1] if m.scope.groups else None
    name = group.environment if group else ""
    if group and name and m.scope.get(name) is None and not _MATH_NAME.fullmatch(name):
        m.mouth.at = group.opening
        _warn_of_unread_table(m, f"the environment {name}")


@primitive("halign ctable csvautotabular csvautolongtable csvautobooktabular pgfplotstabletypeset")
def _table_command(m: Machine) -> None:
    _warn_of_unread_table(m, f"the command \\{m.name}")


def _warn_of_unread_table(m: Machine, what: str) -> None:
    if m.state.has_class and not m.scope.get("in body"):  # In a preamble, it is part of some definition.
        return
    remedy = "Write it as a tabular, longtable or tblr, or use foliotab.sty within LaTeX"
    m.warn(f"{what} looks like a table, but is not known, so it is left out", remedy, once=("unread", what))
