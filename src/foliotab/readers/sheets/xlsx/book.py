"""An xlsx workbook: its sheets, and their settings for the screen and for print."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from foliotab.readers.sheets.cells import Cells, as_objects
from foliotab.readers.sheets.sheet import Sheet, parse_ranges
from foliotab.readers.sheets.xlsx.package import Package, is_true, link_id
from foliotab.readers.sheets.xlsx.pictures import read_drawing, read_pictures_in_cells
from foliotab.readers.sheets.xlsx.strings import read_shared_strings, unescaped
from foliotab.readers.sheets.xlsx.styles import Styles
from foliotab.readers.sheets.xlsx.worksheet import Worksheet


def find_workbook(package: Package) -> str | None:
    """The main part, if it is that of a workbook."""
    part = package.linked("", "officeDocument") or "xl/workbook.xml"
    is_workbook = part.lower().endswith(".xml") and package.tree(part).find("{*}sheets") is not None
    return part if is_workbook else None


class XlsxBook:
    def __init__(self, package: Package, part: str) -> None:
        self._package = package
        self._part = part
        self._root = package.tree(part)
        self._styles = Styles(*(package.tree(package.linked(part, kind)) for kind in ("styles", "theme")))
        strings = package.linked(part, "sharedStrings") or "xl/sharedStrings.xml"
        self._strings = as_objects(
            read_shared_strings(package, strings, self._styles) if strings in package else []
        )
        links = package.links(part)
        self._sheets: dict[str, tuple[int, str]] = {}  # By name: the place among all sheets, and the part.
        self.hidden: list[str] = []
        for place, sheet in enumerate(self._root.iterfind("{*}sheets/*")):
            name, link = unescaped(sheet.get("name", "")), links.get(link_id(sheet))
            if link and link.kind == "worksheet":
                self._sheets[name] = (place, link.part)
                if sheet.get("state", "visible") != "visible":
                    self.hidden.append(name)
        self.names = list(self._sheets)

    def has_text(self, name: str) -> bool:
        worksheet = Worksheet(Sheet(name), self._styles, self._strings)
        blocks = worksheet.read(self._package, self._sheets[name][1], block_cells=1)
        return any(cells.is_filled.any() for cells in blocks)

    def read_cells(self, sheet: Sheet) -> Iterator[Cells]:
        place, part = self._sheets[sheet.name]
        sheet.styles = self._styles.cells
        sheet.from_1904 = any(is_true(each.get("date1904")) for each in self._root.iterfind("{*}workbookPr"))
        worksheet = Worksheet(sheet, self._styles, self._strings)
        yield from worksheet.read(self._package, part)
        _read_view(worksheet.root, sheet)
        _read_page(worksheet.root, sheet)
        for name in self._root.iterfind(f"{{*}}definedNames/*[@localSheetId='{place}']"):
            if name.get("name", "").endswith("Print_Area"):
                sheet.print_areas = parse_ranges(name.text or "")
            elif name.get("name", "").endswith("Print_Titles"):
                for titles in parse_ranges(name.text or ""):
                    sheet.add_print_titles(titles)
        for link in self._package.links(part).values():
            if link.kind == "drawing":
                read_drawing(self._package, link.part, sheet)
            elif (
                link.kind == "table" and (table := self._package.tree(link.part)).get("headerRowCount") != "0"
            ):
                sheet.filter_rows += [each.rows.start for each in parse_ranges(table.get("ref", ""))]
        if worksheet.rich_values:
            read_pictures_in_cells(self._package, self._part, worksheet.rich_values, sheet)


def _read_view(root: Element, sheet: Sheet) -> None:
    for merge in root.iterfind("{*}mergeCells/*"):
        sheet.merges += parse_ranges(merge.get("ref", ""))
    for columns in root.iterfind("{*}cols/*"):
        if is_true(columns.get("hidden")) or float(columns.get("width", 1)) == 0:
            sheet.hidden_columns[max(0, int(columns.get("min", 1)) - 1) : int(columns.get("max", 0))] = True
    for view in root.findall("{*}sheetViews/*")[:1]:
        pane = view.find("{*}pane")
        if pane is not None and pane.get("state", "").startswith("frozen"):
            # The split counts from the first row and column in view.
            corners = parse_ranges(view.get("topLeftCell", "")) or parse_ranges("A1")
            rows, columns_in_view = (int(float(pane.get(name, 0))) for name in ("ySplit", "xSplit"))
            sheet.frozen_rows = rows and rows + corners[0].rows.start
            sheet.frozen_columns = columns_in_view and columns_in_view + corners[0].columns.start
    for found in root.iterfind("{*}autoFilter"):
        sheet.filter_rows += [each.rows.start for each in parse_ranges(found.get("ref", ""))]
    if root.find("{*}conditionalFormatting") is not None:
        sheet.unprinted.add("conditional formats")


def _read_page(root: Element, sheet: Sheet) -> None:
    sheet.landscape = root.find("{*}pageSetup[@orientation='landscape']") is not None
    sheet.breaks = [
        int(each.get("id", 0)) for each in root.iterfind("{*}rowBreaks/*") if is_true(each.get("man"))
    ]
    sheet.page_header = unescaped(root.findtext("{*}headerFooter/{*}oddHeader", ""))
    sheet.page_footer = unescaped(root.findtext("{*}headerFooter/{*}oddFooter", ""))
