"""A glossary of Greek letters and mathematical signs, in two balanced page columns."""

import sys
import unicodedata

import foliotab as ft

signs = [*"αβγδεζηθικλμνξοπρστυφχψω", *"±×÷∂∅∇∈∉∑∏√∝∞∠∧∨∩∪∫∴≈≠≡≤≥⊂⊃⊕⊗⊥→⇒⇔∀∃"]
names = {unicodedata.name(sign).removeprefix("GREEK SMALL LETTER ").capitalize(): sign for sign in signs}
table = ft.Table(
    ([name[0], name, sign, f"U+{ord(sign):04X}"] for name, sign in sorted(names.items())),
    columns=["", ft.Column("Name", width="1fr"), ft.Column("Sign", align="center"), "Code"],
    group_by=1,
    keep_groups=True,
    balance=True,
)
ft.Document([ft.Heading("Signs"), table], font="serif").write(
    sys.argv[1] if len(sys.argv) > 1 else "glossary.pdf", page=ft.Page("a5", columns=2, margin="15mm")
)
