"""Three families of valid inequalities, which cut off flows of fractions of vehicles.

Each separator takes a flow and yields the cuts that it violates. In(S) is the flow on all arcs that
enter the set of nodes S, entries included.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, maximum_flow

from ..arrays import Floats, Ints
from .network import OUTSIDE, ArcKind, TimeSpaceNetwork, positions
from .problem import Family

VIOLATION = 1e-3
_ZERO = 1e-7
_CAPACITY_UNITS = 10**8


class FlowCut(NamedTuple):
    """Σ weights[arc] · flow[arc] ≤ limit."""

    weights: dict[int, float]
    limit: float = 0.0

    def violation(self, flow: Floats) -> float:
        """By how much a flow breaks it."""
        return float(flow[list(self.weights)] @ list(self.weights.values())) - self.limit


def consolidation(network: TimeSpaceNetwork, flow: Floats) -> Iterator[FlowCut]:
    """A vehicle that takes a site's only load has not just come back from that site."""
    single = network.problem.sites.loads[network.site] == 1
    for trip in np.flatnonzero(single & (flow[: network.trips] > VIOLATION)).tolist():
        arcs = np.array(network.entering[network.tail[trip]], dtype=np.int64)
        _, _, origin = network.locate(np.maximum(network.tail[arcs], 0))
        others = arcs[(network.move[arcs] != ArcKind.EMPTY) | (origin != network.site[trip])]
        cut = FlowCut({trip: 1.0} | dict.fromkeys(others.tolist(), -1.0))
        if cut.violation(flow) > VIOLATION:
            yield cut


def cumulative(network: TimeSpaceNetwork, flow: Floats) -> Iterator[FlowCut]:
    """A load needs a vehicle: (trips to a site that start in S) / its loads ≤ In(S).

    The most violated S is the sink's side of a minimum cut, where each trip to the site drains
    flow / loads from its start into the sink.
    """
    used = np.flatnonzero((flow > _ZERO) & (network.head != OUTSIDE))
    nodes = np.unique(np.r_[OUTSIDE, network.tail[used], network.head[used]])
    tails, heads = (np.searchsorted(nodes, ends[used]) for ends in (network.tail, network.head))
    sink = len(nodes)
    for site, trips in _trips_by_site(network, flow).items():
        loads = int(network.problem.sites.loads[site])
        capacities = np.minimum(np.r_[flow[used], flow[trips] / loads], 1.0) * _CAPACITY_UNITS
        ends = (
            np.r_[tails, np.searchsorted(nodes, network.tail[trips])],
            np.r_[heads, np.full(len(trips), sink)],
        )
        graph = csr_array((np.ceil(capacities).astype(np.int32), ends), shape=(sink + 1, sink + 1))
        residual = (graph - maximum_flow(graph, 0, sink).flow) > 0
        inside = set(nodes[breadth_first_order(residual.T, sink)[0][1:]].tolist())
        cut = _crossing(network, site, inside, trip_weight=1 / loads, entry_weight=lambda _: 1)
        if cut.violation(flow) > VIOLATION:
            yield cut


def residual(network: TimeSpaceNetwork, flow: Floats) -> Iterator[FlowCut]:
    """X ≤ W - R·K + Σ min(R, U_a) · flow_a over the arcs a that enter S.

    X counts the trips that start in S to a site with W loads. A vehicle that enters by a makes at
    most U_a of them before it leaves S, and U is the most of all. K = ⌈W/U⌉ and R = W - (K - 1)·U.
    S is a box: the site and its suppliers in the flow, between two of its start periods.
    """
    used = np.flatnonzero((flow > _ZERO) & (network.head != OUTSIDE))
    nodes = np.unique(np.r_[network.head[network.head != OUTSIDE], network.tail[: network.trips]])
    _, periods, places = network.locate(nodes)
    sites = len(network.problem.sites.loads)
    for site, trips in _trips_by_site(network, flow).items():
        in_box = np.isin(places, [site, *(network.supplier[trips] + sites)])
        starts = np.unique(network.start[trips]).tolist()
        in_box &= (starts[0] <= periods) & (periods <= starts[-1])
        box = _Box(network, site, nodes[in_box], periods[in_box])
        trials = (trial for last in starts for trial in box.trials(last, flow, used, trips))
        violation, first, last = max(trials)
        if violation > VIOLATION:
            yield box.cut(first, last)


