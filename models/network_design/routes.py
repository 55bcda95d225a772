"""One commodity's feasible routes: the cheapest, or all of them."""

import math
from collections.abc import Mapping
from operator import add, le
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..mip import Deadline, OutOfTimeError
from .kernels import PairCharges, cheapest_path
from .network import OUTSOURCED, Route
from .subgraph import Subgraph

_FEW_LABELS = 4096
_MOST_LABELS = 2**22
_BITS = 63
_STEPS_A_ROUTE = 30
_NO_PAIRS = PairCharges(
    np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0, bool), np.empty(0)
)


class ArcPair(NamedTuple):
    """The routes that use either of two arcs (OR), or those that use both (AND)."""

    first: int
    second: int
    both: bool

    def holds(self, route: Route) -> bool:
        """Whether the route is one of them."""
        if self.both:
            return self.first in route and self.second in route
        return self.first in route or self.second in route


class Priced(NamedTuple):
    """A route and its cost, which is infinite if there is none."""

    cost: float
    route: Route


def cheapest_route(
    subgraph: Subgraph,
    cost: Floats,
    deadline: Deadline,
    *,
    ceiling: float = math.inf,
    penalties: Mapping[ArcPair, float] | None = None,
) -> Priced:
    """The feasible route that costs least, if any costs less than the ceiling.

    Args:
        subgraph: Where to look.
        cost: Of each leg; infinite if it is closed.
        deadline: A short search is always finished. A long one raises `OutOfTimeError` after this.
        ceiling: Routes that cost this or more are of no interest.
        penalties: Further charges on pairs. Those beyond the costliest 63 arcs are waived.
    """
    ends = subgraph.commodity.origin, subgraph.commodity.destination
    problem = subgraph.outward, ends, cost, subgraph.to_go(cost), subgraph.weights, subgraph.room
    pairs, size = _pairs(subgraph, penalties) if penalties else _NO_PAIRS, _FEW_LABELS
    while True:
        time_left = deadline.remaining
        least, legs = cheapest_path(*problem, pairs, float(ceiling), size)
        if not math.isnan(least):
            return Priced(least, tuple(subgraph.arc[legs[::-1]].tolist()))
        size *= 2
        # Twice the labels can take four times as long, and the kernel cannot be interrupted.
        too_slow = deadline.remaining <= 4 * (time_left - deadline.remaining)
        if size > _MOST_LABELS or (too_slow and size > 8 * _FEW_LABELS):
            raise OutOfTimeError


def cheapest_option(
    subgraph: Subgraph,
    cost: Floats,
    deadline: Deadline,
    penalties: Mapping[ArcPair, float] | None = None,
) -> Priced:
    """The cheapest feasible route, or outsourcing if that is cheaper."""
    outsourcing = subgraph.commodity.outsource_cost
    ceiling = math.nextafter(outsourcing, math.inf)
    own = cheapest_route(subgraph, cost, deadline, ceiling=ceiling, penalties=penalties)
    return own if own.route else Priced(outsourcing, OUTSOURCED)


def list_routes(
    subgraph: Subgraph, cost: Floats, most: int, ceiling: float = math.inf
) -> list[Route] | None:
    """Every feasible route that costs at most the ceiling, by depth-first search.

    Returns None if they are more than `most`, or take more work to find than so many should.
    """
    room = np.vstack([ceiling - np.nan_to_num(subgraph.to_go(cost)), subgraph.room]).T.tolist()
    onward: dict[int, list[tuple[int, int, list[float]]]] = {}
    loads = np.vstack([cost, subgraph.weights]).T.tolist()
    legs = zip(subgraph.head.tolist(), subgraph.arc.tolist(), loads, strict=True)
    for tail, leg in zip(subgraph.tail.tolist(), legs, strict=True):
        onward.setdefault(tail, []).append(leg)
    origin, destination = subgraph.commodity.origin, subgraph.commodity.destination
    routes: list[Route] = []
    stack: list[tuple[int, int, Route, list[float]]] = [
        (origin, 1 << origin, (), [0.0] * len(room[0]))
    ]
    for _ in range(_STEPS_A_ROUTE * (most + 1) + len(subgraph.arc)):
        if not stack or len(routes) > most:
            break
        node, visited, route, sums = stack.pop()
        for end, arc, load in onward.get(node, ()):
            further = list(map(add, sums, load))
            if visited >> end & 1 or not all(map(le, further, room[end])):
                continue
            if end == destination:
                routes.append((*route, arc))
            else:
                stack.append((end, visited | 1 << end, (*route, arc), further))
    return None if stack or len(routes) > most else routes


def _pairs(subgraph: Subgraph, penalties: Mapping[ArcPair, float]) -> PairCharges:
    bit_of: dict[int, int] = {}
    charged = []
    for pair in sorted(penalties, key=penalties.__getitem__, reverse=True):
        if len({*bit_of, pair.first, pair.second}) <= _BITS:
            for arc in pair.first, pair.second:
                bit_of.setdefault(arc, 1 << len(bit_of))
            charged.append(pair)
    bit = np.zeros(len(subgraph.arc), dtype=np.int64)
    for arc, value in bit_of.items():
        bit[subgraph.arc == arc] = value
    return PairCharges(
        bit,
        np.array([bit_of[pair.first] | bit_of[pair.second] for pair in charged], dtype=np.int64),
        np.array([pair.both for pair in charged], dtype=bool),
        np.array([penalties[pair] for pair in charged], dtype=np.float64),
    )
