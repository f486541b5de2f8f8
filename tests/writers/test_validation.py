"""veraPDF checks each file against every standard that the file claims. It starts slowly, so it runs once."""

import json
import os
import runpy
import shutil
import sys
from pathlib import Path

import pytest
from PIL import Image

import foliotab as ft
from foliotab.cli.main import main

from readback import system_file, tool
from standard_documents import DOCUMENTS

EXAMPLES = Path(__file__).parents[2] / "examples"
# The options of each level, and the profiles that veraPDF must find claimed.
LEVELS = {
    "ua1": ({"tagged": True, "attach": True}, {"PDF/UA-1"}),
    "2b": ({"pdfa_level": "2b"}, {"PDF/A-2B"}),
    "2a": ({"pdfa_level": "2a"}, {"PDF/A-2A", "PDF/UA-1"}),
    "3b": ({"pdfa": True, "attach": True}, {"PDF/A-3B"}),
    "3a": ({"pdfa": True, "tagged": True, "attach": True}, {"PDF/A-3A", "PDF/UA-1"}),
}
METADATA = {"author": "Ä <&> \x01", "subject": "Ünï\ncode", "keywords": "a, b"}


def written_by(script, monkeypatch):
    """What an example would write, and with which options."""
    calls = []

    def write(thing, _, **options):
        calls.append((thing, options))
        return ft.Report(pages=0, parts=(), warnings=(), remarks=(), trace=())

    with monkeypatch.context() as patch:
        patch.setattr(sys, "argv", [str(script)])
        patch.setattr(ft.Table, "write", write)
        patch.setattr(ft.Document, "write", write)
        runpy.run_path(str(script))
    (call,) = calls
    return call


def as_flags(options):
    return [
        f"--{key.replace('_', '-')}" + ("" if value is True else f"={value}")
        for key, value in options.items()
    ]


def broken_rules(result):
    rules = result["details"]["ruleSummaries"]
    return [f"{rule['clause']}-{rule['testNumber']}: {rule['description']}" for rule in rules]


def test_every_example_meets_every_level(folder, monkeypatch):
    if not shutil.which("verapdf"):
        pytest.skip("verapdf is not installed")
    system_file("/usr/share/fonts/truetype/noto/NotoSansDevanagari-Regular.ttf")
    jobs = {script.stem: written_by(script, monkeypatch) for script in sorted(EXAMPLES.glob("*.py"))}
    for make in DOCUMENTS:
        document, page = make()
        jobs[make.__name__] = document, {"page": page, **METADATA}
    expected = {}
    for level, (options, profiles) in LEVELS.items():
        Path(level).mkdir()
        for name, (document, own) in jobs.items():
            report = document.write(f"{level}/{name}.pdf", strict=True, **own | options)
            assert [file.error for file in report.files if file.error] == []
        for name, given in {"report": ["--spec", "report.toml"], "constants": ["constants.tex"]}.items():
            arguments = [*given[:-1], str(EXAMPLES / given[-1]), "-o", f"{level}/{name}.pdf", "--strict"]
            assert main([*arguments, *as_flags(options)]) == 0
        expected |= dict.fromkeys(map(str, Path(level).iterdir()), profiles)

    # What is left of the claims of these must hold too.
    for name, content, profiles in [
        ("no-alt.pdf", ft.Image(Image.new("L", (4, 4))), {"PDF/A-3A"}),
        ("private.pdf", ft.Text("\uef00", font="DejaVu Sans"), {"PDF/A-3B", "PDF/UA-1"}),
    ]:
        assert len(ft.Document([content]).write(name, title="T", pdfa_level="3a").warnings) == 1
        expected[name] = profiles

    quick_start = os.environ | {"JAVA_OPTS": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"}
    done = tool("verapdf", "--format", "json", "--maxfailuresdisplayed", 1, *expected, env=quick_start)
    found, failures = {}, {}
    for job in json.loads(done.stdout)["report"]["jobs"]:
        name, results = os.path.relpath(job["itemDetails"]["name"]), job["validationResult"]
        found[name] = {result["profileName"].split()[0].upper() for result in results}
        if failed := [broken_rules(result) for result in results if not result["compliant"]]:
            failures[name] = failed
    assert failures == {}
    assert found == expected
