"""The problem, and what a design for it costs.

    minimise  Σ F_a y_a + Σ b_k g_ka x_ka + Σ h_k o_k

F is `fixed_cost`, b g is a commodity's `cost` and h its `outsource_cost`. Arc a is open if y_a is
1, commodity k travels on it if x_ka is, and k is outsourced if o_k is. Each route is a simple path
with Σ w ≤ V for each of its commodity's `weights` w and `limits` V.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

import numpy as np

from ..arrays import Bools, Floats, Ints

Route = tuple[int, ...]
"""Arcs in order of travel."""
Design = Sequence[Route]
"""A route for each commodity. The arcs that they use are open."""

OUTSOURCED: Route = ()


def with_tolerance(limit: float) -> float:
    """The largest sum that counts as within a limit."""
    return limit + 1e-9 * max(1.0, limit)


@dataclass(frozen=True, eq=False)
class Commodity:
    """A stream of shipments that all take one route."""

    origin: int
    destination: int
    cost: Floats
    """Of carrying all of it over each arc."""
    weights: Floats
    """A row for each limit, and a column for each arc."""
    limits: Floats
    outsource_cost: float = math.inf

    def cost_of(self, route: Route) -> float:
        """What it pays on a route, fixed costs aside."""
        return float(self.cost[list(route)].sum()) if route else self.outsource_cost


@dataclass(frozen=True, eq=False)
class Network:
    """Candidate arcs between nodes that are numbered from 0, and the commodities to be routed."""

    tail: Ints
    head: Ints
    two_way: Bools
    fixed_cost: Floats
    commodities: Sequence[Commodity]

    @cached_property
    def nodes(self) -> int:
        """How many there are."""
        return int(max(self.tail.max(), self.head.max())) + 1

    def used_by(self, routes: Iterable[Route]) -> Bools:
        """Which arcs lie on any of the routes."""
        used = np.zeros(len(self.fixed_cost), dtype=bool)
        used[list(chain.from_iterable(routes))] = True
        return used

    def cost_of(self, design: Design) -> float:
        """The fixed, routing and outsourcing costs together."""
        own = (each.cost_of(route) for each, route in zip(self.commodities, design, strict=True))
        return float(self.fixed_cost[self.used_by(design)].sum()) + sum(own)
