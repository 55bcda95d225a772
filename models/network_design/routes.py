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
    corridor: Subgraph,
    cost: Floats,
    deadline: Deadline,
    *,
    ceiling: float = math.inf,
    tolls: Mapping[ArcPair, float] | None = None,
) -> Priced:
    """The feasible route that costs least, if any costs less than the ceiling.

    Args:
        corridor: Where to look.
        cost: Of each leg; infinite if it is closed.
        deadline: A short search is always finished. A long one raises `OutOfTimeError` after this.
        ceiling: Routes that cost this or more are of no interest.
        tolls: Further charges on pairs. Those beyond the dearest 63 arcs are waived.
    """
    ends = corridor.commodity.origin, corridor.commodity.destination
    problem = corridor.outward, ends, cost, corridor.to_go(cost), corridor.weights, corridor.room
    pairs, size = _pairs(corridor, tolls) if tolls else _NO_PAIRS, _FEW_LABELS
    while True:
        time_left = deadline.remaining
        least, legs = cheapest_path(*problem, pairs, float(ceiling), size)
        if not math.isnan(least):
            return Priced(least, tuple(corridor.arc[legs[::-1]].tolist()))
        size *= 2
        # Twice the labels can take four times as long, and the kernel cannot be interrupted.
        too_slow = deadline.remaining <= 4 * (time_left - deadline.remaining)
        if size > _MOST_LABELS or (too_slow and size > 8 * _FEW_LABELS):
            raise OutOfTimeError


def cheapest_option(
    corridor: Subgraph,
    cost: Floats,
    deadline: Deadline,
    tolls: Mapping[ArcPair, float] | None = None,
) -> Priced:
    """The cheapest feasible route, or outsourcing if that is cheaper."""
    outsourcing = corridor.commodity.outsource_cost
    ceiling = math.nextafter(outsourcing, math.inf)
    own = cheapest_route(corridor, cost, deadline, ceiling=ceiling, tolls=tolls)
    return own if own.route else Priced(outsourcing, OUTSOURCED)


def list_routes(
    corridor: Subgraph, cost: Floats, most: int, ceiling: float = math.inf
) -> list[Route] | None:
    """Every feasible route that costs at most the ceiling, by depth-first search.

    Returns None if they are more than `most`, or take more work to find than so many should.
    """
    room = np.vstack([ceiling - np.nan_to_num(corridor.to_go(cost)), corridor.room]).T.tolist()
    onward: dict[int, list[tuple[int, int, list[float]]]] = {}
    loads = np.vstack([cost, corridor.weights]).T.tolist()
    legs = zip(corridor.head.tolist(), corridor.arc.tolist(), loads, strict=True)
    for tail, leg in zip(corridor.tail.tolist(), legs, strict=True):
        onward.setdefault(tail, []).append(leg)
    origin, destination = corridor.commodity.origin, corridor.commodity.destination
    routes: list[Route] = []
    stack: list[tuple[int, int, Route, list[float]]] = [
        (origin, 1 << origin, (), [0.0] * len(room[0]))
    ]
    for _ in range(_STEPS_A_ROUTE * (most + 1) + len(corridor.arc)):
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


def _pairs(corridor: Subgraph, tolls: Mapping[ArcPair, float]) -> PairCharges:
    bit_of: dict[int, int] = {}
    charged = []
    for pair in sorted(tolls, key=tolls.__getitem__, reverse=True):
        if len({*bit_of, pair.first, pair.second}) <= _BITS:
            for arc in pair.first, pair.second:
                bit_of.setdefault(arc, 1 << len(bit_of))
            charged.append(pair)
    bit = np.zeros(len(corridor.arc), dtype=np.int64)
    for arc, value in bit_of.items():
        bit[corridor.arc == arc] = value
    return PairCharges(
        bit,
        np.array([bit_of[pair.first] | bit_of[pair.second] for pair in charged], dtype=np.int64),
        np.array([pair.both for pair in charged], dtype=bool),
        np.array([tolls[pair] for pair in charged], dtype=np.float64),
    )
