import os

import pytest
from hypothesis import settings

from foliotab.cli.main import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=150)
settings.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome, report.longrepr = "failed", f"No test may skip in CI: {report.longrepr}"
    return report


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """An empty working directory, but for a small in.csv."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in.csv").write_text("Key,Value\n" + "".join(f"R{n},{n}\n" for n in range(1, 121)))
    return tmp_path


@pytest.fixture
def command(folder, capsys):
    """Runs the command in this process, and gives its exit status and standard error."""

    def run(*arguments):
        try:
            status = main(list(map(str, arguments)))
        except SystemExit as stop:
            status = stop.code
        return status, capsys.readouterr().err

    return run
