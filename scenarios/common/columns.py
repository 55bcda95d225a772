"""From a table's rows to the arrays that planners take."""

from collections.abc import Iterable

import numpy as np

from ...models.arrays import Floats, Ints
from ..keys import Row


def column(rows: Iterable[Row], key: str, blank: float = np.nan) -> Floats:
    """One column of a table, with `blank` for a cell that is left out."""
    return np.array(_cells(rows, key, blank), dtype=np.float64)


def whole_column(rows: Iterable[Row], key: str, blank: int = 0) -> Ints:
    """One column of whole numbers, with `blank` for a cell that is left out."""
    return np.array(_cells(rows, key, blank), dtype=np.int64)


def _cells(rows: Iterable[Row], key: str, blank: float) -> list[float]:
    return [blank if (value := getattr(row, key)) is None else value for row in rows]
