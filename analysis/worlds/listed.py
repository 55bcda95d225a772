"""Worlds that the user lists one by one."""

import os
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any

from ...scenarios.editing import plain_copy
from ...scenarios.errors import ScenarioError, shown
from ...scenarios.keys import LARGEST
from ...scenarios.limits import MOST_WORLDS
from ...scenarios.reading.documents import parse_value
from ...scenarios.reading.tables import Wanted, is_table_source, open_table
from ...scenarios.reading.tables.columns import flag
from ...scenarios.variants import Variants
from .axes import require_usable
from .designs import Design, World

Worlds = Iterable[Any] | str | os.PathLike[str]
"""Dicts of values by dotted key, or a table (file or DataFrame) with a column for each key."""


def listed(variants: Variants, source: Worlds) -> Design:
    """Read and check the worlds. An empty cell leaves its key as written."""
    rows, notes = _rows(source)
    if not 0 < len(rows) <= MOST_WORLDS:
        found = "too many" if rows else "no"
        raise ScenarioError(f"There are {found} worlds. List from 1 to {MOST_WORLDS:,}.")
    for row in rows:
        if not isinstance(row, Mapping):
            example = "worlds=[{'customers.arrivals': 80}]"
            raise ScenarioError(f"{shown(row)} is no world. Give values by key, as in {example}.")
    worlds = [plain_copy(row) for row in rows]
    for key in dict.fromkeys(key for world in worlds for key in world):
        require_usable(variants, key, [world[key] for world in worlds if key in world])
    return Design("worlds", (), [World(world, world) for world in worlds], reading_notes=notes)


def _rows(source: Any) -> tuple[list[Any], list[str]]:
    """The worlds, and notes on their table."""
    if isinstance(source, Mapping):
        return [source], []
    if not is_table_source(source):
        return list(
            islice(source if isinstance(source, Iterable) else [source], MOST_WORLDS + 1)
        ), []
    table = open_table(source, Wanted(required=()))
    columns = table.numbers(table.extra)
    cells_of = [column.tolist() for column in columns.values()]
    return [
        {key: _value(cell) for key, cell in zip(columns, cells, strict=True) if cell != ""}
        for cells in islice(zip(*cells_of, strict=True), MOST_WORLDS + 1)
    ], table.notes


def _value(cell: Any) -> Any:
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < LARGEST:
        return int(cell)
    return flag(parse_value(cell)) if isinstance(cell, str) else cell
