"""The policies of `random-yield`."""

import math
from collections.abc import Callable
from dataclasses import replace

from ....models.distributions import Constant
from ....models.random_yield import postponed, simultaneous
from ....models.random_yield.season import YieldSeason
from ...solution import Solution, Status
from .keys import RandomYield, RuleName

PRICE_RULES: dict[str, postponed.PriceRule] = {
    "postponed": postponed.best_price,
    "revenue-price": postponed.revenue_price,
}


def season_of(scenario: RandomYield) -> YieldSeason:
    """The scenario as the planner takes it."""
    product, planning, demand = scenario.product, scenario.planning, scenario.customers.demand
    low, high = planning.min_price, planning.max_price
    if product.price is not None:
        low = high = product.price
    return YieldSeason(
        demand,
        scenario.supply.good_share,
        scenario.good_unit_cost,
        product.salvage,
        product.shortage_cost,
        min_price=low,
        max_price=demand.choke_price if high is None else high,
        max_order=math.inf if planning.max_order is None else planning.max_order,
    )


def optimal(scenario: RandomYield) -> Solution:
    """The best plan, with the price set when `planning.pricing` says."""
    return POLICIES[scenario.planning.pricing](scenario)


def price_with_order(scenario: RandomYield) -> Solution:
    """The best price and order, both fixed in advance."""
    return _in_advance(scenario, "optimal", season_of(scenario))


def price_after_delivery(scenario: RandomYield) -> Solution:
    """The best order, then the best price for each delivery."""
    return _by_rule(scenario, "optimal", "postponed")


def revenue_price(scenario: RandomYield) -> Solution:
    """The source's rule for the postponed price, and the best order for that rule."""
    return _by_rule(scenario, "feasible", "revenue-price")


def mean_yield(scenario: RandomYield) -> Solution:
    """The certainty-equivalent plan: the yield is taken to be its mean."""
    season = season_of(scenario)
    believed = replace(season, good_share=Constant(season.good_share.expectation))
    return _in_advance(scenario, "feasible", believed)


def mean_demand(scenario: RandomYield) -> Solution:
    """The certainty-equivalent plan: the demand error is taken to be its mean."""
    season = season_of(scenario)
    demand = replace(season.demand, error=Constant(season.demand.error.expectation))
    return _in_advance(scenario, "feasible", replace(season, demand=demand))


def given(scenario: RandomYield) -> Solution:
    """The order of `[plan]`, with its price or its rule."""
    assert scenario.plan is not None
    plan, season, fixed = scenario.plan, season_of(scenario), scenario.product.price
    if fixed is not None:
        overruled = plan.price_rule is not None or plan.price not in (None, fixed)
        note = f"product.price fixes the price at {fixed:g}, whatever the plan says."
        solution = _at_price(season, "evaluated", fixed, plan.order)
        return replace(solution, notes=(note,) if overruled else ())
    if plan.price is not None:
        return _at_price(season, "evaluated", plan.price, plan.order)
    rule = plan.price_rule or "postponed"
    return _without_prices(season) or _with_rule(season, "evaluated", rule, plan.order)


def _in_advance(scenario: RandomYield, status: Status, believed: YieldSeason) -> Solution:
    season = season_of(scenario)
    return _without_prices(season) or _at_price(season, status, *simultaneous.best_plan(believed))


def _by_rule(scenario: RandomYield, status: Status, rule: RuleName) -> Solution:
    season = season_of(scenario)
    if scenario.product.price is not None:
        return price_with_order(scenario)
    return _without_prices(season) or _with_rule(
        season, status, rule, postponed.best_order(season, PRICE_RULES[rule])
    )


def _without_prices(season: YieldSeason) -> Solution | None:
    if season.min_price <= season.max_price:
        return None
    problem = f"planning.min_price is above the highest price, {season.max_price:g}."
    return Solution("infeasible", notes=(f"{problem} Lower it, or raise planning.max_price.",))


def _at_price(season: YieldSeason, status: Status, price: float, order: float) -> Solution:
    outlook = simultaneous.predict(season, price, order)
    return Solution(status, {"order": order, "price": price}, outlook._asdict())


def _with_rule(season: YieldSeason, status: Status, rule: RuleName, order: float) -> Solution:
    outlook = postponed.predict(season, PRICE_RULES[rule], order)
    return Solution(status, {"order": order, "price_rule": rule}, outlook._asdict())


POLICIES: dict[str, Callable[[RandomYield], Solution]] = {
    "optimal": optimal,
    "simultaneous": price_with_order,
    "postponed": price_after_delivery,
    "revenue-price": revenue_price,
    "mean-yield": mean_yield,
    "mean-demand": mean_demand,
    "given": given,
}
