"""The policies of `substitution`: from the scenario's keys to arrays, and back to names."""

from dataclasses import replace

import numpy as np

from ....models.arrays import Floats
from ....models.quadrature import Resolution
from ....models.substitution import pair as model
from ....models.substitution.optimal import LIMIT_TAIL, best_plan, demand_range
from ...common.columns import per_name
from ...errors import shown
from ...solution import Solution, Status
from .keys import PairProduct, Substitution

_REPORTING = Resolution(nodes=96, atoms=2000)


def pair_of(scenario: Substitution) -> model.Pair:
    """The scenario as the planner takes it."""
    first, second = scenario.products
    chance = scenario.planning.first_out_probability
    products = _product(scenario, first, chance), _product(scenario, second, 1 - chance)
    return model.Pair(products, scenario.planning.cannibalization == "fixed-rate")


def optimal(scenario: Substitution) -> Solution:
    """The best plan by the scenario's model."""
    return _planned(scenario, "optimal", pair_of(scenario))


def ignore_substitution(scenario: Substitution) -> Solution:
    """Two separate newsvendors, each of whom sets a price."""
    first, second = (replace(p, switch_probability=0.0) for p in pair_of(scenario).products)
    return _planned(scenario, "feasible", model.Pair((first, second)))


def fixed_rate(scenario: Substitution) -> Solution:
    """The best plan by the source's model of cannibalization."""
    pair = pair_of(scenario)
    status: Status = "optimal" if pair.fixed_rate else "feasible"
    return _planned(scenario, status, replace(pair, fixed_rate=True))


def given(scenario: Substitution) -> Solution:
    """The prices and stocks of `[plan]`."""
    assert scenario.plan is not None
    price = [(scenario.plan.price or {}).get(p.name, p.price) for p in scenario.products]
    stock = [scenario.plan.stock[p.name] for p in scenario.products]
    return _solution(scenario, "evaluated", np.array(price), np.array(stock))


def _product(
    scenario: Substitution, row: PairProduct, first_out_probability: float
) -> model.Substitute:
    demand = scenario.demand_for(row)
    if row.price is not None:
        low = high = row.price
    else:
        low = row.cost if row.min_price is None else row.min_price
        always_wanted = demand.market_span(LIMIT_TAIL)[0] / row.price_sensitivity
        high = always_wanted if row.max_price is None else row.max_price
    return model.Substitute(
        demand,
        row.cost,
        row.salvage,
        row.shortage_cost,
        row.switch_probability,
        row.cannibalization_rate,
        first_out_probability,
        min_price=low,
        max_price=high,
    )


def _planned(scenario: Substitution, status: Status, believed: model.Pair) -> Solution:
    for row, product in zip(scenario.products, believed.products, strict=True):
        if product.min_price > product.max_price:
            limits = f"at least {product.min_price:g} and at most {product.max_price:g}"
            remedy = "Change its min_price or max_price, or give it a price."
            note = f"The price of {shown(row.name)} must be {limits}. {remedy}"
            return Solution("infeasible", notes=(note,))
    within_demand = scenario.planning.stock_limits == "demand-range"
    return _solution(scenario, status, *best_plan(believed, within_demand=within_demand))


def _solution(scenario: Substitution, status: Status, price: Floats, stock: Floats) -> Solution:
    pair, names = pair_of(scenario), [product.name for product in scenario.products]
    profit, demand, sales, turned_away, cannibalized = np.transpose(
        pair.predict(price, stock, _REPORTING)
    )
    sales = np.clip(sales, 0.0, stock)
    lost_sales = max(float(demand.sum() - sales.sum()), 0.0)
    predicted = {
        "profit": float(profit.sum()),
        "revenue": float((price * sales).sum()),
        "lost_sales": lost_sales,
        "substitutions": max(float(turned_away.sum()) - lost_sales, 0.0),
        **per_name(names, demand=demand, sales=sales, leftover=stock - sales),
        **per_name(names, turned_away=turned_away, cannibalized=cannibalized),
    }
    plan = {
        "price": dict(zip(names, price.tolist(), strict=True)),
        "stock": dict(zip(names, stock.tolist(), strict=True)),
    }
    notes = tuple(
        f"The plan stocks less of {shown(name)} than its lowest demand. It may be a bait, which "
        "pays only if switchers ignore the other price: try world.switchers_check_price."
        for k, name in enumerate(names)
        if stock[k] < demand_range(pair.products[k], price[k])[0] * (1 - 1e-6)
    )
    return Solution(status, plan, predicted, notes=notes)


POLICIES = {
    "optimal": optimal,
    "ignore-substitution": ignore_substitution,
    "fixed-rate": fixed_rate,
    "given": given,
}
