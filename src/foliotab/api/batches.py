"""Writes one file for each value of a column. Workers get rows and give back bytes: they share no disk."""

import os
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from multiprocessing import get_context
from pathlib import Path

from foliotab.api.filenames import distinct_names
from foliotab.api.output import Output, reporting
from foliotab.errors import FoliotabError
from foliotab.readers.source import Source
from foliotab.report import File, Log, Report
from foliotab.table.groups.partition import Partition
from foliotab.writers.output import open_output, refuse_clashes

Render = Callable[[str, Source], tuple[bytes, Report]]

_TASKS_AHEAD = 64


def write_batch(source: Source, render: Render, output: Output, inputs: list[object], log: Log) -> Report:
    assert output.split_by is not None
    partition = Partition(source, output.split_by)
    pattern = _pattern(output)
    files: list[File] = []
    with reporting(output) as record, ExitStack() as stack:
        executor = output.executor
        if executor is None and output.jobs > 1 and len(partition.values) > 1:
            executor = _processes(min(output.jobs, len(partition.values)))
            stack.callback(executor.shutdown, cancel_futures=True)
        names = distinct_names(partition.values)
        for value, outcome in _outcomes(partition, render, executor, may_retry=output.executor is None):
            path = pattern.replace("{}", names[value])
            try:
                data, report = outcome()
                refuse_clashes([path], [*inputs, output.report])
                Path(path).parent.mkdir(parents=True, exist_ok=True)
                with open_output(path) as write:
                    write(data)
                files.append(File(value=value, path=path, pages=report.pages, warnings=report.warnings))
            except Exception as error:  # Whatever it is, the other files go on.
                cause = str(error) if isinstance(error, FoliotabError) else f"{type(error).__name__}: {error}"
                files.append(File(value=value, path=path, error=cause))
            log.on_file(files[-1], len(files), len(partition.values))
        return record(replace(log.report(sum(file.pages for file in files)), files=tuple(files)))


def _processes(count: int) -> Executor:
    return ProcessPoolExecutor(count, get_context("spawn"))  # A fork is not safe beside threads.


def _outcomes(
    partition: Partition, render: Render, executor: Executor | None, may_retry: bool
) -> Iterator[tuple[str, Callable[[], tuple[bytes, Report]]]]:
    """Each value with a function that gives its result or raises its failure."""
    if executor is None:
        yield from ((value, partial(render, value, partition.source_of(value))) for value in partition.values)
        return

    def result(value: str, future: Future[tuple[bytes, Report]]) -> tuple[bytes, Report]:
        try:
            return future.result()
        except BrokenExecutor:
            if not may_retry:
                raise
        with _processes(1) as alone:  # One process that dies breaks the pool for all.
            return alone.submit(render, value, partition.source_of(value)).result()

    waiting: deque[tuple[str, Callable[[], tuple[bytes, Report]]]] = deque()
    for value in partition.values:
        try:
            future = executor.submit(render, value, partition.source_of(value))
        except Exception as error:
            future = Future()
            future.set_exception(error)
        waiting.append((value, partial(result, value, future)))
        if len(waiting) > _TASKS_AHEAD:
            yield waiting.popleft()
    yield from waiting


def _pattern(output: Output) -> str:
    """A name with {}, a folder, or a file whose name gets the value added."""
    if not output.name:
        raise FoliotabError(
            "several files cannot go to one stream", "Name a folder, or a pattern such as {}.pdf", "split_by"
        )
    path = Path(output.name)
    if "{}" in output.name:
        return output.name
    if output.name.endswith(("/", os.sep)) or not path.suffix or path.is_dir():
        return str(path / f"{{}}.{output.to or 'pdf'}")
    return str(path.with_stem(f"{path.stem}-{{}}"))
