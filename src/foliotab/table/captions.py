"""Numbers captions and words them for each part."""

from foliotab.model.content import Content, Text, with_fields
from foliotab.model.plan import CaptionPlan
from foliotab.model.words import ENGLISH, Words
from foliotab.table.bands import PART_FIELDS
from foliotab.table.fields import if_broken
from foliotab.table.options import TableOptions


class CaptionCounter:
    """Counts through a document. A table that sets a whole number restarts the count there."""

    def __init__(self, count: int = 0) -> None:
        self._count = count

    def count_after(self, options: TableOptions) -> int:
        """Without reading its rows."""
        if options.caption and options.caption_label != "":
            self._number(options, ENGLISH)
        return self._count

    def plan(
        self, options: TableOptions, words: Words, is_numbered: bool
    ) -> tuple[tuple[CaptionPlan, ...], str]:
        """The table's caption, if it has one, and its number. A file's own title gets none unless asked."""
        if not options.caption:
            return (), ""
        is_numbered |= bool(options.caption_label or options.caption_number is not None)
        number = self._number(options, words) if is_numbered else ""
        label: Content = (Text(f"{words.table} {number}:", bold=True), " ") if number else ""
        text, broken = (with_fields(if_broken(options.caption, each), PART_FIELDS) for each in (False, True))
        full = (label, broken)
        short = if_broken(options.short_caption, False) or text
        continued = (" ", with_fields(words.continued, PART_FIELDS))
        on_top = options.caption_position == "top"
        repeated = (label, short, continued) if options.repeat_caption else ""
        first: Content
        last: Content
        if on_top:
            first, last = full, repeated
        elif options.repeat_caption:
            first, last = (label, short), (full, continued)
        else:
            first, last = "", full
        return (
            CaptionPlan(
                first=first,
                middle=repeated,
                last=last,
                only=(label, text),
                on_top=on_top,
                word=words.table,
                text=text,
                repeat=(short, continued) if options.repeat_caption else "",
                number_is_given=options.caption_number is not None,
            ),
        ), number

    def _number(self, options: TableOptions, words: Words) -> str:
        if not words.table:
            return ""
        number = str(self._count + 1 if options.caption_number is None else options.caption_number)
        if number.isdecimal():
            self._count = int(number)
        return number
