"""The best assortment, prices and orders.

Branching finds the best choices at landed costs, which is the answer unless trucks matter. If they
do, branching lists the few choices and suppliers whose landed profit beats the best true profit so
far, and the mixed-integer model is solved on those alone. Where segments are so many that branching
takes long, a greedy plan is tried, and the best so far is improved a few segments at a time.
"""

import logging
import math
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..mip import Deadline
from .branching import Tree
from .incumbent import Effort, Found, IncumbentPlan
from .landed import Gains, LandedCosts
from .problem import NONE, Decision, PricingProblem, Scope, only
from .surplus import best_prices

_LOG = logging.getLogger(__name__)
_FREED = 7  # segments in one neighbourhood
_PATIENCE = 3  # times that each segment is freed in vain before improving stops
_FIRST_LOOK, _LAST_LOOK = 50, 2_000  # batches of leaves that a shortlist may take
_LARGEST_MODEL = 200_000  # terms of the rows that keep segments to their choices


class _Shortlist(NamedTuple):
    potential: Floats
    """By segment and option: the best landed profit of the plans above a floor that have it."""
    vendors: Bools
    complete: bool


def best_plan(problem: PricingProblem, effort: Effort) -> Found:
    """The most profitable plan. Listing nothing is always possible, so there always is one."""
    return _Planner(problem, effort).run()


class _Planner:
    def __init__(self, problem: PricingProblem, effort: Effort) -> None:
        self._problem = problem
        self._effort = effort
        self._costs = LandedCosts(problem)
        self._gains = Gains(problem, self._costs)
        segments, products = problem.value.shape
        choice = np.full(segments, NONE)
        nothing = Decision(np.full(products, np.inf), choice, self._costs.orders(choice))
        self._incumbent = IncumbentPlan(problem, nothing, effort.gap)

    def run(self) -> Found:
        deadline, incumbent = self._effort.deadline, self._incumbent
        tree = self._tree(self._problem.options, incumbent.cutoff)
        self._branch_and_bound(tree, deadline.share(0.03))
        if not tree.finished:
            self._list_greedily(deadline.share(0.3))
            self._improve(deadline.share(0.3))
            self._branch_and_bound(tree, deadline.share(1.0 if self._costs.is_exact else 0.3))
        bound = tree.bound
        if not (incumbent.meets(bound) or deadline.passed):
            bound = min(bound, self._solve_model(best_landed=tree.floor))
        return incumbent.conclude(bound)

    def _tree(self, options: Bools, floor: float) -> Tree:
        return Tree(self._problem, self._gains, options, floor)

    def _branch_and_bound(self, tree: Tree, deadline: Deadline) -> None:
        """Seek the best landed profit, and show the incumbent each improvement on the way."""
        incumbent = self._incumbent
        tree.floor = max(tree.floor, incumbent.cutoff)
        for leaves in tree.leaves(deadline):
            if self._try(leaves.choice[leaves.profit.argmax()]):
                tree.floor = max(float(leaves.profit.max()), incumbent.cutoff)
                _LOG.info("best %s", f"{incumbent.profit:,.8g}")

    def _try(self, choice: Ints) -> bool:
        """Show the incumbent these choices at their best prices. False if no prices keep them."""
        price = best_prices(self._problem, choice)
        if price is not None:
            self._incumbent.consider(Decision(price, choice, self._costs.orders(choice)))
        return price is not None

    def _list_greedily(self, deadline: Deadline) -> None:
        """With a margin, a dive among many segments can meet nothing but dead ends."""
        for choice in greedy_choices(self._problem, self._costs):
            self._try(choice)
            if deadline.passed:
                return

    def _improve(self, deadline: Deadline) -> None:
        """Large neighbourhood search: a few segments choose anew, and the others stay fixed."""
        problem, incumbent = self._problem, self._incumbent
        segments, rng, stalled = len(problem.size), np.random.default_rng(0), 0
        while stalled < _PATIENCE * segments and not deadline.passed:
            before, options = incumbent.profit, only(problem, incumbent.decision.choice)
            freed = rng.permutation(segments)[:_FREED]
            options[freed] = problem.options[freed]
            self._branch_and_bound(self._tree(options, incumbent.cutoff), deadline.share(0.2))
            stalled = 0 if incumbent.profit > before else stalled + len(freed)

    def _solve_model(self, best_landed: float) -> float:
        """Bring in the mixed-integer model, and return its bound on all plans."""
        from .whole_units import WholeUnits

        problem, incumbent = self._problem, self._incumbent
        model = WholeUnits(problem, self._costs, incumbent, self._effort)
        # A first solve on the most promising options raises the floor for the last.
        likely = self._shortlist((incumbent.profit + best_landed) / 2, _FIRST_LOOK)
        least = np.sort(likely.potential, axis=None)[::-1][: 5 * len(problem.size) // 2][-1]
        options = np.isfinite(likely.potential) & (likely.potential >= least)
        if options.any():
            model.search(Scope(options, likely.vendors))
        else:
            model.search(Scope(only(problem, incumbent.decision.choice)))
        floor = incumbent.cutoff
        potential, vendors, complete = self._shortlist(floor, _LAST_LOOK)
        if complete:
            scope = Scope(potential > floor, vendors)
            return max(floor, model.search(scope)) if vendors.any() else floor
        if len(problem.size) * problem.options.sum() > _LARGEST_MODEL:
            return math.inf
        return model.search(Scope(problem.options))

    def _shortlist(self, floor: float, batches: int) -> _Shortlist:
        """What the plans with a landed profit above `floor` use, as far as a short search finds."""
        problem = self._problem
        potential = np.full(problem.options.shape, -np.inf)
        vendors = np.zeros(len(problem.tariffs.vendors), dtype=bool)
        tree = self._tree(problem.options, floor)
        for choice, panel, profit in islice(tree.leaves(self._effort.deadline.share(0.2)), batches):
            np.maximum.at(potential, (np.arange(len(potential)), choice), profit[:, None])
            vendors |= self._costs.panels[panel].any(axis=0)
        return _Shortlist(potential, vendors, tree.finished)


def greedy_choices(problem: PricingProblem, costs: LandedCosts) -> Iterator[Ints]:
    """The choices after each new listing at its best price, for as long as one seems to pay."""
    segments, products = problem.value.shape
    choice, surplus, earned = np.full(segments, NONE), np.zeros(segments), np.zeros(segments)
    unlisted = np.arange(products)
    while unlisted.size:
        # By rank and product: the price that wins the segments of highest value, down to that rank.
        reservation = problem.value[:, unlisted] - surplus[:, None] - problem.margin
        order = np.argsort(-reservation, axis=0, kind="stable")
        price, demand = np.take_along_axis(reservation, order, 0), problem.size[order].cumsum(0)
        unit_gain = price - costs.average(0, unlisted, demand)
        gain = unit_gain * demand - earned[order].cumsum(0)
        # The next segment must be as clearly against the product as these are for it.
        gain[:-1][price[1:] + 2 * problem.margin > price[:-1]] = -np.inf
        rank, column = np.unravel_index(gain.argmax(), gain.shape)
        if gain[rank, column] <= 0:
            return
        won, product = order[: rank + 1, column], unlisted[column]
        choice[won], earned[won] = product, unit_gain[rank, column] * problem.size[won]
        surplus[won] = problem.value[won, product] - price[rank, column]
        unlisted = np.delete(unlisted, column)
        yield choice.copy()
