"""The inner loop of simulated annealing."""

import math
from typing import NamedTuple

import numpy as np

from ...arrays import Floats
from ...compiled import compiled_in_place, step
from ..problem import Problem
from .moves import NONE, MoveTables, Proposal, draw, propose
from .routes import (
    DATES,
    MISSING,
    Routes,
    Tally,
    copy_route,
    count_changes,
    time_route,
    total_penalty,
)

_HOLD_PRICE = 3.0
"""In temperatures. Holds that serve no purpose would get in the way of later moves."""
_RAISE = 1.03
_WEIGHT_RANGE = 0.3, 1e12
"""In temperatures."""
_SIDES = 2**30


class CoolingStage(NamedTuple):
    """A stretch of moves under the same conditions."""

    moves: int
    temperature: float
    review_every: int
    """The moves between adjustments of the penalties."""
    easing: float
    """The factor by which a review lowers the penalty of a rule that is kept."""


@compiled_in_place
def anneal(
    problem: Problem,
    tables: MoveTables,
    routes: Routes,
    tally: Tally,
    weights: Floats,
    best: Routes,
    best_cost: float,
    stage: CoolingStage,
) -> float:
    """Try moves at one temperature. Keep in `best` any feasible routes that beat `best_cost`.

    With no moves, it enters fresh routes in an empty tally. Returns the new `best_cost`.
    """
    moves, temperature, review_every, easing = stage
    if moves == 0:
        _enter(problem, tables, routes, tally)
    mean_load = problem.sites.load_size.mean()
    penalty = total_penalty(problem, tally, weights, mean_load)
    cost = _cost(problem, routes, tally)
    for tried in range(moves + 1):
        if penalty == 0 and cost < best_cost * (1 - 1e-12):
            best_cost = cost = _cost(problem, routes, tally)
            for row in range(len(routes.length) - 2):
                copy_route(routes, row, best, row)
        if tried == moves:
            break
        if tried % review_every == 0:
            _review(weights, tally.violation, temperature, easing)
            penalty = total_penalty(problem, tally, weights, mean_load)
        move = propose(tables, routes, tally.missing)
        rise, off_dates, holds = _changes(problem, tables, routes, move)
        allowed = -temperature * (math.log((draw(tables.rng, _SIDES) + 1) / _SIDES))
        allowed += penalty - rise - _HOLD_PRICE * temperature * holds
        # Most moves fail on cost and dates alone, before the slower tally of shared limits.
        if not weights[DATES] * (tally.violation[DATES] + off_dates) <= allowed:
            continue
        for undo in (False, True):
            _count(problem, routes, tally, move, undo)
            new_penalty = total_penalty(problem, tally, weights, mean_load)
            if not undo and new_penalty <= allowed:
                _adopt(routes, move)
                penalty, cost = new_penalty, cost + rise
                break
    return best_cost


@step
def _enter(problem: Problem, tables: MoveTables, routes: Routes, tally: Tally) -> None:
    empty = len(routes.length) - 1
    for row in range(empty - 1):
        time_route(problem, tables.trip_costs, routes, row)
        count_changes(problem, routes, tally, empty, row)


@step
def _changes(
    problem: Problem, tables: MoveTables, routes: Routes, move: Proposal
) -> tuple[float, int, int]:
    """What the candidates would add to the cost, the missed dates and the holds."""
    rise, off_dates, holds = np.inf if move.first == NONE else 0.0, 0, 0
    for candidate, vehicle in enumerate((move.first, move.second), len(routes.length) - 2):
        if vehicle != NONE and rise < np.inf:
            time_route(problem, tables.trip_costs, routes, candidate)
            rise += routes.cost[candidate] - routes.cost[vehicle]
            off_dates += routes.off_dates[candidate] - routes.off_dates[vehicle]
            holds += routes.holds[candidate] - routes.holds[vehicle]
    for site, sign in ((move.dropped, 1), (move.added, -1)):
        if site != NONE and problem.sites.shortage_cost[site] < np.inf:
            rise += sign * problem.sites.shortage_cost[site]
    return rise, off_dates, holds


@step
def _count(problem: Problem, routes: Routes, tally: Tally, move: Proposal, undo: bool) -> None:
    for candidate, vehicle in enumerate((move.first, move.second), len(routes.length) - 2):
        if vehicle != NONE:
            old, new = (candidate, vehicle) if undo else (vehicle, candidate)
            count_changes(problem, routes, tally, old, new)


@step
def _adopt(routes: Routes, move: Proposal) -> None:
    for candidate, vehicle in enumerate((move.first, move.second), len(routes.length) - 2):
        if vehicle != NONE:
            copy_route(routes, candidate, routes, vehicle)


@step
def _review(weights: Floats, violation: Floats, temperature: float, easing: float) -> None:
    """Adaptive penalties: raise that of each constraint that is violated, and lower the others."""
    low, high = _WEIGHT_RANGE
    for kind in range(len(weights)):
        factor = _RAISE if violation[kind] else 1.0 if kind == MISSING else easing
        weights[kind] = min(max(weights[kind] * factor, low * temperature), high * temperature)


@step
def _cost(problem: Problem, routes: Routes, tally: Tally) -> float:
    cost = 0.0
    for row in range(len(routes.length) - 2):
        cost += routes.cost[row]
    for site, each in enumerate(problem.sites.shortage_cost):
        cost += each * tally.missing[site] if each < np.inf else 0.0
    return cost
