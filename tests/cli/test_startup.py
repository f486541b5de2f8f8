"""What a short job would pay for at each start."""

import os
import subprocess
import sys

import pytest

import foliotab as ft

REPORT_AT_EXIT = """
import atexit, os, sys
atexit.register(lambda: print(os.environ.get("OPENBLAS_NUM_THREADS"), *sys.modules))
"""


def run_python(script, *arguments, **variables):
    """The number of threads that OpenBLAS was allowed, and the modules that were loaded."""
    environment = {name: value for name, value in os.environ.items() if name != "OPENBLAS_NUM_THREADS"}
    command = [sys.executable, "-c", REPORT_AT_EXIT + script, *arguments]
    threads, *modules = subprocess.check_output(command, env=environment | variables, text=True).split()
    return threads, set(modules)


def test_numpy_is_not_loaded_before_the_command_has_prepared_the_process():
    assert "numpy" not in run_python("import foliotab.cli.main")[1]


def test_the_library_leaves_the_environment_alone(folder):
    assert run_python("import foliotab as ft; ft.Table('in.csv').write('out.pdf')")[0] == "None"


@pytest.mark.parametrize(("variables", "expected"), [({}, "1"), ({"OPENBLAS_NUM_THREADS": "2"}, "2")])
def test_the_command_asks_for_one_blas_thread_unless_told_otherwise(variables, expected, folder):
    assert run_python("import foliotab.__main__", "in.csv", **variables)[0] == expected


def test_a_plain_job_loads_nothing_for_other_jobs(folder):
    _, modules = run_python("import foliotab.__main__", "in.csv")
    own = {"api.batches", "cli.spec", "options.docstrings", "readers.latex", "writers.latex"}
    others = {"babel", "multiprocessing", "openpyxl", "rich", "tomllib"}
    assert modules & (others | {f"foliotab.{name}" for name in own}) == set()


def test_an_unknown_name_is_an_attribute_error():
    with pytest.raises(AttributeError, match="no attribute 'Tabel'"):
        _ = ft.Tabel
