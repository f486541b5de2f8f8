"""What passes through the worker's pipes. Run as a program, it is the worker."""

import pickle
import sys
from contextlib import suppress
from io import BytesIO
from typing import IO

from foliotab.writers.pdf.grids import BareGrid
from foliotab.writers.pdf.operators import GridRows
from foliotab.writers.pdf.streams import Stream, serialized


class Packer:
    """A grid serves many pages. Both ends keep those of the latest task, so it is sent and encoded once."""

    def __init__(self) -> None:
        self._kept: list[BareGrid] = []

    def pack(self, task: list[Stream]) -> bytes:
        places = {id(grid): place for place, grid in enumerate(self._kept)}
        packed = BytesIO()
        pickler = pickle.Pickler(packed, pickle.HIGHEST_PROTOCOL)
        pickler.persistent_id = lambda each: places.get(id(each))  # type: ignore[method-assign]
        pickler.dump(task)
        self._kept = _grids_of(task)
        return packed.getvalue()

    def receive(self, pipe: IO[bytes]) -> list[Stream]:
        unpickler = pickle.Unpickler(pipe)
        unpickler.persistent_load = self._kept.__getitem__  # type: ignore[method-assign]
        task: list[Stream] = unpickler.load()
        self._kept = _grids_of(task)
        return task


def receive_results(pipe: IO[bytes]) -> list[tuple[int, bytes]]:
    results: list[tuple[int, bytes]] = pickle.load(pipe)
    return results


def _grids_of(task: list[Stream]) -> list[BareGrid]:
    contents = (data for _, _, data in task if isinstance(data, list))
    return list({each.grid: None for content in contents for each in content if isinstance(each, GridRows)})


def _serve(tasks: IO[bytes], results: IO[bytes]) -> None:
    bytes(8 << 20)  # As in the command: once it has freed a large block, glibc reuses the memory of arrays.
    results.write(b"ready\n")
    results.flush()
    packer = Packer()
    with suppress(EOFError):
        while True:
            results.write(pickle.dumps(serialized(packer.receive(tasks))))
            results.flush()


if __name__ == "__main__":
    _serve(sys.stdin.buffer, sys.stdout.buffer)
