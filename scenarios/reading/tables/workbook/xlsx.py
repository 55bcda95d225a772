"""Excel's workbooks since 2007, read with openpyxl."""

import io
import re
import zipfile
from functools import cache
from typing import Any

import openpyxl
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE

# The public readers either skip merged cells and hidden rows, or make an object of every cell.
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from ..grid import Formula
from .sheet import Area, Sheet, as_shown

_STRICT = b"http://purl.oclc.org/ooxml/"
_USUAL_NAMESPACES = {
    _STRICT + name: b"http://schemas.openxmlformats.org/" + name.replace(b"/", b"/2006/")
    for name in (b"spreadsheetml/main", b"officeDocument/relationships", b"drawingml/main")
}
_NEVER_CALCULATED = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""")
_ESCAPED = re.compile("_x(00[01][0-9A-Fa-f]|005[Ff])_")


class _Parser(WorkSheetParser):
    """Gives each cell's saved value, and beside it any formula."""

    def parse_cell(self, element: Any) -> Any:
        cell: Any = super().parse_cell(element)
        formula = element.find(FORMULA_TAG)
        cell["formula"] = None if formula is None else f"={formula.text or '...'}"
        return cell


class XlsxBook:
    """A workbook in either form of Office Open XML."""

    def __init__(self, data: bytes) -> None:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = [name for name in archive.namelist() if re.search(r"workbook\d*\.xml$", name)]
            main = b"".join(map(archive.read, parts))
            if _STRICT in main:
                data = _with_usual_namespaces(archive)
        # A program that cannot calculate saves 0 for each formula, and asks Excel to do it.
        self._has_placeholders = bool(_NEVER_CALCULATED.search(main))
        self._book: Any = openpyxl.load_workbook(io.BytesIO(data), read_only=True)
        self.is_shown = {
            each.title: each.sheet_state == "visible" for each in self._book.worksheets
        }

    def read(self, name: str, into: Sheet, most_rows: int) -> None:
        """Read a sheet, or so many of its first rows."""
        book, sheet, format_of = self._book, self._book[name], cache(self._number_format)
        with sheet._get_source() as source:
            formats = book._date_formats, book._timedelta_formats
            parser: Any = _Parser(source, sheet._shared_strings, True, book.epoch, *formats)
            for number, cells in parser.parse():
                if number > most_rows:
                    return
                for cell in cells:
                    value = self._value(cell)
                    if type(value) is int and cell["style_id"]:
                        value = as_shown(value, format_of(cell["style_id"]))
                    into.put(number - 1, cell["column"] - 1, value)
        _read_layout(parser, into)

    def _value(self, cell: dict[str, Any]) -> Any:
        value = cell["value"]
        if cell["formula"] and cell["data_type"] not in ("s", "str", "b"):
            is_zero = value == 0 or (cell["data_type"] == "d" and not hasattr(value, "year"))
            if value is None or (is_zero and self._has_placeholders):
                return Formula(cell["formula"])
        if isinstance(value, str) and "_x" in value:
            return _ESCAPED.sub(lambda code: chr(int(code[1], 16)), value)
        return value

    def _number_format(self, style: int) -> str:
        code = self._book._cell_styles[style].numFmtId
        if code < BUILTIN_FORMATS_MAX_SIZE:
            return BUILTIN_FORMATS.get(code, "")
        return str(self._book._number_formats[code - BUILTIN_FORMATS_MAX_SIZE])


def _read_layout(parser: Any, into: Sheet) -> None:
    for each in parser.merged_cells.mergeCell if parser.merged_cells else ():
        rows, columns = range(each.min_row - 1, each.max_row), range(each.min_col - 1, each.max_col)
        into.merged.append(Area(rows, columns))
    into.hidden_rows = {int(row) - 1 for row, of in parser.row_dimensions.items() if _is_hidden(of)}
    for each in filter(_is_hidden, parser.column_dimensions.values()):
        into.hidden_columns.append(range(int(each["min"]) - 1, int(each["max"])))


def _is_hidden(attributes: dict[str, str]) -> bool:
    return attributes.get("hidden") in ("1", "true")


def _with_usual_namespaces(archive: zipfile.ZipFile) -> bytes:
    """A Strict Open XML workbook in the transitional form, whose cells differ in nothing else."""
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as copy:
        for name in archive.namelist():
            part = archive.read(name)
            for strict, usual in _USUAL_NAMESPACES.items():
                part = part.replace(strict, usual)
            copy.writestr(name, re.sub(rb' (conformance|dateCompatibility)="\w+"', b"", part))
    return file.getvalue()
