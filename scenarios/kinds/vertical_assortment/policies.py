"""The policies of `vertical-assortment`: from the scenario's keys to arrays, and back to names."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ....models.arrays import Floats
from ....models.vertical_assortment import planners
from ....models.vertical_assortment.ladder import Ladder
from ...common.columns import column
from ...common.quality.kind import refusing_too_large
from ...solution import Solution, Status
from .keys import VerticalAssortment


def ladder_of(scenario: VerticalAssortment) -> Ladder:
    """The products as the planner takes them."""
    products = scenario.products
    return Ladder(
        scenario.customers.valuation,
        scenario.customers.arrivals,
        column(products, "quality"),
        column(products, "cost"),
        column(products, "fixed_cost"),
        None if scenario.has_free_prices else column(products, "price"),
    )


def given(scenario: VerticalAssortment) -> Solution:
    """The products and prices of `[plan]`."""
    plan = scenario.plan
    assert plan is not None
    listed = set(plan.price if plan.assortment is None else plan.assortment)
    price = [
        plan.price.get(each.name, each.price) if each.name in listed else np.inf
        for each in scenario.products
    ]
    return _solution(scenario, "evaluated", np.array(price, dtype=np.float64))


def _run(
    planner: Callable[[Ladder, int | None], Floats], status: Status, scenario: VerticalAssortment
) -> Solution:
    with refusing_too_large(scenario):
        price = planner(ladder_of(scenario), scenario.planning.max_products)
    return _solution(scenario, status, price)


def _solution(scenario: VerticalAssortment, status: Status, price: Floats) -> Solution:
    ladder, names = ladder_of(scenario), [product.name for product in scenario.products]
    sales, listed = ladder.arrivals * ladder.shares(price), np.flatnonzero(price < np.inf)
    prices = {names[product]: float(price[product]) for product in listed}
    predicted = {
        "profit": ladder.profit(price),
        "revenue": float((price[listed] * sales[listed]).sum()),
        "no_purchase": max(ladder.arrivals - float(sales.sum()), 0.0),
        **{f"sales.{name}": units for name, units in zip(names, sales.tolist(), strict=True)},
    }
    cap = scenario.planning.max_products or len(names)
    notes = (f"A plan of {len(listed):,} products is over planning.max_products, {cap:,}.",)
    plan = {"assortment": list(prices), "price": prices}
    return Solution(status, plan, predicted, notes=notes if len(listed) > cap else ())


POLICIES: dict[str, Callable[[VerticalAssortment], Solution]] = {
    "optimal": partial(_run, planners.optimal, "optimal"),
    "shortest-path": partial(_run, planners.shortest_path, "optimal"),
    "zero-fixed-cost": partial(
        _run, lambda ladder, _: planners.zero_fixed_cost(ladder), "feasible"
    ),
    "best-single": partial(_run, lambda ladder, _: planners.best_single(ladder), "feasible"),
    "offer-all": partial(_run, lambda ladder, _: planners.offer_all(ladder), "feasible"),
    "given": given,
}
