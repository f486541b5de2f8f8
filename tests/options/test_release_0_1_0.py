"""Every keyword, flag and spec key of release 0.1.0 does what it did then.

release-0.1.0.json holds what the functions below returned with that release, by their argument.
Two entries differ: the error for a bad `trace` names that keyword as its place, and `--sheet` may be
repeated.
"""

import inspect
import json
import shlex
from dataclasses import fields, is_dataclass
from operator import attrgetter
from pathlib import Path

import pytest

import foliotab as ft
from foliotab.cli.arguments import make_parser
from foliotab.cli.spec import read_spec

RECORD = Path(__file__).with_name("release-0.1.0.json")


def shown(value):
    """Like repr, but without the fields that have their default, so that a new field changes nothing."""
    if is_dataclass(value):
        given = [each.name for each in fields(value) if getattr(value, each.name) != each.default]
        return (
            f"{type(value).__name__}({', '.join(f'{name}={shown(getattr(value, name))}' for name in given)})"
        )
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key!r}: {shown(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(shown, value))}]"
    return repr(value)


def outcome(action):
    try:
        return shown(action())
    except ft.FoliotabError as error:
        return f"error: {error.place}: {error.cause}"


def parameter(name):
    owner, _, keyword = name.rpartition(".")
    found = inspect.signature(attrgetter(owner)(ft)).parameters[keyword]
    return found.kind.description + ("" if found.default is found.empty else f" = {found.default!r}")


def python(expression):
    return outcome(lambda: eval(expression, {name: getattr(ft, name) for name in ft.__all__}))


def flags(line):
    return shown(dict(sorted(vars(make_parser().parse_intermixed_args(shlex.split(line))).items())))


def spec(text):
    Path("jobs").mkdir(exist_ok=True)
    Path("jobs/s.toml").write_text(text)
    return outcome(lambda: read_spec(Path("jobs/s.toml")))


@pytest.mark.parametrize("observe", [parameter, python, flags, spec])
def test_what_was_recorded_still_holds(observe, folder):
    recorded = json.loads(RECORD.read_text())[observe.__name__]
    assert {case: observe(case) for case in recorded} == recorded


def test_no_flag_may_be_abbreviated(command):
    names = {line.split()[0] for line in json.loads(RECORD.read_text())["flags"] if line.startswith("--")}
    for shortened in {name[:-1] for name in names} - names:
        status, said = command("in.csv", shortened)
        assert (status, f"unknown option {shortened!r}. The closest is --" in said) == (2, True)


def test_the_public_names_are_all_there():
    assert set(json.loads(RECORD.read_text())["names"]) <= set(ft.__all__) <= set(dir(ft))
