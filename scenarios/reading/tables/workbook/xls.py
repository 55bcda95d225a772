"""Excel's workbooks before 2007, read with xlrd."""

import io
from typing import Any

import xlrd

from .sheet import Area, Sheet, as_shown


class XlsBook:
    """A workbook in the binary format."""

    def __init__(self, data: bytes) -> None:
        self._book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
        self.is_shown = {sheet.name: not sheet.visibility for sheet in self._book.sheets()}

    def read(self, name: str, into: Sheet, most_rows: int) -> None:
        """Read a sheet, or so many of its first rows."""
        sheet = self._book.sheet_by_name(name)
        for row in range(min(sheet.nrows, most_rows)):
            for column, cell in enumerate(sheet.row(row)):
                into.put(row, column, self._value(cell))
        into.merged = [Area(range(*each[:2]), range(*each[2:])) for each in sheet.merged_cells]
        into.hidden_rows = {row for row, of in sheet.rowinfo_map.items() if of.hidden}
        into.hidden_columns = [range(c, c + 1) for c, of in sheet.colinfo_map.items() if of.hidden]

    def _value(self, cell: Any) -> Any:
        book = self._book
        match cell.ctype:
            case xlrd.XL_CELL_NUMBER if cell.value.is_integer():
                style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
                return as_shown(int(cell.value), style.format_str if style else "")
            case xlrd.XL_CELL_DATE:
                return xlrd.xldate_as_datetime(cell.value, book.datemode)
            case xlrd.XL_CELL_BOOLEAN:
                return bool(cell.value)
            case xlrd.XL_CELL_ERROR:
                return xlrd.error_text_from_code[cell.value]
        return cell.value
