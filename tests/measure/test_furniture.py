import re

import pytest

import foliotab as ft

from readback import numbered, ranges, render, small_page


def pages(pdf):
    return [pdf.on_page(number) for number in range(1, len(pdf.texts) + 1)]


def test_a_string_head_keeps_the_labels_and_a_tail_skips_the_last_part():
    texts = pages(render(numbered(25, head="HEAD", tail="TAIL"), small_page()))
    assert all(text.startswith("HEAD Key Value R") for text in texts)
    assert [text.endswith("TAIL") for text in texts] == [True, True, False]


def test_heads_and_tails_take_any_number_of_rows_and_rules():
    head = [[ft.Cell("Both", colspan=2)], ft.Rule(columns=("key", "Value"), trim=True), ft.LABELS, ["k", "v"]]
    pdf = render(numbered(1, head=head, last_tail=[["Sum", 1], ft.Rule(double=True)]), small_page())
    assert pdf.text == "Both Key Value k v R1 1 Sum 1"
    assert len(pdf.shapes) == 6


def test_text_names_the_part_and_the_number_of_parts():
    table = numbered(
        100, head="({part} of {parts})", tail=[["{parts}!", "{{part}} {x}"]], notes="n{part}/{parts}"
    )
    texts = pages(render(table, small_page()))
    assert len(texts) > 9
    for number, text in enumerate(texts, 1):
        assert text.startswith(f"({number} of {len(texts)}) Key")
        assert text.endswith(f"n{number}/{len(texts)}")
    assert f"{len(texts)}! {{part}} {{x}}" in texts[0]


def test_data_is_never_taken_for_a_field():
    assert render(ft.Table([["{part}"], ["{parts}"]]), small_page()).text == "{part} {parts}"


def test_a_repeated_caption_uses_the_short_form():
    table = numbered(
        25,
        caption="Long form",
        short_caption="Short",
        caption_label="Tabelle",
        repeat_caption=True,
        continued="(Forts.)",
    )
    first, second, *_ = pages(render(table, small_page()))
    assert first.startswith("Tabelle 1: Long form Key")
    assert second.startswith("Tabelle 1: Short (Forts.) Key")


def test_captions_are_numbered_through_the_document():
    tables = [
        numbered(0, caption="a"),
        numbered(0),
        numbered(0, caption="b", caption_label=""),
        numbered(0, caption="c", caption_number=7),
        numbered(0, caption="d", caption_number="A.1"),
        numbered(0, caption="e"),
    ]
    assert re.findall(r"Table (\S+): (\w)", render(ft.Document(tables)).text) == [
        ("1", "a"),
        ("7", "c"),
        ("A.1", "d"),
        ("8", "e"),
    ]


def test_notes_in_heads_and_captions_are_printed_wherever_they_are_cited():
    table = numbered(
        20,
        caption=["Title", ft.Note("CAPNOTE")],
        columns={"Value": ft.Column(["Value", ft.Note("HEADNOTE")])},
        cells={(20, 1): ft.Cell(note=ft.Note("STARRED", mark="*"))},
        notes="EVERY",
        last_notes=["FINAL"],
    )
    texts = [text.replace(" ", "") for text in pages(render(table, small_page()))]
    assert texts[0].startswith("Table1:TitleaKeyValueb")
    assert texts[0].endswith("aCAPNOTEbHEADNOTEEVERY")
    assert texts[-1].startswith("KeyValuea")
    assert texts[-1].endswith("R20*20aHEADNOTE*STARREDEVERYFINAL")


def test_more_notes_than_letters_in_one_part():
    pdf = render(numbered(28, cells={(n, 1): ft.Cell(note=f"N{n}") for n in range(1, 29)}), small_page(900))
    assert pdf.text.endswith("z N26 aa N27 ab N28")
    assert pdf.overlaps() == []


def test_a_mark_does_not_push_a_number_out_of_line():
    pdf = render(ft.Table([["n"], [10], [ft.Cell(20, note="x")]]))
    assert pdf["20"].left == pytest.approx(pdf["10"].left, abs=0.05)


def test_forced_breaks_and_keeps():
    assert ranges(render(numbered(9, break_after=[2, 5, 9]), small_page())) == [(1, 2), (3, 5), (6, 9)]
    (_, fitting), *_ = ranges(render(numbered(20), small_page()))
    kept = render(numbered(20, keep_with_next=[fitting - 1, fitting]), small_page())
    assert (kept.report.parts[0].last_row, kept.report.parts[0].reason) == (fitting - 2, "keep")


def test_room_is_taken_from_or_set_for_one_part():
    parts = render(
        numbered(40, take_room={1: "50pt", 3: "-50pt"}, set_room={2: "60pt"}), small_page()
    ).report.parts
    assert [(part.room, part.reason) for part in parts[:3]] == [(130, "room"), (60, "room"), (180, "full")]
    assert all(part.room - 15 < part.height <= part.room for part in parts[:3])


def test_room_too_small_for_a_row_gives_way_with_a_warning():
    assert ranges(render(numbered(3, set_room={1: "5pt"}), small_page(), warnings=1)) == [(1, 1), (2, 3)]
