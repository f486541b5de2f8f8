"""Takes off what exports put around a value so that a spreadsheet program keeps it as text."""

import re
from collections.abc import Iterable, Iterator, Sequence

_QUOTED = r'"[^"]*+(?:""[^"]*+)*+"'


class Guards:
    """A formula that is only a text, as `="007"`, and white space after a closing quote."""

    def __init__(self, delimiter: str) -> None:
        separator, blanks = re.escape(delimiter), " \t".replace(delimiter, "")
        # Every quoted value matches, so that nothing within one is taken for the start of another.
        self._value = re.compile(rf"(?<![^{separator}])=?({_QUOTED})[{blanks}]*(?![^{separator}\r\n])")

    def are_in(self, lines: Sequence[str]) -> bool:
        return any(match[0] != match[1] for line in lines for match in self._value.finditer(line))

    def removed(self, lines: Iterable[str]) -> Iterator[str]:
        return (self._value.sub(r"\1", line) for line in lines)
