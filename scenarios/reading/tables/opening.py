"""From a path, a table of settings or a DataFrame to columns."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np
from pydantic import field_validator

from ....models.arrays import Ints
from ...errors import ScenarioError
from ...keys import Keys
from ...limits import MOST_TABLE_BYTES
from ..files import read_bytes, unpacked
from .coded import Coded
from .columns import Columns
from .delimited import read_delimited
from .grid import Cells, Grid, is_empty, require_shape
from .header import Wanted, find_header, headings_of, match_columns
from .totals import drop_totals
from .workbook import is_workbook, read_workbook

if TYPE_CHECKING:
    import pandas as pd

_PARQUET = b"PAR1"


class TableFile(Keys):
    """A table's file, with the settings that say how to read it where it is ambiguous."""

    file: str
    """The path of a CSV, TSV, Parquet, xlsx, xls or ods file. It may be packed by gzip."""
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
    from .frames import read_frame

    return _columns(read_frame(source), wanted, None)


def _read_file(table: TableFile, wanted: Wanted, folder: Path, key: str) -> Grid:
    path = folder / table.file.replace("\\", "/")  # a scenario may have been written on Windows
    data = unpacked(read_bytes(path, MOST_TABLE_BYTES), str(path), MOST_TABLE_BYTES)
    if is_workbook(data):
        return read_workbook(data, str(path), wanted, table.sheet, key)
    if table.sheet is not None:
        raise ScenarioError(f"{path}: this is not a workbook. Leave out the sheet.")
    if data.startswith(_PARQUET):
        from .frames import read_parquet

        return read_parquet(data, str(path))
    return read_delimited(data, str(path), wanted, table.encoding)


def _columns(grid: Grid, wanted: Wanted, decimal: str | None) -> Columns:
    top, _ = find_header(grid.rows, wanted)
    headings = headings_of(grid.rows[top]) if grid.rows else []
    if not any(headings):
        keys = f" ({', '.join(wanted.required)})" if wanted.required else ""
        raise ScenarioError(f"{grid.source}: it is empty. Give it a header{keys}, then rows.")
    require_shape(grid.source, 0, len(headings), len(headings) * (len(grid.rows) - 1))
    place = f"{grid.source}, row {top + 1}" if grid.first_row_number else grid.source
    positions = match_columns(headings, wanted, place)
    columns, numbers = _body(grid, top, len(headings))
    extra = _extra_columns(columns, headings, positions)
    table = Columns(
        source=grid.source,
        cells={key: columns[position] for key, position in positions.items()} | extra,
        headings={key: headings[position] for key, position in positions.items()},
        extra=list(extra),
        row_numbers=numbers,
        separator=grid.separator,
        decimal=decimal,
        notes=list(grid.notes),
    )
    table.note_units()
    if not wanted.keeps_totals:
        drop_totals(table)
    return table


def _body(grid: Grid, top: int, least_width: int) -> tuple[list[Coded], Ints]:
    """The columns below the header without empty rows, and the number of each row."""
    kept = [p for p in range(top + 1, len(grid.rows)) if not all(map(is_empty, grid.rows[p]))]
    rows, numbers = [grid.rows[p] for p in kept], [p + grid.first_row_number for p in kept]
    if grid.separator:
        _require_aligned(grid, rows, numbers, least_width)
    width = len(grid.further) or max([least_width, *map(len, rows)])
    require_shape(grid.source, 0, width, width * len(rows))
    columns = [Coded.of(row[p] if p < len(row) else "" for row in rows) for p in range(width)]
    if not grid.further:
        return columns, np.array(numbers, dtype=np.int64)
    further, filled = _without_empty_rows(grid.further)
    columns = [Coded.joined(parts) for parts in zip(columns, further, strict=True)]
    further_numbers = filled + len(grid.rows) + grid.first_row_number
    return columns, np.concatenate([np.array(numbers, dtype=np.int64), further_numbers])


def _without_empty_rows(columns: Sequence[Coded]) -> tuple[Sequence[Coded], Ints]:
    empty = np.ones(len(columns[0]), dtype=np.bool_)
    for column in columns:
        empty &= column.where(is_empty)
        if not empty.any():
            return columns, np.arange(len(empty))
    return [column.take(~empty) for column in columns], np.flatnonzero(~empty)


def _extra_columns(
    columns: Sequence[Coded], headings: Sequence[str], positions: Mapping[str, int]
) -> dict[str, Coded]:
    """The columns that are no key's and are not empty. One with no heading is named by number."""
    extra: dict[str, Coded] = {}
    for position, cells in enumerate(columns):
        heading = headings[position] if position < len(headings) else ""
        if position in positions.values() or all(map(is_empty, cells.values)):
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
