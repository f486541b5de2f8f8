"""The entry point: prepares the process, and only then imports the library."""

import gc
import os
import signal
import sys
from collections.abc import Sequence
from typing import NoReturn

from foliotab.cli.streams import LossyStream

_INTERRUPTED = 130
_LARGEST_REUSED_BLOCK = 8 << 20


def main(arguments: Sequence[str]) -> int:
    try:
        from foliotab.cli.command import run_command

        return run_command(arguments)
    except KeyboardInterrupt:
        print("foliotab: interrupted; no partial file is left", file=sys.stderr)
        return _INTERRUPTED


def run() -> NoReturn:
    """Settings for the whole process belong here, never in the library."""
    # On import, NumPy's OpenBLAS starts a thread for each core, and these spin. Nothing here uses them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports and batches make many small objects, and little garbage in cycles.
    gc.set_threshold(200_000, 20, 20)
    # Once it has freed a block this large, glibc reuses the memory of smaller ones, such as a batch's arrays.
    # Until then it asks the system for fresh pages for each.
    bytes(_LARGEST_REUSED_BLOCK)
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # So that temporary files are removed.
    sys.stderr = LossyStream(sys.stderr)
    status = main(sys.argv[1:])
    if status:
        sys.stdout = None  # Else Python tries a failed write again on its way out, and exits with 120.
    gc.freeze()  # Spares the search for cycles on the way out.
    sys.exit(status)