SEPARATORS: dict[Family, Callable[[TimeSpaceNetwork, Floats], Iterator[FlowCut]]] = {
    "consolidation": consolidation,
    "cumulative": cumulative,
    "residual": residual,
}


class _Box:
    """The nodes of a site and some suppliers, from which a range of periods is to be chosen."""

    def __init__(self, network: TimeSpaceNetwork, site: int, nodes: Ints, periods: Ints) -> None:
        self._network = network
        self._site = site
        self._period = dict(zip(nodes.tolist(), periods.tolist(), strict=True))
        self._onward: dict[int, list[tuple[int, bool]]] = defaultdict(list)
        counted = np.zeros(len(network), dtype=bool)
        counted[: network.trips] = network.site == site
        arcs = np.array([a for node in self._period for a in network.leaving[node]], dtype=np.int64)
        arcs = arcs[counted[arcs] | np.isin(network.head[arcs], nodes)]
        for tail, head, counts in zip(
            network.tail[arcs].tolist(), network.head[arcs].tolist(), counted[arcs], strict=True
        ):
            self._onward[tail].append((head, bool(counts)))

    def trials(
        self, last: int, flow: Floats, used: Ints, trips: Ints
    ) -> Iterator[tuple[float, int, int]]:
        """The violation, first period and last period of each box that ends in `last`."""
        network, most = self._network, self._most_trips(last)
        arcs = used[np.isin(network.head[used], list(most))]
        heads = network.head[arcs].tolist()
        tail_period = np.array(
            [self._period[t] if t in most else 0 for t in network.tail[arcs].tolist()]
        )
        head_period = np.array([self._period[head] for head in heads])
        head_most = np.array([most[head] for head in heads])
        start = network.start[trips]
        for first in np.unique(start[start <= last]).tolist():
            limit, remainder = self._terms(most, first)
            enters = (tail_period < first) & (first <= head_period)
            allowed = limit + flow[arcs] @ (enters * np.minimum(head_most, remainder))
            yield float(flow[trips] @ ((first <= start) & (start <= last)) - allowed), first, last

    def cut(self, first: int, last: int) -> FlowCut:
        """The inequality of one box."""
        most = self._most_trips(last)
        limit, remainder = self._terms(most, first)
        inside = {node for node in most if self._period[node] >= first}
        cut = _crossing(self._network, self._site, inside, 1, lambda n: min(remainder, most[n]))
        return cut._replace(limit=limit)

    def _most_trips(self, last: int) -> dict[int, int]:
        """From each node up to a period: the most counted trips before a path leaves the box."""
        most: dict[int, int] = {}
        for node, period in reversed(self._period.items()):
            if period <= last:
                onward = (counts + most.get(head, 0) for head, counts in self._onward[node])
                most[node] = max(onward, default=0)
        return most

    def _terms(self, most: dict[int, int], first: int) -> tuple[int, int]:
        """W - R·K, and R."""
        loads = int(self._network.problem.sites.loads[self._site])
        largest = max(count for node, count in most.items() if self._period[node] >= first)
        vehicles = math.ceil(loads / largest)
        remainder = loads - (vehicles - 1) * largest
        return loads - remainder * vehicles, remainder


def _trips_by_site(network: TimeSpaceNetwork, flow: Floats) -> dict[int, Ints]:
    used = np.flatnonzero(flow[: network.trips] > _ZERO)
    return {site: used[found] for site, found in positions(network.site[used]).items()}


def _crossing(
    network: TimeSpaceNetwork,
    site: int,
    inside: set[int],
    trip_weight: float,
    entry_weight: Callable[[int], int],
) -> FlowCut:
    """The weighted trips to a site that start inside, less the weighted arcs that enter a node."""
    weights: dict[int, float] = {}
    for node in sorted(inside):
        leaving = (arc for arc in network.leaving[node] if arc < network.trips)
        weights |= {arc: trip_weight for arc in leaving if network.site[arc] == site}
        if weight := entry_weight(node):
            arcs = network.entering[node]
            tails = network.tail[arcs].tolist()
            weights |= {a: -weight for a, t in zip(arcs, tails, strict=True) if t not in inside}
    return FlowCut(weights)
