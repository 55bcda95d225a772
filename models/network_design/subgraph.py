"""The arcs that one commodity could use, and the preprocessing that reduces them."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from ..arrays import Bools, Floats, Ints
from .kernels import Star, least_sums
from .network import Commodity, Network, with_tolerance


@dataclass(frozen=True, eq=False)
class Subgraph:
    """Legs that a commodity may travel. A leg is one direction of an arc."""

    commodity: Commodity
    nodes: int
    tail: Ints
    head: Ints
    arc: Ints
    weights: Floats
    """A row for each limit, and a column for each leg."""
    caps: Floats
    """The limits, with their tolerance."""

    @classmethod
    def whole(cls, network: Network, commodity: Commodity) -> Self:
        """Every leg of the network."""
        back = np.flatnonzero(network.two_way)
        arc = np.concatenate([np.arange(len(network.tail)), back])
        tail = np.concatenate([network.tail, network.head[back]])
        head = np.concatenate([network.head, network.tail[back]])
        weights, limits = commodity.weights.take(arc, axis=1), commodity.limits
        if not len(limits):  # a limit that nothing breaks still tells which legs lead anywhere
            weights, limits = np.zeros((1, len(arc))), np.ones(1)
        caps = np.array([with_tolerance(limit) for limit in limits])
        return cls(commodity, network.nodes, tail, head, arc, weights, caps)

    @cached_property
    def cost(self) -> Floats:
        """The routing cost of each leg."""
        return self.commodity.cost[self.arc]

    @cached_property
    def outward(self) -> Star:
        """The legs out of each node."""
        return _star(self.tail, self.head, self.nodes)

    @cached_property
    def inward(self) -> Star:
        """The legs into each node."""
        return _star(self.head, self.tail, self.nodes)

    @cached_property
    def room(self) -> Floats:
        """V - D(j,t): the most that a route can weigh at each node, with a row for each limit."""
        to_go: Floats = np.array([self.to_go(row) for row in self.weights])
        return self.caps[:, np.newaxis] - to_go

    def so_far(self, length: Floats) -> Floats:
        """D(s,i): the least sum of the legs' lengths from the origin to each node."""
        return least_sums(self.outward, length, self.commodity.origin)

    def to_go(self, length: Floats) -> Floats:
        """D(j,t): the least sum of the legs' lengths from each node to the destination."""
        return least_sums(self.inward, length, self.commodity.destination)

    def least_through(self, length: Floats) -> Floats:
        """D(s,i) + w_ij + D(j,t): the least length of a walk through each leg."""
        return self.so_far(length)[self.tail] + length + self.to_go(length)[self.head]

    def keep(self, legs: Bools) -> Self:
        """The subgraph with only these legs."""
        return replace(
            self,
            tail=self.tail[legs],
            head=self.head[legs],
            arc=self.arc[legs],
            weights=self.weights.compress(legs, axis=1),
        )

    def reduced(self) -> Self:
        """Without the legs that some limit alone rules out. No feasible route is lost."""
        ends = self.commodity
        subgraph = self.keep((self.head != ends.origin) & (self.tail != ends.destination))
        while True:
            least = np.array([subgraph.least_through(row) for row in subgraph.weights])
            within = np.asarray((least <= self.caps[:, np.newaxis]).all(axis=0))
            if within.all():
                return subgraph
            subgraph = subgraph.keep(within)

    def must_use(self, legs: Bools) -> bool:
        """Whether some limit alone shows that every feasible route has one of these legs."""
        return any(
            self.so_far(np.where(legs, np.inf, row))[self.commodity.destination] > cap
            for row, cap in zip(self.weights, self.caps, strict=True)
        )


def subgraphs_of(network: Network) -> list[Subgraph]:
    """Each commodity's reduced subgraph."""
    return [Subgraph.whole(network, commodity).reduced() for commodity in network.commodities]


def _star(near: Ints, far: Ints, nodes: int) -> Star:
    legs = np.argsort(near, kind="stable")
    return Star(np.searchsorted(near[legs], np.arange(nodes + 1)), legs, far)
