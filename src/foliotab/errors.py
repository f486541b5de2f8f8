"""The one exception that foliotab raises for bad input."""

from collections.abc import Iterable
from contextlib import ContextDecorator


class FoliotabError(Exception):
    """Bad input, as a cause, the place where it was found, and a remedy."""

    def __init__(self, cause: str, remedy: str, place: str = "") -> None:
        super().__init__(cause, remedy, place)
        self.cause = cause
        self.remedy = remedy
        self.place = place

    def __str__(self) -> str:
        return sentence(self.cause, self.remedy, self.place)


def sentence(cause: str, remedy: str, place: str = "") -> str:
    """Word an error or a warning."""
    return f"{place}: {cause}. {remedy}." if place else f"{cause}. {remedy}."


class located(ContextDecorator):
    """A context that puts `place` before the place of any error raised inside."""

    def __init__(self, place: str) -> None:
        self._place = place

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if isinstance(error, FoliotabError):
            place = error.place
            if not place.startswith(self._place):
                place = ", ".join(filter(None, (self._place, place)))
            raise FoliotabError(error.cause, error.remedy, place) from error.__cause__


def unknown(kind: str, name: object, known: Iterable[str]) -> FoliotabError:
    """The error for a name that is not among the known ones."""
    import difflib

    names = {each.casefold(): each for each in known}
    if close := difflib.get_close_matches(str(name).casefold(), names, n=1):
        remedy = f"The closest is {names[close[0]]!r}"
    else:
        listed = list(names.values())
        remedy = "Choose from " + ", ".join(listed[:24]) + (" and others" if len(listed) > 24 else "")
    return FoliotabError(f"unknown {kind} {name!r:.200}", remedy)


def too_many_cells(cells: int, columns: int, remedy: str, place: str = "") -> FoliotabError:
    cause = f"a row has {counted(cells, 'cell')}, but the table has {counted(columns, 'column')}"
    return FoliotabError(cause, remedy, place)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


# A hint names the package itself, since that works however foliotab was installed.
EXTRA_PACKAGES = {"parquet": "pyarrow", "png": "pypdfium2", "reportlab": "reportlab"}


def missing_extra(purpose: str, extra: str, place: str = "") -> FoliotabError:
    remedy = f"Install it with: pip install {EXTRA_PACKAGES[extra]}"
    return FoliotabError(f"{purpose} needs the extra {extra!r}", remedy, place)
