"""The best range, prices and orders.

Branching finds the best choices at landed costs, which is the answer unless trucks matter. If they
do, branching lists the few choices and suppliers whose landed profit beats the best true profit so
far, and the mixed-integer model is solved on those alone. With too many segments for branching to
finish, the plan is improved a few segments at a time, and the whole model has the rest of the time.
"""

import logging
import math
from typing import NamedTuple

import numpy as np

from ..arrays import Bools, Floats
from ..mip import Deadline
from .bounds import Gains
from .branching import Tree
from .incumbent import Effort, Found, Incumbent
from .landed import LandedCosts
from .problem import NONE, Decision, Problem, only
from .surplus import best_prices

_LOG = logging.getLogger(__name__)
_FREED = 7  # segments in one neighbourhood
_PATIENCE = 3  # times that each segment is freed in vain before improving stops
_LARGEST_MODEL = 2_000_000  # terms of the rows that keep segments to their choices


class _Shortlist(NamedTuple):
    promise: Floats
    """By segment and option: the best landed profit of the plans above a floor that have it."""
    vendors: Bools


def best_plan(problem: Problem, effort: Effort) -> Found:
    """The most profitable plan. Listing nothing is always possible, so there always is one."""
    return _Planner(problem, effort).run()


class _Planner:
    def __init__(self, problem: Problem, effort: Effort) -> None:
        self._problem = problem
        self._effort = effort
        self._costs = LandedCosts(problem)
        self._gains = Gains(problem, self._costs)
        segments, products = problem.value.shape
        choice = np.full(segments, NONE)
        nothing = Decision(np.full(products, np.inf), choice, self._costs.orders(choice))
        self._incumbent = Incumbent(problem, nothing, effort.gap)

    def run(self) -> Found:
        deadline, incumbent = self._effort.deadline, self._incumbent
        tree = self._tree(self._problem.options, incumbent.worth_seeking)
        self._climb(tree, deadline.share(0.03))
        if not tree.finished:
            self._improve(deadline.share(0.4 if self._model_fits else 0.9))
            self._climb(tree, deadline.share(0.3 if self._model_fits else 1.0))
        bound = tree.bound
        if not (incumbent.meets(bound) or deadline.passed):
            bound = min(bound, self._solve_model(bound if tree.finished else None))
        return incumbent.conclude(bound)

    def _tree(self, options: Bools, floor: float) -> Tree:
        return Tree(self._problem, self._gains, options, floor)

    def _climb(self, tree: Tree, deadline: Deadline) -> None:
        """Seek the best landed profit, and show the incumbent each record on the way."""
        incumbent = self._incumbent
        tree.floor = max(tree.floor, incumbent.worth_seeking)
        for leaves in tree.leaves(deadline):
            choice = leaves.choice[leaves.profit.argmax()]
            price = best_prices(self._problem, choice)
            if price is not None:
                incumbent.consider(Decision(price, choice, self._costs.orders(choice)))
                tree.floor = max(float(leaves.profit.max()), incumbent.worth_seeking)
                _LOG.info("best %s", f"{incumbent.profit:,.8g}")

    def _improve(self, deadline: Deadline) -> None:
        """Let a few segments choose afresh while the others keep their products, many times."""
        problem, incumbent = self._problem, self._incumbent
        segments, rng, in_vain = len(problem.size), np.random.default_rng(0), 0
        while in_vain < _PATIENCE * segments and not deadline.passed:
            before, options = incumbent.profit, only(problem, incumbent.decision.choice)
            freed = rng.permutation(segments)[:_FREED]
            options[freed] = problem.options[freed]
            self._climb(self._tree(options, incumbent.worth_seeking), deadline.share(0.2))
            in_vain = 0 if incumbent.profit > before else in_vain + len(freed)

    @property
    def _model_fits(self) -> bool:
        return len(self._problem.size) * int(self._problem.options.sum()) <= _LARGEST_MODEL

    def _solve_model(self, best_landed: float | None) -> float:
        """Bring in the mixed-integer model, and return its bound on all plans."""
        from .formulation import Scope
        from .whole_units import WholeUnits

        problem, incumbent = self._problem, self._incumbent
        model = WholeUnits(problem, self._costs, incumbent, self._effort)
        # A first solve on the most promising options raises the floor for the last.
        if best_landed and (likely := self._shortlist((incumbent.profit + best_landed) / 2)):
            least = np.sort(likely.promise, axis=None)[::-1][: 5 * len(problem.size) // 2][-1]
            model.search(
                Scope(np.isfinite(likely.promise) & (likely.promise >= least), likely.vendors)
            )
        floor = incumbent.worth_seeking
        if best_landed and (possible := self._shortlist(floor)):
            if not possible.vendors.any():
                return floor
            return max(floor, model.search(Scope(possible.promise > floor, possible.vendors)))
        everyone = np.ones(len(problem.tariffs.vendors), dtype=bool)
        return model.search(Scope(problem.options, everyone)) if self._model_fits else math.inf

    def _shortlist(self, floor: float) -> _Shortlist | None:
        """What the plans with a landed profit above `floor` use; None if they are too many."""
        problem = self._problem
        promise = np.full(problem.options.shape, -np.inf)
        vendors = np.zeros(len(problem.tariffs.vendors), dtype=bool)
        tree = self._tree(problem.options, floor)
        for choice, panel, profit in tree.leaves(self._effort.deadline.share(0.2)):
            np.maximum.at(promise, (np.arange(len(promise)), choice), profit[:, None])
            vendors |= self._costs.panels[panel].any(axis=0)
        return _Shortlist(promise, vendors) if tree.finished else None
