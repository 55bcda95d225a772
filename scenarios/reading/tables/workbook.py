"""Reading a sheet of an xlsx workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from typing import Any

import openpyxl

from ...errors import ScenarioError, shown, suggest
from ...limits import MOST_TABLE_BYTES
from ..files import require_size
from .grid import AMONG_SETTINGS, Cells, Grid, require_shape
from .header import Wanted, find_header, listed, plain


class _Formula(str):
    """The text of a formula, which stands in for a result that was never saved."""


def read_workbook(data: bytes, source: str, wanted: Wanted, sheet: str | None, key: str) -> Grid:
    """The cells of the named sheet, or else of the one that holds the table of that key."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(part.file_size for part in archive.infolist())
        require_size(f"{source}, unpacked", unpacked, MOST_TABLE_BYTES)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # they concern styles and extensions, never values
            return _read(data, source, wanted, sheet, key)
    except ScenarioError:
        raise
    except Exception as error:  # damage surfaces as almost any exception, from zip, XML or openpyxl
        raise ScenarioError(
            f"{source}: this is not a readable xlsx workbook. Save it again, as xlsx or CSV."
        ) from error


def _read(data: bytes, source: str, wanted: Wanted, name: str | None, key: str) -> Grid:
    with closing(openpyxl.load_workbook(io.BytesIO(data), read_only=True)) as book:
        sheets = {sheet.title: sheet for sheet in book.worksheets}
        if name is None:
            name = _choose(sheets, source, wanted, key)
        elif name not in sheets:
            raise ScenarioError(f"{source}: it has no sheet {shown(name)}. {suggest(name, sheets)}")
        source = f"{source}, sheet {shown(name)}"
        rows = list(_values(sheets[name], source))
    if any(isinstance(cell, _Formula) for row in rows for cell in row):
        with closing(
            openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        ) as book:
            saved = _rows(book[name], source)
            rows = [list(map(_result, *pair)) for pair in zip(rows, saved, strict=True)]
    return Grid(source, rows)


def _choose(sheets: dict[str, Any], source: str, wanted: Wanted, key: str) -> str:
    """The only sheet, the one named after the key, or the only one with the right columns."""
    names = [name for name in sheets if plain(name) == plain(key)] or list(sheets)
    if len(names) > 1:
        found = {name: find_header(_values(sheets[name], source), wanted)[1] for name in names}
        complete = [name for name in names if found[name].issuperset(wanted.required)]
        names = complete or [name for name in names if found[name]] or names
    if len(names) > 1:
        raise ScenarioError(
            f"{source}: the table could be on any of the sheets {listed(names)}. "
            f'Name one, as in sheet = "{names[0]}", {AMONG_SETTINGS}.'
        )
    return names[0]


def _rows(sheet: Any, source: str) -> Iterator[Cells]:
    sheet.reset_dimensions()  # the size that a file states is often wrong
    cells = 0
    for position, row in enumerate(sheet.iter_rows()):
        cells += len(row)
        require_shape(source, position, len(row), cells)
        yield row


def _values(sheet: Any, source: str) -> Iterator[Cells]:
    return (list(map(_value, row)) for row in _rows(sheet, source))


def _value(cell: Any) -> Any:
    value = cell.value
    if cell.data_type == "f":
        return _Formula(getattr(value, "text", value))
    if type(value) is int and re.fullmatch("00+", cell.number_format):
        return str(value).zfill(len(cell.number_format))  # a code that is shown as 007
    return "" if value is None else value


def _result(value: Any, saved: Any) -> Any:
    """A cell's value, or for a formula the result that was saved with it."""
    if not isinstance(value, _Formula):
        return value
    return str(value) if saved.value is None and saved.data_type == "n" else _value(saved)
