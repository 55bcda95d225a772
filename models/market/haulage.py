"""One period's waiting orders as a `sourcing_delivery` problem, and its myopic schedule.

Each lane is a site that only its own supplier can serve, and each vehicle is a pool of one. That
planner counts in whole steps, so a period is cut into `Roadmap.steps` of them.
"""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from ..arrays import Floats, Ints
from ..sourcing_delivery.myopic import dispatch
from ..sourcing_delivery.problem import NEVER, Lanes, Pools, Problem, Sites, Suppliers

_STEPS = (10, 20, 50, 100, 200, 500, 1_000)
_MOST_ROUNDING = 1.2
NOWHERE = -1
"""The last lane of a vehicle that has yet to drive."""


@dataclass(frozen=True)
class Roadmap:
    """The lanes, one entry each."""

    supplier: tuple[int, ...]
    seller: tuple[int, ...]
    travel_time: tuple[float, ...]
    """In periods, one way."""

    @cached_property
    def steps(self) -> int:
        """The fewest steps to a period that make no lane more than a fifth longer than it is."""
        times = np.array(self.travel_time)
        fine = (n for n in _STEPS if (_steps(times, n) <= _MOST_ROUNDING * n * times + 1e-9).all())
        return next(fine, _STEPS[-1])

    @cached_property
    def empty_time(self) -> Floats:
        """From the end of each lane (columns) to each supplier (rows).

        Where the two have no lane, it is the longest of the supplier's.
        """
        times = np.full((max(self.supplier) + 1, max(self.seller) + 1), np.nan)
        times[self.supplier, self.seller] = self.travel_time
        longest = np.nan_to_num(times).max(axis=1, keepdims=True)
        return np.ascontiguousarray(np.where(np.isnan(times), longest, times)[:, self.seller])


def transit_periods(travel_time: float) -> int:
    """The periods that are allowed for a vehicle to go out for a load and bring it back."""
    return max(math.ceil(2 * travel_time - 1e-9), 1)


@lru_cache(maxsize=50_000)
def schedule(
    roadmap: Roadmap,
    loads: tuple[int, ...],
    waited: tuple[int, ...],
    vehicles: tuple[tuple[int, int], ...],
) -> tuple[tuple[int, int], ...]:
    """The vehicle and the lane of each trip that can be set out for in this period, in order.

    Args:
        roadmap: The lanes.
        loads: How many wait on each lane.
        waited: For how many periods. The oldest go first, and then those that are nearest.
        vehicles: For each, the steps until it is free, and its last lane.
    """
    problem, (busy, last) = _without_orders(roadmap, len(vehicles)), np.array(vehicles).T
    approach = np.where(last[:, None] == NOWHERE, 0, problem.lanes.empty_time[0].T[last])
    ready = np.where(busy[:, None] < roadmap.steps, 1 + busy[:, None] + approach, NEVER)
    problem = problem._replace(
        sites=problem.sites._replace(loads=np.array(loads), due=max(waited) - np.array(waited)),
        fleet=problem.fleet._replace(ready=ready, approach_cost=approach.astype(np.float64)),
    )
    return tuple(
        (trip.pool, trip.site) for trip in dispatch(problem, 2.0 * problem.periods).schedule
    )


@lru_cache(maxsize=64)
def _without_orders(roadmap: Roadmap, vehicles: int) -> Problem:
    """All that is the same in every period. A move costs the steps that it takes."""
    empty = _steps(roadmap.empty_time, roadmap.steps)
    suppliers, lanes = empty.shape
    is_own = np.arange(suppliers)[:, None] == roadmap.supplier
    loaded = np.where(is_own, empty, NEVER)
    cost = empty[None].astype(np.float64)
    closes = roadmap.steps + empty.max(axis=1)
    end = int(roadmap.steps + 2 * empty.max())

    def each(count: int, value: int) -> Ints:
        return np.full(count, value, dtype=np.int64)

    return Problem(
        end,
        Suppliers(
            cost=np.zeros(suppliers),
            opens=each(suppliers, 1),
            closes=closes,
            supply=np.full((suppliers, end + 1), np.inf),
            loads_per_period=each(suppliers, NEVER),
        ),
        Sites(
            loads=each(lanes, 0),
            load_size=np.ones(lanes),
            earliest=each(lanes, 1),
            latest=each(lanes, end),
            due=each(lanes, 0),
            shortage_cost=np.zeros(lanes),
            loads_per_period=each(lanes, NEVER),
            max_span=each(lanes, NEVER),
            group=each(lanes, -1),
        ),
        Lanes(loaded[None], empty[None], cost, cost, np.zeros((1, lanes))),
        Pools(
            type=each(vehicles, 0),
            size=each(vehicles, 1),
            fixed_cost=np.zeros(vehicles),
            ready=np.ones((vehicles, suppliers), dtype=np.int64),
            approach_cost=np.zeros((vehicles, suppliers)),
            last=each(1, end),
        ),
    )


def _steps(periods: Floats, per_period: int) -> Ints:
    return np.maximum(np.ceil(per_period * periods - 1e-9), 1).astype(np.int64)
