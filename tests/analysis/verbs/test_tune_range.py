"""`tune` adds and drops products, within the rules for range and prices."""

import math

import numpy as np
import pytest

import retailsim as rs
from retailsim.analysis.running.job import Job
from support.markets import market

ARRIVALS = 20
PRODUCTS = [
    {"name": "Strong", "mean_valuation": 17, "price": 11, "cost": 8, "salvage": 0},
    {"name": "Weak", "mean_valuation": 4.5, "price": 4.5, "cost": 2, "salvage": 1.5},
    {"name": "Plain", "mean_valuation": 7, "price": 6, "cost": 4, "salvage": 3},
]
QUICK = {"replications": 1000, "seed": 1, "workers": 1}


def line(products=PRODUCTS, **keys):
    customers, world = {"arrivals": ARRIVALS}, {"substitution": True}
    return dict(kind="product-line", products=products, customers=customers, world=world, **keys)


def shop(products=PRODUCTS, **keys):
    segment = {"name": "all", "arrivals": ARRIVALS, "at_empty_shelf": "next-best"}
    return market(products=products, segments=[segment], **keys)


@pytest.fixture(scope="module")
def true_profits():
    """The mean profit for every stock, by recursion on the customers left."""
    value, price, cost, salvage = np.array([list(each.values())[1:] for each in PRODUCTS]).T
    stock = np.indices((25,) * 3)
    weight = np.exp(value - price)[:, None, None, None] * (stock > 0)
    earned, mean = np.zeros(stock.shape[1:]), 0
    for count in range(1, 60):
        gains = [price[k] - salvage[k] + np.roll(earned, 1, axis=k) - earned for k in range(3)]
        earned = earned + (weight * gains).sum(axis=0) / (1 + weight.sum(axis=0))
        mean += earned * ARRIVALS**count * math.exp(-ARRIVALS) / math.factorial(count)
    return mean - np.tensordot(cost - salvage, stock, axes=1)


@pytest.mark.parametrize("scenario", [line, shop])
def test_two_weak_products_are_added_as_fallbacks_for_a_strong_one(scenario, true_profits):
    assert true_profits[:, 0, 0].max() < 0.93 * true_profits.max()
    result = rs.tune(scenario(), **QUICK)
    stock = result.plan["stock"].get("shop", result.plan["stock"])
    assert sorted(result.added) == ["Plain", "Weak"]
    assert true_profits[tuple(stock[x["name"]] for x in PRODUCTS)] > 0.995 * true_profits.max()


@pytest.mark.parametrize("is_required", [False, True])
def test_a_product_that_does_not_pay_is_dropped_unless_it_is_required(is_required):
    products = [PRODUCTS[0], {**PRODUCTS[1], "fixed_cost": 30, "required": is_required}]
    result = rs.tune(line(products), {"price": {"Strong": 11, "Weak": 4.5}}, trials=20, **QUICK)
    assert result.dropped == ([] if is_required else ["Weak"])
    assert ("Weak" in result.plan["price"]) == is_required


def test_on_a_full_shelf_one_product_takes_the_place_of_another():
    products = [PRODUCTS[0], PRODUCTS[1], {**PRODUCTS[2], "fixed_cost": 2}]
    scenario = line(products, planning={"max_products": 2})
    result = rs.tune(scenario, {"price": {"Strong": 11, "Plain": 6}}, **QUICK)
    assert (result.added, result.dropped) == (["Weak"], ["Plain"])


def test_every_plan_that_is_tried_keeps_to_the_price_rules(monkeypatch):
    tried, play = [], Job.play
    monkeypatch.setattr(Job, "play", lambda job, rows: tried.append(job.plan) or play(job, rows))
    tea = {"name": "tea", "cost": 4, "mean_valuation": 9, "max_price": 7.6}
    sellers = [{"name": name, "firm": "chain", "price_zone": "all"} for name in ("east", "west")]
    scenario = shop([tea], sellers=sellers, planning={"price_endings": [0.49, 0.99]})
    start = {"price": {"east": {"tea": 4.99}, "west": {"tea": 4.99}}}
    result = rs.tune(scenario, start, trials=25, replications=100, workers=1)
    prices = {(plan["price"]["east"]["tea"], plan["price"]["west"]["tea"]) for plan in tried}
    assert result.plan["price"]["east"]["tea"] == max(prices)[0] == 7.49
    assert all(east == west and round(east % 0.5, 9) == 0.49 for east, west in prices)


def test_among_rivals_only_the_named_firms_range_changes():
    scenario = shop(sellers=[{"name": "shop"}, {"name": "rival"}])
    start = {"price": {"shop": {"Plain": 6}, "rival": {"Plain": 6}}}
    assert rs.tune(scenario, start, trials=8, **QUICK).added == []
    own = rs.tune(scenario, start, metric="profit.shop", trials=8, **QUICK)
    assert "Strong at shop" in own.added
    assert own.plan["price"]["rival"] == {"Plain": 6}
