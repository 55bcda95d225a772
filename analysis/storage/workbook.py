"""Tables as the sheets of a workbook."""

import io
from collections.abc import Mapping, Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter

from ...scenarios.display import Table
from ..report.wording import printable

_NARROWEST, _WIDEST, _ROWS_MEASURED = 10, 110, 500


def workbook_of(tables: Sequence[Table], formats: Mapping[str, str]) -> bytes:
    """An xlsx file with a sheet for each table. `formats` has those of numbers, by column."""
    book, file = Workbook(write_only=True), io.BytesIO()
    for table in tables:
        sheet: Any = book.create_sheet(table.title)
        for place, heading in enumerate(table.columns):
            widest = max((len(str(row[place])) for row in table.rows[:_ROWS_MEASURED]), default=0)
            width = min(max(widest + 2, len(heading) + 5, _NARROWEST), _WIDEST)
            sheet.column_dimensions[get_column_letter(place + 1)].width = width
        sheet.freeze_panes = "A2"
        sheet.auto_filter.ref = f"A1:{get_column_letter(len(table.columns))}{len(table.rows) + 1}"
        header = [_cell(sheet, heading, None) for heading in table.columns]
        for cell in header:
            cell.font = Font(bold=True)
        sheet.append(header)
        own = [formats.get(heading) for heading in table.columns]
        for row in table.rows:
            sheet.append([_cell(sheet, *pair) for pair in zip(row, own, strict=True)])
    book.save(file)
    return file.getvalue()


def _cell(sheet: Any, value: Any, number_format: str | None) -> Any:
    if value is None or value == "":
        return None
    if isinstance(value, str):
        cell = WriteOnlyCell(sheet, printable(value))
        cell.data_type = "s"  # or a name that starts with = would be a formula
        if len(value) > _WIDEST:
            cell.alignment = Alignment(wrap_text=True)
        return cell
    if number_format is None:
        return value
    cell = WriteOnlyCell(sheet, value)
    cell.number_format = number_format
    return cell
