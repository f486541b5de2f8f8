"""The command line's options. Each has the name of its Python keyword and of its key in a spec file."""

import argparse
from collections.abc import Iterable
from typing import Any

from foliotab.model.words import LANGUAGES
from foliotab.report import TRACE_LEVELS
from foliotab.table.themes import THEMES
from foliotab.version import __version__

_EXAMPLES = """\
examples:
  foliotab ledger.csv
  foliotab ledger.csv -o out.pdf --caption "General ledger" --tail "Continued"
  foliotab words.csv --page-columns 2 --theme striped --widths 60pt,1fr
  foliotab ledger.csv --group-by account --total amount --format amount=,.2f
  foliotab ledger.csv --split-by account --caption "Account {value}" -o accounts/
  foliotab paper.tex -o tables.pdf
  foliotab --spec report.toml

Lengths carry a unit: pt, mm, cm, in, pc or em. Lists are parted by commas.
A part is the piece of a table on one page, or in one column of a page. A frame
is the room for it. Rows, columns and parts count from 1.
Exit status: 0 success, 1 bad input, 2 bad usage."""


class _Assign(argparse.Action):
    """Gathers KEY=VALUE pairs into a dict."""

    def __call__(self, parser: Any, namespace: Any, values: Any, option_string: str | None = None) -> None:
        key, equals, value = values.partition("=")
        if not equals:
            parser.error(f"{option_string} takes {self.metavar}, not {values!r}")
        vars(namespace).setdefault(self.dest, {})[key] = value


class _Extend(argparse.Action):
    """A list that is given again goes on."""

    def __call__(self, parser: Any, namespace: Any, values: Any, option_string: str | None = None) -> None:
        earlier = getattr(namespace, self.dest, None)
        setattr(namespace, self.dest, f"{earlier},{values}" if earlier else values)


class _Parser(argparse.ArgumentParser):
    """Names the remedy for the usual slips."""

    def parse_intermixed_args(self, args: Iterable[str] | None = None, namespace: Any = None) -> Any:
        given, strays = self.parse_known_intermixed_args(args, namespace)
        if strays:
            self.error(self._unknown_option(strays[0].partition("=")[0]))
        inputs = getattr(given, "input", [])
        for name in inputs:
            if name.lower().endswith(".toml"):
                self.error(f"{name!r} is a spec file, not a table. Put --spec before it.")
        if len(inputs) > 1 and "output" not in given and inputs[-1].lower().endswith((".pdf", ".png")):
            self.error(f"{inputs[-1]!r} would be read as a table. To write to it, put -o before it.")
        return given

    def _unknown_option(self, name: str) -> str:
        from difflib import get_close_matches

        options = [option for action in self._actions for option in action.option_strings]
        close = [option for option in options if option.startswith(name)] or get_close_matches(name, options)
        return f"unknown option {name!r}. " + (f"The closest is {close[0]}." if close else "See --help.")


