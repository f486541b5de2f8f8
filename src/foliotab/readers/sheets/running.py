"""Reads the codes of a sheet's page header or footer."""

import re

from foliotab.model.content import Content, Text

_CODE = re.compile(r'&(?:"[^"]*"|\d+|K[0-9A-Fa-f+-]{6}|.)|[^&]+', re.DOTALL)
_FIELDS = {"&P": "{page}", "&N": "{pages}", "&&": "&"}


def running_texts(code: str, sheet_name: str, file_name: str) -> tuple[Content, ...] | None:
    """The left, centre and right texts. The date and time of printing are left out, so that runs agree."""
    slots: dict[str, list[Content]] = {"&L": [], "&C": [], "&R": []}
    slot, bold, italic = slots["&C"], False, False
    for piece in _CODE.findall(code):
        if piece in slots:
            slot, bold, italic = slots[piece], False, False
        elif piece in ("&B", "&I"):
            bold, italic = bold ^ (piece == "&B"), italic ^ (piece == "&I")
        elif piece.startswith('&"'):
            bold, italic = "bold" in piece.lower(), "italic" in piece.lower()
        elif piece in ("&A", "&F", *_FIELDS) or not piece.startswith("&"):
            literal = {"&A": sheet_name, "&F": file_name}.get(piece, piece)
            text = _FIELDS.get(piece) or re.sub(r"\{(pages?|group|first_key|last_key)\}", r"{{\1}}", literal)
            slot.append(Text(text, bold=bold, italic=italic) if bold or italic else text)
    return tuple(map(tuple, slots.values())) if any(slots.values()) else None
