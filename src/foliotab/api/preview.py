"""What a notebook shows of a table: its size, and a picture of its first page."""

import time
from collections.abc import Callable, Sized
from dataclasses import replace

from foliotab.errors import EXTRA_PACKAGES, FoliotabError, counted
from foliotab.readers.source import Source
from foliotab.writers.pictures import can_render

PREVIEW_ROWS = 150  # More than any first page of A4 holds.
_COUNTING_SECONDS = 1.0


def known_size(data: object, has_header: bool) -> int | None:
    if isinstance(data, dict):
        return next((len(column) for column in data.values() if isinstance(column, Sized)), None)
    if isinstance(data, list | tuple):
        return len(data) - has_header
    shape = getattr(data, "shape", None)
    return shape[0] if isinstance(shape, tuple) and shape and hasattr(data, "columns") else None


def preview(
    source: Source, size: int | None, may_count: bool, render: Callable[[Source], bytes]
) -> dict[str, object]:
    """Rows of unknown number are counted for a moment, if reading them uses nothing up."""
    batches, count, is_complete = [], 0, True
    deadline = time.monotonic() + _COUNTING_SECONDS * (may_count and size is None)
    for batch in source.rows:
        if count < PREVIEW_ROWS:
            batches.append(batch.sliced(0, min(len(batch), PREVIEW_ROWS - count)))
        count += len(batch)
        if count >= PREVIEW_ROWS and time.monotonic() >= deadline:
            is_complete = False
            break
    rows = (
        counted(size, "row") if size is not None else "at least " * (not is_complete) + counted(count, "row")
    )
    summary = f"foliotab table: {rows}, {counted(len(source.names), 'column')}"
    if not can_render():
        return {
            "text/plain": f"{summary}. For a picture of its first page: pip install {EXTRA_PACKAGES['png']}"
        }
    try:
        png = render(replace(source, rows=batches))
    except FoliotabError as error:
        return {"text/plain": f"{summary}. {error}"}
    from base64 import b64encode

    encoded = b64encode(png).decode()
    image = f'<img alt="The first page" style="max-width:600px" src="data:image/png;base64,{encoded}">'
    html = f"<p>{summary}</p>{image}"
    return {"text/plain": summary, "text/html": html, "image/png": encoded}
