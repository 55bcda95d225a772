"""The policies of `product-line`: from the scenario's keys to arrays, and back to names."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ....models.arrays import Floats
from ....models.product_line import common_margin, objectives
from ....models.product_line.assortment import Assortment
from ....models.product_line.line import Line
from ....models.product_line.prediction import predict
from ....models.product_line.shelf import rules_of
from ...common.columns import column, per_name
from ...common.rules.report import with_bound, with_rule_notes
from ...errors import ScenarioError
from ...solution import Solution, Status
from .keys import ENDLESS_REMEDY, LineProduct, ProductLine, products_for
from .planner import LinePlanner, line_conflicts
from .rules import prices_in, stated_rules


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
    planner = _planner(scenario, objective_of(scenario))
    best, gap = planner.best(), scenario.planning.gap
    solution = with_bound(_stocked(scenario, best.choice), best.choice.profit, best.bound, gap)
    status: Status = "optimal" if best.is_proved else solution.status
    return replace(solution, status=status, details=planner.details(best.choice))


def equal_margins(scenario: ProductLine) -> Solution:
    """The products that are first by valuation less cost, at their best common margin."""
    if scenario.products is None:
        return optimal(scenario)
    line, planning = line_of(scenario, scenario.products), scenario.planning
    most = planning.max_products or len(line)
    objective = objective_of(scenario)
    choice = common_margin.equal_margins(line, rules_of(objective), most, planning.time_limit)
    return _stocked(scenario, _planner(scenario, objective).within_rules(choice))


def riskless_prices(scenario: ProductLine) -> Solution:
    """The range and prices that would be best with no risk, stocked by the objective in force."""
    if scenario.endless_without_risk:
        raise ScenarioError(f"The policy 'riskless-prices' has no best size. {ENDLESS_REMEDY}")
    choice = _planner(scenario, objectives.Riskless()).best().choice
    products = products_for(scenario, len(choice.listed))
    return _solution(scenario, "feasible", [products[k] for k in choice.listed], choice.price)


def given(scenario: ProductLine) -> Solution:
    """The products and prices of `[plan]`, with its stock or else the best."""
    assert scenario.plan is not None
    price, stock = scenario.plan.price, scenario.plan.stock
    listed = [each for each in products_for(scenario, list(price)) if each.name in price]
    prices = np.array([price[each.name] for each in listed])
    if stock and scenario.planning.objective == "riskless":
        note = "plan.stock is ignored, as stock is unlimited under the riskless objective."
        solution = _solution(scenario, "evaluated", listed, prices)
        return replace(solution, notes=(note, *solution.notes))
    stocks = np.array([stock.get(each.name, np.nan) for each in listed])
    return _solution(scenario, "evaluated", listed, prices, stocks)


def _planner(scenario: ProductLine, objective: objectives.Objective) -> LinePlanner:
    return LinePlanner(scenario, line_of(scenario, products_for(scenario, 1)), objective)


def _stocked(scenario: ProductLine, choice: Assortment) -> Solution:
    """A product that loses money may be forced into the range, and must then have a unit."""
    products = products_for(scenario, len(choice.listed))
    listed, stock = [products[k] for k in choice.listed], None
    if scenario.planning.objective == "exact":
        outlook = predict(line_of(scenario, listed), objective_of(scenario), choice.price)
        stock = np.maximum(outlook.stock, 1)
    return _solution(scenario, "feasible", listed, choice.price, stock)


def _unless_rules_conflict(
    policy: Callable[[ProductLine], Solution], scenario: ProductLine
) -> Solution:
    found = line_conflicts(scenario)
    return Solution("infeasible", notes=tuple(found)) if found else policy(scenario)


def _solution(
    scenario: ProductLine,
    status: Status,
    listed: Sequence[LineProduct],
    price: Floats,
    stock: Floats | None = None,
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
    rules = stated_rules(scenario, scenario.products or listed or products_for(scenario, 1))
    chosen = np.isnan(rules.list_price) & (status != "evaluated")
    return with_rule_notes(Solution(status, plan, predicted), rules, prices_in(plan, rules), chosen)


POLICIES: dict[str, Callable[[ProductLine], Solution]] = {
    "optimal": partial(_unless_rules_conflict, optimal),
    "equal-margins": partial(_unless_rules_conflict, equal_margins),
    "riskless-prices": partial(_unless_rules_conflict, riskless_prices),
    "given": given,
}
