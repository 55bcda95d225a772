"""From a table's rows to the arrays that planners take."""

from collections.abc import Sequence

import numpy as np

from ..models.arrays import Floats
from .keys import Row


def column(rows: Sequence[Row], key: str) -> Floats:
    """One column of a table, with NaN for a blank cell."""
    return np.array([getattr(row, key) for row in rows], dtype=np.float64)
