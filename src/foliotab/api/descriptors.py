"""Keeps files from getting the numbers of closed standard streams."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

_STANDARD_ERROR = 2


@contextmanager
def reserving_standard_descriptors() -> Iterator[None]:
    """Fills those of the descriptors 0, 1 and 2 that are closed, until the block ends.

    A new file or pipe gets the lowest free number. If that were 2, whatever a library or a child process
    writes to standard error would land in the PDF, or among a worker's results.
    """
    with ExitStack() as stack:
        with suppress(OSError):
            # Opened for reading, so that a write still fails as it does on a closed descriptor.
            while (descriptor := os.open(os.devnull, os.O_RDONLY)) <= _STANDARD_ERROR:
                stack.callback(os.close, descriptor)
                os.set_inheritable(descriptor, True)
            os.close(descriptor)
        yield
