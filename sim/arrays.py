"""Array types. Simulated state has a leading axis with one row for each replication of a block."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Indices = NDArray[np.uint32]
"""Unsigned, which spares compiled code the test for a negative index at every look-up."""
Bools = NDArray[np.bool_]


def row_totals(values: ArrayLike) -> Floats:
    """Sum each row in an order that does not depend on the number of rows.

    A matrix product would round differently from one block size to the next.
    """
    totals: Floats = np.ascontiguousarray(values, dtype=np.float64).sum(axis=-1)
    return totals
