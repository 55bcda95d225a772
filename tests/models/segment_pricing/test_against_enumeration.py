"""Every plan of a tiny scenario is tried. With whole values, the best prices are whole too."""

from itertools import product

import numpy as np
import pytest

import retailsim as rs
from retailsim.models.segment_pricing import branching, whole_units

TOP_VALUE, MOST_UNITS = 9, 16
NAMES = ("A", "B")


def tiny(seed, suppliers):
    rng = np.random.default_rng(seed)

    def whole(low, high):
        return int(rng.integers(low, high + 1))

    def supplier(name):
        trucks = {"truck_capacity": whole(3, 8), "truck_cost": whole(1, 6)}
        ltl = {"ltl_rate": whole(0, 12) / 4, "part_loads": bool(whole(0, 1))}
        freight = [{}, trucks, ltl, *[trucks | ltl] * 3][whole(0, 5)]
        return {"name": name, "fixed_cost": whole(0, 3), **freight}

    sellers = [{"supplier": f"v{k}"} for k in range(suppliers)] or [{}]
    offers = [s | {"product": name, "cost": whole(6, 12) / 2} for s in sellers for name in NAMES]
    offers = offers[: len(offers) - (suppliers and whole(0, 1))]
    products = [
        {"name": n, "fixed_cost": whole(0, 3), "weight": whole(2, 5) / 2, "salvage": whole(0, 1)}
        for n in NAMES
    ]
    scenario = {
        "kind": "segment-pricing",
        "segments": [{"name": name, "arrivals": whole(1, 4)} for name in "xyz"],
        "valuations": [
            {"segment": segment, "product": name, "value": whole(4, TOP_VALUE)}
            for segment, name in product("xyz", NAMES)
            if whole(0, 6)
        ],
        "discounts": [
            offer | {"min_quantity": whole(low, low + 4), "cost": offer["cost"] - cut}
            for offer in offers
            for low, cut in ((2, 1), (7, 2))
            if whole(0, 1)
        ],
        "planning": {"overbuy": bool(whole(0, 2)), "safety_margin": whole(0, 2) // 2},
    }
    if not suppliers:
        return scenario | {
            "products": [p | {"cost": o["cost"]} for p, o in zip(products, offers, strict=True)]
        }
    return scenario | {
        "products": products,
        "suppliers": [supplier(each["supplier"]) for each in sellers],
        "offers": [offer | {"fixed_cost": whole(0, 2)} for offer in offers],
    }


def freight(supplier, weight):
    capacity, rate = supplier.truck_capacity, supplier.ltl_rate
    if capacity is None:
        return weight * (rate or 0)
    least = np.full(weight.shape, np.inf)
    for trucks in range(int(weight.max() / capacity) + 2):
        rest = weight - trucks * capacity
        allowed = ((rest <= 0) | (rate is not None)) & ((rest >= 0) | supplier.part_loads)
        cost = trucks * supplier.truck_cost + (rate or 0) * np.maximum(rest, 0)
        least = np.minimum(least, np.where(allowed, cost, np.inf))
    return least


def cost_of_each_stock(scenario):
    """The least that exactly [a, b] units of the two products can cost."""
    offers = [(o.supplier, o.product, o.cost, o.fixed_cost) for o in scenario.offers]
    offers = offers or [(None, p.name, p.cost, 0) for p in scenario.products]
    orders = np.indices((MOST_UNITS + 1,) * len(offers)).reshape(len(offers), -1)
    cost, stock = np.zeros(orders.shape[1]), np.zeros((2, orders.shape[1]), dtype=int)
    weights = {supplier.name: np.zeros_like(cost) for supplier in scenario.suppliers}
    for units, (supplier, name, unit_cost, fixed_cost) in zip(orders, offers, strict=True):
        for tier in scenario.discounts:
            if (tier.supplier, tier.product) == (supplier, name):
                unit_cost = np.where(units >= tier.min_quantity, tier.cost, unit_cost)
        cost += units * unit_cost + (units > 0) * fixed_cost
        stock[NAMES.index(name)] += units
        if supplier:
            weights[supplier] += units * scenario.products[NAMES.index(name)].weight
    for supplier in scenario.suppliers:
        weight = weights[supplier.name]
        cost += (weight > 0) * supplier.fixed_cost + freight(supplier, weight)
    least = np.full((2 * MOST_UNITS + 1,) * 2, np.inf)
    np.minimum.at(least, tuple(stock), cost)
    return least


def demands_at(scenario, price, margin):
    """Each pair of demands that the prices allow, however ties are broken."""
    allowed = []
    for segment in scenario.segments:
        surplus = {None: 0} | {
            each.product: each.value - price[each.product]
            for each in scenario.valuations
            if each.segment == segment.name and each.product in price
        }
        allowed.append(
            [
                a
                for a in surplus
                if all(surplus[a] >= surplus[b] + margin for b in surplus if b != a)
            ]
        )
    sizes = np.array([segment.arrivals for segment in scenario.segments])
    return {
        tuple(int(sizes @ [chosen == name for chosen in choice]) for name in NAMES)
        for choice in product(*allowed)
    }


def best_profit(scenario, prices, margin, stock=None):
    costs = cost_of_each_stock(scenario)
    stocks, best = np.indices(costs.shape), -np.inf
    for price in prices:
        for demand in demands_at(scenario, price, margin):
            profit = -costs
            for j, (item, wanted) in enumerate(zip(scenario.products, demand, strict=True)):
                units, sales = stocks[j], np.minimum(stocks[j], wanted)
                allowed = (
                    units >= wanted if wanted and scenario.planning.overbuy else units == wanted
                )
                income = price.get(item.name, 0) * sales + item.salvage * (units - sales)
                income = income - item.fixed_cost * (item.name in price)
                profit = profit + np.where(
                    allowed if stock is None else units == stock[j], income, -np.inf
                )
            best = max(best, profit.max())
    return best


def assert_optimal(scenario):
    levels = product([None, *range(TOP_VALUE + 1)], repeat=2)
    prices = [{n: p for n, p in zip(NAMES, each, strict=True) if p is not None} for each in levels]
    truth, result = (
        best_profit(scenario, prices, scenario.planning.safety_margin),
        rs.solve(scenario),
    )
    assert result.status == "optimal"
    assert result.predicted["profit"] == pytest.approx(truth)


@pytest.mark.parametrize(("suppliers", "seeds"), [(0, 25), (1, 15), (2, 15)])
def test_the_optimum_is_the_best_of_all_plans(suppliers, seeds):
    for seed in range(seeds):
        assert_optimal(rs.load(tiny(seed, suppliers)))


@pytest.mark.parametrize("suppliers", [0, 1])
def test_so_is_that_of_the_whole_model_when_branching_gets_nowhere(suppliers, monkeypatch):
    monkeypatch.setattr(branching.Tree, "leaves", lambda *_: iter(()))
    monkeypatch.setattr(whole_units, "_MOST_PATTERNS", suppliers)
    for seed in range(12):
        assert_optimal(rs.load(tiny(seed, suppliers)))


@pytest.mark.parametrize("stock", [None, (3, 5)])
@pytest.mark.parametrize("suppliers", [0, 2])
def test_given_prices_are_completed_in_the_most_profitable_way(suppliers, stock):
    for seed in range(6):
        price = {"A": 5 + seed % 3, "B": 6}
        plan = {"price": price, "stock": stock and dict(zip(NAMES, stock, strict=True))}
        scenario = rs.load(tiny(seed, suppliers) | {"plan": plan})
        truth = best_profit(scenario, [price], 0, stock)
        assert rs.solve(scenario, "given").predicted["profit"] == pytest.approx(truth)
