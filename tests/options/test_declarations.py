import inspect
import os
import pydoc
import runpy
import shutil
import subprocess
import sys
from dataclasses import fields
from pathlib import Path

import pytest

import foliotab as ft
from foliotab.api.output import Output
from foliotab.cli.arguments import make_parser
from foliotab.cli.keys import Command
from foliotab.model.words import LANGUAGES
from foliotab.options.declaration import Checked, option, option_class, options_of
from foliotab.options.docstrings import help_of
from foliotab.table.themes import THEMES

ROOT = Path(__file__).parents[2]
PUBLIC = [getattr(ft, name) for name in ft.__all__]
CLASSES = [kind for kind in PUBLIC if isinstance(kind, type) and issubclass(kind, Checked)]


@pytest.mark.parametrize("kind", [*CLASSES, Output, Command])
def test_every_keyword_is_declared_with_help(kind):
    declared = options_of(kind)
    assert {each.keyword for each in declared} == {each.name for each in fields(kind) if each.init}
    assert [each.keyword for each in declared if not help_of(kind, each)[0].endswith(".")] == []
    assert [each.keyword for each in declared if help_of(kind, each)[0].startswith(" Default")] == []


@pytest.mark.parametrize("documented", [*CLASSES, ft.Table.write])
def test_help_explains_every_keyword(documented):
    text = pydoc.render_doc(documented, renderer=pydoc.plaintext)
    keywords = inspect.signature(documented).parameters.keys() - {"self"}
    assert {keyword for keyword in keywords if f"    {keyword}: " not in text} == set()


@pytest.mark.parametrize(("keyword", "choices"), [("theme", THEMES), ("language", LANGUAGES)])
def test_the_help_names_every_choice(keyword, choices):
    (declared,) = [each for each in options_of(ft.Table) if each.keyword == keyword]
    assert [name for name in choices if f"`{name}`" not in help_of(ft.Table, declared)[0]] == []


def test_the_command_explains_every_flag():
    assert [action.dest for action in make_parser(with_help=True)._actions if not action.help] == []
    assert "%d.%m.%Y" in make_parser().format_help()


def test_a_class_without_source_still_works_and_lists_its_keywords():
    scope = {"Checked": Checked, "option": option, "option_class": option_class, "__name__": "frozen"}
    exec('@option_class()\nclass Box(Checked):\n "A box."\n depth: int = option(default=1, check=int)', scope)
    assert (scope["Box"]("2").depth, scope["Box"](None).depth) == (2, 1)
    assert "depth:" in scope["Box"].__doc__


def test_what_is_generated_is_up_to_date():
    generated = runpy.run_path(str(ROOT / "docs" / "reference.py"))["generated_files"]()
    stale = [path.name for path, text in generated.items() if path.read_text("utf-8") != text]
    assert stale == [], "Run make reference"


def test_one_declaration_gives_the_keyword_flag_spec_key_help_and_reference(folder):
    shutil.copytree(Path(ft.__file__).parent, "foliotab")
    for name in ("reference.py", "options.md"):
        shutil.copy(ROOT / "docs" / name, folder)

    def declare(path, before, name, section):
        declaration = (
            f'    {name}: int = option({section}, default=7, check=checks.ordinal, flag=flags.value("N"))\n'
            f'    """The help of {name}."""\n\n'
        )
        source = Path("foliotab", path)
        source.write_text(source.read_text().replace(before, declaration + before, 1))

    def python(*arguments):
        environment = os.environ | {"PYTHONPATH": str(folder), "COLUMNS": "200"}
        done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True, env=environment)
        return done.stdout + done.stderr

    declare("table/options.py", "    hyphenate: ", "ink_level", "LOOK")
    declare("api/output.py", "    tagged: bool = option", "copy_count", "OUTPUT")
    assert python("reference.py") == ""

    script = """
import foliotab as ft
table = ft.Table("in.csv", ink_level="3")
print(table.ink_level, ft.Table("in.csv").ink_level, ft.Table.__doc__, table.write.__doc__)
table.write("out.pdf", copy_count=0)
"""
    said = python("-c", script)
    assert said.startswith("3 7 ")
    assert "copy_count: 0 does not fit here" in said
    command_help, reference = python("-m", "foliotab", "--help"), Path("options.md").read_text()
    for name in ("ink_level", "copy_count"):
        flag = "--" + name.replace("_", "-")
        Path("s.toml").write_text(f"{name} = 0")
        assert f"{name}: The help of {name}. Default: `7`." in said
        assert f"{flag} N The help of {name}. Default: 7." in " ".join(command_help.split())
        assert f"| `{name}` | `{flag} N` | The help of {name}. Default: `7`. |" in reference
        assert f"{name}: 0 does not fit here" in python("-m", "foliotab", "in.csv", flag, "0")
        assert f"{name}: 0 does not fit here" in python("-m", "foliotab", "in.csv", "--spec", "s.toml")
