"""The policies of `product-line`: from the scenario's keys to arrays, and back to names."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ....models.arrays import Floats
from ....models.product_line import common_margin, objectives
from ....models.product_line.assortment import Assortment
from ....models.product_line.line import Line
from ....models.product_line.optimal import Limits, Optimum, best_line
from ....models.product_line.prediction import predict
from ....models.product_line.shelf import rules_of
from ...common.columns import column, per_name
from ...errors import ScenarioError
from ...solution import Solution, Status
from .keys import ENDLESS_REMEDY, MOST_IDENTICAL, LineProduct, ProductLine, products_for

# Unless it is told when to stop, the search ends after this many one-product problems, so that it
# does not spend a minute on the last 0.001%.
_WORK = 200_000
_WORK_PER_PRODUCT = 400


def line_of(scenario: ProductLine, products: Sequence[LineProduct]) -> Line:
    """The products as the planner takes them."""
    return Line(
        arrivals=scenario.customers.arrivals,
        noise_scale=scenario.customers.noise_scale,
        appeal=column(products, "mean_valuation") - scenario.customers.no_purchase_utility,
        cost=column(products, "cost"),
        salvage=column(products, "salvage"),
        shortage_cost=column(products, "shortage_cost"),
        fixed_cost=column(products, "fixed_cost"),
        list_price=column(products, "price"),
    )


def objective_of(scenario: ProductLine) -> objectives.Objective:
    """The objective in force."""
    planning, customers = scenario.planning, scenario.customers
    spread = planning.demand_sd_factor, planning.demand_sd_power
    fixed = customers.arrivals if customers.arrival_process == "fixed" else None
    return {
        "exact": objectives.Exact(fixed),
        "normal": objectives.NormalDemand(*spread),
        "quadratic": objectives.Quadratic(*spread, planning.quadratic_coefficient),
        "riskless": objectives.Riskless(),
    }[planning.objective]


def optimal(scenario: ProductLine) -> Solution:
    """The best range, prices and stock."""
    best = _optimum(scenario, objective_of(scenario))
    status: Status = "optimal" if best.proved else "feasible"
    return _chosen(scenario, status, best.choice, gap=best.gap if best.gap < math.inf else None)


def equal_margins(scenario: ProductLine) -> Solution:
    """The products that are first by valuation less cost, at their best common margin."""
    if scenario.products is None:
        return optimal(scenario)
    line, planning = line_of(scenario, scenario.products), scenario.planning
    most = planning.max_products or len(line)
    objective = objective_of(scenario)
    choice = common_margin.equal_margins(line, rules_of(objective), most, planning.time_limit)
    stock = None
    if planning.objective == "exact":
        # The ranking can force in a product that loses money. Being listed, it must have a unit.
        stock = np.maximum(predict(line.only(choice.listed), objective, choice.price).stock, 1)
    return _chosen(scenario, "feasible", choice, stock=stock)


def riskless_prices(scenario: ProductLine) -> Solution:
    """The range and prices that would be best with no risk, stocked by the objective in force."""
    if scenario.endless_without_risk:
        raise ScenarioError(f"The policy 'riskless-prices' has no best size. {ENDLESS_REMEDY}")
    return _chosen(scenario, "feasible", _optimum(scenario, objectives.Riskless()).choice)


def given(scenario: ProductLine) -> Solution:
    """The products and prices of `[plan]`, with its stock or else the best."""
    assert scenario.plan is not None
    price, stock = scenario.plan.price, scenario.plan.stock
    listed = [each for each in products_for(scenario, list(price)) if each.name in price]
    prices = np.array([price[each.name] for each in listed])
    if stock and scenario.planning.objective == "riskless":
        note = "plan.stock is ignored, as stock is unlimited under the riskless objective."
        return replace(_solution(scenario, "evaluated", listed, prices), notes=(note,))
    stocks = np.array([stock.get(each.name, np.nan) for each in listed])
    return _solution(scenario, "evaluated", listed, prices, stocks)


def _optimum(scenario: ProductLine, objective: objectives.Objective) -> Optimum:
    line, rules = line_of(scenario, products_for(scenario, 1)), rules_of(objective)
    planning = scenario.planning
    if scenario.identical is None:
        told = {"gap", "time_limit"} & planning.model_fields_set
        work = math.inf if told else _WORK + _WORK_PER_PRODUCT * len(line)
        limits = Limits(planning.gap, planning.time_limit, work)
        return best_line(line, rules, planning.max_products or len(line), limits)
    count, cap = scenario.identical.count, planning.max_products or math.inf
    sizes = range(count or 1, (count or int(min(cap, MOST_IDENTICAL))) + 1)
    choice = common_margin.identical_products(line, rules, sizes)
    cut_short = not count and len(choice.listed) == MOST_IDENTICAL < cap
    return Optimum(choice, math.inf if cut_short else 0.0, not cut_short)


def _chosen(
    scenario: ProductLine,
    status: Status,
    choice: Assortment,
    *,
    stock: Floats | None = None,
    gap: float | None = None,
) -> Solution:
    products = products_for(scenario, len(choice.listed))
    return _solution(
        scenario, status, [products[k] for k in choice.listed], choice.price, stock, gap
    )


def _solution(
    scenario: ProductLine,
    status: Status,
    listed: Sequence[LineProduct],
    price: Floats,
    stock: Floats | None = None,
    gap: float | None = None,
) -> Solution:
    outlook = predict(line_of(scenario, listed), objective_of(scenario), price, stock)
    names = [product.name for product in listed]
    plan = {
        "assortment": names,
        "size": len(names),
        "price": dict(zip(names, price.tolist(), strict=True)),
    }
    if scenario.planning.objective != "riskless":
        units = outlook.stock.astype(int if scenario.planning.objective == "exact" else float)
        plan["stock"] = dict(zip(names, units.tolist(), strict=True))
    predicted = {
        "profit": outlook.profit,
        "revenue": float((price * outlook.sales).sum()),
        "no_purchase": outlook.no_purchase,
        "lost_sales": float((outlook.demand - outlook.sales).sum()),
        **per_name(names, demand=outlook.demand, sales=outlook.sales),
        **per_name(names, leftover=outlook.stock - outlook.sales),
    }
    return Solution(status, plan, predicted, gap)


POLICIES = {
    "optimal": optimal,
    "equal-margins": equal_margins,
    "riskless-prices": riskless_prices,
    "given": given,
}
