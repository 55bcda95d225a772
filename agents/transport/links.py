"""A carrier's open links. For a whole period, each works or fails, and is quick or slow."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...models.distributions import Constant, Distribution
from ...sim.arrays import Bools, Floats, Ints
from ...sim.compiled import compiled
from ...sim.ledger import OUTSIDE
from ...sim.market import Actor, Market

NO_LEG = -1


@dataclass(frozen=True)
class Link:
    """A connection between two nodes."""

    name: str
    origin: str
    destination: str
    time: float = 0.0
    reliability: float = 1.0
    """The chance that it works in a period."""
    fixed_cost: float = 0.0
    """What it costs to keep open for a period."""
    two_way: bool = False
    expected_time: float | None = None
    """The time by which detours are chosen, if the carrier believes another than `time`."""


class Legs(NamedTuple):
    """The directions in which links can be crossed."""

    link: Ints
    tail: Ints
    head: Ints


class Links(Actor):
    """Pays for the links, and draws their state. All shipments of a period meet the same draws.

    Attributes:
        works: Whether each link works, in each replication.
        time: How long each takes.
    """

    is_carrier_firm = True

    def __init__(
        self,
        market: Market,
        name: str,
        links: Sequence[Link],
        *,
        time_factor: Distribution | None = None,
        node_delay: Distribution | None = None,
    ) -> None:
        """The two distributions are cut below at 0."""
        super().__init__(market, name)
        self.links = links
        self._time_factor = time_factor or Constant(1.0)
        self._node_delay = node_delay or Constant(0.0)
        ways = [(i, link.origin, link.destination) for i, link in enumerate(links)]
        ways += [(i, link.destination, link.origin) for i, link in enumerate(links) if link.two_way]
        self.nodes = list(dict.fromkeys(node for _, *ends in ways for node in ends))
        node = {name: number for number, name in enumerate(self.nodes)}
        numbered = np.array([(i, node[a], node[b]) for i, a, b in ways], dtype=np.int64)
        self.legs = Legs(*numbered.reshape(-1, 3).T.copy())
        self._leg_from = {(links[i].name, tail): leg for leg, (i, tail, _) in enumerate(ways)}
        expected = [x.time if x.expected_time is None else x.expected_time for x in links]
        self._ticks = _ticks(np.array(expected))[self.legs.link]
        self.works: Bools = np.ones((market.rows, len(links)), dtype=bool)
        self.time: Floats = np.zeros(self.works.shape)

    def decide(self) -> None:
        """Open the links for the period, and see what state each is in."""
        market = self.market
        fixed_cost = math.fsum(link.fixed_cost for link in self.links)
        market.ledger.pay(self.name, OUTSIDE, fixed_cost, "fixed_cost")
        for i, link in enumerate(self.links):
            self.time[:, i] = link.time * self._draw(self._time_factor, "time factor", link.name)
            if link.reliability < 1:
                chance = market.streams.uniform("link works", link.name, market.period)
                self.works[:, i] = chance < link.reliability
            if not self.works[0, i]:
                market.trace.record(self.name, "link fails", item=link.name)

    def path(self, origin: str, names: Sequence[str]) -> Ints:
        """The legs of a route that is given by its links' names."""
        legs = []
        for name in names:
            legs.append(self._leg_from[name, origin])
            origin = self.nodes[self.legs.head[legs[-1]]]
        return np.array(legs, dtype=np.int64)

    def waits(self, shipment: str, legs: Ints, rows: Ints) -> Floats:
        """How long a shipment waits, in some replications, before it enters a leg in each."""
        if isinstance(self._node_delay, Constant):
            return np.full(len(rows), max(self._node_delay.value, 0.0))
        nodes, waits = self.legs.tail[legs], np.empty(len(rows))
        for node in np.unique(nodes):
            here = nodes == node
            source = "node delay", shipment, self.nodes[node]
            waits[here] = self._draw(self._node_delay, *source, rows=rows[here])
        return waits

    def detours(self, origin: int, destination: int, rows: Ints) -> Ints:
        """In some replications, the working path of least expected time, and then fewest legs.

        Each row of legs is padded with `NO_LEG`, and has nothing else if there is no path.
        """
        paths = np.full((len(rows), len(self.nodes)), NO_LEG)
        labels = np.empty((3, len(self.nodes)), dtype=np.int64)
        _quickest_paths(
            self.legs, self._ticks, self.works[rows], origin, destination, labels, paths
        )
        return paths[:, : (paths != NO_LEG).sum(axis=1).max(initial=0)]

    def _draw(self, law: Distribution, *source: str, rows: Ints | None = None) -> Floats | float:
        if isinstance(law, Constant):
            return max(law.value, 0.0)
        chance = self.market.streams.uniform(*source, self.market.period)
        return np.maximum(law.quantile(chance if rows is None else chance[rows]), 0.0)


def _ticks(times: Floats) -> Ints:
    """Times as whole numbers of a tiny decimal unit, so that 0.1 + 0.2 ties with 0.3."""
    longest = max(float(times.max(initial=0.0)), 1e-280)
    return np.rint(times / 10.0 ** (math.floor(math.log10(longest)) - 12)).astype(np.int64)


@compiled
def _quickest_paths(
    legs: Legs, ticks: Ints, works: Bools, origin: int, destination: int, labels: Ints, paths: Ints
) -> None:
    """Bellman and Ford's method, backwards from the destination, for each row."""
    time, hops, onward = labels[0], labels[1], labels[2]
    for row in range(len(paths)):
        for node in range(len(hops)):
            hops[node] = -1
        time[destination], hops[destination], improved = 0, 0, True
        while improved:
            improved = False
            for leg in range(len(ticks)):
                tail, head = legs.tail[leg], legs.head[leg]
                if hops[head] >= 0 and works[row, legs.link[leg]]:
                    label = time[head] + ticks[leg], hops[head] + 1
                    if hops[tail] < 0 or label < (time[tail], hops[tail]):
                        time[tail], hops[tail] = label
                        onward[tail], improved = leg, True
        node = origin
        for step in range(hops[origin]):
            paths[row, step] = onward[node]
            node = legs.head[onward[node]]
