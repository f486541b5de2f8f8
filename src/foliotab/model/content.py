"""What stands in a cell, a caption or a paragraph: styled text, notes and fields."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, Union

from foliotab.errors import FoliotabError
from foliotab.model import checks
from foliotab.model.lengths import Length, font_size
from foliotab.model.values import Shown, as_text
from foliotab.options.declaration import Checked, option, option_class

Content = Union[str, "Text", "Note", "Field", "Inline", Sequence["Content"]]

LINK_COLOR = "#12458c"
INDENT = "\u00a0" * 4  # One step of a cell's indent. At the start of a text, it holds for all its lines.
CELL_LIMIT = 131_072  # In characters. It is that of the csv module.
DEPTH_LIMIT = 100
_PIECE_LIMIT = 8 * CELL_LIMIT  # Lists that share their items can hold any number of empty pieces.
_LONGEST_INTEGER = (10**4000).bit_length()  # Python refuses to print one that is a little longer.

_SAFE_LINK = re.compile(r"(https?://|ftp://|mailto:|tel:)\S", re.IGNORECASE)
_FIELD = re.compile(r"\{\{(\w+)\}\}|\{(\w+)\}")


def as_content(value: object) -> Content:
    """Make any value hashable content. What is not text is printed as `str` gives it."""
    if isinstance(value, str) and len(value) <= CELL_LIMIT:
        return value
    if type(value) is Text and isinstance(value.content, str):  # It has checked its own text.
        return value
    if type(value) is tuple:
        texts: list[Any] = [each.content if type(each) is Text else each for each in value]
        if set(map(type, texts)) == {str} and sum(map(len, texts)) <= CELL_LIMIT:
            return value
    _check_size(value)
    return _as_content(value)


def without_notes(value: object) -> Content:
    content = as_content(value)
    if cited_notes(content):
        raise FoliotabError("a note cannot be cited here", "Cite it in a cell, a head, a tail or a caption")
    return content


def _check_link(value: object) -> object:
    if not is_safe_link(checks.string(value)):
        raise checks.expected("an address that starts with https://, http://, ftp://, mailto: or tel:", value)
    return value


@option_class(kw_only=True)
class Look(Checked):
    """The type that text, a cell, a row or a column asks for. What is left out is inherited."""

    bold: bool | None = option(default=None, check=checks.flag)
    """Whether the type is bold."""

    italic: bool | None = option(default=None, check=checks.flag)
    """Whether the type is italic."""

    size: Length | None = option(default=None, check=checks.keeping(font_size))
    """The size of the type: points, or as in `80%`."""

    color: str | None = option(default=None, check=checks.color)
    """The colour of the type."""

    font: str | None = option(default=None, check=checks.name_or_path, toml="font")
    """`sans`, `serif`, an installed family or a font file."""


@option_class()
class Text(Look):
    """Content in its own type."""

    content: Content = option(check=as_content)
    """A string, a Text, a Note or a list of these."""

    _: KW_ONLY

    script: str | None = option(default=None, check=checks.one_of("script", ("super", "sub")))
    """`super` raises the text and `sub` lowers it."""

    link: str | None = option(default=None, check=_check_link)
    """An address that starts with `https:`, `http:`, `ftp:`, `mailto:` or `tel:`."""


@option_class()
class Note(Checked):
    """A footnote, cited where it stands and printed under that part. Equal notes share one mark."""

    content: Content = option(check=without_notes)
    """The text of the note."""

    _: KW_ONLY

    mark: str | None = option(default=None, check=checks.string)
    """A fixed mark such as `*`. By default a letter, from `a` in each part."""


@dataclass(frozen=True)
class Field:
    """A number that is known only once the breaks are: part, parts, page, pages or a table's page."""

    name: str


class Inline:
    """Content that is not plain text: a picture, or what a reader has laid out in part. See `model.tex`."""

    __slots__ = ()


_LISTS, _WRAPPERS = (list, tuple), (Text, Note)  # A reader checks its own Inline.
_LEAVES, _HOLDERS = (str, Note, Field), (Text, Inline)


def is_safe_link(address: str) -> bool:
    """Whether a reader can follow the address without running anything."""
    return bool(_SAFE_LINK.match(address))


