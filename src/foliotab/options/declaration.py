"""Declares options as the fields of a frozen dataclass. The docstring under a field is its help.

    @option_class()
    class Page(Checked):
        gutter: Length | None = option(PAGE, default=None, check=checks.length, flag=flags.value("LEN"))
        '''The space between page columns.'''

The keyword, the flag, the key in a spec file, `help()` and the manual's reference all come from this.
"""

from collections.abc import Callable
from dataclasses import MISSING, dataclass, field, fields
from functools import cache
from typing import Any, Literal, NamedTuple, TypeVar, dataclass_transform

from foliotab.errors import located
from foliotab.options.flags import Flag
from foliotab.options.sections import GENERAL, Section

Check = Callable[[Any], object]

# How a spec file writes a value. `cli/spec.py` has a conversion for each form.
TomlForm = Literal[
    "plain",
    "flag",
    "path",
    "paths",
    "font",
    "fonts",
    "content",
    "content by key",
    "band",
    "rules",
    "rules by key",
    "conditions",
    "columns",
    "row edits",
    "cell edits",
    "blocks",
]

_Value = TypeVar("_Value")
_Class = TypeVar("_Class", bound=type)
_REQUIRED: Any = MISSING


class Option(NamedTuple):
    """What `option` was told, and the keyword that it was assigned to."""

    keyword: str
    key: str
    section: Section
    default: object
    check: Check | None
    flag: Flag | None
    toml: TomlForm | None

    @property
    def flag_name(self) -> str:
        return "--" + self.key.replace("_", "-")


def option(
    section: Section = GENERAL,
    *,
    default: _Value = _REQUIRED,
    check: Check | None = None,
    flag: Flag | None = None,
    toml: TomlForm | None = "plain",
    key: str = "",
    repr: bool = True,
) -> _Value:
    """Declare an option.

    Args:
        section: Where `--help` and the manual list it.
        default: Its value if it is left out or None. Without one, the option is required.
        check: Raises a FoliotabError, or returns the value to keep. It must take a flag's text too.
        flag: How the command line gives it. Without one, it has no flag.
        toml: How a spec file gives it. With None, it has no key there.
        key: Its name as a flag and in a spec file, if that is not the keyword.
        repr: Whether the object's repr shows it.
    """
    declared = Option("", key, section, default, check, flag, toml)
    return field(default=default, repr=repr, metadata={"option": declared})


@dataclass_transform(frozen_default=True, field_specifiers=(option, field))
def option_class(*, kw_only: bool = False, eq: bool = True) -> Callable[[_Class], _Class]:
    """Make a frozen dataclass whose `__doc__` explains each of its options."""

    def decorate(kind: Any) -> Any:
        kind = dataclass(kind, frozen=True, kw_only=kw_only, eq=eq)
        kind.__doc__ = _LazyDocstring(kind.__doc__ or "")
        return kind

    return decorate


@cache
def options_of(kind: type) -> tuple[Option, ...]:
    """The options that a class declares or inherits, the positional one first."""
    options = []
    for each in sorted(fields(kind), key=lambda each: bool(each.kw_only)):
        if declared := each.metadata.get("option"):
            options.append(declared._replace(keyword=each.name, key=declared.key or each.name))
    return tuple(options)


class Checked:
    """Passes each option that was given through its check, and keeps what the check returns."""

    def __post_init__(self) -> None:
        kind: type = type(self)
        for keyword, default, check in _checks_of(kind):
            value = getattr(self, keyword)
            if value is default:
                continue
            if default is MISSING:
                value = check(value)
            elif value is None:
                value = default
            else:
                with located(keyword):
                    value = check(value)
            object.__setattr__(self, keyword, value)


@cache
def _checks_of(kind: type) -> list[tuple[str, object, Check]]:
    return [(each.keyword, each.default, each.check) for each in options_of(kind) if each.check]


class _LazyDocstring:
    """Reads the help from the source only when it is asked for, since that is too slow for every import."""

    def __init__(self, introduction: str) -> None:
        self._introduction = introduction

    def __get__(self, instance: object, kind: type) -> str:
        from foliotab.options.docstrings import describe

        return describe(self._introduction, kind)
