"""The raw cells of a file, before the header is found."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ...errors import ScenarioError
from ...limits import MOST_CELLS, MOST_COLUMNS, MOST_ROWS
from .coded import Coded

AMONG_SETTINGS = "in the table's {file = ...}, or as an option of the command"
"""Where a message tells users to put a setting."""

Cells = Sequence[Any]
"""A row or a column. A CSV file has only text; other sources have any value. Empty is ""."""


class Formula(str):
    """The text of a formula, which stands in for a result that was never worked out."""


@dataclass(frozen=True)
class Grid:
    """Every row of a source, with its title, header and empty rows."""

    source: str
    rows: Sequence[Cells]
    further: Sequence[Coded] = ()
    """By column, the rows that follow those, if the source is long and regular."""
    first_row_number: int = 1
    separator: str | None = None
    """What separates the cells, if they come from a text file."""
    notes: tuple[str, ...] = ()


def is_empty(cell: Any) -> bool:
    """Whether there is nothing to see in a cell."""
    return isinstance(cell, str) and not cell.strip()


def require_shape(source: str, rows: int, columns: int, cells: int) -> None:
    """Refuse a table that is over a limit."""
    sizes = {
        "rows": (rows, MOST_ROWS),
        "columns": (columns, MOST_COLUMNS),
        "cells": (cells, MOST_CELLS),
    }
    for what, (count, most) in sizes.items():
        if count > most:
            raise ScenarioError(
                f"{source}: it is over the limit of {most:,} {what}. Leave out what is not needed."
            )
