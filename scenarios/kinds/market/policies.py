"""The policies of `market`: each seller plans as the scenario says, and the plans are joined."""

from typing import Any

import numpy as np

from ...solution import Plan, Solution, Status
from .arrays import MarketArrays
from .calendar import CALENDAR_PARTS
from .caveats import ordering_notes, prediction_notes
from .marginal_cost import plan_together
from .order_plan import written_orders
from .ordering import PLAN_PARTS
from .prediction import predict
from .prices import OpeningPrices
from .tables import MarketTables


def optimal(scenario: MarketTables) -> Solution:
    """Each seller's own policies. Of `[plan]`, only what a `fixed` policy follows is used."""
    market, plan = MarketArrays(scenario), dict(scenario.plan or {})
    followed: dict[str, dict[str, Any]] = {part: {} for part in plan}
    for seller, row in enumerate(scenario.sellers):
        pricing, ordering = market.pricing[seller], market.ordering[seller]
        for part in ["price"] * pricing.follows_plan + [
            *ordering.all_parts()
        ] * ordering.follows_plan:
            if row.name in plan.get(part, ()):
                followed[part][row.name] = plan[part][row.name]
    return _completed(market, followed, "feasible")


def given(scenario: MarketTables) -> Solution:
    """What `[plan]` states, its calendar included, and each seller's own policy for the rest."""
    plan = scenario.plan.model_dump(mode="json", exclude_none=True) if scenario.plan else {}
    return _completed(MarketArrays(scenario, plan), plan, "evaluated")


def _completed(market: MarketArrays, given: Plan, status: Status) -> Solution:
    offers, names = market.offers, [row.name for row in market.scenario.sellers]
    prices = OpeningPrices(market, given, market.game_under(given))
    if prices.conflicts:
        return Solution("infeasible", notes=tuple(prices.conflicts))
    stocking, cost, orders = plan_together(market, prices.at, prices.chosen, prices.counts_stock)
    price, cost = stocking.price, np.where(prices.is_given, prices.game.cost, cost)
    listed, moved = price < np.inf, (cost != market.game.cost) & (price < np.inf)
    plan: dict[str, Any] = {"price": {}}
    for seller, name in enumerate(names):
        own = offers.of(seller)
        plan["price"][name] = offers.written(seller, price[own], listed[own])
        if written := offers.written(seller, cost[own], moved[own]):
            plan.setdefault("marginal_cost", {})[name] = written
    plan |= written_orders(stocking, given, orders)
    plan |= {part: given[part] for part in CALENDAR_PARTS if given.get(part)}
    rules = stocking.rules(market.parameters(plan))
    predicted = predict(stocking, rules)
    is_planned = any(plan[part] != given.get(part) for part in plan.keys() & PLAN_PARTS)
    notes = ordering_notes(stocking, rules, is_planned=is_planned)
    notes += prediction_notes(stocking, predicted)
    return prices.reported(Solution(status, plan, predicted, notes=tuple(notes)), price)


POLICIES = {"optimal": optimal, "given": given}
