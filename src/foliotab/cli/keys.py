"""The options that the command line and a spec file can give: those of the library, and a few more."""

from collections.abc import Sequence
from typing import Any

from foliotab.api.documents import LatexProject, Table
from foliotab.api.output import Output
from foliotab.model.page import Page
from foliotab.options import flags
from foliotab.options.declaration import option, option_class, options_of
from foliotab.options.sections import CAPTIONS

Options = dict[str, Any]  # Values by their option's key.


@option_class(eq=False)
class Command(LatexProject):
    """What only the command takes."""

    input: Sequence[str] = option(default=(), flag=flags.positional("INPUT"), toml="paths")
    """CSV, Excel, ods, Parquet, JSON or LaTeX files, or PDFs with attached data; `-` is standard input."""

    output: str | None = option(default=None, flag=flags.value("FILE", short="-o"), toml="path")
    """A .pdf, .png or .tex file; `-` is standard output. By default the first input's name with .pdf."""

    spec: str | None = option(default=None, flag=flags.value("FILE.toml"), toml=None)
    """Read options from a spec file. Those on the command line win."""

    print_sty: bool = option(default=False, flag=flags.switch(), toml=None)
    """Print foliotab.sty, the package for LaTeX, and exit."""

    content: Sequence[object] = option(default=(), toml="blocks")
    """The tables, headings and paragraphs of a document."""

    list_of_tables: bool = option(CAPTIONS, default=False, flag=flags.switch(), toml="flag")
    """Start with a list of the tables."""


JOB_CLASSES = (Table, Page, Output, Command)
JOB_OPTIONS = [each for kind in JOB_CLASSES for each in options_of(kind)]
TABLE_OPTIONS = options_of(Table)


def keywords_for(kind: type, options: Options) -> Options:
    """Those of the options that a class takes, by keyword."""
    declared = [each for each in options_of(kind) if each.flag or each.toml]
    return {each.keyword: options[each.key] for each in declared if each.key in options}
