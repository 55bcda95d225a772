"""Worlds that the user lists one by one."""

import csv
import os
from collections.abc import Iterable, Mapping
from itertools import islice
from pathlib import Path
from typing import Any

from ...scenarios.documents import parse_value
from ...scenarios.editing import plain_copy
from ...scenarios.errors import ScenarioError, shown
from ...scenarios.variants import Variants
from .axes import MOST_WORLDS, require_key
from .designs import Design, World

Worlds = Iterable[Any] | str | os.PathLike[str]
"""Dicts of values by dotted key, or a DataFrame or CSV file with a column for each key."""


def listed(variants: Variants, source: Worlds) -> Design:
    """Read and check the worlds. An empty cell leaves its key as written."""
    rows = _rows(source)
    if not 0 < len(rows) <= MOST_WORLDS:
        found = "too many" if rows else "no"
        raise ScenarioError(f"There are {found} worlds. List from 1 to {MOST_WORLDS:,}.")
    for row in rows:
        if not isinstance(row, Mapping):
            example = "worlds=[{'customers.arrivals': 80}]"
            raise ScenarioError(f"{shown(row)} is no world. Give values by key, as in {example}.")
    worlds = [plain_copy(row) for row in rows]
    for key in dict.fromkeys(key for world in worlds for key in world):
        require_key(variants, key, (world[key] for world in worlds if key in world))
    return Design("worlds", (), [World(world, world) for world in worlds])


def _rows(source: Any) -> list[Any]:
    if isinstance(source, str | os.PathLike):
        return _read(Path(source))
    if hasattr(source, "iterrows"):
        cells = source.head(MOST_WORLDS + 1).astype(object)
        return [row.dropna().to_dict() for _, row in cells.iterrows()]
    return list(islice(source, MOST_WORLDS + 1)) if isinstance(source, Iterable) else [source]


def _read(path: Path) -> list[dict[str, Any]]:
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            rows = list(islice(csv.DictReader(file), MOST_WORLDS + 1))
    except OSError as error:
        raise ScenarioError(f"{path}: {error.strerror}. Check the path.") from error
    except (UnicodeDecodeError, csv.Error) as error:
        raise ScenarioError(f"{path}: this is not UTF-8 CSV. Save it as that.") from error
    return [{key.strip(): parse_value(cell) for key, cell in row.items() if cell} for row in rows]
