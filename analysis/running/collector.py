"""Putting blocks of replications together."""

import numpy as np

from ...sim.arrays import Floats
from ..statistics.metrics import Outcomes
from .memory import require_memory


class Collector:
    """Gathers blocks of outcomes, in any order, into one array for each metric."""

    def __init__(self, replications: range) -> None:
        self._replications = replications
        self._values: dict[str, Floats] = {}
        self._blocks: list[range] = []
        self._orders: set[tuple[str, ...]] = set()

    def add(self, replications: range, metrics: Outcomes) -> None:
        """Take in one block. A metric that it lacks, as for a product not on sale, is 0 there."""
        first = replications.start - self._replications.start
        if new := metrics.keys() - self._values.keys():
            require_memory(len(self._replications), len(new))
        for name, values in metrics.items():
            if name not in self._values:
                self._values[name] = np.zeros(len(self._replications))
            self._values[name][first : first + len(replications)] = values
        self._blocks.append(replications)
        self._orders.add(tuple(metrics))

    def gaps(self) -> list[range]:
        """The replications that no block has covered yet."""
        gaps, reached = [], self._replications.start
        for block in sorted(self._blocks, key=lambda block: block.start):
            gaps.append(range(reached, block.start))
            reached = max(reached, block.stop)
        return [gap for gap in (*gaps, range(reached, self._replications.stop)) if gap]

    def outcomes(self) -> dict[str, Floats]:
        """All that was taken in, with the metrics in the order in which the kind gave them."""
        fullest_first = sorted(self._orders, key=lambda names: (-len(names), names))
        return {name: self._values[name] for names in fullest_first for name in names}
