"""The state of the search: a list of stops for each vehicle, and the rules that they break.

Dates, supply and the other limits are soft constraints, with a penalty. Lanes are hard ones.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ints
from ...compiled import step
from ..problem import NEVER, SUPPLY_ROUNDING, Problem

SITE, SUPPLIER, HOLD, START = range(4)
"""The columns of a stop. It starts as soon as it can, but not before the period HOLD."""

DATES, MISSING, CROWDING, SUPPLY = range(4)
"""Kinds of violation. CROWDING covers limits per period, spans and groups. SUPPLY + q is q's."""

_LEAST_SHORTFALL = 0.1
"""Added to a shortfall, in loads, so that a tiny one is worth repairing too."""


class Routes(NamedTuple):
    """A row for each vehicle, then two for the candidates of a move."""

    stops: Ints
    length: Ints
    pool: Ints
    begin: Ints
    """The period before which the first stop does not start."""
    cost: Floats
    off_dates: Ints
    """The periods by which its stops miss their dates."""
    holds: Ints
    """How many of its stops have a HOLD."""


class Tally(NamedTuple):
    """What all routes use together. Periods beyond the horizon count as its last."""

    missing: Ints
    taken: Floats
    started: Ints
    delivered: Ints
    group_loads: Ints
    """By group and vehicle type."""
    changed: Ints
    """By supplier: whether its violation is out of date."""
    violation: Floats


@step
def time_route(problem: Problem, trip_costs: Floats, routes: Routes, row: int) -> None:
    """Work out a route's starts, cost and missed dates. The cost is infinite off the lanes."""
    suppliers, sites, lanes, fleet = problem.suppliers, problem.sites, problem.lanes, problem.fleet
    stops, pool = routes.stops[row], routes.pool[row]
    type_, cost, off_dates, holds, free = fleet.type[pool], 0.0, 0, 0, 0
    for k in range(routes.length[row]):
        site, supplier = stops[k, SITE], stops[k, SUPPLIER]
        loaded = lanes.loaded_time[type_, supplier, site]
        if k:
            before = stops[k - 1, SITE]
            start = free + lanes.empty_time[type_, supplier, before] + problem.trip_buffer
            cost += lanes.empty_cost[type_, supplier, before]
        else:
            start = max(routes.begin[row], fleet.ready[pool, supplier])
            cost += fleet.fixed_cost[pool] + fleet.approach_cost[pool, supplier]
        if start + loaded >= NEVER:
            routes.cost[row] = np.inf
            return
        first = max(suppliers.opens[supplier], sites.earliest[site] - loaded + 1)
        if problem.waiting or k == 0:
            start = max(start, first, stops[k, HOLD])
        holds += stops[k, HOLD] > 0
        stops[k, START], free = start, start + loaded
        last = min(
            suppliers.closes[supplier], min(sites.latest[site], fleet.last[type_]) - loaded + 1
        )
        off_dates += max(0, first - start) + max(0, start - last)
        cost += trip_costs[type_, supplier, site]
        cost += problem.late_cost * max(0, free - 1 - sites.due[site])
    routes.cost[row], routes.off_dates[row], routes.holds[row] = cost, off_dates, holds


@step
def count_changes(problem: Problem, routes: Routes, tally: Tally, old: int, new: int) -> None:
    """Take one route of a vehicle out of the tally and put another in, bar the stops they share."""
    stops, head, tail = routes.stops, 0, 0
    shorter = min(routes.length[old], routes.length[new])
    while head < shorter and _same(stops[old, head], stops[new, head]):
        head += 1
    while head + tail < shorter and _same(
        stops[old, routes.length[old] - 1 - tail], stops[new, routes.length[new] - 1 - tail]
    ):
        tail += 1
    type_ = problem.fleet.type[routes.pool[new]]
    for row, sign in ((old, -1), (new, 1)):
        tally.violation[DATES] += sign * routes.off_dates[row]
        for k in range(head, routes.length[row] - tail):
            _count_stop(problem, tally, type_, stops[row, k], sign)


@step
def _same(one: Ints, other: Ints) -> bool:
    return bool(
        one[SITE] == other[SITE] and one[SUPPLIER] == other[SUPPLIER] and one[START] == other[START]
    )


@step
def _count_stop(problem: Problem, tally: Tally, type_: int, stop: Ints, sign: int) -> None:
    suppliers, sites = problem.suppliers, problem.sites
    site, supplier, start = stop[SITE], stop[SUPPLIER], min(stop[START], problem.periods)
    delivery = min(start + problem.lanes.loaded_time[type_, supplier, site] - 1, problem.periods)
    tally.missing[site] -= sign
    if sites.shortage_cost[site] == np.inf:
        tally.violation[MISSING] -= sign
    tally.taken[supplier, start] += sign * sites.load_size[site]
    tally.changed[supplier] = 1
    crowding = _add(tally.started[supplier], start, sign, suppliers.loads_per_period[supplier])
    deliveries, span = tally.delivered[site], sites.max_span[site]
    crowding -= _beyond_span(deliveries, span)
    crowding += _add(deliveries, delivery, sign, sites.loads_per_period[site])
    crowding += _beyond_span(deliveries, span)
    if sites.group[site] >= 0:
        by_type = tally.group_loads[sites.group[site]]
        crowding -= _outside_main_type(by_type)
        by_type[type_] += sign
        crowding += _outside_main_type(by_type)
    tally.violation[CROWDING] += crowding


@step
def _add(counts: Ints, period: int, sign: int, limit: int) -> int:
    """Change a count, and return the change in its excess over a limit."""
    before: int = counts[period]
    counts[period] += sign
    return max(0, before + sign - limit) - max(0, before - limit)


@step
def _beyond_span(deliveries: Ints, span: int) -> int:
    """The deliveries that lie outside the fullest run of `span` periods."""
    if span >= len(deliveries):
        return 0
    total = inside = most = 0
    for period in range(len(deliveries)):
        total += deliveries[period]
        inside += deliveries[period] - (deliveries[period - span] if period >= span else 0)
        most = max(most, inside)
    return total - most


@step
def _outside_main_type(by_type: Ints) -> int:
    total = most = 0
    for loads in by_type:
        total, most = total + loads, max(most, loads)
    return total - most


@step
def total_penalty(problem: Problem, tally: Tally, weights: Floats, mean_load: float) -> float:
    """Bring each supplier's greatest shortfall up to date, and return the total penalty."""
    for supplier in range(len(tally.changed)):
        if tally.changed[supplier]:
            supply, taken, worst = problem.suppliers.supply[supplier], 0.0, 0.0
            for period in range(len(supply)):
                taken += tally.taken[supplier, period]
                worst = max(worst, taken - supply[period])
            short = worst > mean_load * (SUPPLY_ROUNDING - 1)
            tally.violation[SUPPLY + supplier] = (
                worst / mean_load + _LEAST_SHORTFALL if short else 0
            )
            tally.changed[supplier] = 0
    price = 0.0
    for kind in range(len(weights)):
        price += weights[kind] * tally.violation[kind]
    return price


@step
def copy_route(source: Routes, row: int, target: Routes, to: int) -> None:
    """Overwrite one route with another."""
    for k in range(source.length[row]):
        for column in range(4):
            target.stops[to, k, column] = source.stops[row, k, column]
    target.length[to], target.pool[to] = source.length[row], source.pool[row]
    target.begin[to], target.cost[to] = source.begin[row], source.cost[row]
    target.off_dates[to], target.holds[to] = source.off_dates[row], source.holds[row]
