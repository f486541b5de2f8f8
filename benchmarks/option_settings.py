"""A setting for each option, or the reason why it has none. As a script, sets the ledger with one.

option_settings.py SETTING CSV ROWS
"""

import contextlib
import dataclasses
import inspect
import sys
import tempfile
from pathlib import Path

import foliotab as ft

EXEMPT = {
    **dict.fromkeys(["sheet", "show_hidden", "cell_styles"], "it picks what the everyday job xlsx reads"),
    "outside_pictures": "it only permits a path",
    "executor": "its cost is that of the caller's executor",
    **dict.fromkeys(["title", "author", "subject", "keywords"], "it is one string in the PDF's metadata"),
    **dict.fromkeys(["caption_label", "caption_number", "continued", "words"], "it changes a fixed word"),
}
# What an option needs in order to have any effect.
GROUPS, TOTALS, CAPTION = {"group_by": "account"}, {"total": "amount,tax"}, {"caption": "Journal"}
WRAPPED = {"widths": "auto,auto,auto,70pt,auto,auto"}
PANELS = {"paper": "100x297mm", "keys": "voucher"}
TWO_FRAMES = {"page_columns": 2, "landscape": True}
PICTURE = ft.Image(Path(__file__).parent.parent / "docs/images/themes.png", height="6pt")
TEX = {"to": "tex"}
NEEDS = {
    **dict.fromkeys(["group_style", "group_start_rows", "group_end_rows"], GROUPS),
    **dict.fromkeys(["keep_groups", "group_new_page"], GROUPS),
    **dict.fromkeys(["carry", "page_totals"], TOTALS),
    **dict.fromkeys(["short_caption", "caption_position", "repeat_caption"], CAPTION),
    **dict.fromkeys(["hyphenate", "split_rows", "valign", "align=justify"], WRAPPED),
    **dict.fromkeys(["keys", "panel_order"], PANELS),
    **dict.fromkeys(["page_columns", "gutter", "balance"], TWO_FRAMES),
    **dict.fromkeys(["latex_package", "standalone"], TEX),
    "locale": {"format": {"amount": ",.2f", "date": "medium"}},
    "decimal_mark": {"format": {"amount": ",.2f"}},
    "gaps": {"width": "100%"},
}


