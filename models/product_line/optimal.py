"""The best assortment and prices, by branch and bound on the `relaxation`."""

import heapq
import itertools
import logging
import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.special import wrightomega

from .. import clock
from ..logit import log_sum
from .assortment import NOTHING_LISTED, Assortment, evaluate, polish
from .branching import branch
from .common_margin import each_alone
from .line import Line
from .relaxation import DualBound, Relaxation, RelaxedPlan, Restriction
from .shelf import RISKLESS, Rules

_log = logging.getLogger(__name__)

_FINEST_GAP = 1e-9


@dataclass(frozen=True)
class Limits:
    """When to stop."""

    gap: float = 1e-6
    seconds: float = 60.0
    work: float = math.inf
    """A number of one-product problems, which unlike seconds gives the same plan on any machine."""


class Optimum(NamedTuple):
    """The best assortment found, and the share by which another could at most be better."""

    choice: Assortment
    gap: float
    proved: bool


def best_line(line: Line, rules: Rules, most_products: int, limits: Limits) -> Optimum:
    """Maximise profit over all assortments of at most `most_products` and all free prices."""
    if (
        rules.objective == RISKLESS
        and np.isnan(line.list_price).all()
        and not line.fixed_cost.any()
    ):
        return Optimum(_riskless_line(line, rules, most_products), 0.0, True)
    price, profit = each_alone(line, rules)
    if profit.max() <= 0:  # rivals only take demand away
        return Optimum(NOTHING_LISTED, 0.0, True)
    single = np.array([profit.argmax()])
    start = Assortment(single, price[single], float(profit.max()))
    return _Search(line, rules, most_products, limits, start).run()


def _riskless_line(line: Line, rules: Rules, most_products: int) -> Assortment:
    """The K best by α - c, at the one margin μ (1 + W(Σ exp((α - u0 - c) / μ - 1)))."""
    worth = (line.appeal - line.cost) / line.noise_scale
    listed = np.sort(np.argsort(-worth, kind="stable")[:most_products])
    margin = line.noise_scale * (1 + float(wrightomega(log_sum(worth[listed])[0] - 1)))
    choice = evaluate(line, rules, listed, line.cost[listed] + margin)
    return choice if choice.profit > 0 else NOTHING_LISTED


class _Node(NamedTuple):
    part: Restriction
    left: DualBound
    right: DualBound


