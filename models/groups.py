"""Sums over groups of rows."""

import numpy as np
from scipy import sparse

from .arrays import Floats, Ints


class Groups:
    """Rows that belong together, such as the series of one store."""

    def __init__(self, group: Ints, count: int | None = None) -> None:
        self.of = group
        """By row: its group's number."""
        self.count = int(group.max(initial=0)) + 1 if count is None else count
        entries = np.ones(len(group)), (group, np.arange(len(group)))
        self._members = sparse.csr_array(entries, shape=(self.count, len(group)))

    def sum(self, values: Floats) -> Floats:
        """By group: the sum over its rows."""
        return np.asarray(self._members @ values)

    def total(self, values: Floats) -> Floats:
        """By row: the sum over its group."""
        return self.sum(values)[self.of]
