"""Reads what a reader sees in a PDF, in a form that does not depend on how the file draws it."""

import ctypes
import math
import re
import zlib
from typing import NamedTuple

import numpy as np
import pikepdf
import pypdfium2
import pypdfium2.raw as pdfium

UNREADABLE = (pypdfium2.PdfiumError, pikepdf.PdfError)


class Page(NamedTuple):
    size: tuple
    text: str
    origins: np.ndarray  # For each character, x and y.
    looks: list  # For each character, its font, size, colour and render mode.
    links: list  # Each an address and a rectangle.
    colors: list  # Of the rules and fills.
    picture: bytes  # Of the rules and fills, compressed.

    def pixels(self):
        width, height = (math.ceil(side / 2) for side in self.size)
        return np.frombuffer(zlib.decompress(self.picture), np.uint8).reshape(height, width, 3)


class Contents(NamedTuple):
    pages: list
    bookmarks: list
    structure: list


def read_pdf(path):
    with pypdfium2.PdfDocument(path) as document:
        pages = [read_page(document, page) for page in document]
        bookmarks = [
            (mark.level, mark.get_title(), mark.get_dest().get_index(), mark.get_dest().get_view()[1])
            for mark in document.get_toc()
        ]
    # PDFium shows the structure only page by page, and without all of its attributes.
    with pikepdf.open(path) as document:
        root = document.Root.get("/StructTreeRoot")
        return Contents(pages, bookmarks, [] if root is None else list(read_structure(root.K, 0)))


def read_page(document, page):
    characters, links = read_characters(page), list(read_links(document, page))
    contents = Page(page.get_size(), *characters, links, *render_without_text(page))
    page.close()
    return contents


def read_characters(page):
    text_page = page.get_textpage()
    handle, x, y = text_page.raw, ctypes.c_double(), ctypes.c_double()
    text, origins, looks, look_by_object = [], [], [], {}
    for index in range(text_page.count_chars()):
        code = pdfium.FPDFText_GetUnicode(handle, index)
        # PDFium drops and makes up spaces and line ends, depending on how the text is cut into runs.
        if code == 32 or (code < 32 and pdfium.FPDFText_IsGenerated(handle, index)):
            continue
        text_object = pdfium.FPDFText_GetTextObject(handle, index)
        address = bytes(text_object)
        if address not in look_by_object:
            look_by_object[address] = read_look(handle, index, text_object)
        pdfium.FPDFText_GetCharOrigin(handle, index, x, y)
        text.append("-" if code == 2 else chr(code))  # 2 is PDFium's hyphen at the end of a line.
        origins += x.value, y.value
        looks.append(look_by_object[address])
    text_page.close()
    return "".join(text), np.array(origins, np.float32).reshape(-1, 2), looks


def read_look(handle, index, text_object):
    name, matrix = ctypes.create_string_buffer(200), pdfium.FS_MATRIX()
    pdfium.FPDFText_GetFontInfo(handle, index, name, len(name), None)
    pdfium.FPDFText_GetMatrix(handle, index, matrix)
    font = re.sub(r"^[A-Z]{6}\+", "", name.value.decode())
    size = pdfium.FPDFText_GetFontSize(handle, index) * matrix.d
    mode = pdfium.FPDFTextObj_GetTextRenderMode(text_object)
    return f"{font} {size:.2f} pt {fill_color(text_object)} mode {mode}"


def fill_color(page_object):
    red, green, blue, alpha = (ctypes.c_uint() for _ in range(4))
    pdfium.FPDFPageObj_GetFillColor(page_object, red, green, blue, alpha)
    return f"#{red.value:02x}{green.value:02x}{blue.value:02x}"


def read_links(document, page):
    position, link, box = ctypes.c_int(), pdfium.FPDF_LINK(), pdfium.FS_RECTF()
    while pdfium.FPDFLink_Enumerate(page, position, link):
        pdfium.FPDFLink_GetAnnotRect(link, box)
        if destination := pdfium.FPDFLink_GetDest(document, link):
            address = f"page {pdfium.FPDFDest_GetDestPageIndex(document, destination) + 1}"
        else:
            buffer = ctypes.create_string_buffer(2000)
            pdfium.FPDFAction_GetURIPath(document, pdfium.FPDFLink_GetAction(link), buffer, len(buffer))
            address = buffer.value.decode()
        yield address, [box.left, box.bottom, box.right, box.top]


def render_without_text(page):
    """The colours of the rules and fills, and a picture of them at 2 pt to the pixel."""
    colors = set()
    for index in range(pdfium.FPDFPage_CountObjects(page)):
        page_object = pdfium.FPDFPage_GetObject(page, index)
        if pdfium.FPDFPageObj_GetType(page_object) == pdfium.FPDF_PAGEOBJ_PATH:
            colors.add(fill_color(page_object))
        else:
            pdfium.FPDFPageObj_SetIsActive(page_object, False)
    width, height = (2 * math.ceil(side / 2) for side in page.get_size())
    bitmap = pypdfium2.PdfBitmap.new_native(width, height, pdfium.FPDFBitmap_BGR)
    pdfium.FPDFBitmap_FillRect(bitmap, 0, 0, width, height, 0xFFFFFFFF)
    # PDFium snaps upright rectangles to whole pixels, which hides thickness. A slight skew prevents that.
    skew = pdfium.FS_MATRIX(1, 2e-4, 2e-4, 1, 0, 0)
    pdfium.FPDF_RenderPageBitmapWithMatrix(bitmap, page, skew, pdfium.FS_RECTF(0, 0, width, height), 0)
    return sorted(colors), zlib.compress(bitmap.to_pil().reduce(2).tobytes(), 1)


def read_structure(node, depth):
    """Each element's depth, role and attributes, in reading order."""
    if isinstance(node, pikepdf.Array):
        for child in node:
            yield from read_structure(child, depth)
    elif isinstance(node, pikepdf.Dictionary):
        entries = dict(node.items())
        if "/S" in entries:
            attributes = sorted(f"{key}={value}" for key, value in entries.get("/A", {}).items())
            yield " ".join([f"depth {depth}", str(entries["/S"]), *attributes, str(entries.get("/Alt", ""))])
            yield from read_structure(entries.get("/K"), depth + 1)