def values(rows):
    """By option, a value for each route through the code: a list, or a dict that names them."""
    some = range(10, rows, 100)
    return {
        "header": [False],
        "header_row": [1],
        "encoding": ["cp1252"],
        "delimiter": [","],
        "decimal_mark": ["."],
        "select": ["tax,amount,payee,voucher,date,account"],
        "label": {"one": {"amount": "Amount (EUR)"}},
        "spanner": {"one": {"Sums": "amount,tax"}},
        "format": {
            "number": {"amount": ",.2f", "tax": ",.2f"},
            "exponent": {"amount": ".3e"},
            "template": {"amount": "{:,.0f} kg"},
            "excel": {"amount": "#,##0.00;[Red](#,##0.00)"},
            "printf": {"amount": "%.1f"},
            "image": {"account": lambda value: PICTURE},
            "strftime": {"date": "%d %b %Y"},
            "long-date": {"date": "long"},
            "function": {"payee": str.upper},
            "function-text": {"payee": lambda value: ft.Text(value, italic=True)},
            "function-cell": {"payee": lambda value: ft.Cell(value, fill="#eee")},
            "function-link": {"voucher": lambda value: ft.Text(value, link=f"https://example.org/{value}")},
        },
        "locale": ["de_DE", "fr_FR"],
        "missing": ["n/a"],
        "negative_color": ["red"],
        "columns": {
            "look": {"payee": ft.Column(bold=True, color="#12458c")},
            "fill": {"amount": ft.Column(fill="#eee")},
            "size": {"payee": ft.Column(size="80%")},
            "when": {"amount": ft.Column(when=ft.When(below=0, bold=True, fill="#eee"))},
            "when-size": {"amount": ft.Column(when=ft.When(below=0, size=10))},
            "when-row": {"amount": ft.Column(when=ft.When(below=0, italic=True, whole_row=True))},
            "when-function": {"payee": ft.Column(when=ft.When(lambda value: "a" in value, color="red"))},
        },
        "widths": {"wrapped": WRAPPED["widths"], "share": "auto,auto,auto,1fr,auto,auto"},
        "align": ["center", "right", "decimal", "justify"],
        "valign": ["middle", "bottom"],
        "width": ["100%"],
        "gaps": ["1,1,1,3,1"],
        "position": ["left"],
        "theme": ["grid", "striped", "plain"],
        "font": ["serif", "mono", "DejaVu Sans"],
        "fallback_fonts": ["DejaVu Sans"],
        "font_size": [11],
        "direction": ["rtl"],
        "row_stretch": [1.3],
        "vertical_rules": ["all"],
        "hyphenate": ["en"],
        "first_head": ["Opening"],
        "head": ["Part {part} of {parts}"],
        "last_head": ["Closing"],
        "tail": ["Continued"],
        "last_tail": ["End"],
        "rotate_heads": [45, 90],
        "heading": ["Journal of {today}"],
        "caption": ["Journal"],
        "short_caption": ["Entries"],
        "caption_position": ["bottom"],
        "repeat_caption": [True],
        "notes": ["In euros."],
        "last_notes": ["Not audited."],
        "language": ["de"],
        "group_by": ["account"],
        "group_style": ["column"],
        "group_start_rows": [3],
        "group_end_rows": [3],
        "keep_groups": [True],
        "group_new_page": [True],
        "sort": ["amount:desc", "payee,date"],
        "total": ["amount,tax", "amount=mean,tax=max", "amount=last,tax=count"],
        "carry": [False],
        "page_totals": [True],
        "keys": ["voucher"],
        "panel_order": ["down"],
        "balance": [True],
        "split_rows": [True],
        "last_part_rows": [5],
        "rows": {"every-100th": dict.fromkeys(some, ft.Row(bold=True, rule_after=True))},
        "cells": {"every-100th": {(row, "amount"): ft.Cell(color="red", note="Disputed.") for row in some}},
        "break_after": {"every-100th": list(some)},
        "keep_with_next": {"every-100th": list(some)},
        "take_room": {"one": {1: "20pt"}},
        "set_room": {"one": {1: "300pt"}},
        "paper": ["a5"],
        "landscape": [True],
        "margin": ["30mm"],
        "page_columns": [2],
        "gutter": ["10pt"],
        "running_head": ["{first_key} to {last_key}"],
        "first_running_head": ["Letterhead"],
        "first_running_foot": ["Small print"],
        "running_foot": ["{page}/{pages}"],
        "to": ["tex"],  # PNG is left out: its time is PDFium's, for drawing each page.
        "latex_package": ["longtable"],
        "standalone": [True],
        "tagged": [True],
        "pdfa": [True],
        "pdfa_level": ["2b", "3a"],
        "attach": [True],
        "split_by": ["account"],
        "jobs": [2],
        "strict": [True],
        "trace": ["pages", "rows"],
        "report": ["report.json"],
    }


def settings(rows):
    """By a name such as theme=grid, all the keywords."""
    found = {}
    for option, given in values(rows).items():
        named = given if isinstance(given, dict) else {value: value for value in given}
        for label, value in named.items():
            name = f"{option}={label}"
            found[name] = NEEDS.get(name, NEEDS.get(option, {})) | {option: value}
    return found


def declared_options():
    """The options of Table, Page and write, each with the keyword that it has there."""
    table = {field.name: field.name for field in dataclasses.fields(ft.Table) if field.init}
    page = {field.name: field.name for field in dataclasses.fields(ft.Page) if field.init}
    write = {name: name for name in inspect.signature(ft.Table.write).parameters}
    page["page_columns"] = page.pop("columns")
    del table["data"], write["self"], write["output"], write["page"]
    return table, page, write


def setting_names():
    """Ends the run unless the settings and exemptions match the declared options."""
    declared, covered = set().union(*declared_options()), values(0).keys() | EXEMPT.keys()
    if missing := declared - covered:
        sys.exit(f"Add a setting or an exemption to {Path(__file__).name} for: {', '.join(sorted(missing))}")
    if stale := covered - declared:
        sys.exit(f"{Path(__file__).name} names what is no option: {', '.join(sorted(stale))}")
    return list(settings(0))


def write_ledger(name, path, rows):
    chosen = {"paper": "a4", "margin": 36, "font_size": 8} | ({} if name == "plain" else settings(rows)[name])
    table, page, write = (
        {keyword: chosen[option] for option, keyword in options.items() if option in chosen}
        for options in declared_options()
    )
    output = "{value}.pdf" if "split_by" in write else f"out.{write.get('to', 'pdf')}"
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        ft.Table(path, **table).write(output, page=ft.Page(**page), **write)


if __name__ == "__main__":
    write_ledger(sys.argv[1], Path(sys.argv[2]).resolve(), int(sys.argv[3]))
