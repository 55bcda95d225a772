"""The policies of `product-line`: from the scenario's keys to arrays, and back to names."""

from collections.abc import Sequence

import numpy as np

from ....models.arrays import Floats
from ....models.product_line import objectives
from ....models.product_line.line import Line
from ....models.product_line.outlook import foresee
from ...solution import Solution, Status
from .keys import Product, ProductLine, products_for


def line_of(scenario: ProductLine, products: Sequence[Product]) -> Line:
    """The products as the planner takes them."""

    def column(key: str) -> Floats:
        return np.array([getattr(product, key) for product in products], dtype=np.float64)

    return Line(
        arrivals=scenario.customers.arrivals,
        noise_scale=scenario.customers.noise_scale,
        appeal=column("mean_valuation") - scenario.customers.no_purchase_utility,
        cost=column("cost"),
        salvage=column("salvage"),
        shortage_cost=column("shortage_cost"),
        fixed_cost=column("fixed_cost"),
        list_price=column("price"),
    )


def objective_of(scenario: ProductLine) -> objectives.Objective:
    """The objective in force."""
    planning, customers = scenario.planning, scenario.customers
    spread = planning.demand_sd_factor, planning.demand_sd_power
    fixed = customers.arrivals if customers.arrival_process == "fixed" else None
    return {
        "exact": objectives.Exact(fixed),
        "normal": objectives.Normal(*spread),
        "quadratic": objectives.Quadratic(*spread, planning.quadratic_coefficient),
        "riskless": objectives.Riskless(),
    }[planning.objective]


def given(scenario: ProductLine) -> Solution:
    """The products and prices of `[plan]`, with its stock or else the best."""
    assert scenario.plan is not None
    price, stock = scenario.plan.price, scenario.plan.stock
    listed = [each for each in products_for(scenario, list(price)) if each.name in price]
    prices = np.array([price[each.name] for each in listed])
    stocks = np.array([stock.get(each.name, np.nan) for each in listed])
    return _solution(scenario, "evaluated", listed, prices, stocks)


def _solution(
    scenario: ProductLine,
    status: Status,
    listed: Sequence[Product],
    price: Floats,
    stock: Floats | None = None,
    gap: float | None = None,
) -> Solution:
    outlook = foresee(line_of(scenario, listed), objective_of(scenario), price, stock)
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
    }
    by_product = {
        "demand": outlook.demand,
        "sales": outlook.sales,
        "leftover": outlook.stock - outlook.sales,
    }
    for metric, values in by_product.items():
        predicted |= {f"{metric}.{n}": v for n, v in zip(names, values.tolist(), strict=True)}
    return Solution(status, plan, predicted, gap)


POLICIES = {"optimal": given, "given": given}
