"""Seeded tables of awkward data under mixed options, for compare_output.py."""

import datetime
import random
from decimal import Decimal

import foliotab as ft

LABELS = ["region", "kind", "date", "code", "text", "amount", "count"]
REGIONS = ["North", "Île-de-France", "Øst", "South / West", "Ελλάδα"]
PLAIN = ["office", "waffle", "fjord", "affinity", "AVATAR", "To", "Type", "of", "a"]
PLAIN += ["well-known", "and/or", "input/output", "3.5%", "(net)"]
PLAIN += ["internationalization", "Donaudampfschifffahrt", "R&D", "x-ray,", "dep_time", "back\\slash"]
ACCENTS = [
    "café",
    "Łódź",
    "Übergröße",
    "naïve",
    "Šťastný",
    "e\u0301te\u0301",
    "ﬁne",
    "“so”",
    "1–2",
    "5\xa0kg",
]
GREEK_AND_CYRILLIC = ["λόγος", "Αθήνα", "Москва", "съешь", "Україна", "co\xadoperate"]
OTHER_SCRIPTS = ["مرحبا", "بالعالم", "שלום", "東京都", "表格跨页。", "한국어"]
VOCABULARIES = [PLAIN, PLAIN, PLAIN + ACCENTS, PLAIN + ACCENTS + GREEK_AND_CYRILLIC]
LOOKS = [
    {"bold": True},
    {"italic": True},
    {"color": "red"},
    {"fill": "#ffe0d0"},
    {"size": 12},
    {"size": "80%", "color": "#12458c"},
    {"bold": True, "italic": True, "fill": "#ddd"},
    {"font": "serif"},
]


def linked(value):
    return ft.Text(str(value), color="blue", link=f"https://example.org/{len(str(value))}")


def marked_if_negative(value):
    return ft.Cell(str(value), fill="#ddeeff", bold=True) if str(value).startswith("-") else str(value)


def with_superscript(value):
    return [str(value), ft.Text("2", script="super")]


def is_long(value):
    return len(str(value)) > 18


def make_text(chance, words, longest):
    text = " ".join(chance.choices(words, k=chance.randint(1, longest)))
    flawed = [None, "", text + " ", " " + text, text.replace(" ", "  ", 1), text.replace(" ", "\n", 1)]
    return chance.choice(flawed) if chance.random() < 0.15 else text


