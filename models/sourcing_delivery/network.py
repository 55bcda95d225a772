"""The time-space network through which vehicles flow, with one layer for each type.

A node is (type, period, place), numbered so that every arc leads to a higher number. The arcs are
trips (x), empty moves (y), entries (r), exits (s), and waits at a supplier (w).
"""

from collections import defaultdict
from enum import IntEnum
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Bools, Floats, Ints
from .problem import Problem, Schedule, Trip

OUTSIDE = -1
"""The tail of an entry, and the head of an exit."""


class ArcKind(IntEnum):
    """What an arc stands for."""

    TRIP = 0
    EMPTY = 1
    ENTRY = 2
    EXIT = 3
    WAIT = 4


class TimeSpaceNetwork:
    """Arrays with an entry for each arc. The trips come first; -1 marks what does not apply.

    `permitted` has the trips, by type, supplier, site and start period. `exits` says, by type and
    period, whether a vehicle may leave after a delivery; by default, it may.
    """

    def __init__(self, problem: Problem, permitted: Bools, exits: Bools | None = None) -> None:
        self.problem = problem
        types, suppliers, self._sites, _ = permitted.shape
        self._shape = types, problem.periods + 2, self._sites + suppliers
        self._parts: list[list[np.ndarray]] = []
        starts = np.asarray(permitted.any(axis=2))
        later_start = np.logical_or.accumulate(starts[..., ::-1], axis=2)[..., ::-1]
        ends = self._add_trips(permitted)
        self._add_returns(ends, later_start if problem.waiting else starts, exits)
        self._add_entries(starts)
        if problem.waiting:
            v, q, t = np.nonzero(later_start[..., 2:])
            self._add(
                ArcKind.WAIT, self._at_supplier(v, q, t + 1), self._at_supplier(v, q, t + 2), 0
            )
        columns = [np.concatenate(each) for each in zip(*self._parts, strict=True)]
        self.cost: Floats = columns.pop().astype(np.float64)
        self.move, self.tail, self.head, self.pool = columns
        self.trips = int(permitted.sum())
        self.type, self.start, self.supplier = self.locate(self.tail[: self.trips])
        self.supplier -= self._sites
        _, free, self.site = self.locate(self.head[: self.trips])
        self.delivery = free - 1

    def __len__(self) -> int:
        return len(self.move)

    def locate(self, nodes: Ints) -> tuple[Ints, Ints, Ints]:
        """The type, period and place of nodes. The places are the sites, then the suppliers."""
        type_, period, place = np.unravel_index(nodes, self._shape)
        return type_, period, place

    @cached_property
    def entering(self) -> dict[int, list[int]]:
        """The arcs into each node."""
        return positions(self.head)

    @cached_property
    def leaving(self) -> dict[int, list[int]]:
        """The arcs out of each node."""
        return positions(self.tail)

    def schedule_of(self, flow: Floats) -> Schedule:
        """Follow each unit of a whole flow from its entry to its exit."""
        left, schedule = np.rint(flow).astype(np.int64), []
        units: dict[int, int] = defaultdict(int)
        entries = np.flatnonzero(self.move == ArcKind.ENTRY)
        for arc in np.repeat(entries, left[entries]).tolist():
            pool = int(self.pool[arc])
            while self.head[arc] != OUTSIDE:
                arc = next(each for each in self.leaving[self.head[arc]] if left[each])
                left[arc] -= 1
                if arc < self.trips:
                    trip = self.start[arc], self.supplier[arc], self.site[arc]
                    schedule.append(Trip(pool, units[pool], *map(int, trip)))
            units[pool] += 1
        return sorted(schedule)

    def flow_of(self, schedule: Schedule) -> Floats:
        """The flow that a feasible schedule makes."""
        problem, flow = self.problem, np.zeros(len(self))

        def follow(tail: int, head: int, pool: int = -1) -> int:
            arcs = self.leaving[tail] if tail != OUTSIDE else self.entering[head]
            ends = tail, head, pool
            flow[next(a for a in arcs if (self.tail[a], self.head[a], self.pool[a]) == ends)] += 1
            return head

        routes: dict[tuple[int, int], Schedule] = defaultdict(list)
        for trip in sorted(schedule):
            routes[trip[:2]].append(trip)
        for (pool, _), route in routes.items():
            v, node, last_site, free = problem.fleet.type[pool], OUTSIDE, -1, 0
            for *_, start, q, j in route:
                if node == OUTSIDE:
                    node = follow(node, int(self._at_supplier(v, q, start)), pool)
                else:
                    back = free + problem.lanes.empty_time[v, q, last_site] + problem.trip_buffer
                    for period in range(back, start + 1):
                        node = follow(node, int(self._at_supplier(v, q, period)))
                last_site, free = j, start + problem.lanes.loaded_time[v, q, j]
                node = follow(node, int(self._at_site(v, j, free)))
            follow(node, OUTSIDE)
        return flow

    def _at_site(self, type_: Ints | int, site: Ints | int, period: Ints | int) -> Ints:
        return np.asarray(np.ravel_multi_index((type_, period, site), self._shape))

    def _at_supplier(self, type_: Ints | int, supplier: Ints | int, period: Ints | int) -> Ints:
        return self._at_site(type_, supplier + self._sites, period)

    def _add(
        self, move: ArcKind, tail: ArrayLike, head: ArrayLike, cost: ArrayLike, pool: ArrayLike = -1
    ) -> None:
        self._parts.append(list(np.broadcast_arrays(int(move), tail, head, pool, cost)))

    def _add_trips(self, permitted: Bools) -> Ints:
        """Return the nodes at which they end."""
        problem = self.problem
        v, q, j, t = np.nonzero(permitted)
        free = t + problem.lanes.loaded_time[v, q, j]
        lateness = np.maximum(free - 1 - problem.sites.due[j], 0)
        cost = problem.trip_costs()[v, q, j] + problem.late_cost * lateness
        ends = self._at_site(v, j, free)
        self._add(ArcKind.TRIP, self._at_supplier(v, q, t), ends, cost)
        return np.unique(ends)

    def _add_returns(self, ends: Ints, useful: Bools, exits: Bools | None) -> None:
        problem, lanes = self.problem, self.problem.lanes
        v, t, j = self.locate(ends)
        for q in range(useful.shape[1]):
            back = t + lanes.empty_time[v, q, j] + problem.trip_buffer
            kept = (back <= problem.periods) & useful[v, q, np.minimum(back, problem.periods)]
            heads = self._at_supplier(v[kept], q, back[kept])
            self._add(ArcKind.EMPTY, ends[kept], heads, lanes.empty_cost[v, q, j][kept])
        self._add(ArcKind.EXIT, ends if exits is None else ends[exits[v, t - 1]], OUTSIDE, 0)

    def _add_entries(self, starts: Bools) -> None:
        fleet = self.problem.fleet
        ready = fleet.ready[..., None] <= np.arange(starts.shape[2])
        p, q, t = np.nonzero(starts[fleet.type] & ready & (fleet.size > 0)[:, None, None])
        cost = fleet.fixed_cost[p] + fleet.approach_cost[p, q]
        self._add(ArcKind.ENTRY, OUTSIDE, self._at_supplier(fleet.type[p], q, t), cost, p)


def positions(keys: Ints) -> dict[int, list[int]]:
    """Where each key occurs, in order. A key that does not occur has an empty list."""
    found: dict[int, list[int]] = defaultdict(list)
    for position, key in enumerate(keys.tolist()):
        found[key].append(position)
    return found


def most_arcs(problem: Problem, permitted: Bools) -> int:
    """About how many trips and empty moves a network would have, without building it."""
    ends = permitted.any(axis=1).sum(axis=2)
    returns = (problem.lanes.empty_time < problem.periods).sum(axis=1)
    return int(permitted.sum() + (ends * returns).sum())
