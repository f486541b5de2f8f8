"""Reads the help of options from the source, since Python drops the docstring under a field."""

import ast
import inspect
import textwrap
from dataclasses import MISSING, is_dataclass
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from foliotab.options.declaration import Option, options_of

_WIDTH = 100


class _Source(NamedTuple):
    annotation: str
    docstring: str


_NO_SOURCE = _Source("", "")


def help_of(kind: type, option: Option) -> list[str]:
    """The paragraphs of an option's help, each on one line. The first is all that `--help` shows.

    The first paragraph gains the default, unless it speaks of that itself.
    """
    paragraphs = [
        " ".join(each.split())
        for each in _sources(kind).get(option.keyword, _NO_SOURCE).docstring.split("\n\n")
    ]
    is_blank = option.default in (MISSING, None, "", (), False, 0)
    if not is_blank and "default" not in paragraphs[0].lower():
        paragraphs[0] += f" Default: `{option.default}`."
    return paragraphs


def annotation_of(kind: type, option: Option) -> str:
    """An option's type, as the source spells it."""
    return _sources(kind)[option.keyword].annotation


def describe(introduction: str, kind: type) -> str:
    """A docstring that explains each option, in the Google style that editors understand."""
    lines = [inspect.cleandoc(introduction), "", "Args:"]
    for option in options_of(kind):
        text = f"{option.keyword}: {' '.join(help_of(kind, option))}"
        lines += textwrap.wrap(text, _WIDTH, initial_indent=" " * 4, subsequent_indent=" " * 8)
    return "\n".join(lines)


@cache
def _sources(kind: type) -> dict[str, _Source]:
    """By keyword, inherited ones too. An application that is frozen without its source has none."""
    sources = {}
    for base in filter(is_dataclass, reversed(kind.__mro__)):
        try:
            source = textwrap.dedent(inspect.getsource(base))
        except (OSError, TypeError):
            continue
        (definition,) = ast.parse(source).body
        assert isinstance(definition, ast.ClassDef)
        for declaration, following in pairwise(definition.body):
            match declaration, following:
                case ast.AnnAssign(ast.Name(keyword), annotation), ast.Expr(ast.Constant(str(docstring))):
                    sources[keyword] = _Source(ast.unparse(annotation), docstring)
    return sources
