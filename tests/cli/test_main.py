import json
import os
import pty
import resource
import signal
import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import fields

import pytest

import foliotab as ft
from foliotab.cli.arguments import make_parser

from readback import Pdf

COMMAND = [sys.executable, "-m", "foliotab"]


def test_the_output_is_named_after_the_input(command):
    assert command("in.csv") == (0, "")
    assert Pdf("in.pdf").text.startswith("Key Value R1 1 R2 2")


def test_options_give_the_same_bytes_as_their_python_keywords(command, folder):
    options = {
        "widths": "60pt,1fr",
        "theme": "grid",
        "caption": "C",
        "tail": "T",
        "break_after": "3,9",
        "font_size": "8",
    }
    flags = [part for key, value in options.items() for part in (f"--{key.replace('_', '-')}", value)]
    assert command("in.csv", *flags, "--take-room", "3=1in", "--page-columns", "2", "--landscape")[0] == 0
    ft.Table("in.csv", take_room={3: "1in"}, **options).write(
        "py.pdf", page=ft.Page(columns=2, landscape=True)
    )
    assert (folder / "in.pdf").read_bytes() == (folder / "py.pdf").read_bytes()


def test_every_option_has_a_python_keyword():
    keywords = {field.name for kind in (ft.Table, ft.Latex, ft.Page) for field in fields(kind)}
    keywords |= ft.Table.write.__annotations__.keys()
    renamed = {"page_columns": "columns", "latex_root": "root"}
    options = {renamed.get(action.dest, action.dest) for action in make_parser()._actions}
    assert options - keywords == {"help", "version", "input", "spec", "list_of_tables", "print_sty"}


def test_several_inputs_make_one_document(command):
    assert command("in.csv", "in.csv", "--caption", "A", "--caption", "B", "--list-of-tables")[0] == 0
    assert Pdf("in.pdf").text.startswith("List of tables 1 A 1 2 B 3 Table 1: A")


def test_a_pipe_works_at_both_ends(folder):
    done = subprocess.run([*COMMAND, "-"], input=b"a,b\n1,2\n", capture_output=True, check=True)
    assert Pdf(done.stdout).text == "a b 1 2 Page 1 of 1"


def test_the_report_and_the_trace_agree_with_the_pdf(command, folder):
    _, trace = command("in.csv", "--report", "r.json", "--trace", "pages")
    report, pdf = json.loads((folder / "r.json").read_text()), Pdf("in.pdf")
    assert (report["pages"], report["warnings"]) == (len(pdf.texts), [])
    for part, line in zip(report["parts"], trace.splitlines(), strict=True):
        assert pdf[f"R{part['first_row']}"].page == pdf[f"R{part['last_row']}"].page == part["page"]
        assert f"rows {part['first_row']}-{part['last_row']}" in line


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("missing.csv", "missing.csv: the file cannot be read"),
        (".", "cannot be read"),
        ("empty.csv", "empty.csv: there is nothing to read"),
        ("ragged.csv", "ragged.csv, line 3: a row has 3 cells"),
        ("in.csv --font Nonesuch", "unknown font 'Nonesuch'"),
        ("in.csv --font ./in.csv", "not a usable font"),
        ("in.csv --margin 12", "margin: '12' is not a length"),
        ("in.csv --margin=-1in", "negative"),
        ("in.csv --margin 20cm", "no room"),
        ("in.csv --paper a44", "unknown paper"),
        ("in.csv --page-columns 0", "from 1 up"),
        ("in.csv --widths 400pt,400pt", "add up to 800pt"),
        ("in.csv --widths 60%,60%", "add up to"),
        ("in.csv --widths 1,2", "not a column width"),
        ("in.csv --widths 10pt", "1 value for 2 columns"),
        ("in.csv -o nowhere/out.pdf", "nowhere/out.pdf: the output cannot be written"),
        ("in.csv --report nowhere/r.json", "r.json: the output cannot be written"),
        ("in.csv -o /dev/full", "No space left"),
        ("in.csv -o ./in.csv", "would overwrite an input"),
        ("in.csv -o link.pdf", "would overwrite an input"),
        ("in.csv --report out.pdf", "would overwrite"),
        ("in.csv -o out.docx", "no writer for .docx"),
        ("in.csv --strict --set-room 2=1pt", "leave out --strict"),
    ],
)
def test_bad_input_gets_a_message_and_leaves_every_file_alone(command, folder, arguments, message):
    (folder / "empty.csv").touch()
    (folder / "ragged.csv").write_text("a,b\n1,2\n1,2,3\n")
    (folder / "out.pdf").write_text("earlier")
    (folder / "link.pdf").symlink_to("in.csv")
    before = {path: path.read_bytes() for path in folder.iterdir()}
    status, error = command("-o", "out.pdf", *arguments.split())
    assert (status, error.count("\n")) == (1, 1)
    assert message in error
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


@pytest.mark.parametrize("arguments", ["", "in.csv --nonesuch", "in.csv --trace all", "in.csv --format x"])
def test_bad_usage_exits_with_2(command, arguments):
    assert command(*arguments.split())[0] == 2


def test_a_disk_that_fills_up_leaves_nothing_behind(folder):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000))

    done = subprocess.run([*COMMAND, "in.csv"], preexec_fn=limit, capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert [path.name for path in folder.iterdir()] == ["in.csv"]


@pytest.mark.parametrize("interrupt", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_leaves_nothing_behind(folder, interrupt):
    def listen():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    arguments = [*COMMAND, "-", "-o", "out.pdf"]
    with subprocess.Popen(
        arguments, stdin=subprocess.PIPE, stderr=subprocess.PIPE, preexec_fn=listen
    ) as process:
        process.stdin.write(b"a,b\n")
        process.stdin.flush()
        while len(list(folder.iterdir())) < 2 and process.poll() is None:
            time.sleep(0.01)
        process.send_signal(interrupt)
        assert b"Traceback" not in process.communicate(timeout=30)[1]
    assert process.returncode == 130
    assert [path.name for path in folder.iterdir()] == ["in.csv"]


def test_a_terminal_shows_progress(folder):
    terminal, inner = pty.openpty()
    script = "import foliotab.cli.console as c, foliotab.cli.main as m; c._QUIET_SECONDS = 0; m.run()"
    subprocess.run(
        [sys.executable, "-c", script, "in.csv"], stderr=inner, env=os.environ | {"TERM": "xterm"}, check=True
    )
    os.close(inner)
    shown = b""
    with suppress(OSError):
        while chunk := os.read(terminal, 4096):
            shown += chunk
    os.close(terminal)
    assert b" rows " in shown
    assert b"in.pdf: 3 pages" in shown
