"""The ways in which the command line gives an option. A metavar stands for the value in `--help`."""

from collections.abc import Collection
from typing import NamedTuple


class Flag(NamedTuple):
    kind: str  # The name of the function below that made it. `cli/arguments.py` acts on it.
    metavar: str = ""
    short: str = ""
    choices: Collection[str] | None = None
    opposite: tuple[str, str] | None = None


def switch(opposite: tuple[str, str] | None = None) -> Flag:
    """Sets the option to true. `opposite` is the name and help of a flag that sets it to false.

    An option that is true by default has only the opposite flag.
    """
    return Flag("switch", opposite=opposite)


def value(metavar: str, *, short: str = "", choices: Collection[str] | None = None) -> Flag:
    """One text. If the flag is repeated, the last counts. A text outside `choices` is bad usage."""
    return Flag("value", metavar, short, choices)


def positional(metavar: str) -> Flag:
    """A list of the arguments that belong to no flag."""
    return Flag("positional", metavar)


def repeated(metavar: str) -> Flag:
    """A list, with one text from each use of the flag."""
    return Flag("repeated", metavar)


def comma_list(metavar: str) -> Flag:
    """A list with commas, which goes on if the flag is repeated."""
    return Flag("comma_list", metavar)


def pairs(metavar: str) -> Flag:
    """A dict, with one KEY=VALUE from each use of the flag."""
    return Flag("pairs", metavar)


def for_each_table(metavar: str) -> Flag:
    """One text for all tables or, if the flag is repeated, one for each."""
    return Flag("for_each_table", metavar)