class _Search:
    def __init__(
        self, line: Line, rules: Rules, most_products: int, limits: Limits, start: Assortment
    ) -> None:
        self.line, self.rules, self.limits = line, rules, limits
        self.relaxation = Relaxation(line, rules, most_products)
        self.best = start
        self.gap = max(limits.gap, _FINEST_GAP)
        self.open: list[tuple[float, int, _Node]] = []
        self.order = itertools.count()
        self.closed_bound = 0.0
        self.unresolved_bound = 0.0

    @property
    def cutoff(self) -> float:
        """The bound at or below which a node is pruned."""
        return self.best.profit * (1 + self.gap)

    def run(self) -> Optimum:
        self._open_root()
        deadline = clock.now() + self.limits.seconds
        for step in itertools.count(1):
            spent = clock.now() > deadline or self.relaxation.work > self.limits.work
            if not self.open or -self.open[0][0] <= self.cutoff:
                break
            if spent and math.isfinite(self.open[0][0]):
                break
            priority, _, node = heapq.heappop(self.open)
            self._split(node, -priority)
            if step >= 16 and step & (step - 1) == 0:
                self.best = polish(self.line, self.rules, self.best)
                _log.info("profit %.6g, bound %.6g", self.best.profit, -priority)
        self.best = polish(self.line, self.rules, self.best)
        left_open = max(-self.open[0][0] if self.open else 0.0, self.unresolved_bound)
        excess = max(left_open, self.closed_bound, self.best.profit) - self.best.profit
        proved = left_open <= self.cutoff
        gap = excess / self.best.profit
        return Optimum(self.best, min(gap, self.gap) if proved else gap, proved)

    def _open_root(self) -> None:
        line, top = self.line, math.log(self.line.arrivals)
        allowed = ~(line.list_price <= line.cost)
        lowest_price = np.where(np.isnan(line.list_price), line.cost, line.list_price)
        log_weights = ((line.appeal - lowest_price) / line.noise_scale)[allowed]
        bottom = top - max(float(log_sum(np.r_[0.0, log_weights])[0]), 1e-6)
        everything = np.full(len(line), top)
        part = Restriction(allowed, np.zeros(len(line), dtype=bool), everything - 600, everything)
        self._add(part, self._point(part, bottom, 0.0), self._point(part, top, 0.0), math.inf)

    def _split(self, node: _Node, bound: float) -> None:
        part, left, right = node
        higher = max(left, right, key=lambda point: point.value)
        parts: list[Restriction] = []
        if (part.allowed & (impossible := self.relaxation.oversubscribed(left.log_w))).any():
            parts = [replace(part, allowed=part.allowed & ~impossible)]
        elif higher.value - self.cutoff > bound - higher.value:
            parts = branch(self.line, self.rules, part, higher, right.log_w)
        for each in parts:
            self._add_restricted(each, node, bound)
        if parts:
            return
        if right.log_w - left.log_w < 1e-10:
            self.unresolved_bound = max(self.unresolved_bound, bound)
            return
        middle = self._point(part, (left.log_w + right.log_w) / 2, (left.theta + right.theta) / 2)
        self._add(part, left, middle, bound)
        self._add(part, middle, right, bound)

    def _add_restricted(self, part: Restriction, parent: _Node, bound: float) -> None:
        required = np.flatnonzero(part.required)
        if not part.allowed[required].all() or len(required) > self.relaxation.most_products:
            return
        prices = self.line.list_price[required]
        if (part.allowed == part.required).all() and not np.isnan(prices).any():
            self._offer(evaluate(self.line, self.rules, required, prices))
            return
        left, right = (self._point(part, end.log_w, end.theta) for end in parent[1:])
        self._add(part, left, right, bound)

    def _add(
        self, part: Restriction, left: DualBound, right: DualBound, parent_bound: float
    ) -> None:
        bound = min(self.relaxation.between(part, left, right), parent_bound)
        if right.log_w - left.log_w > 0.5:
            theta = 0.9 * self.best.profit / self.line.arrivals
            bound = min(bound, self.relaxation.riskless_cap(part, right.log_w, theta))
        if bound <= self.cutoff:
            self.closed_bound = max(self.closed_bound, bound)
        else:
            heapq.heappush(self.open, (-bound, next(self.order), _Node(part, left, right)))

    def _point(self, part: Restriction, log_w: float, theta: float) -> DualBound:
        point = self.relaxation.at(part, log_w, theta, self.cutoff, self.gap / 4)
        if point.value > self.best.profit:
            self._try(point.below, log_w)
            self._try(point.above, log_w)
        return point

    def _try(self, relaxed: RelaxedPlan, log_w: float) -> None:
        """Repair a relaxed plan, whose demands do not add up: keep its prices, or its demands."""
        part = self.line.only(relaxed.listed)
        free = np.isnan(part.list_price)
        log_demand = np.log(np.maximum(relaxed.demand, 1e-300))
        price = np.where(
            free, part.appeal + part.noise_scale * (log_w - log_demand), part.list_price
        )
        self._offer(evaluate(self.line, self.rules, relaxed.listed, price))
        moving = math.exp(log_w) + float(relaxed.demand[~free].sum())
        if free.any() and moving > 0 and -1 < relaxed.slope / moving < math.inf:
            rise = part.noise_scale * math.log1p(relaxed.slope / moving)
            self._offer(evaluate(self.line, self.rules, relaxed.listed, price + rise * free))

    def _offer(self, choice: Assortment) -> None:
        if choice.profit > self.best.profit:
            self.best = choice