def too_long() -> FoliotabError:
    return FoliotabError(f"a cell or text is longer than {CELL_LIMIT:,} characters", "Shorten or divide it")


def too_deep() -> FoliotabError:
    return FoliotabError(f"values are nested more than {DEPTH_LIMIT} deep", "Flatten them")


def _check_size(value: object) -> None:
    """Level by level, since what is checked may be too deep for recursion, or hold itself."""
    level: list[Any] = [value]
    characters = pieces = 0
    for _ in range(DEPTH_LIMIT + 1):
        inner: list[Any] = []
        for item in level:
            if isinstance(item, str):
                characters += len(item)
            elif isinstance(item, _LISTS):
                inner += item
                pieces += len(item)
            elif isinstance(item, _WRAPPERS):
                inner.append(item.content)
            if characters > CELL_LIMIT or pieces > _PIECE_LIMIT:
                raise too_long()
        if not inner:
            return
        level = inner
    raise too_deep()


def _as_content(value: object) -> Content:
    if isinstance(value, str | Text | Note | Field | Inline):
        return value
    if isinstance(value, list | tuple) and not _is_list_of_values(value):
        return tuple(map(_as_content, value))
    if isinstance(value, Look):
        raise FoliotabError(f"a {type(value).__name__} cannot stand inside text", "Use a Text")
    if isinstance(value, int) and value.bit_length() > _LONGEST_INTEGER:
        raise FoliotabError("a whole number has more than 4,000 digits", "Give it as text")
    try:
        text = as_text(value)
    except RecursionError:
        raise too_deep() from None
    if len(text) > CELL_LIMIT:
        raise too_long()
    return Shown(text, value)


def _is_list_of_values(items: list[Any] | tuple[Any, ...]) -> bool:
    """Such as [1, 2], which has no text to join and must not print as 12."""
    return len(items) > 1 and not _holds_text(items)


def _holds_text(item: object) -> bool:
    if isinstance(item, list | tuple):
        return not item or any(map(_holds_text, item))
    return isinstance(item, str | Look | Note | Field | Inline)


def leaves(content: Content) -> Iterator[str | Note | Field]:
    if isinstance(content, _LEAVES):
        yield content
    elif isinstance(content, _HOLDERS):
        yield from leaves(getattr(content, "content", ()))
    else:
        for item in content:
            yield from leaves(item)


def cited_notes(content: Content) -> tuple[Note, ...]:
    return tuple(leaf for leaf in leaves(content) if isinstance(leaf, Note))


def field_names(content: Content) -> frozenset[str]:
    return frozenset(leaf.name for leaf in leaves(content) if isinstance(leaf, Field))


def plain_text(content: Content) -> str:
    return "".join(leaf for leaf in leaves(content) if isinstance(leaf, str))


def uncited(content: Content) -> Content:
    """The content with its notes left out."""
    if isinstance(content, Note):
        return ""
    if isinstance(content, Text):
        return replace(content, content=uncited(content.content))
    return content if isinstance(content, str | Field | Inline) else tuple(map(uncited, content))


def literal(content: Content) -> Content:
    """Text from data, in which braces name no field."""
    if isinstance(content, str):
        return content if isinstance(content, Shown) else Shown(content, content)
    if isinstance(content, Text):
        return replace(content, content=literal(content.content))
    return content if isinstance(content, Note | Field | Inline) else tuple(map(literal, content))


def with_fields(content: Content, names: tuple[str, ...]) -> Content:
    """Turn each `{name}` into a field. `{{name}}` prints as `{name}`; other braces are only text."""
    if isinstance(content, Note | Field | Inline | Shown):
        return content
    if isinstance(content, Text):
        return replace(content, content=with_fields(content.content, names))
    if not isinstance(content, str):
        return tuple(with_fields(item, names) for item in content)
    pieces: list[Content] = []
    start = 0
    for match in _FIELD.finditer(content):
        if (match[1] or match[2]) in names:
            pieces += [content[start : match.start()], Field(match[2]) if match[2] else match[0][1:-1]]
            start = match.end()
    return (*pieces, content[start:]) if pieces else content
