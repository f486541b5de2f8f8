"""What a source proposes for its table, such as a title or keys. The user's own options win."""

from foliotab.model.content import Content, Text, literal, plain_text
from foliotab.options.declaration import changed
from foliotab.readers.source import Source
from foliotab.table.options import TableOptions
from foliotab.table.selection import Selection

_LONGEST_TITLE = 160  # In characters. A longer first line is a paragraph.
# The same call must work on the day when a query finds nothing, and so gives no names either.
_NAMING_COLUMNS = (
    *("select", "label", "spanner", "format", "columns", "widths", "align", "valign", "gaps"),
    *("vertical_rules", "sort", "group_by", "total", "keys"),
)


def title_of(source: Source) -> Content:
    """Its first line is set off, and the lines of the preamble follow."""
    first, _, rest = source.title.partition("\n") if isinstance(source.title, str) else (source.title, "", "")
    if len(plain_text(first)) <= _LONGEST_TITLE:
        first = first and Text(literal(first), bold=True, size="1.2em")
    lines = [literal(line) for line in (first, rest, *source.preamble) if line]
    return tuple(piece for line in lines for piece in ("\n", line))[1:]


def with_proposals(options: TableOptions, source: Source) -> TableOptions:
    """A title and notes are never dropped."""
    changes: dict[str, object] = dict.fromkeys(_NAMING_COLUMNS) if source.is_void else {}
    if title := title_of(source):
        changes["caption"] = (options.caption, "\n", title) if options.caption else title
    if source.notes:
        own = options.last_notes if isinstance(options.last_notes, tuple) else ()
        changes["last_notes"] = (*map(literal, source.notes), *own)
    if source.break_after and options.break_after is None and not options.sort:
        changes["break_after"] = tuple(source.break_after)
    return changed(options, **changes)


def proposed_keys(source: Source, selection: Selection) -> tuple[int, ...]:
    return tuple(
        place for place, column in enumerate(selection.values) if column.index in (source.keys or ())
    )
