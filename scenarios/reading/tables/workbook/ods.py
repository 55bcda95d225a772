"""OpenDocument spreadsheets. Calamine reads the values; the layout comes from the XML."""

import io
import zipfile
from collections.abc import Iterator
from itertools import product
from xml.etree.ElementTree import Element, iterparse

from python_calamine import CalamineWorkbook, SheetVisibleEnum

from ..grid import Formula, require_shape
from .sheet import Area, Sheet

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_VALUE_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"


class OdsBook:
    """A workbook as LibreOffice saves it."""

    def __init__(self, data: bytes, source: str) -> None:
        # First, as it refuses a sheet whose few lines of XML repeat into too many cells.
        self._layouts = dict(_layouts(data, source))
        self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        self.is_shown = {
            each.name: each.visible == SheetVisibleEnum.Visible
            for each in self._book.sheets_metadata
        }

    def read(self, name: str, into: Sheet, most_rows: int) -> None:
        """Read a sheet, or so many of its first rows."""
        rows = self._book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        layout = self._layouts[name]
        for cells_by_row in rows, layout.rows:
            for row, cells in enumerate(cells_by_row[:most_rows]):
                for column, value in enumerate(cells):
                    into.put(row, column, value)
        into.merged, into.hidden_rows = layout.merged, layout.hidden_rows
        into.hidden_columns = layout.hidden_columns


def _layouts(data: bytes, source: str) -> Iterator[tuple[str, Sheet]]:
    """Each sheet's layout, with the cells that calamine would take as empty or as 0."""
    sheet, row, column, width = Sheet(source), 0, 0, 0
    with zipfile.ZipFile(io.BytesIO(data)) as archive, archive.open("content.xml") as content:
        for _, element in iterparse(content):
            is_hidden = element.get(f"{_TABLE}visibility", "visible") != "visible"
            if element.tag == f"{_TABLE}table-column":
                columns = range(column, column := column + _count(element, "columns-repeated"))
                sheet.hidden_columns += [columns] if is_hidden else []
            elif element.tag == f"{_TABLE}table-row":
                rows = range(row, row := row + _count(element, "rows-repeated"))
                if filled := [each for each in _cells(element) if _is_filled(each[0])]:
                    width = max(width, filled[-1][1].stop)
                    require_shape(source, row, width, row * width)
                    sheet.hidden_rows.update(rows if is_hidden else ())
                for cell, columns in filled:
                    _read_cell(cell, Area(rows, columns), sheet)
                element.clear()
            elif element.tag == f"{_TABLE}table":
                yield element.get(f"{_TABLE}name", ""), sheet
                sheet, row, column, width = Sheet(source), 0, 0, 0


def _cells(row: Element) -> Iterator[tuple[Element, range]]:
    column = 0
    for cell in row:
        yield cell, range(column, column := column + _count(cell, "columns-repeated"))


def _is_filled(cell: Element) -> bool:
    return bool(
        len(cell) or any(key.endswith(("value-type", "value", "formula")) for key in cell.attrib)
    )


def _read_cell(cell: Element, area: Area, into: Sheet) -> None:
    top, left = area.rows.start, area.columns.start
    height, width = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
    if height * width > 1:
        into.merged.append(Area(range(top, top + height), range(left, left + width)))
    if formula := cell.get(f"{_TABLE}formula"):
        text = "".join(cell.itertext())
        if "error" in cell.attrib.values() or not (text or _VALUE_TYPE in cell.attrib):
            for row, column in product(*area):
                into.put(row, column, text or Formula(formula.removeprefix("of:")))


def _count(element: Element, what: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{what}", 1)), 1)
