"""The best plan of an `AssortmentProblem`, by branch and bound on the `decomposition`."""

import heapq
import itertools
import logging
import math
from typing import NamedTuple

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..mip import Deadline
from ..product_line.optimal import Limits
from .decomposition import AssortmentMultipliers, Relaxed, first_multipliers, relax
from .like_products import merged
from .local_search import local_search
from .problem import AssortmentProblem, best_of_all

_ENUMERATED = 400_000
"""The most plans × types that are simply enumerated; a tenth of that below the root."""
_ROOT_STEPS, _NODE_STEPS = 150, 40
_KICKS = 300
_TERMS_PER_WORK = 400
"""The terms of a profit or a bound that take as long as a unit of `Limits.work`."""
_NODE_WORK = 300_000
"""What a node costs beyond its bound, in the same terms."""
_MOST_STORED = 5e7
"""Numbers in open nodes. Beyond that the search goes depth first."""


class BoundedPlan(NamedTuple):
    """An option for each product, and a profit that no plan exceeds."""

    chosen: Ints
    bound: float


def good_assortment(problem: AssortmentProblem, start: Ints, work: float) -> Ints:
    """The best plan if there are few, and else one by local search. The first options must fit."""
    if _has_few_plans(problem, work) and (best := best_of_all(problem)) is not None:
        return best
    return local_search(problem, start, int(min(work / 100, _KICKS)), work * _TERMS_PER_WORK)


def _has_few_plans(problem: AssortmentProblem, terms: float) -> bool:
    return problem.log_plans() <= math.log(max(terms / max(len(problem.base_gain), 1), 1))


def best_assortment(problem: AssortmentProblem, start: Ints, limits: Limits) -> BoundedPlan:
    """Search until the gap is closed or a limit is reached. The first options must fit."""
    smaller, expand = merged(problem)
    if smaller is not problem:
        chosen, bound = best_assortment(smaller, smaller.first[:-1], limits)
        return BoundedPlan(expand(chosen), bound)
    if _has_few_plans(problem, _ENUMERATED):
        best = best_of_all(problem)
        assert best is not None
        return BoundedPlan(best, problem.profit(best))
    return _Tree(problem, good_assortment(problem, start, min(limits.work, 2e5)), limits).search()


class _Branch(NamedTuple):
    allowed: Bools
    state: AssortmentMultipliers
    """For all options of the whole problem."""


class _Tree:
    def __init__(self, problem: AssortmentProblem, chosen: Ints, limits: Limits) -> None:
        self.problem, self.limits = problem, limits
        self.best, self.profit = chosen, problem.profit(chosen)
        self.open: list[tuple[float, int, _Branch]] = []
        self.order = itertools.count()
        self.work, self.deadline = 0, Deadline(limits.seconds)

    @property
    def cutoff(self) -> float:
        """The bound at or below which a node is pruned."""
        return self.profit + max(self.limits.gap, 1e-9) * abs(self.profit)

    def search(self) -> BoundedPlan:
        everything = np.ones(len(self.problem.fixed_cost), dtype=np.bool_)
        root = _Branch(everything, first_multipliers(self.problem, self.best))
        self._explore(root, math.inf, _ROOT_STEPS)
        stored = sum(each.size for each in root.state)
        for number in itertools.count(1):
            if self._is_spent(0) or not self.open or -self.open[0][0] <= self.cutoff:
                break
            is_full = len(self.open) * stored > _MOST_STORED
            priority, _, node = self.open.pop() if is_full else heapq.heappop(self.open)
            self._explore(node, -priority, _NODE_STEPS)
            if number & (number - 1) == 0:
                logging.getLogger(__name__).info("profit %.6g, bound %.6g", self.profit, -priority)
        return BoundedPlan(
            self.best, max(self.cutoff, -self.open[0][0] if self.open else -math.inf)
        )

    def _is_spent(self, more_work: int) -> bool:
        return self.deadline.passed or self.work + more_work > self.limits.work * _TERMS_PER_WORK

    def _explore(self, node: _Branch, bound: float, steps: int) -> None:
        """Bound a node, and open what is left of it."""
        part, options = self.problem.only(node.allowed)
        least_use = part.use[part.first[:-1]].sum(axis=0)
        self.work += _NODE_WORK
        if bound <= self.cutoff or (least_use > part.limit).any():
            return
        if _has_few_plans(part, _ENUMERATED / 10):
            if (chosen := best_of_all(part)) is not None:
                self._offer(node.allowed, options[chosen])
            return
        state = node.state.only(options)
        settled = node.allowed.copy()
        settled[options] = False
        paid = float(self.problem.fixed_cost[settled].sum())
        relaxed = relax(part, state, self.cutoff + paid, steps, self._is_spent)
        self.work += relaxed.work
        if relaxed.bound <= self.cutoff + paid:
            return
        self._offer(node.allowed, options[self._rounded(part, relaxed)])
        charge = node.state.charge.copy()
        charge[:, options] = state.charge
        state = state._replace(charge=charge, scale=node.state.scale)
        may_pay = relaxed.forced > self.cutoff + paid
        for kept in _children(part, relaxed.taken, may_pay, charge[:, options]):
            allowed = settled.copy()
            allowed[options[kept]] = True
            forced = np.maximum.reduceat(np.where(kept, relaxed.forced, -np.inf), part.first[:-1])
            lower = min(bound, min(relaxed.bound, float(forced.min())) - paid)
            if lower > self.cutoff:
                heapq.heappush(self.open, (-lower, next(self.order), _Branch(allowed, state)))

    def _rounded(self, part: AssortmentProblem, relaxed: Relaxed) -> Ints:
        """A local optimum near what the types took."""
        most_taken = np.lexsort((-relaxed.taken, part.product))[part.first[:-1]]
        return local_search(part, most_taken, 0, relaxed.work)

    def _offer(self, allowed: Bools, options: Ints) -> None:
        """Try the plan with these options, and for each other product the one that is allowed."""
        product, chosen = self.problem.product, self.best.copy()
        chosen[product[allowed]] = np.flatnonzero(allowed)
        chosen[product[options]] = options
        if (profit := self.problem.profit(chosen)) > self.profit:
            self.best, self.profit = chosen, profit


def _children(part: AssortmentProblem, taken: Floats, kept: Bools, charge: Floats) -> list[Bools]:
    """The options that are `kept`, in two parts, unless so few are kept that a new bound is due.

    The product that is split is the one whose charges vary most over the options that were taken.
    """
    product, first = part.product, part.first[:-1]
    rank = np.cumsum(kept)
    can_cut = kept & (rank < rank[part.first[1:] - 1][product])
    if not can_cut.any() or np.count_nonzero(~kept) > 0.1 * (len(kept) - len(first)):
        return [kept]
    up_to = np.cumsum(taken) - product
    to_next = np.abs(np.diff(charge, append=0.0)).sum(axis=0) + 1e-100
    doubt = np.where(can_cut, (up_to * (1 - up_to) + 1e-4) * to_next, 0.0)
    own = product == np.add.reduceat(doubt, first).argmax()
    later = np.arange(len(kept)) > np.where(own, doubt, -1.0).argmax()
    return [kept & ~(own & later), kept & ~(own & ~later)]
