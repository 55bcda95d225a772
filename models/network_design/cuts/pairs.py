"""Linear lower bounds on OR and AND, by which the arc form can use the coordination cuts.

OR(a,b) ≥ x_a + x_b if no feasible route has both legs. AND(a,b) ≥ x_a - x(Q - b) for a gate Q, a
set of legs of which every feasible route through a has one.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from ...arrays import Bools, Floats, Ints
from ..routes import ArcPair
from ..subgraph import Subgraph
from .flow import LegFlow
from .incompatible import incompatible


class PairBounds:
    """The best such bounds at one commodity's flow, for the arcs that it uses."""

    def __init__(self, subgraph: Subgraph, flows: Sequence[LegFlow]) -> None:
        self._flow = flow = flows[0]
        self.arcs, fuller_way = np.unique(subgraph.arc[flow.support], return_index=True)
        self._legs = legs = flow.support[fuller_way]
        self._excludes = np.zeros((len(legs), len(flow.share)), dtype=bool)
        for end in flow.tail, flow.head:
            self._excludes |= end == end[legs, np.newaxis]
        for each in flows:
            self._excludes |= incompatible(each, [each.legs.only(legs[:, np.newaxis]), each.legs])

    def either(self) -> Floats:
        """The bound on OR for each two of `arcs`."""
        share = self._flow.share[self._legs]
        return np.where(self._excludes[:, self._legs], share + share[:, np.newaxis], 0.0)

    def both(self) -> Floats:
        """The bound on AND for each two of `arcs`."""
        share, legs = self._flow.share, self._legs
        bounds = np.zeros((len(legs), len(legs)))
        for a, leg in enumerate(legs):
            for gate in self._gates(a):
                bound = share[leg] - share[gate].sum() + share[legs]
                bounds[a] = np.maximum(bounds[a], np.where(gate[legs], bound, 0.0))
        return np.maximum(bounds, bounds.T)

    def coefficients(self, pair: ArcPair) -> Ints:
        """Of each leg, in the bound on a pair. All are 0 if there is none."""
        options = [np.zeros(len(self._flow.share), dtype=np.int64)]
        if pair.first in self.arcs and pair.second in self.arcs:
            a, b = np.searchsorted(self.arcs, pair[:2]).tolist()
            options += self._and_bounds(a, b) if pair.both else self._or_bounds(a, b)
        return max(options, key=lambda option: float(option @ self._flow.share))

    def _or_bounds(self, a: int, b: int) -> Iterator[Ints]:
        if self._excludes[a, self._legs[b]]:
            yield np.bincount(self._legs[[a, b]], minlength=len(self._flow.share))

    def _and_bounds(self, a: int, b: int) -> Iterator[Ints]:
        for one, other in (a, b), (b, a):
            for gate in self._gates(one):
                if gate[self._legs[other]]:
                    coefficients = -gate.astype(np.int64)
                    coefficients[self._legs[[one, other]]] = 1, 0
                    yield coefficients

    def _gates(self, a: int) -> Iterator[Bools]:
        """The legs that fit with a: just after and before it, and at the route's two ends."""
        flow, leg, fits = self._flow, self._legs[a], ~self._excludes[a]
        if flow.head[leg] != flow.destination:
            yield fits & (flow.tail == flow.head[leg])
            yield fits & (flow.head == flow.destination)
        if flow.tail[leg] != flow.origin:
            yield fits & (flow.head == flow.tail[leg])
            yield fits & (flow.tail == flow.origin)