def make_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="foliotab",
        usage="foliotab INPUT... [-o OUTPUT] [options]",
        description="Set tables of any length across the pages of a PDF.",
        epilog=_EXAMPLES,
        formatter_class=lambda prog: argparse.RawDescriptionHelpFormatter(prog, max_help_position=32),
        argument_default=argparse.SUPPRESS,
        allow_abbrev=False,  # An abbreviation that works today would break when an option is added.
    )
    group: Any = parser

    def option(name: str, metavar: str, text: str, **more: Any) -> None:
        group.add_argument(*name.split(), metavar=metavar, help=text, **more)

    def flag(name: str, text: str, **more: Any) -> None:
        group.add_argument(name, help=text, **{"action": "store_true", **more})

    option("input", "INPUT", "CSV, Excel, ods, Parquet, JSON or LaTeX files; - is standard input", nargs="*")
    option(
        "-o --output",
        "FILE",
        "a .pdf, .png or .tex file; - is standard output (default: the first input's name with .pdf)",
    )
    option("--spec", "FILE.toml", "read options from a file; those given here win")
    flag("--print-sty", "print foliotab.sty, the package for LaTeX, and exit")
    flag("--version", "print the version and exit", action="version", version=f"foliotab {__version__}")

    group = parser.add_argument_group(
        "reading", "By default foliotab finds these out, and says what it assumed."
    )
    flag("--header", "the first row names the columns")
    flag("--no-header", "the first row is data", dest="header", action="store_false")
    option("--header-row", "N", "the row of the header; those above it are the title")
    option("--sheet", "NAME", "a workbook's sheet, by name or number")
    option("--encoding", "NAME", "as in utf-8 or cp1252")
    option("--delimiter", "CHAR", "what parts the cells; tab for a tab")
    option("--decimal-mark", "CHAR", ". or , in numbers such as 1.234")

    group = parser.add_argument_group("values")
    option("--select", "COLUMNS", "the columns to print, in this order", action=_Extend)
    option("--label", "COLUMN=TEXT", "a column's label; may be repeated", action=_Assign)
    option("--spanner", "TEXT=COLUMNS", "a head over several columns; may be repeated", action=_Assign)
    option("--format", "COLUMN=SPEC", "as in amount=,.2f or day=%%d.%%m.%%Y; may be repeated", action=_Assign)
    option("--locale", "NAME", "for formatted numbers and dates, as in de_DE")
    option("--missing", "TEXT", "what stands for a missing value")
    option("--negative-color", "COLOUR", "of numbers below zero")

    group = parser.add_argument_group(
        "page", "Running text can name {page}, {pages}, {group}, {first_key} and {last_key}."
    )
    option("--paper", "SIZE", "a4 (default), letter, a3, ... or WxH as in 210x297mm")
    flag("--landscape", "turn the page (by default it turns if a table is too wide)")
    flag("--portrait", "keep the page upright", dest="landscape", action="store_false")
    option(
        "--margin",
        "LEN",
        "one length, two (vertical,horizontal) or four (top,right,bottom,left); default 20mm",
    )
    option("--page-columns", "N", "flow through N columns on each page")
    option("--gutter", "LEN", "the space between page columns (default 18pt)")
    option(
        "--running-head", "TEXT", "once: centre; twice: left, right; three times: all three", action="append"
    )
    option(
        "--running-foot", "TEXT", "likewise; default 'Page {page} of {pages}', '' for none", action="append"
    )

    group = parser.add_argument_group("look")
    option("--theme", "NAME", f"{', '.join(THEMES)} (default book)")
    option("--font", "NAME_OR_FILE", "sans (default), serif, an installed family, a file or FILE.ttc#FACE")
    option("--fallback-fonts", "LIST", "fonts for characters that the main one lacks", action=_Extend)
    option("--direction", "WAY", "ltr (default), or rtl for the first column on the right")
    option("--font-size", "N", "in points (default 9, shrinking to 6 if the table is too wide)")
    option("--row-stretch", "FACTOR", "multiply the height of a one-line row")
    option("--vertical-rules", "WHERE", "all, inner, outer, none, or after the columns 0,1,...")
    option("--hyphenate", "LANGUAGE", "hyphenate wrapped text, as in en or de")

    group = parser.add_argument_group("columns")
    option("--widths", "LIST", "one for each column, padding included: 44pt,auto,1fr,30%%")
    option(
        "--align", "LIST", "left, center, right, justify, decimal or auto; one for all columns, or one each"
    )
    option("--valign", "LIST", "top, middle or bottom; likewise")
    option("--width", "LEN", "stretch the table to this width, as in 100%%")
    option("--gaps", "WEIGHTS", "how the gaps between columns share the stretch, as in 1,0,2")
    option("--position", "WHERE", "left, center (default) or right in the frame")

    group = parser.add_argument_group("heads, tails and notes", "Their text can name {part} and {parts}.")
    option("--head", "TEXT", "a line above the column labels of every part")
    option("--first-head", "TEXT", "in its place in the first part; '' for the labels alone")
    option("--last-head", "TEXT", "in its place in the last part")
    option("--tail", "TEXT", "a line under every part but the last")
    option("--last-tail", "TEXT", "a line under the last part")
    option("--notes", "TEXT", "a note under every part; may be repeated", action="append")
    option("--last-notes", "TEXT", "a note under the last part; may be repeated", action="append")

    group = parser.add_argument_group("captions")
    option("--caption", "TEXT", "a numbered caption; with several inputs, one for each", action="append")
    option("--short-caption", "TEXT", "its form for repeats and the list of tables", action="append")
    option("--caption-position", "WHERE", "top (default) or bottom")
    option("--caption-label", "WORD", "default Table; '' for no label and no number")
    option("--caption-number", "N", "the first table's number")
    flag("--repeat-caption", "repeat the caption in every part")
    option("--continued", "TEXT", "what a repeat adds (default '(continued)')")
    flag("--list-of-tables", "start with a list of the tables")

    group = parser.add_argument_group("groups and totals")
    option(
        "--group-by",
        "COLUMNS",
        "group the rows, which must be sorted; the outermost level first",
        action=_Extend,
    )
    option("--group-style", "STYLE", "heading (default), or column: repeated labels are left blank")
    option("--group-start-rows", "N", "the least rows that stay together at a group's start")
    option("--group-end-rows", "N", "and at its end")
    flag("--keep-groups", "keep a group whole if it fits a frame")
    flag("--group-new-page", "start each outermost group on a new page")
    option("--total", "COLUMNS", "add these up: carried forward, by group, and in all", action=_Extend)
    flag("--no-carry", "do not carry totals forward", dest="carry", action="store_false")
    flag("--page-totals", "add up each part too")

    group = parser.add_argument_group("wide tables, and words")
    option("--keys", "COLUMNS", "those that repeat in each panel (default: the first)", action=_Extend)
    option("--panel-order", "ORDER", "across (default) or down")
    option("--language", "CODE", f"of the fixed words: {', '.join(LANGUAGES)} (default: the locale's, or en)")
    option("--words", "NAME=TEXT", "change one, as in total=Sum; may be repeated", action=_Assign)

    group = parser.add_argument_group("breaks")
    flag("--split-rows", "let any row split between lines, not only one taller than a frame")
    option("--last-part-rows", "N", "the least rows in the last part")
    flag("--balance", "make the last page's columns end level")
    option("--break-after", "ROWS", "force a break after these rows, as in 20,45", action=_Extend)
    option("--keep-with-next", "ROWS", "never break after these rows", action=_Extend)
    option("--take-room", "PART=LEN", "make a part shorter; may be repeated", action=_Assign)
    option("--set-room", "PART=LEN", "set the room of a part; may be repeated", action=_Assign)

    group = parser.add_argument_group("output")
    flag("--tagged", "write an accessible PDF, with a structure tree")
    for name in ("title", "author", "subject", "keywords"):
        option(f"--{name}", "TEXT", f"the PDF's {name}")
    option("--split-by", "COLUMN", "one file for each value; -o is a folder, or a name with {}")
    option("--jobs", "N", "the cores to use (default: all, up to 8)")
    option("--to", "KIND", "pdf, png or tex, where the output's name does not say")
    option("--latex-package", "NAME", "foliotab (default), xtab, supertabular or longtable")
    flag("--standalone", "write a whole document, not a fragment for \\input")

    group = parser.add_argument_group("checking")
    option(
        "--trace",
        "LEVEL",
        "errors (default); pages: why each break fell; rows: heights too",
        choices=TRACE_LEVELS,
    )
    option("--report", "FILE.json", "write pages, parts, row ranges and warnings as data")
    flag("--strict", "a warning is an error")
    return parser
