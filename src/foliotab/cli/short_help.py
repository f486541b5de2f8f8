"""The one screen that `foliotab -h` prints."""

import re
import textwrap

from foliotab.cli.keys import JOB_CLASSES
from foliotab.options.declaration import options_of
from foliotab.options.docstrings import help_of

_COMMON = (
    "output caption sheet select format sort group_by total split_by theme font_size paper landscape tagged"
)
_FLAG_WIDTH, _TEXT_WIDTH = 22, 56
_END_OF_GIST = re.compile(r"[.;:] |\.$|, as in")
_SCREEN = """\
usage: foliotab INPUT... [-o OUTPUT] [options]
Sets CSV, Excel, JSON, Parquet or LaTeX tables across the pages of a PDF.

{options}

examples:
  foliotab ledger.csv
  foliotab ledger.csv --sort account --group-by account --total amount
  foliotab ledger.csv --split-by account --heading "{{value}}" -o accounts/
All options: foliotab --help"""


def short_help() -> str:
    """Each common option has the opening words of its full help."""
    lines = {}
    for kind in JOB_CLASSES:
        for option in options_of(kind):
            if option.flag and option.key in _COMMON.split():
                usage = f"{option.flag.short or option.flag_name} {option.flag.metavar}"
                gist = _END_OF_GIST.split(help_of(kind, option)[0].replace("`", ""))[0]
                gist = textwrap.shorten(gist, _TEXT_WIDTH, placeholder=" ...")
                lines[option.key] = f"  {usage:{_FLAG_WIDTH}}{gist}"
    return _SCREEN.format(options="\n".join(lines[key] for key in _COMMON.split()))
