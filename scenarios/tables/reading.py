"""Turning a file or a DataFrame into rows of keys."""

import csv
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..errors import ScenarioError
from ..keys import Row


@dataclass(frozen=True)
class ReadTable:
    """Rows without their empty cells, and where each came from."""

    rows: list[dict[str, Any]]
    source: str
    row_numbers: list[int]
    notes: tuple[str, ...] = ()


def is_table_source(value: Any) -> bool:
    """Whether a value says where a table is, rather than being its rows."""
    return isinstance(value, str | Path) or hasattr(value, "iterrows")


def read_table(source: Any, row: type[Row], folder: Path) -> ReadTable:
    """Read a table whose columns are the keys of `row`. A path is relative to `folder`."""
    if not isinstance(source, str | Path):
        cells = source.astype(object).where(source.notna(), None).to_dict("records")
        return ReadTable(cells, "DataFrame", list(range(1, len(cells) + 1)))
    path = folder / source
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            reader = csv.DictReader(file)
            rows = [{column: cell for column, cell in each.items() if cell} for each in reader]
    except OSError as error:
        raise ScenarioError(f"{path}: {error.strerror}. Check the path.") from error
    except (UnicodeDecodeError, csv.Error) as error:
        raise ScenarioError(f"{path}: this is not UTF-8 CSV. Save it as that.") from error
    return ReadTable(rows, str(path), list(range(2, len(rows) + 2)))
