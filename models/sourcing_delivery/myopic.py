"""A dispatcher's rule: period by period, each free vehicle takes the cheapest load that it can.

A load's cost is E + P·B + F + C + urgency × due, so urgency draws early dates forward. Ties go to
the earlier start, then to the earlier site, then to the earlier supplier.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from ..compiled import compiled_in_place, step
from ..mip import Deadline
from .problem import NEVER, SUPPLY_ROUNDING, Problem, Schedule, Trip, costs_of

_TIE = 1e-12


class Dispatched(NamedTuple):
    """A schedule that breaks no rule, except that it may leave compulsory loads out."""

    schedule: Schedule
    urgency: float
    left: Ints
    """The loads that each site does not get."""


class _Bookings(NamedTuple):
    left: Ints
    spare: Floats
    """By supplier and period: the units that a load can take without leaving a later one short."""
    started: Ints
    delivered: Ints
    window: Ints
    """By site: the first and last period that its dates and its span still allow."""
    group_type: Ints


def dispatch(problem: Problem, urgency: float) -> Dispatched:
    """Follow the rule once. This is compiled, and cheap enough to call in every period."""
    sites, width = problem.sites, problem.periods + 1
    bookings = _Bookings(
        left=sites.loads.copy(),
        spare=problem.suppliers.supply * SUPPLY_ROUNDING,
        started=np.zeros((len(problem.suppliers.cost), width), dtype=np.int64),
        delivered=np.zeros((len(sites.loads), width), dtype=np.int64),
        window=np.column_stack((sites.earliest, sites.latest)),
        group_type=np.full(len(sites.loads), -1, dtype=np.int64),
    )
    counts = problem.useful_counts().tolist()
    vehicles = [(pool, unit, 0, -1) for pool, count in enumerate(counts) for unit in range(count)]
    trips = np.empty((sites.loads.sum(), len(Trip._fields)), dtype=np.int64)
    scores = problem.trip_costs() + urgency * sites.due
    fleet = np.array(vehicles, dtype=np.int64).reshape(-1, 4)
    booked = _dispatch(problem, scores, bookings, fleet, trips)
    return Dispatched(sorted(map(Trip._make, trips[:booked].tolist())), urgency, bookings.left)


def myopic(problem: Problem, deadline: Deadline, urgency: float | None = None) -> Dispatched:
    """The rule at one urgency, or else its best result over a geometric grid of them."""
    if urgency is not None:
        return dispatch(problem, urgency)
    costliest = float(problem.trip_costs()[problem.lanes.loaded_time < NEVER].max(initial=0.0))
    results = [dispatch(problem, 0.0)]
    results += (dispatch(problem, costliest * 2.0**k) for k in range(-10, 4) if not deadline.passed)

    def rank(result: Dispatched) -> tuple[int, float]:
        return result.left[problem.sites.compulsory].sum(), costs_of(problem, result.schedule).total

    return min(results, key=rank)


@compiled_in_place
def _dispatch(
    problem: Problem, scores: Floats, bookings: _Bookings, vehicles: Ints, trips: Ints
) -> int:
    """Fill `trips`. A vehicle is its pool, unit, first free period, and last site or -1."""
    booked = 0
    for period in range(1, problem.periods + 1):
        idle_pool = -1  # where one unused vehicle finds no load, the rest of its pool will not
        for vehicle in vehicles:
            pool, unit, free, at = vehicle[0], vehicle[1], vehicle[2], vehicle[3]
            if free > period or (at < 0 and pool == idle_pool) or booked == len(trips):
                continue
            start, supplier, site = _best_trip(problem, scores, bookings, pool, at, period)
            if site >= 0:
                type_ = problem.fleet.type[pool]
                vehicle[2] = _book(problem, bookings, type_, start, supplier, site) + 1
                vehicle[3] = site
                for column, value in enumerate((pool, unit, start, supplier, site)):
                    trips[booked, column] = value
                booked += 1
            elif at < 0:
                idle_pool = pool
            elif not problem.waiting:
                vehicle[2] = NEVER
    return booked


@step
def _best_trip(
    problem: Problem, scores: Floats, bookings: _Bookings, pool: int, at: int, period: int
) -> tuple[int, int, int]:
    """The start, supplier and site of a vehicle's cheapest trip; the site is -1 if it has none."""
    suppliers, sites, lanes, fleet = problem.suppliers, problem.sites, problem.lanes, problem.fleet
    type_, least, best = fleet.type[pool], np.inf, (NEVER, -1, -1)
    for supplier in range(len(suppliers.cost)):
        if at >= 0:
            start = period + lanes.empty_time[type_, supplier, at] + problem.trip_buffer
            approach = lanes.empty_cost[type_, supplier, at]
        elif period >= min(fleet.ready[pool]):
            start = max(period, fleet.ready[pool, supplier])
            approach = fleet.approach_cost[pool, supplier]
        else:
            break
        if not (
            suppliers.opens[supplier] <= start <= min(suppliers.closes[supplier], problem.periods)
            and bookings.started[supplier, start] < suppliers.loads_per_period[supplier]
        ):
            continue
        for site in range(len(sites.loads)):
            delivery = start + lanes.loaded_time[type_, supplier, site] - 1
            group = sites.group[site]
            if (
                bookings.left[site] > 0
                and bookings.window[site, 0] <= delivery <= bookings.window[site, 1]
                and delivery <= fleet.last[type_]
                and bookings.delivered[site, delivery] < sites.loads_per_period[site]
                and sites.load_size[site] <= bookings.spare[supplier, start]
                and (group < 0 or bookings.group_type[group] in (-1, type_))
            ):
                lateness = max(0, delivery - sites.due[site])
                score = approach + scores[type_, supplier, site] + problem.late_cost * lateness
                sooner = start < best[0] or (start == best[0] and site < best[2])
                if score < least * (1 - _TIE) or (score <= least * (1 + _TIE) and sooner):
                    least, best = score, (start, supplier, site)
    return best


@step
def _book(
    problem: Problem, bookings: _Bookings, type_: int, start: int, supplier: int, site: int
) -> int:
    """Enter a trip, and return the period of its delivery."""
    sites, spare, window = problem.sites, bookings.spare[supplier], bookings.window[site]
    delivery: int = start + problem.lanes.loaded_time[type_, supplier, site] - 1
    bookings.left[site] -= 1
    bookings.started[supplier, start] += 1
    bookings.delivered[site, delivery] += 1
    window[0] = max(window[0], delivery - sites.max_span[site] + 1)
    window[1] = min(window[1], delivery + sites.max_span[site] - 1)
    if sites.group[site] >= 0:
        bookings.group_type[sites.group[site]] = type_
    for period in range(start, len(spare)):
        spare[period] -= sites.load_size[site]
    for period in range(start):
        spare[period] = min(spare[period], spare[start])
    return delivery
