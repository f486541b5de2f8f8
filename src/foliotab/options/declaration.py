"""Declares options as the fields of a frozen dataclass. The docstring under a field is its help.

    @option_class()
    class Page(Checked):
        gutter: Length | None = option(PAGE, default=None, check=checks.length, flag=flags.value("LEN"))
        '''The space between page columns.'''

The keyword, the flag, the key in a spec file, `help()` and the manual's reference all come from this.
"""

from collections.abc import Callable
from copy import copy
from dataclasses import MISSING, dataclass, field, fields, is_dataclass
from functools import cache
from inspect import Parameter, Signature
from operator import attrgetter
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
    """Make a frozen dataclass of a subclass of `Checked`, whose `__doc__` explains each of its options.

    `Checked` has the methods that `dataclass` would generate. Generating them would slow every import.
    """

    def decorate(kind: Any) -> Any:
        kind.__doc__ = kind.__doc__ or kind.__name__
        kind = dataclass(kind, frozen=True, kw_only=kw_only, init=False, repr=False, eq=False)
        kind.__doc__ = _LazyDocstring(kind.__doc__)
        if not eq:
            kind.__eq__, kind.__hash__ = object.__eq__, object.__hash__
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


class _Fields(NamedTuple):
    positional: tuple[str, ...]
    required: frozenset[str]
    keywords: frozenset[str]
    checks: dict[str, tuple[object, Check]]  # Each with its option's default.
    values: Callable[[object], object]


@cache
def _fields_of(kind: type) -> _Fields:
    taken = [each for each in fields(kind) if each.init]
    return _Fields(
        tuple(each.name for each in taken if not each.kw_only),
        frozenset(each.name for each in taken if each.default is MISSING),
        frozenset(each.name for each in taken),
        {each.keyword: (each.default, each.check) for each in options_of(kind) if each.check},
        attrgetter(*(each.name for each in taken)),
    )


class _LazySignature:
    def __get__(self, instance: object, kind: type) -> Signature:
        if not is_dataclass(kind):
            raise AttributeError("__signature__")
        parameters = [
            Parameter(
                each.name,
                Parameter.KEYWORD_ONLY if each.kw_only else Parameter.POSITIONAL_OR_KEYWORD,
                default=Parameter.empty if each.default is MISSING else each.default,
                annotation=each.type,
            )
            for each in sorted(fields(kind), key=lambda each: bool(each.kw_only))
            if each.init
        ]
        return Signature(parameters, return_annotation=None)


class Checked:
    """Passes each option that was given through its check, and keeps what the check returns.

    An object stores only what it was given, and its class has the defaults. So a cell is quick to make.
    """

    __signature__ = _LazySignature()

    def __init__(self, /, *positional: object, **keywords: object) -> None:
        kind: type = type(self)
        known, values = _fields_of(kind), vars(self)
        values.update(zip(known.positional, positional, strict=False), **keywords)
        is_all_kept = len(values) == len(positional) + len(keywords)
        if not (is_all_kept and known.required <= values.keys() <= known.keywords):
            try:
                self.__signature__.bind(*positional, **keywords)
            except TypeError as error:
                raise TypeError(f"{kind.__name__}() {error}") from None
        self.__post_init__()

    def __post_init__(self) -> None:
        kind: type = type(self)
        checks, values = _fields_of(kind).checks, vars(self)
        for keyword, value in values.items():
            default, check = checks.get(keyword, (value, str))
            if value is default:
                continue
            if default is MISSING:
                values[keyword] = check(value)
            elif value is None:
                values[keyword] = default
            else:
                with located(keyword):
                    values[keyword] = check(value)

    def __eq__(self, other: object) -> bool:
        kind: type = type(self)
        values = _fields_of(kind).values
        if type(other) is not kind:
            return NotImplemented
        return values(self) == values(other)

    def __hash__(self) -> int:
        kind: type = type(self)
        return hash(_fields_of(kind).values(self))

    def __repr__(self) -> str:
        kind: type = type(self)
        shown = (f"{each.name}={getattr(self, each.name)!r}" for each in fields(kind) if each.repr)
        return f"{kind.__qualname__}({', '.join(shown)})"


def changed(options: _Value, **changes: object) -> _Value:
    """A copy of an object of options that skips the checks. A table's copy shares the rows it has read."""
    options = copy(options)
    vars(options).update(changes)
    return options


class _LazyDocstring:
    """Reads the help from the source only when it is asked for, since that is too slow for every import."""

    def __init__(self, introduction: str) -> None:
        self._introduction = introduction

    def __get__(self, instance: object, kind: type) -> str:
        from foliotab.options.docstrings import describe

        return describe(self._introduction, kind)
