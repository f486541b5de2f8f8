"""What a document holds besides tables."""

from dataclasses import KW_ONLY, dataclass

from foliotab.model import checks
from foliotab.model.content import Content, without_notes
from foliotab.model.lengths import Length
from foliotab.options.declaration import Checked, option, option_class


def _check_level(value: object) -> object:
    if value not in (1, 2, 3):
        raise checks.expected("1, 2 or 3", value)
    return value


@option_class()
class Heading(Checked):
    """A heading. It stays with what follows."""

    content: Content = option(check=without_notes)
    """Its text."""

    _: KW_ONLY

    level: int = option(default=1, check=_check_level)
    """1, 2 or 3."""


@option_class()
class Paragraph(Checked):
    """Running text, which may continue in the next frame."""

    content: Content = option(check=without_notes)
    """Its text."""

    _: KW_ONLY

    align: str = option(default="left", check=checks.align)
    """`left`, `center`, `right` or `justify`."""


@option_class()
class ListOfTables(Checked):
    """The number, caption and page of every table that has a caption."""

    title: Content | None = option(default=None, check=without_notes, toml="content")
    """The heading above the list. By default "List of tables", in the first table's language."""


@option_class()
class Spacer(Checked):
    """Empty space between the things of a document."""

    length: Length = option(check=checks.length)
    """Its height, as in `15mm` or `2em`."""


@dataclass(frozen=True)
class PageBreak:
    """What follows starts on a new page."""
