"""Values that last to the end of their group, and the meanings of commands."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from foliotab.readers.latex.tex.tokens import Token

_UNSET = object()


class Parameter(NamedTuple):
    """Of `kind` m (plain), u (up to the `tokens`), o or g (if between its `marks` or in braces, and else
    the `tokens`) or s (whether the first of its `marks` is there).
    """

    kind: str = "m"
    tokens: tuple[Token, ...] = ()
    marks: str = "[]"


@dataclass(frozen=True)
class Macro:
    body: Sequence[Token | int]  # A number stands for an argument.
    parameters: Sequence[Parameter] = ()
    prefix: Sequence[Token] = ()


@dataclass(frozen=True)
class Primitive:
    """`when` is "expand", "always", or "text" for one that does nothing in the prose between tables."""

    name: str
    act: Callable[[Any], None]
    when: str


@dataclass(frozen=True)
class Register:
    key: str
    is_count: bool = False


Meaning = Macro | Primitive | Register


class Group:
    __slots__ = ("after", "environment", "opening", "saved")

    def __init__(self, opening: Token, environment: str = "") -> None:
        self.opening = opening
        self.environment = environment
        self.saved: dict[str, Any] = {}
        self.after: tuple[Token, ...] = ()


class Scope:
    """Commands are kept under their names. Other keys have a space in them, which no command word has."""

    def __init__(self, values: dict[str, Any]) -> None:
        self._values = values
        self.get = values.get
        self.groups: list[Group] = []
        self.next_is_global = False

    def __getitem__(self, key: str) -> Any:
        return self._values[key]

    def __setitem__(self, key: str, value: object) -> None:
        if self.next_is_global:
            self.next_is_global = False
            self.set_global(key, value)
            return
        if self.groups:
            self.groups[-1].saved.setdefault(key, self._values.get(key, _UNSET))
        self._values[key] = value

    def snapshot(self) -> dict[str, Any]:
        return dict(self._values)

    def set_global(self, key: str, value: object) -> None:
        for group in self.groups:
            group.saved.pop(key, None)
        self._values[key] = value

    def keep_groups_above(self, depth: int) -> None:
        """End them without undoing what was set in them."""
        for group in self.groups[depth:]:
            if depth:
                self.groups[depth - 1].saved = group.saved | self.groups[depth - 1].saved
        del self.groups[depth:]

    def close(self) -> Group:
        group = self.groups.pop()
        for key, value in group.saved.items():
            if value is _UNSET:
                del self._values[key]
            else:
                self._values[key] = value
        return group
