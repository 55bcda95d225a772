"""From a path, a table of settings or a DataFrame to columns."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from pydantic import field_validator

from ...errors import ScenarioError
from ...keys import Keys
from ...limits import MOST_TABLE_BYTES
from ..files import read_bytes
from .columns import Columns
from .delimited import read_delimited
from .grid import Cells, Grid, is_empty, require_shape
from .header import Wanted, find_header, headings_of, match_columns
from .totals import drop_totals

if TYPE_CHECKING:
    import pandas as pd

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


class TableFile(Keys):
    """A table's file, with the settings that say how to read it where it is ambiguous."""

    file: str
    """The path of a CSV, TSV or xlsx file."""
    sheet: str | None = None
    """Which sheet of a workbook holds the table."""
    decimal: Literal[".", ","] | None = None
    """The decimal mark."""
    encoding: str | None = None
    """The encoding of a text file, such as cp1251 or shift_jis."""

    @field_validator("file", mode="before")
    @classmethod
    def _as_text(cls, file: Any) -> Any:
        return os.fspath(file) if isinstance(file, os.PathLike) else file

    @field_validator("encoding")
    @classmethod
    def _check_encoding(cls, encoding: str) -> str:
        try:
            "a".encode(encoding)
        except (LookupError, ValueError):
            raise ValueError("this encoding is unknown. Use one such as cp1251 or gbk.") from None
        return encoding


TableSource: TypeAlias = "str | os.PathLike[str] | TableFile | pd.DataFrame"


def is_table_source(value: Any) -> bool:
    """Whether a value says where a table is, rather than being its rows."""
    if isinstance(value, Mapping):
        return not value.keys().isdisjoint(TableFile.model_fields)
    return isinstance(value, str | os.PathLike) or hasattr(value, "iterrows")


def open_table(
    source: TableSource, wanted: Wanted, folder: Path = Path(), key: str = ""
) -> Columns:
    """Find a table's header and columns.

    Args:
        source: Where the table is.
        wanted: The keys to look for. Other columns are kept as `extra`.
        folder: Where a relative path starts.
        key: What the table is called, which may also be the name of its sheet.
    """
    if isinstance(source, str | os.PathLike):
        source = TableFile.model_construct(file=os.fspath(source))
    if isinstance(source, TableFile):
        return _columns(_read_file(source, wanted, folder, key), wanted, source.decimal)
    return _columns(_read_frame(source), wanted, None)


def _read_file(table: TableFile, wanted: Wanted, folder: Path, key: str) -> Grid:
    path = folder / table.file.replace("\\", "/")  # a scenario may have been written on Windows
    data = read_bytes(path, MOST_TABLE_BYTES)
    if data.startswith(_OLD_EXCEL):
        raise ScenarioError(
            f"{path}: this is an old or password-protected workbook. Save it as plain xlsx or CSV."
        )
    if data.startswith(_ZIP):
        from .workbook import read_workbook

        return read_workbook(data, str(path), wanted, table.sheet, key)
    if table.sheet is not None:
        raise ScenarioError(f"{path}: this is not an xlsx workbook. Leave out the sheet.")
    return read_delimited(data, str(path), wanted, table.encoding)


def _read_frame(frame: "pd.DataFrame") -> Grid:
    require_shape("DataFrame", *frame.shape, frame.size)
    if labels := [name for name in frame.index.names if name is not None and name not in frame]:
        frame = frame.reset_index(level=labels, allow_duplicates=True)
    cells = frame.to_numpy(dtype=object, copy=True)
    cells[frame.isna().to_numpy(dtype=bool)] = ""
    return Grid(
        "DataFrame", [list(frame.columns), *zip(*cells.T.tolist(), strict=True)], first_row_number=0
    )


def _columns(grid: Grid, wanted: Wanted, decimal: str | None) -> Columns:
    top, _ = find_header(grid.rows, wanted)
    headings = headings_of(grid.rows[top]) if grid.rows else []
    if not any(headings):
        keys = ", ".join(wanted.required)
        raise ScenarioError(f"{grid.source}: it is empty. Give it a header ({keys}), then rows.")
    require_shape(grid.source, 0, len(headings), len(headings) * (len(grid.rows) - 1))
    place = f"{grid.source}, row {top + 1}" if grid.first_row_number else grid.source
    positions = match_columns(headings, wanted, place)
    kept = [p for p in range(top + 1, len(grid.rows)) if not all(map(is_empty, grid.rows[p]))]
    rows, numbers = [grid.rows[p] for p in kept], [p + grid.first_row_number for p in kept]
    if grid.separator:
        _require_aligned(grid, rows, numbers, len(headings))
    width = max([len(headings), *map(len, rows)])
    require_shape(grid.source, 0, width, width * len(rows))
    cells = {key: _column(rows, position) for key, position in positions.items()}
    extra = _extra_columns(rows, [*headings, *[""] * (width - len(headings))], positions)
    notes = list(grid.notes)
    table = Columns(
        grid.source, cells | extra, list(extra), numbers, grid.separator, decimal, notes
    )
    drop_totals(table)
    return table


def _column(rows: Sequence[Cells], position: int) -> Cells:
    return [row[position] if position < len(row) else "" for row in rows]


def _extra_columns(
    rows: Sequence[Cells], headings: Sequence[str], positions: Mapping[str, int]
) -> dict[str, Cells]:
    """The columns that are no key's and are not empty. One with no heading is named by number."""
    extra: dict[str, Cells] = {}
    for position, heading in enumerate(headings):
        if position in positions.values() or all(map(is_empty, cells := _column(rows, position))):
            continue
        if not heading or heading in extra or heading in positions:
            heading = f"{heading} #{position + 1}".lstrip()
        extra[heading] = cells
    return extra


def _require_aligned(grid: Grid, rows: Sequence[Cells], numbers: Sequence[int], width: int) -> None:
    """Refuse a row whose cells a stray separator has shifted. All rows may end with spare ones."""
    lengths = set(map(len, rows))
    if max(lengths, default=0) <= width:
        return
    for row, number in zip(rows, numbers, strict=True):
        if len(row) > max(width, min(lengths)) or not all(map(is_empty, row[width:])):
            raise ScenarioError(
                f"{grid.source}, row {number}: it has {len(row)} cells, and the header has "
                f"{width}. Put quotes around any name or number that holds {grid.separator!r}."
            )
