"""What a document holds besides tables."""

from dataclasses import KW_ONLY, dataclass

from foliotab.model import checks
from foliotab.model.content import Content, without_notes


@dataclass(frozen=True)
class Heading:
    """A heading of level 1, 2 or 3. It stays with what follows."""

    content: Content
    _: KW_ONLY
    level: int = 1

    def __post_init__(self) -> None:
        object.__setattr__(self, "content", without_notes(self.content))
        checks.check_fields(self, level=_check_level)


@dataclass(frozen=True)
class Paragraph:
    """Running text, which may continue in the next frame."""

    content: Content
    _: KW_ONLY
    align: str = "left"

    def __post_init__(self) -> None:
        object.__setattr__(self, "content", without_notes(self.content))
        checks.check_fields(self, align=checks.align)


@dataclass(frozen=True)
class ListOfTables:
    """The number, caption and page of every table that has a caption."""

    title: Content | None = None

    def __post_init__(self) -> None:
        checks.check_fields(self, title=without_notes)


@dataclass(frozen=True)
class PageBreak:
    """What follows starts on a new page."""


def _check_level(value: object) -> object:
    if value not in (1, 2, 3):
        raise checks.expected("1, 2 or 3", value)
    return value
