import shutil
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import foliotab as ft
from foliotab.options.declaration import options_of

from readback import Pdf

KEYS = [each.key for kind in (ft.Table, ft.Page) for each in options_of(kind) if each.toml]


def test_version_1_of_the_format_opens_whole(command, folder):
    shutil.copy(Path(__file__).with_name("version-1.toml"), folder)
    assert command("--spec", "version-1.toml") == (0, "")
    head = [[ft.Cell("Both", colspan=2)], ft.Rule(columns=(1, 2), trim=True), ft.LABELS]
    table = ft.Table(
        "in.csv",
        font_size=9,
        widths="auto,30%",
        align="left,right",
        width="90%",
        gaps=[1],
        position="left",
        row_stretch=1.1,
        vertical_rules={1: ft.Rule(double=True)},
        hyphenate="en",
        first_head=head,
        head="Part {part} of {parts}",
        last_head=ft.Text("Final", color="red"),
        tail="More",
        last_tail=[ft.Rule(), ft.Row(["Sum", 7260], bold=True)],
        caption=["Caption", ft.Note("Caption note", mark="*")],
        short_caption="Short",
        caption_label="Tabelle",
        caption_number=4,
        repeat_caption=True,
        continued="(Forts.)",
        notes="Every part",
        last_notes="Last part",
        break_after=5,
        keep_with_next=6,
        take_room={2: "1in"},
        set_room={3: "300pt"},
        columns={"Value": ft.Column("Amount", italic=True, fill="#eee", size=8)},
        rows={2: ft.Row(space_after="4pt", rule_after=True, fill="yellow")},
        cells={(3, "Key"): ft.Cell(["x", ft.Text("2", script="super")], note="Cell note")},
    )
    prose = ft.Paragraph(["Some ", ft.Text("prose", bold=True, link="https://example.org")], align="justify")
    content = [ft.ListOfTables("Tables"), ft.PageBreak(), ft.Heading("Heading", level=2), prose, table]
    running = {"running_head": ["Left", ft.Text("Right", italic=True)], "running_foot": "{page}/{pages}"}
    page = ft.Page("a5", landscape=False, margin="20mm,15mm", **running)
    ft.Document(content, font="serif", font_size=9).write("py.pdf", page=page)
    assert (folder / "out.pdf").read_bytes() == (folder / "py.pdf").read_bytes()
    assert (folder / "out.json").exists()


def test_paths_are_relative_to_the_spec_and_the_command_line_wins(command, folder):
    (folder / "sub").mkdir()
    (folder / "sub/s.toml").write_text(
        'input = "../in.csv"\noutput = "o.pdf"\ncaption = "Spec"\nlast-tail = "End"'
    )
    assert command("--spec", "sub/s.toml", "--caption", "Flag")[0] == 0
    text = Pdf("sub/o.pdf").text
    assert text.startswith("Table 1: Flag")
    assert "End" in text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("caption = ", "s.toml: this is not valid TOML"),
        ("captoin = 'x'", "unknown key 'captoin'. The closest is 'caption'"),
        ("version = 2", "Upgrade foliotab"),
        ("[columns.Value]\nalign = 'up'", "s.toml, columns, Value, align: unknown alignment"),
        ("[columns.Nope]\nbold = true", "unknown column 'Nope'"),
        ("[[cells]]\nrow = 1", "cells, entry 1"),
        ("[[content]]\ntable = 'x'", "content, entry 1"),
    ],
)
def test_a_mistake_is_named_with_its_place(command, folder, text, message):
    (folder / "s.toml").write_text(text)
    status, error = command("in.csv", "--spec", "s.toml")
    assert status == 1
    assert message in error


inner_keys = (
    "text note mark rule labels cells row column 1 Key heading level input colspan columns bold size width"
)
values = st.recursive(
    st.sampled_from(
        ["1", "0", "-1", "2.5", "true", "false", "nan", "2020-01-01", '""', '"x"', '"2pt"', '"Key"']
    ),
    lambda inner: (
        st.lists(inner, max_size=3).map(lambda items: f"[{', '.join(items)}]")
        | st.dictionaries(st.sampled_from(inner_keys.split()), inner, max_size=3).map(
            lambda table: "{" + ", ".join(f"{key} = {value}" for key, value in table.items()) + "}"
        )
    ),
    max_leaves=5,
)


@settings(max_examples=400, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.sampled_from([*KEYS, "content", "input", "trace", "strict", "version"]), values)
def test_any_value_gives_a_table_or_a_message(command, folder, key, value):
    (folder / "s.toml").write_text(f"{key} = {value}")
    (folder / "two.csv").write_text("Key,Value\na,1\nb,2\n")
    status, error = command("two.csv", "--spec", "s.toml")
    assert status == 0 or (status == 1 and "foliotab: error: " in error)
