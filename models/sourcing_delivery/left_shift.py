"""Left-shifting a schedule: at the same cost, early trips leave the most slack for delays."""

from collections import Counter, defaultdict

import numpy as np

from .problem import SUPPLY_ROUNDING, Problem, Schedule, Trip


def left_shift(problem: Problem, schedule: Schedule) -> Schedule:
    """Start each trip of a feasible schedule as early as the others allow, if vehicles may wait."""
    if not problem.waiting:
        return schedule
    usage = _Usage(problem, schedule)
    routes: dict[tuple[int, int], Schedule] = defaultdict(list)
    for trip in sorted(schedule, key=lambda trip: trip.start):
        route = routes[trip[:2]]
        usage.count(trip, -1)
        route.append(usage.soonest(trip, route[-1] if route else None))
        usage.count(route[-1], 1)
    return sorted(trip for route in routes.values() for trip in route)


class _Usage:
    """What the trips use of the limits that they share."""

    def __init__(self, problem: Problem, schedule: Schedule) -> None:
        self._problem = problem
        self._taken = np.zeros_like(problem.suppliers.supply)
        self._started: Counter[tuple[int, int]] = Counter()
        self._delivered: dict[int, Counter[int]] = defaultdict(Counter)
        for trip in schedule:
            self.count(trip, 1)

    def count(self, trip: Trip, sign: int) -> None:
        self._taken[trip.supplier, trip.start :] += sign * self._problem.sites.load_size[trip.site]
        self._started[trip.supplier, trip.start] += sign
        self._delivered[trip.site][self._problem.delivery_of(trip)] += sign

    def soonest(self, trip: Trip, before: Trip | None) -> Trip:
        """A trip that is not counted now, at the first start that is open to it."""
        problem, suppliers, sites = self._problem, self._problem.suppliers, self._problem.sites
        pool, _, _, q, j = best = trip
        back = problem.fleet.ready[pool, q]
        if before is not None:
            empty_time = problem.lanes.empty_time[problem.fleet.type[pool], q, before.site]
            back = problem.delivery_of(before) + 1 + empty_time + problem.trip_buffer
        way, delivered = problem.delivery_of(trip) - trip.start, self._delivered[j]
        first_delivery = max(sites.earliest[j], max(+delivered, default=0) - sites.max_span[j] + 1)
        first = max(back, suppliers.opens[q], first_delivery - way)
        for start in reversed(range(first, trip.start)):
            taken = self._taken[q, start] + sites.load_size[j]
            if taken > suppliers.supply[q, start] * SUPPLY_ROUNDING:
                break
            if (
                self._started[q, start] < suppliers.loads_per_period[q]
                and delivered[start + way] < sites.loads_per_period[j]
            ):
                best = trip._replace(start=start)
        return best
