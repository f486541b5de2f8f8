"""Makes the command line's parser from the declarations of the options."""

import argparse
from collections.abc import Iterable
from typing import Any

from foliotab.cli.keys import JOB_CLASSES
from foliotab.options.declaration import Option, options_of
from foliotab.options.flags import Flag
from foliotab.options.sections import GENERAL, IN_ORDER, Section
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


class _ShortHelp(argparse.Action):
    def __call__(self, parser: Any, namespace: Any, values: Any, option_string: str | None = None) -> None:
        from foliotab.cli.short_help import short_help

        print(short_help())
        parser.exit()


_ACTIONS: dict[str, Any] = {
    "value": "store",
    "repeated": "append",
    "for_each_table": "append",
    "comma_list": _Extend,
    "pairs": _Assign,
}
_HINTS = {
    "repeated": " Give the flag once for each.",
    "for_each_table": " With several inputs, give one for each.",
    "pairs": " May be repeated.",
}


class _Parser(argparse.ArgumentParser):
    """Names the remedy for the usual slips."""

    def format_help(self) -> str:
        """The help comes from the source. Reading that is slow, so only the parser made here has it."""
        return argparse.ArgumentParser.format_help(make_parser(with_help=True))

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


def make_parser(with_help: bool = False) -> argparse.ArgumentParser:
    parser = _Parser(
        prog="foliotab",
        usage="foliotab INPUT... [-o OUTPUT] [options]",
        description="Set tables of any length across the pages of a PDF.",
        epilog=_EXAMPLES,
        formatter_class=lambda prog: argparse.RawDescriptionHelpFormatter(prog, max_help_position=32),
        argument_default=argparse.SUPPRESS,
        add_help=False,
        allow_abbrev=False,  # An abbreviation that works today would break when an option is added.
    )
    parser.add_argument(
        "-h", action=_ShortHelp, dest="help", nargs=0, help="Print the common options and exit."
    )
    parser.add_argument("--help", action="help", help="Print this help and exit.")
    parser.add_argument(
        "--version", action="version", version=f"foliotab {__version__}", help="Print the version and exit."
    )
    groups: dict[Section, Any] = {GENERAL: parser}
    declared = [(kind, option) for kind in JOB_CLASSES for option in options_of(kind)]
    for kind, option in sorted(declared, key=lambda pair: IN_ORDER.index(pair[1].section)):
        if option.flag:
            section = option.section
            if section not in groups:
                groups[section] = parser.add_argument_group(section.title, _plain(section.remark) or None)
            _add_flag(
                groups[section], option, option.flag, _help(kind, option, option.flag) if with_help else ""
            )
    return parser


def _add_flag(group: Any, option: Option, flag: Flag, text: str) -> None:
    names = [flag.short, option.flag_name] if flag.short else [option.flag_name]
    if flag.kind == "positional":
        group.add_argument(option.key, nargs="*", metavar=flag.metavar, help=text)
    elif flag.kind != "switch":
        action = _ACTIONS[flag.kind]
        group.add_argument(*names, action=action, metavar=flag.metavar, choices=flag.choices, help=text)
    elif option.default is not True:
        group.add_argument(*names, action="store_true", help=text)
    if flag.opposite:
        name, opposite_text = flag.opposite
        group.add_argument(name, action="store_false", dest=option.key, help=opposite_text)


def _help(kind: type, option: Option, flag: Flag) -> str:
    from foliotab.options.docstrings import help_of

    return _plain(help_of(kind, option)[0]) + _HINTS.get(flag.kind, "")


def _plain(text: str) -> str:
    """Without Markdown's backticks, and safe from the formatting with % that argparse applies."""
    return text.replace("`", "").replace("%", "%%")
