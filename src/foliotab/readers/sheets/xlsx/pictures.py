"""Finds the pictures of an xlsx sheet, and the cell that each belongs to."""

from functools import cache
from xml.etree.ElementTree import Element

from foliotab.model.pictures import Image
from foliotab.readers.sheets.sheet import Sheet
from foliotab.readers.sheets.xlsx.package import Package, link_id

_EMU_IN_POINT = 12_700
_SCALE = 0.8  # The table's type is that much smaller than a spreadsheet's.
_LARGEST_SIDE = 200  # In points.
_HEIGHT_IN_CELL = 36
_VECTOR_SUFFIXES = (".emf", ".wmf", ".svg")


def read_drawing(package: Package, part: str, sheet: Sheet) -> None:
    links, read = package.links(part), cache(package.read)
    for anchor in package.tree(part):
        settings = anchor.find("{*}clientData")
        if settings is not None and settings.get("fPrintsWithSheet") in ("0", "false"):
            continue
        if anchor.find(".//{*}graphicFrame") is not None:
            sheet.unprinted.add("charts")
        if any(text.text for text in anchor.iterfind(".//{*}t")):
            sheet.unprinted.add("text boxes")
        for picture in anchor.iterfind(".//{*}pic"):
            blip, facts = picture.find(".//{*}blip"), picture.find(".//{*}cNvPr")
            link = None if blip is None else links.get(link_id(blip, "embed"))
            if not link or link.part not in package or link.part.lower().endswith(_VECTOR_SUFFIXES):
                sheet.unprinted.add("linked or vector pictures")
                continue
            width, height = _size(anchor, picture)
            scale = min(_SCALE / _EMU_IN_POINT, _LARGEST_SIDE / max(width, height))
            image = Image(
                read(link.part),
                width=max(1, width * scale),
                height=max(1, height * scale),
                alt="" if facts is None else facts.get("descr", ""),
            )
            sheet.pictures.append((_place(anchor, "row", height), _place(anchor, "col", width), image))


def _size(anchor: Element, picture: Element) -> tuple[int, int]:
    for size in (anchor.find("{*}ext"), picture.find(".//{*}xfrm/{*}ext")):
        if size is not None and min(sides := (int(size.get("cx", 0)), int(size.get("cy", 0)))) > 0:
            return sides
    return 3 * _HEIGHT_IN_CELL * _EMU_IN_POINT, _HEIGHT_IN_CELL * _EMU_IN_POINT


def _place(anchor: Element, axis: str, length: int) -> int:
    """A picture that is placed by hand often starts just outside its cell."""
    first = int(anchor.findtext(f"{{*}}from/{{*}}{axis}") or 0)
    last = int(anchor.findtext(f"{{*}}to/{{*}}{axis}") or first)
    in_last = int(anchor.findtext(f"{{*}}to/{{*}}{axis}Off") or 0)
    return last if in_last > length / 2 else first


def read_pictures_in_cells(
    package: Package, book: str, cells: list[tuple[int, int, int]], sheet: Sheet
) -> None:
    """A picture that is a cell's value is reached through four lists, each of which points into the next."""
    metadata = package.tree(package.linked(book, "sheetMetadata"))
    records = metadata.findall("{*}valueMetadata/{*}bk/{*}rc")
    blocks = metadata.findall("{*}futureMetadata[@name='XLRICHVALUE']//{*}rvb")
    values = list(package.tree(package.linked(book, "rdRichValue")))
    structures = list(package.tree(package.linked(book, "rdRichValueStructure")))
    part = package.linked(book, "richValueRel") or ""
    links, pictures, read = package.links(part), list(package.tree(part)), cache(package.read)
    for row, column, number in cells:
        try:
            value = values[int(blocks[int(records[number - 1].attrib["v"])].attrib["i"])]
            keys = [key.get("n") for key in structures[int(value.attrib["s"])]]
            fields = {key: field.text or "" for key, field in zip(keys, value, strict=False)}
            data = read(links[link_id(pictures[int(fields["_rvRel:LocalImageIdentifier"])])].part)
        except LookupError:  # Another kind of rich value, such as a stock quote.
            sheet.unprinted.add("linked data types")
            continue
        sheet.pictures.append((row, column, Image(data, height=_HEIGHT_IN_CELL, alt=fields.get("Text", ""))))
