"""A sourcing and delivery problem as arrays, a plan for it as a list of trips, and its cost.

Periods count from 1. A trip that starts in period t with loaded time L is delivered in period
t + L - 1, and its vehicle is free at the start of t + L. The compiled planners take these tuples as
they are, so arrays are C-contiguous, of int64 or float64 as annotated.
"""

import math
from typing import Literal, NamedTuple, get_args

import numpy as np

from ..arrays import Bools, Floats, Ints

NEVER = 10**9
"""The time of a move that is not allowed, and the size of a whole-number limit that is not set."""

SUPPLY_ROUNDING = 1 + 1e-9
"""Loads may add up to this multiple of the supply, so that 0.1 + 0.2 fits in 0.3."""
Family = Literal["consolidation", "cumulative", "residual"]


class Suppliers(NamedTuple):
    """Where loads start. Each array has a row for each supplier."""

    cost: Floats
    opens: Ints
    closes: Ints
    supply: Floats
    """By period from 0: the most units that can have been loaded by then. It never falls."""
    loads_per_period: Ints


class Sites(NamedTuple):
    """Where loads go. Each array has an entry for each site."""

    loads: Ints
    load_size: Floats
    earliest: Ints
    latest: Ints
    """The last period in which a delivery may be planned: `due` less any buffer."""
    due: Ints
    shortage_cost: Floats
    """Infinite where every load must arrive."""
    loads_per_period: Ints
    max_span: Ints
    group: Ints
    """Numbered from 0, or -1 for none."""

    @property
    def compulsory(self) -> Bools:
        """Which sites must get all their loads."""
        return np.isinf(self.shortage_cost)


class Lanes(NamedTuple):
    """Moves, by vehicle type, supplier and site. Empty moves lead from the site to the supplier."""

    loaded_time: Ints
    empty_time: Ints
    loaded_cost: Floats
    empty_cost: Floats
    assignment_cost: Floats
    """By type and site."""


class Pools(NamedTuple):
    """Pools of like vehicles: one for each type, and one for each vehicle already on the road."""

    type: Ints
    size: Ints
    fixed_cost: Floats
    ready: Ints
    """By pool and supplier: the first period in which a first trip can start there."""
    approach_cost: Floats
    """By pool and supplier: the cost of the empty move to a first trip."""
    last: Ints
    """By type: the last period for a delivery, at most the horizon."""


class Problem(NamedTuple):
    """All that a planner knows."""

    periods: int
    suppliers: Suppliers
    sites: Sites
    lanes: Lanes
    fleet: Pools
    waiting: bool = True
    trip_buffer: int = 0
    late_cost: float = 0.0
    """For each period by which a delivery follows `due`, where `latest` allows that."""

    def trip_costs(self) -> Floats:
        """Buying, hauling and delivering a load (P·B + F + C), by type, supplier and site."""
        purchase = self.suppliers.cost[:, None] * self.sites.load_size
        return purchase + self.lanes.loaded_cost + self.lanes.assignment_cost[:, None, :]

    def delivery_of(self, trip: "Trip") -> int:
        """The period in which a trip is delivered."""
        lane = self.fleet.type[trip.pool], trip.supplier, trip.site
        return trip.start + int(self.lanes.loaded_time[lane]) - 1

    def useful_counts(self) -> Ints:
        """How many vehicles of each pool could have work: no more than there are loads."""
        return self.fleet.size.clip(max=self.sites.loads.sum())


class Trip(NamedTuple):
    """One load. All but `start` count from 0. Sorted, each vehicle's trips are in order."""

    pool: int
    unit: int
    start: int
    supplier: int
    site: int


Schedule = list[Trip]


class DeliverySettings(NamedTuple):
    """How to plan."""

    gap: float = 1e-6
    cuts: tuple[Family, ...] = get_args(Family)
    solver: str = "highs"
    urgency: float | None = None
    """For the myopic rule; by default, the best of a grid."""


class Answer(NamedTuple):
    """A checked schedule, if one was found, and a cost that no schedule can beat."""

    status: Literal["optimal", "feasible", "infeasible", "timeout"]
    schedule: Schedule | None = None
    bound: float | None = None


class Costs(NamedTuple):
    """The parts of the cost. Each is summed without rounding, so no order of trips changes it."""

    purchase_cost: float
    loaded_cost: float
    empty_cost: float
    assignment_cost: float
    fixed_cost: float
    shortage_cost: float
    late_cost: float

    @property
    def total(self) -> float:
        """The sum of the parts."""
        return math.fsum(self)


def costs_of(problem: Problem, schedule: Schedule) -> Costs:
    """Add up a schedule. Its shortage cost is infinite if it leaves out a compulsory load."""
    sites, lanes, fleet = problem.sites, problem.lanes, problem.fleet
    parts: list[list[float]] = [[] for _ in Costs._fields]
    purchase, loaded, empty, assignment, fixed, shortage, late = parts
    missing, before = sites.loads.tolist(), None
    for trip in sorted(schedule):
        pool, _, _, supplier, site = trip
        lane = fleet.type[pool], supplier, site
        if before is not None and before[:2] == trip[:2]:
            empty.append(lanes.empty_cost[fleet.type[pool], supplier, before.site])
        else:
            fixed.append(fleet.fixed_cost[pool])
            empty.append(fleet.approach_cost[pool, supplier])
        purchase.append(problem.suppliers.cost[supplier] * sites.load_size[site])
        loaded.append(lanes.loaded_cost[lane])
        assignment.append(lanes.assignment_cost[fleet.type[pool], site])
        late.append(problem.late_cost * max(0, problem.delivery_of(trip) - sites.due[site]))
        missing[site] -= 1
        before = trip
    shortage += [cost * n for cost, n in zip(sites.shortage_cost, missing, strict=True) if n]
    return Costs(*map(math.fsum, parts))
