"""Which trips are worth a variable, and what a count of the fleet's time rules out."""

import numpy as np

from ..arrays import Bools, Ints
from .problem import NEVER, Problem


def deliveries(problem: Problem) -> Ints:
    """The period of delivery, by type, supplier, site, and start period from 0."""
    return problem.lanes.loaded_time[..., None] + np.arange(-1, problem.periods)


def first_starts(problem: Problem) -> Ints:
    """By type: the first period in which any of its vehicles can load."""
    fleet, manned = problem.fleet, problem.fleet.size > 0
    first = np.full(len(fleet.last), NEVER)
    np.minimum.at(first, fleet.type[manned], fleet.ready[manned].min(axis=1))
    return first


def permitted_trips(problem: Problem) -> Bools:
    """The trips that keep to every lane and date, by type, supplier, site and start period."""
    suppliers, sites = problem.suppliers, problem.sites
    start, delivery = np.arange(problem.periods + 1), deliveries(problem)
    is_open = (suppliers.opens[:, None] <= start) & (start <= suppliers.closes[:, None])
    permitted: Bools = (sites.earliest[:, None] <= delivery) & (delivery <= sites.latest[:, None])
    permitted &= delivery <= problem.fleet.last[:, None, None, None]
    permitted &= first_starts(problem)[:, None, None, None] <= start
    return permitted & is_open[:, None, :] & (sites.loads > 0)[:, None]


class Slack:
    """How many more loads the fleet could deliver by each period than it must.

    With L and e the least loaded and empty times of its type, a vehicle that has had t periods has
    delivered at most m(t) = floor((t + e) / (L + e)) loads.
    """

    def __init__(self, problem: Problem, permitted: Bools) -> None:
        sites, lanes, fleet = problem.sites, problem.lanes, problem.fleet
        period = np.arange(problem.periods + 1)
        loaded = np.where(permitted.any(axis=3), lanes.loaded_time, NEVER).min(axis=(1, 2))[:, None]
        empty = lanes.empty_time.min(axis=(1, 2))[:, None] + problem.trip_buffer
        worked = np.minimum(period, fleet.last[:, None]) - first_starts(problem)[:, None] + 1
        self._problem = problem
        self._most = (np.maximum(worked, 0) + empty) // (loaded + empty)
        self._due = sites.compulsory[:, None] & (sites.latest[:, None] <= period)
        self._due[:, -1] = sites.compulsory
        self.possible: Ints = problem.useful_counts() @ self._most[fleet.type]
        """By period from 0: the most loads that the fleet can have delivered."""
        self.needed: Ints = sites.loads @ self._due
        """By period from 0: the compulsory loads that must have been delivered."""

    def tighten(self, permitted: Bools) -> Bools:
        """Up to a period with no slack, drop the deliveries to sites that are not due by then."""
        tight = (self.possible <= self.needed) & ~self._due
        blocked_until = (tight * np.arange(tight.shape[1])).max(axis=1)
        kept: Bools = permitted & (deliveries(self._problem) > blocked_until[:, None])
        return kept

    def exits(self) -> Bools:
        """By type and period d: may a vehicle leave after a delivery in d?

        Not if, for a later t, it would forgo m(t) - m(d) loads, which is more than the slack at t.
        """
        required = self._most - (self.possible - self.needed)
        allowed: Bools = self._most >= np.maximum.accumulate(required[:, ::-1], axis=1)[:, ::-1]
        return allowed


def simple_bound(problem: Problem, permitted: Bools) -> float:
    """A quick lower bound: each load at its cheapest trip or its shortage cost."""
    cheapest = np.where(permitted.any(axis=3), problem.trip_costs(), np.inf).min(axis=(0, 1))
    wanted = problem.sites.loads > 0
    each = np.minimum(cheapest, problem.sites.shortage_cost)
    return float(each[wanted] @ problem.sites.loads[wanted])
