"""The policies of `segment-pricing`."""

import math
from collections.abc import Callable
from dataclasses import replace

from ....models.mip import Deadline
from ....models.purchasing import Freight, Tariffs
from ....models.segment_pricing.checker import verify
from ....models.segment_pricing.given import best_options, buy_stock, cover_demand, sell_stock
from ....models.segment_pricing.incumbent import Effort, Found
from ....models.segment_pricing.optimal import best_plan
from ....models.segment_pricing.problem import NONE, Decision, predict
from ...errors import shown
from ...solution import Solution, Status
from .arrays import SegmentArrays
from .keys import SegmentPlan, SegmentPricing


def optimal(scenario: SegmentPricing) -> Solution:
    """The best range, prices and orders."""
    effort, arrays = _effort(scenario), SegmentArrays(scenario)
    found = best_plan(arrays.problem, effort)
    solution = _solution(arrays, found.decision, "optimal" if found.proved else "feasible")
    return replace(solution, gap=found.gap, notes=_failure(found))


def ignore_discounts(scenario: SegmentPricing) -> Solution:
    """The plan that would be best at list costs, priced at the real terms."""

    def list_costs_only(real: Tariffs) -> Tariffs:
        quotes = [replace(quote, tiers=quote.tiers[:1]) for quote in real.quotes]
        return Tariffs(real.vendors, quotes, real.weight)

    return _mistaken(scenario, list_costs_only)


def ignore_freight(scenario: SegmentPricing) -> Solution:
    """The plan that would be best if freight were free, priced at the real terms."""

    def free_freight(real: Tariffs) -> Tariffs:
        vendors = [replace(vendor, freight=Freight()) for vendor in real.vendors]
        return Tariffs(vendors, real.quotes, real.weight)

    return _mistaken(scenario, free_freight)


def given(scenario: SegmentPricing) -> Solution:
    """The prices of `[plan]`. The ties and orders that it leaves open go the best way."""
    plan, effort, arrays = scenario.plan, _effort(scenario), SegmentArrays(scenario)
    assert plan is not None
    found = _complete(arrays, plan, effort, suppliers=bool(scenario.suppliers))
    notes = list(_failure(found))
    if not (found.proved or notes):
        notes.append("Time ran out: other orders or tie-breaks may earn more.")
    if plan.stock is not None and plan.order is None:
        missing = (name for name in plan.price if name not in plan.stock)
        notes += [f"plan.stock leaves out {shown(name)}, so none is bought." for name in missing]
    return replace(_solution(arrays, found.decision, "evaluated"), notes=tuple(notes))


def _complete(
    arrays: SegmentArrays, plan: SegmentPlan, effort: Effort, *, suppliers: bool
) -> Found:
    problem, price = arrays.problem, arrays.by_product(plan.price, missing=math.inf)
    options = best_options(problem, price, arrays.favourites(plan.choice))
    if plan.order is None and plan.stock is None:
        return cover_demand(problem, price, options, effort)
    if plan.order is not None or not suppliers:
        return sell_stock(problem, price, options, arrays.orders(plan.model_dump()), effort)
    bought = buy_stock(problem, arrays.by_product(plan.stock or {}), effort)
    sold = sell_stock(problem, price, options, bought.decision.orders, effort)
    return sold._replace(
        proved=sold.proved and bought.proved, failure=sold.failure or bought.failure
    )


def _mistaken(scenario: SegmentPricing, believed: Callable[[Tariffs], Tariffs]) -> Solution:
    effort, arrays = _effort(scenario), SegmentArrays(scenario)
    problem = replace(arrays.problem, tariffs=believed(arrays.problem.tariffs))
    found = best_plan(problem, effort)
    return replace(_solution(arrays, found.decision, "feasible"), notes=_failure(found))


def _failure(found: Found) -> tuple[str, ...]:
    remedy = "This is the best plan found without it. Try another planning.solver."
    return (f"{found.failure} {remedy}",) if found.failure else ()


def _effort(scenario: SegmentPricing) -> Effort:
    planning = scenario.planning
    return Effort(Deadline(planning.time_limit), planning.gap, planning.solver)


def _solution(arrays: SegmentArrays, decision: Decision, status: Status) -> Solution:
    problem, plan = arrays.problem, arrays.plan(decision)
    outlook = predict(problem, decision)
    verify(problem, decision, outlook.profit, planned=status != "evaluated")
    predicted = {
        "profit": outlook.profit,
        "revenue": outlook.revenue,
        "purchase_cost": float(outlook.bill.purchases.sum()),
        "freight_cost": float(outlook.bill.freight.sum()),
        "lost_sales": float((outlook.demand - outlook.sales).sum()),
        "no_purchase": float(problem.size[decision.choice == NONE].sum()),
    }
    for metric, units in (("sales", outlook.sales), ("leftover", outlook.stock - outlook.sales)):
        predicted |= {f"{metric}.{n}": float(units[arrays.products[n]]) for n in plan["assortment"]}
    return Solution(status, plan, predicted)


POLICIES = {
    "optimal": optimal,
    "ignore-discounts": ignore_discounts,
    "ignore-freight": ignore_freight,
    "given": given,
}
