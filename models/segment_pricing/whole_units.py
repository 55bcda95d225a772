"""Solving the mixed-integer model in whole units.

Integers with a range of thousands slow a solver down many times over, and rounding them seldom
costs more than a unit's margin. So the model is solved with fractional quantities, which gives a
bound. Its pattern of choices and lots is then solved alone in whole units, and ruled out, until the
bound is met.
"""

import math
from itertools import count

from ..arrays import Floats, Ints
from ..mip import Outcome, OutOfTimeError, Solver, SolverError
from .formulation import Pattern, PricingMip
from .incumbent import Effort, IncumbentPlan
from .landed import LandedCosts
from .problem import Decision, PricingProblem, Scope
from .surplus import best_prices

_MOST_PATTERNS = 4  # after so many, rounding does matter, and the model itself is made whole


class WholeUnits:
    """Improves an incumbent within one scope after another, and remembers what it has settled."""

    def __init__(
        self, problem: PricingProblem, costs: LandedCosts, incumbent: IncumbentPlan, effort: Effort
    ) -> None:
        self._problem = problem
        self._costs = costs
        self._incumbent = incumbent
        self._effort = effort
        self._settled: dict[Pattern, float] = {}

    def search(self, scope: Scope) -> float:
        """Show the incumbent the scope's best plan, and return a bound on all of its plans."""
        try:
            formulation = PricingMip(self._problem, scope, self._effort.deadline)
            for pattern in self._settled:
                formulation.forbid(pattern)
            return max([self._search(formulation, scope), *self._settled.values()])
        except SolverError as error:
            self._incumbent.failure = str(error)
        except OutOfTimeError:
            pass
        return math.inf

    def _search(self, formulation: PricingMip, scope: Scope) -> float:
        incumbent, effort = self._incumbent, self._effort
        solver, bound = Solver(formulation.model, effort.solver), math.inf
        for attempt in count():
            if attempt == _MOST_PATTERNS:
                formulation.make_whole()
            outcome = solver.solve(
                effort.deadline.share(0.95), gap=effort.gap / 2, enough=incumbent.meets
            )
            bound = min(bound, _bound_of(outcome))
            if incumbent.meets(bound) or not outcome.has_solution:
                break
            choice = formulation.choice()
            price = best_prices(self._problem, choice) if scope.price is None else scope.price
            if price is None:  # the solver's tolerances let a near tie through
                formulation.forbid_choice(choice)
                continue
            if attempt >= _MOST_PATTERNS:
                incumbent.consider(Decision(price, choice, formulation.orders()))
                break
            self._settle(formulation, solver, price, choice, bound)
            if incumbent.meets(bound) or outcome.status != "optimal":
                break
        return bound

    def _settle(
        self, formulation: PricingMip, solver: Solver, price: Floats, choice: Ints, bound: float
    ) -> None:
        """Find the best whole orders for the pattern of the solution, and rule the pattern out."""
        incumbent, pattern = self._incumbent, formulation.pattern()
        incumbent.consider(Decision(price, choice, self._costs.orders(choice)))
        if not incumbent.meets(bound):
            with formulation.pinned():
                outcome = solver.solve(self._effort.deadline, gap=self._effort.gap / 2)
            if outcome.has_solution:
                incumbent.consider(Decision(price, choice, formulation.orders()))
            bound = min(bound, _bound_of(outcome))
        self._settled[pattern] = bound
        formulation.forbid(pattern)


def _bound_of(outcome: Outcome) -> float:
    if outcome.status == "infeasible":
        return -math.inf
    return math.inf if outcome.bound is None else outcome.bound
