"""Completing a plan of which the prices, and perhaps more, are given."""

from dataclasses import replace

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..mip import OutOfTimeError, Solver, SolverError
from .incumbent import Effort, Found, IncumbentPlan
from .landed import LandedCosts
from .problem import NONE, Decision, PricingProblem, Scope, only, tie_tolerance


def best_options(problem: PricingProblem, price: Floats, favourite: dict[int, int]) -> Bools:
    """Each segment's options of the highest surplus; only its `favourite`, if that is one."""
    surplus = np.column_stack([problem.value - price, np.zeros(len(problem.size))])
    tied: Bools = surplus >= surplus.max(axis=1, keepdims=True) - tie_tolerance(problem.value)
    for segment, option in favourite.items():
        if tied[segment, option]:
            tied[segment] = False
            tied[segment, option] = True
    return tied


def cover_demand(problem: PricingProblem, price: Floats, options: Bools, effort: Effort) -> Found:
    """The most profitable way to break ties, with the cheapest orders that cover demand."""
    costs, choice = LandedCosts(problem), _first_of(options)
    decision = Decision(price, choice, costs.orders(choice))
    if options.sum() == len(choice) and costs.is_exact:
        return Found(decision, proved=True, gap=None)
    from .whole_units import WholeUnits

    incumbent = IncumbentPlan(problem, decision, effort.gap)
    scope = Scope(options, price=price)
    return incumbent.conclude(WholeUnits(problem, costs, incumbent, effort).search(scope))


def buy_stock(problem: PricingProblem, stock: Floats, effort: Effort) -> Found:
    """The cheapest orders for exactly this stock: as if each product had a segment of that size."""
    stocked = np.flatnonzero(stock)
    value = np.where(
        stocked[:, None] == np.arange(len(stock)), problem.value.max(initial=0), -np.inf
    )
    buying = replace(problem, size=stock[stocked], value=value, overbuy=False, margin=0.0)
    return cover_demand(buying, np.zeros(len(stock)), only(buying, stocked), effort)


def sell_stock(
    problem: PricingProblem, price: Floats, options: Bools, orders: Floats, effort: Effort
) -> Found:
    """The most profitable way to break ties, when the orders are settled."""
    decision = Decision(price, _first_of(options), orders)
    if options.sum() == len(options):
        return Found(decision, proved=True, gap=None)
    from .formulation import PricingMip

    stock = problem.tariffs.received(orders)
    try:
        formulation = PricingMip(problem, Scope(options, price=price, stock=stock), effort.deadline)
        outcome = Solver(formulation.model, effort.solver).solve(effort.deadline, gap=0.0)
    except OutOfTimeError:
        return Found(decision, proved=False, gap=None)
    except SolverError as error:
        return Found(decision, proved=False, gap=None, failure=str(error))
    if outcome.has_solution:
        decision = decision._replace(choice=formulation.choice())
    return Found(decision, proved=outcome.status == "optimal", gap=None)


def _first_of(options: Bools) -> Ints:
    first = options.argmax(axis=1)
    return np.where(first == options.shape[1] - 1, NONE, first)
