"""A sheet's cells and layout, whatever the format of its workbook."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol

from ..grid import require_shape


class Area(NamedTuple):
    """A block of cells, counted from 0."""

    rows: range
    columns: range


@dataclass
class Sheet:
    """Rows that end at their last value, so that a cell that is only formatted costs nothing."""

    source: str
    rows: list[list[Any]] = field(default_factory=list)
    merged: list[Area] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: list[range] = field(default_factory=list)
    _cells: int = 0

    def get(self, row: int, column: int) -> Any:
        """A cell's value."""
        has_cell = row < len(self.rows) and column < len(self.rows[row])
        return self.rows[row][column] if has_cell else ""

    def put(self, row: int, column: int, value: Any) -> None:
        """Set a cell's value, within the limits of a table."""
        if value is None or value == "":
            return
        if row >= len(self.rows):
            require_shape(self.source, row, 0, self._cells)
            self.rows.extend([] for _ in range(row + 1 - len(self.rows)))
        cells = self.rows[row]
        if (more := column + 1 - len(cells)) > 0:
            self._cells += more
            cells.extend([""] * more)
        if more > 1:
            require_shape(self.source, row, column + 1, self._cells)
        cells[column] = value


class Book(Protocol):
    """An open workbook."""

    @property
    def is_shown(self) -> Mapping[str, bool]:
        """For each sheet's name, whether it is visible."""

    def read(self, name: str, into: Sheet, most_rows: int) -> None:
        """Read a sheet, or at least so many of its first rows."""


def as_shown(number: Any, number_format: str) -> Any:
    """A whole number as text, if its format makes it a code such as 007."""
    if re.fullmatch("00+", number_format) and number == int(number):
        return str(int(number)).zfill(len(number_format))
    return number
