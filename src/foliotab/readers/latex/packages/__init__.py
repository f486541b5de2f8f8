"""One file for each package or family. Every file here is loaded, since a fragment does not name its own.

A .tex file holds macros, and starts with \\@provides{names}. A .py file registers primitives, and gives
its names and any macros to `package`. A document's own copy of a package that is named here is not read.
"""

DEFINITIONS: list[str] = []


def package(names: str, definitions: str = "") -> None:
    DEFINITIONS.append(rf"\@provides{{{names}}}{definitions}")
