"""A cell's text in runs of different type, or with pictures."""

from collections.abc import Sequence
from typing import NamedTuple

from foliotab.model.content import Content, Text
from foliotab.model.numbers import parse_number
from foliotab.model.pictures import Image
from foliotab.model.values import Shown


class Run(NamedTuple):
    """What is None comes from the cell."""

    text: str
    bold: bool | None = None
    italic: bool | None = None
    color: str | None = None
    script: str | None = None


class RichText(str):
    """As a str, it is the text of all its runs."""

    runs: Sequence[Run] = ()
    pictures: Sequence[Image] = ()

    @staticmethod
    def of(runs: Sequence[Run]) -> str:
        text = "".join(run.text for run in runs)
        if not text.strip() or not any(any(run[1:]) or run.bold is False for run in runs):
            return text
        rich = RichText(text)
        rich.runs = runs
        return rich

    def __bool__(self) -> bool:
        return bool(self.runs or self.pictures)

    @property
    def level_text(self) -> str:
        """Without what is raised or lowered."""
        return "".join(run.text for run in self.runs if not run.script).strip()

    def with_text(self, text: str) -> "RichText":
        rich = RichText(text)
        rich.runs, rich.pictures = [Run(text)], self.pictures
        return rich

    def without_colors(self) -> "RichText":
        """For a text that loses the fill behind it."""
        rich = RichText(self)
        rich.runs, rich.pictures = [run._replace(color=None) for run in self.runs], self.pictures
        return rich

    def value(self) -> str:
        """A raised mark beside a number is no digit of it."""
        level = self.level_text
        marks = "".join(run.text for run in self.runs if run.script).strip()
        return Shown(f"{level} ({marks})", level) if marks and parse_number(level) else "".join(self).strip()

    def content(self, is_styled: bool) -> Content:
        """Raised and lowered runs stay so even without styles, since that changes what they mean."""
        pieces: list[Content] = [piece for picture in self.pictures for piece in (picture, " ")]
        runs = [run if is_styled else Run(run.text, script=run.script) for run in self.runs]
        for run in _with_marks_tied(_trimmed(runs)):
            look = {name: value for name, value in run._asdict().items() if value is not None}
            pieces.append(Text(look.pop("text"), **look) if len(look) > 1 else run.text)
        if all(isinstance(piece, str) for piece in pieces):
            return "".join(map(str, pieces))
        return tuple(pieces if runs else pieces[:-1])


def with_picture(text: str, picture: Image) -> RichText:
    rich = RichText(text)
    if isinstance(text, RichText):
        rich.runs, rich.pictures = text.runs, (*text.pictures, picture)
    elif text == "#VALUE!":  # What a cell whose value is a picture holds for older programs.
        return with_picture("", picture)
    else:
        rich.runs, rich.pictures = [Run(text)] if text else [], (picture,)
    return rich


def joined(contents: Sequence[Content], separator: str) -> Content:
    pieces = [piece for content in contents for piece in (separator, content)][1:]
    return "".join(map(str, pieces)) if all(isinstance(piece, str) for piece in pieces) else tuple(pieces)


def _with_marks_tied(runs: list[Run]) -> list[Run]:
    """A raised mark that follows a space must not get a line of its own."""
    for place in range(1, len(runs)):
        before, mark = runs[place - 1 : place + 1]
        if mark.script and not before.script and (before.text.endswith(" ") or mark.text.startswith(" ")):
            runs[place - 1] = before._replace(text=before.text.rstrip(" ") + "\u00a0")
            runs[place] = mark._replace(text=mark.text.lstrip(" "))
    return runs


def _trimmed(runs: list[Run]) -> list[Run]:
    filled = [place for place, run in enumerate(runs) if run.text.strip()]
    if not filled:
        return []
    runs = runs[filled[0] : filled[-1] + 1]
    runs[0] = runs[0]._replace(text=runs[0].text.lstrip())
    runs[-1] = runs[-1]._replace(text=runs[-1].text.rstrip())
    return runs
