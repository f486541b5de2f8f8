"""Pictures of a PDF's pages, rendered by PDFium."""

import io
import threading
from collections.abc import Iterator
from importlib.util import find_spec
from typing import IO

from foliotab.errors import missing_extra

_DOTS_PER_INCH = 144
_LONGEST_SIDE = 5000
_PDFIUM = threading.Lock()  # It must not run in two threads at once.


def can_render() -> bool:
    return all(map(find_spec, ("pypdfium2", "PIL")))


def require_renderer() -> None:
    if not can_render():
        raise missing_extra("a picture of a page", "png")


def pictures(pdf: IO[bytes]) -> Iterator[bytes]:
    """Each page as a PNG."""
    import pypdfium2

    with _PDFIUM:
        document = pypdfium2.PdfDocument(pdf)
        count = len(document)
    try:
        for index in range(count):
            png = io.BytesIO()
            with _PDFIUM:
                page = document[index]
                bitmap = page.render(scale=min(_DOTS_PER_INCH / 72, _LONGEST_SIDE / max(page.get_size())))
                bitmap.to_pil().save(png, "PNG")
                bitmap.close()
                page.close()
            yield png.getvalue()
    finally:
        with _PDFIUM:
            document.close()
