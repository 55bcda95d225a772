"""What a schedule costs."""

import math
from typing import NamedTuple

from .problem import Problem, Schedule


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