def make_rows(chance, count, words, longest):
    number = chance.choice([float, Decimal])
    rows = []
    for n in range(count):
        amount = (
            f"{chance.uniform(-5000, 9000) / chance.choice([1, 1, 1000]):.{chance.choice([0, 2, 2, 3])}f}"
        )
        rows.append(
            [
                REGIONS[n * len(REGIONS) // count],
                f"Kind {n * 15 // count}",
                datetime.date(2026, 1, 1) + datetime.timedelta(chance.randrange(365)),
                f"{chance.choice(['AV', 'fi', 'T'])}-{n:04d}",
                make_text(chance, words, longest),
                None if chance.random() < 0.05 else number(amount),
                chance.randint(-20, 10 ** chance.randint(1, 6)),
            ]
        )
    return rows


def decorate(chance, rows):
    """Puts styled text, links, notes and spans into some rows."""
    for n in range(1, len(rows) - 2, 7):
        row, look = rows[n], chance.choice(LOOKS)
        match chance.randrange(7):
            case 0:
                row[4] = ["See ", linked(row[4] or "this"), " and H", ft.Text("2", script="sub"), "O"]
            case 1:
                row[4] = [row[4] or "", ft.Note(f"Note {n % 3}.", mark=chance.choice([None, "*"]))]
            case 2:
                row[3:5] = [ft.Cell("Across two columns", colspan=2, align="center", **look)]
            case 3:
                row[3] = ft.Cell(row[3], rowspan=2, valign=chance.choice(["top", "middle", "bottom"]))
                rows[n + 1][3] = ""
            case 4:
                row[5] = ft.Cell(row[5], **look)
            case 5:
                rows[n] = ft.Row(row, rule_after=chance.random() < 0.5, **look)
            case 6:
                row[3] = ft.Text(row[3], bold=True)


def features(chance):
    """By feature, the keywords that turn it on. Those under `page` and `write` are not the table's."""
    pick = chance.choice
    aligns, valigns = ["left", "center", "right", "justify", "decimal", "auto"], ["top", "middle", "bottom"]
    numbers = [",.2f", ".0f", "+.1f", "{:,.0f} kg", ".1%", ".2e", ".3f"]
    dates = ["%d %b %Y", "%A %d/%m/%y", "short", "medium", "long", "full"]

    def when(**test):
        return ft.When(**test, **pick(LOOKS), whole_row=chance.random() < 0.4)

    return {
        "formats": {"format": {"amount": pick(numbers), "date": pick(dates), "count": pick([",d", ",.1f"])}},
        "locale": {
            "locale": pick(["de_DE", "fr_FR", "en_IN", "de_CH", "ru_RU"]),
            "format": {"amount": ",.2f", "date": pick(dates)},
        },
        "functions": {
            "format": {
                "code": pick([str.upper, linked, with_superscript]),
                "count": pick([marked_if_negative, linked]),
            }
        },
        "negatives": {"negative_color": pick(["red", "#a02020"])},
        "missing": {"missing": pick(["–", "n/a"])},
        "conditions": {
            "columns": {
                "amount": ft.Column(when=[when(below=0), when(above=6000)]),
                "text": ft.Column(when=when(test=is_long)),
                "kind": ft.Column(when=when(equals="Kind 3")),
            }
        },
        "looks": {"columns": {name: ft.Column(**pick(LOOKS)) for name in chance.sample(LABELS, 3)}},
        "align": {"align": pick([pick(aligns), chance.choices(aligns, k=7)])},
        "decimal": {"align": "auto,auto,auto,auto,justify,decimal,decimal"},
        "valign": {"valign": pick([pick(valigns), chance.choices(valigns, k=7)])},
        "theme": {"theme": pick(["grid", "striped", "plain"])},
        "rules": {"vertical_rules": pick(["all", "inner", "outer", [0, 3], {4: ft.Rule(double=True)}])},
        "widths": {"widths": ["auto"] * 4 + [pick(["50pt", "90pt", "1fr", "25%"]), "auto", "auto"]},
        "width": pick([{"width": "100%"}, {"position": "left"}, {"position": "right"}]),
        "type": pick([{"font": "serif"}, {"font_size": 7.5}, {"row_stretch": 1.4}, {"font": "DejaVu Sans"}]),
        "groups": {
            "group_by": pick(["region", "region,kind"]),
            "group_style": pick(["heading", "column"]),
            **pick([{}, {"keep_groups": True}, {"group_new_page": True}, {"group_start_rows": 3}]),
            **pick([{}, {"total": "amount"}]),
        },
        "totals": {"total": "amount,count", **pick([{}, {"page_totals": True}, {"carry": False}])},
        "panels": {
            "keys": "code",
            "font_size": 11,
            "panel_order": pick(["across", "down"]),
            "page": {"paper": "a5", "landscape": False},
        },
        "split": {"split_rows": True, "widths": "auto,auto,auto,auto,60pt,auto,auto"},
        "rtl": {"direction": "rtl"},
        "hyphenate": {"hyphenate": pick(["en", "de"]), "widths": "auto,auto,auto,auto,64pt,auto,auto"},
        "page columns": {"balance": pick([True, False]), "page": {"paper": "420x200mm", "columns": 2}},
        "tagged": {"write": {"tagged": True, "title": "Trial"}},
        "caption": {
            "caption": ["Entries, part {part} of {parts}", ft.Note("Not audited.")],
            "repeat_caption": pick([True, False]),
            "caption_position": pick(["top", "bottom"]),
            "language": pick(["en", "de"]),
        },
        "bands": {"tail": "Continued", "last_head": "The end", "spanner": {"Sums": "amount,count"}},
        "notes": {"notes": "All in euros.", "page": {"running_head": ["{first_key}", "{page}/{pages}"]}},
        "edits": {
            "rows": {4: ft.Row(space_after="6pt", rule_after=True, **pick(LOOKS))},
            "cells": {(7, "amount"): ft.Cell(note="Disputed.", **pick(LOOKS))},
            "break_after": 12,
        },
    }


def combined(chosen):
    options = {}
    for feature in chosen:
        for key, value in feature.items():
            merges = key in ("format", "columns", "page")
            options[key] = options.get(key, {}) | value if merges else value
    return options


def small_case(number):
    """Rows, their kind of source, and options. Each feature comes alone first, then with others."""
    chance = random.Random(number)
    words = PLAIN + OTHER_SCRIPTS if number % 11 == 10 else chance.choice(VOCABULARIES)
    rows = make_rows(chance, chance.choice([20, 40, 60, 60, 90, 120, 300]), words, chance.choice([2, 3, 12]))
    source = chance.choice(["csv", "csv", "rows", "rows", "decorated rows"])
    if source == "decorated rows":
        decorate(chance, rows)
    offered = features(chance)
    names = [list(offered)[number % len(offered)]]
    if number >= len(offered):
        names += chance.sample(list(offered), chance.randint(1, 6))
    if number % 8 == 7:
        names.append("tagged")
    return rows, source, combined(offered[name] for name in names)


LARGE = {
    "plain": ("csv", PLAIN, {}),
    "ledger": (
        "csv",
        PLAIN + ACCENTS,
        {
            "format": {"amount": ",.2f", "date": "%d %b %Y"},
            "negative_color": "red",
            "group_by": "kind",
            "total": "amount",
        },
    ),
    "tagged": ("rows", PLAIN, {"theme": "striped", "write": {"tagged": True}}),
}


def large_case(name):
    """Long enough to cross the boundaries of batches."""
    source, words, options = LARGE[name]
    rows = make_rows(random.Random(name), 20_000, words, 2)
    return rows, source, {"select": "kind,date,text,amount", "font_size": 7, **options}
