"""An independent check of a plan. It shares no arithmetic with the planners or the tariffs."""

import math
from collections import defaultdict
from collections.abc import Iterator

from ..purchasing import Freight
from .problem import NONE, Decision, PricingProblem, tie_tolerance


class UnsoundPlanError(RuntimeError):
    """A plan breaks a rule of the problem. This is a fault in the code, not the input."""


def verify(problem: PricingProblem, decision: Decision, profit: float, *, planned: bool) -> None:
    """Check that segments would choose as the plan says, and that it earns `profit`.

    A `planned` decision must also keep the safety margin, and buy as the planner is allowed to.
    """
    faults = [*_choice_faults(problem, decision, problem.margin if planned else 0.0)]
    demand, stock = _units(problem, decision)
    if any(units < 0 or units % 1 for units in decision.orders):
        faults.append("an order is not a whole number")
    if planned:
        faults += _stock_faults(problem, decision, demand, stock)
    income, cost = _income(problem, decision, demand, stock), _cost(problem, decision)
    if not abs(income - cost - profit) <= 1e-9 * (income + cost):
        faults.append(f"it earns {income - cost}, not {profit}")
    if faults:
        raise UnsoundPlanError(f"The plan is unsound: {'; '.join(faults)}.")


def _listed(decision: Decision) -> dict[int, float]:
    return {j: price for j, price in enumerate(decision.price.tolist()) if price < math.inf}


def _choice_faults(problem: PricingProblem, decision: Decision, margin: float) -> Iterator[str]:
    listed, tolerance = _listed(decision), tie_tolerance(problem.value)
    if any(price < 0 for price in listed.values()):
        yield "a price is negative"
    for i, chosen in enumerate(decision.choice.tolist()):
        surplus = {j: problem.value[i, j] - price for j, price in listed.items()} | {NONE: 0.0}
        own = surplus.pop(chosen, -math.inf)
        if any(own < other + margin - tolerance for other in surplus.values()):
            yield f"segment {i} does not prefer its choice"


def _units(
    problem: PricingProblem, decision: Decision
) -> tuple[dict[int, float], dict[int, float]]:
    demand: dict[int, float] = defaultdict(float)
    stock: dict[int, float] = defaultdict(float)
    for size, chosen in zip(problem.size.tolist(), decision.choice.tolist(), strict=True):
        demand[chosen] += size
    for quote, units in zip(problem.tariffs.quotes, decision.orders.tolist(), strict=True):
        stock[quote.product] += units
    return demand, stock


def _stock_faults(
    problem: PricingProblem, decision: Decision, demand: dict[int, float], stock: dict[int, float]
) -> Iterator[str]:
    for j, price in enumerate(decision.price):
        if not demand[j] and (stock[j] or price < math.inf):
            yield f"nobody buys product {j}"
        if stock[j] < demand[j] or (stock[j] > demand[j] and not problem.overbuy):
            yield f"product {j} has {stock[j]} units for a demand of {demand[j]}"


def _income(
    problem: PricingProblem, decision: Decision, demand: dict[int, float], stock: dict[int, float]
) -> float:
    revenue = sum(price * min(demand[j], stock[j]) for j, price in _listed(decision).items())
    return float(revenue + sum(problem.salvage[j] * max(stock[j] - demand[j], 0) for j in stock))


def _cost(problem: PricingProblem, decision: Decision) -> float:
    tariffs = problem.tariffs
    cost = sum(float(problem.listing_cost[j]) for j in _listed(decision))
    weights: dict[int, float] = defaultdict(float)
    for quote, units in zip(tariffs.quotes, decision.orders.tolist(), strict=True):
        if units:
            cost += quote.fixed_cost + units * min(c for least, c in quote.tiers if least <= units)
            weights[quote.vendor] += units * tariffs.weight[quote.product]
    for index, weight in weights.items():
        cost += tariffs.vendors[index].fixed_cost + _freight(tariffs.vendors[index].freight, weight)
    return cost


def _freight(terms: Freight, weight: float) -> float:
    """Cost is linear in the number of trucks until they hold it all, so the ends are enough."""
    capacity, rate = terms.truck_capacity, terms.ltl_rate
    if capacity is None:
        return weight * (rate or 0.0)
    costs, nearest = [], round(weight / capacity)
    for trucks in {0, max(nearest - 1, 0), nearest, nearest + 1}:
        rest = weight - trucks * capacity
        if trucks and abs(rest) <= 1e-9 * capacity:
            rest = 0.0
        if (rest <= 0 or rate is not None) and (rest >= 0 or terms.part_loads):
            costs.append(trucks * terms.truck_cost + (rate or 0.0) * max(rest, 0.0))
    return min(costs)
