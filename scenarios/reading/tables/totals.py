"""Leaving out the row of totals that often closes a spreadsheet."""

import math
import re
from typing import Any

from .columns import Columns
from .numbers import readings

_LABEL = re.compile(
    r"\s*(grand |sub)?(total[es]?|totaal|sum|summe|gesamt|合計|合计|итого):?\s*", re.I
)


def drop_totals(table: Columns) -> None:
    """Drop a last row that is labelled as a total and adds up. `Total` may also be a product."""
    last = [cells[-1] for cells in table.cells.values() if len(cells) > 1]
    if not any(isinstance(cell, str) and _LABEL.fullmatch(cell) for cell in last):
        return
    place = f"{table.source}, row {table.row_numbers[-1]}"
    if not any(_adds_up(list(map(_both_ways, cells.tolist()))) for cells in table.cells.values()):
        table.notes.append(f"{place} is read as data. If it holds totals, remove it.")
        return
    table.keep(table.row_numbers < table.row_numbers[-1])
    table.notes.append(f"{place} holds totals, and is ignored.")


def _both_ways(cell: Any) -> tuple[float, float]:
    """A cell's number with a decimal point, and with a decimal comma; 0 if it has none."""
    point, comma, _ = readings(str(cell))
    return point or 0.0, comma or 0.0


def _adds_up(column: list[tuple[float, float]]) -> bool:
    return any(
        total != 0 and math.isclose(sum(parts), total, rel_tol=1e-3)
        for *parts, total in zip(*column, strict=True)
    )
