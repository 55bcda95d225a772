"""Rounds of simulated annealing, each with a geometric cooling schedule."""

import logging
import math
import threading

import numpy as np

from ...arrays import Bools
from ...mip import Deadline
from ..checker import first_fault
from ..problem import NEVER, Problem, Schedule, Trip, costs_of
from .moves import MoveTables
from .routes import MISSING, SITE, START, SUPPLIER, SUPPLY, Routes, Tally
from .steps import CoolingStage, anneal

_LOG = logging.getLogger(__name__)
_HOT, _COLD, _TOLERANCE = 0.08, 0.006, 0.15
"""Two temperatures and a detour, as shares of what a typical choice for one load is worth."""
_LENIENT, _STRICT = 0.95, 0.997
"""How fast penalties ease: at first a rule is mostly broken, and at the end mostly kept."""
_FEWEST_STAGES = 20
_MOST_MOVES_PER_STAGE = 50_000
_FEWEST_REVIEWS = 3_000
_MOST_MOVES_PER_REVIEW = 500


class Annealer:
    """Improves a schedule, which need not be feasible but must keep to the lanes.

    The same rounds give the same result unless a deadline hurries them. They release the GIL.
    """

    def __init__(self, problem: Problem, permitted: Bools, start: Schedule) -> None:
        self._problem = problem
        self._start = start
        self._lock = threading.Lock()
        usable = np.asarray(permitted.any(axis=3))
        self._cost_scale = _cost_scale(problem, usable)
        self._tables = _tables(problem, usable, _TOLERANCE * self._cost_scale)
        self.best: tuple[float, Schedule] | None = None
        """The cheapest checked schedule so far, after its cost. Any thread may read it."""
        self.offer(start)

    def offer(self, schedule: Schedule) -> None:
        """Keep a schedule if it is feasible and the cheapest so far."""
        cost = costs_of(self._problem, schedule).total
        if not first_fault(self._problem, schedule):
            with self._lock:
                self.best = min(self.best or (cost, schedule), (cost, schedule))

    def run(self, moves: int, deadline: Deadline) -> None:
        """Anneal from the best schedule. It cools faster if the moves would not fit in the time."""
        problem, tables = self._problem, self._tables
        if not (problem.useful_counts().any() and tables.source_count.any()):
            return
        start = self.best[1] if self.best else self._start
        routes, best, tally = self._routes(start), self._routes([]), self._empty_tally()
        weights = np.full(len(tally.violation), self._cost_scale)
        review_every = min(moves // _FEWEST_REVIEWS + 1, _MOST_MOVES_PER_REVIEW)
        state = problem, tables, routes, tally, weights, best
        best_cost = self.best[0] if self.best else math.inf
        best_cost = anneal(*state, best_cost, CoolingStage(0, self._cost_scale, review_every, 1.0))
        per_stage = min(moves // _FEWEST_STAGES + 1, _MOST_MOVES_PER_STAGE)
        done, seconds = 0, deadline.remaining
        while not deadline.passed and done < moves:
            elapsed = 1 - deadline.remaining / seconds if math.isfinite(seconds) else 0.0
            # A short round ignores the clock, so that a busy machine does not change its result.
            progress = max(done / moves, (elapsed - 0.1) / 0.9)
            temperature = self._cost_scale * _HOT * (_COLD / _HOT) ** progress
            easing = _LENIENT + (_STRICT - _LENIENT) * progress
            reached = anneal(
                *state, best_cost, CoolingStage(per_stage, temperature, review_every, easing)
            )
            done += per_stage
            if reached < best_cost:
                best_cost = reached
                self.offer(_schedule(best))
                _LOG.info("local search: best %s", f"{best_cost:,.8g}")

    def _routes(self, schedule: Schedule) -> Routes:
        problem = self._problem
        counts = problem.useful_counts()
        first_row = counts.cumsum() - counts
        pool = np.r_[np.repeat(np.arange(len(counts)), counts), 0, 0]
        most_stops = min(problem.sites.loads.sum(), problem.periods + 1)
        stops = np.zeros((len(pool), most_stops, 4), dtype=np.int64)
        length, begin, off_dates, holds = np.zeros((4, len(pool)), dtype=np.int64)
        for trip in sorted(schedule):
            row = first_row[trip.pool] + trip.unit
            hold = trip.start if problem.waiting and length[row] else 0
            begin[row] = begin[row] or trip.start
            stops[row, length[row]] = trip.site, trip.supplier, hold, trip.start
            length[row] += 1
        return Routes(stops, length, pool, begin, np.zeros(len(pool)), off_dates, holds)

    def _empty_tally(self) -> Tally:
        problem, sites = self._problem, self._problem.sites
        types, suppliers, _ = problem.lanes.loaded_time.shape
        violation = np.zeros(SUPPLY + suppliers)
        violation[MISSING] = sites.loads[sites.compulsory].sum()
        return Tally(
            missing=sites.loads.copy(),
            taken=np.zeros((suppliers, problem.periods + 1)),
            started=np.zeros((suppliers, problem.periods + 1), dtype=np.int64),
            delivered=np.zeros((len(sites.loads), problem.periods + 1), dtype=np.int64),
            group_loads=np.zeros((sites.group.max() + 1, types), dtype=np.int64),
            changed=np.zeros(suppliers, dtype=np.int64),
            violation=violation,
        )


def _tables(problem: Problem, usable: Bools, tolerance: float) -> MoveTables:
    lanes, trip_costs = problem.lanes, np.where(usable, problem.trip_costs(), np.inf)
    return MoveTables(
        periods=problem.periods,
        waiting=problem.waiting,
        types=problem.fleet.type,
        latest=problem.sites.latest,
        shortage_cost=problem.sites.shortage_cost,
        trip_costs=trip_costs,
        empty_costs=np.where(lanes.empty_time < problem.periods, lanes.empty_cost, np.inf),
        sources=np.argsort(trip_costs, axis=1, kind="stable").transpose(0, 2, 1).copy(),
        source_count=np.asarray(usable.sum(axis=1)),
        tolerance=tolerance,
        rng=np.ones(1, dtype=np.int64),
    )


def _schedule(routes: Routes) -> Schedule:
    schedule, units = [], dict.fromkeys(routes.pool.tolist(), 0)
    for row in np.flatnonzero(routes.length).tolist():
        pool, stops = int(routes.pool[row]), routes.stops[row, : routes.length[row]]
        schedule += [
            Trip(pool, units[pool], *s) for s in stops[:, [START, SUPPLIER, SITE]].tolist()
        ]
        units[pool] += 1
    return schedule


def _cost_scale(problem: Problem, usable: Bools) -> float:
    """What a typical choice for one load is worth: the scale of temperatures and penalties."""
    if not usable.any():
        return 1.0
    costs, lanes = problem.trip_costs(), problem.lanes
    excess = (costs - np.where(usable, costs, np.inf).min(axis=(0, 1)))[usable]
    empty = lanes.empty_cost[usable & (lanes.empty_time < NEVER)]
    fixed = problem.fleet.fixed_cost @ problem.useful_counts() / problem.sites.loads.sum()
    scale = np.median(excess) + (np.median(empty) if empty.size else 0.0) + fixed
    return float(scale or excess.max() or costs[usable].max() or problem.late_cost or 1.0)
