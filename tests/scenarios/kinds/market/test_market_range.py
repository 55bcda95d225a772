"""Ranges for several segments, against enumeration that shares no code with the planners."""

from itertools import product

import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.stats import poisson

import retailsim as rs
from retailsim.models.market import proof
from retailsim.models.product_line.optimal import Limits
from retailsim.scenarios.kinds.market.arrays import MarketArrays
from support.markets import market


class Shop:
    """A random lone seller of logit customers, with a rival at list prices on odd seeds."""

    def __init__(self, seed, count):
        rng = np.random.default_rng(seed)
        self.cost = rng.uniform(1, 4, count).round(2)
        self.price = (self.cost + rng.uniform(0.5, 5, count)).round(2)
        self.fixed_cost = rng.uniform(0, 25, count) * (seed % 3 > 0)
        self.space = rng.integers(1, 5, count)
        self.value = self.price + rng.normal(0, 2, (3, count))
        self.noise, self.arrivals = rng.uniform(0.6, 1.6, 3), rng.uniform(10, 200, 3)
        self.rival = self.price + 1 if seed % 2 else np.full(count, np.inf)
        self.most, self.room, self.required = (
            count - seed % 4,
            8 if seed % 5 < 3 else 99,
            seed % 4 == 1,
        )

    def keys(self, ordering="on-demand", planning=None, **columns):
        columns |= {"cost": self.cost, "fixed_cost": self.fixed_cost, "space": self.space}
        rows = [{k: float(v[j]) for k, v in columns.items()} for j in range(len(self.cost))]
        rows[0]["required"] = self.required
        limits = {"max_products": self.most, "shelf_space": self.room}
        rival = [
            {"seller": "rival", "product": j, "price": p, "min_price": 0, "max_price": 99}
            for j, p in enumerate(self.rival.tolist())
            if p < np.inf
        ]
        return market(
            products=[{"name": j, **row} for j, row in enumerate(rows)],
            sellers=[{"name": "shop", "ordering": ordering, **limits}]
            + [{"name": "rival", "pricing": "fixed", "ordering": "on-demand"}] * bool(rival),
            ranges=rival,
            segments=[
                {"name": k, "arrivals": self.arrivals[k], "noise_scale": self.noise[k]}
                for k in range(3)
            ],
            values=[
                {"segment": k, "product": j, "value": v} for (k, j), v in np.ndenumerate(self.value)
            ],
            planning=planning or {},
        )

    def demand(self, price):
        own, rival = (np.exp((self.value - p) / self.noise[:, None]) for p in (price, self.rival))
        return self.arrivals @ (own / (1 + (own + rival).sum(axis=1, keepdims=True)))

    def profit(self, price, stocked=False):
        listed = price < np.inf
        if listed.sum() > self.most or self.space @ listed > self.room or listed[0] < self.required:
            return -np.inf
        price, demand, cost = price[listed], self.demand(price)[listed], self.cost[listed]
        earned = (price - cost) * demand
        if stocked:
            earned = np.maximum(price * poisson.sf(np.arange(500)[:, None], demand) - cost, 0)
        return earned.sum() - self.fixed_cost @ listed

    def best(self, choices, **how):
        return max(self.profit(np.array(plan), **how) for plan in product(*choices))

    def planned(self, result):
        prices = result.plan["price"]["shop"]
        return np.array([prices.get(str(j), np.inf) for j in range(len(self.cost))])


@pytest.mark.parametrize("seed", range(12))
def test_a_range_at_list_prices_is_the_enumerated_best_and_proved(seed):
    shop = Shop(seed, 8)
    result = rs.solve(shop.keys(price=shop.price))
    most = shop.best([(np.inf, p) for p in shop.price])
    assert result.predicted["profit.shop"] == pytest.approx(most)
    assert result.status == "optimal"


@pytest.mark.parametrize("seed", range(6))
def test_a_range_allows_for_what_stock_loses(seed):
    shop = Shop(seed, 6)
    result = rs.solve(shop.keys("order-up-to", price=shop.price))
    most = shop.best([(np.inf, p) for p in shop.price], stocked=True)
    assert shop.profit(shop.planned(result), stocked=True) == pytest.approx(most)
    assert most <= result.predicted["profit.shop"] * (1 + result.to_dict()["gap"])


@pytest.mark.parametrize("seed", range(8))
def test_range_and_prices_within_all_rules_are_the_enumerated_best(seed):
    shop = Shop(seed, 4)
    shop.required = False
    planning = {"price_endings": [0.49, 0.99], "max_price_change": 0.25, "min_margin": 0.35}
    result = rs.solve(shop.keys(planning=planning, current_price=shop.price))
    prices = [whole + ending for whole in range(20) for ending in (0.49, 0.99)]
    choices = [
        [np.inf, *(p for p in prices if abs(p - now) <= 0.25 * now and p - cost >= 0.35 * p)]
        for now, cost in zip(shop.price, shop.cost, strict=True)
    ]
    assert result.predicted["profit.shop"] == pytest.approx(shop.best(choices))
    assert result.status == "optimal"


@pytest.mark.parametrize("seed", range(6))
def test_range_and_free_prices_match_a_search_of_every_range(seed):
    shop, most = Shop(seed, 4), 0.0
    for listed in map(np.array, product((False, True), repeat=4)):
        if listed.any() and shop.profit(np.where(listed, shop.price, np.inf)) > -np.inf:
            for start in shop.cost + 1, shop.value.max(axis=0):
                peak = minimize(lambda p, on=listed: -shop.profit(np.where(on, p, np.inf)), start)
                most = max(most, -peak.fun)
    result = rs.solve(shop.keys())
    assert result.predicted["profit.shop"] >= most * (1 - 1e-6)
    assert 0 < result.to_dict()["gap"] < 0.02


@pytest.mark.parametrize("seed", range(4))
def test_the_bound_from_a_coarse_grid_covers_prices_between_its_points(seed, monkeypatch):
    shop = Shop(seed, 2)
    shop.most = 2
    monkeypatch.setattr(proof, "_MOST_POINTS", 40)
    game = MarketArrays(rs.load(shop.keys())).game
    poor = np.where(game.seller == 0, game.cost, game.list_price)
    most = rs.solve(shop.keys()).predicted["profit.shop"]
    assert most < proof.bounded(game, 0, poor, Limits())[1] < np.inf


def test_cutting_a_segment_in_halves_changes_nothing():
    products = [
        {"name": k, "cost": 4, "mean_valuation": 7 - k / 4, "fixed_cost": 4} for k in range(12)
    ]
    whole = rs.solve(market(products=products))
    halves = rs.solve(
        market(products=products, segments=[{"name": k, "arrivals": 25} for k in "ab"])
    )
    assert 1 < len(whole.plan["price"]["shop"]) < 12
    assert halves.predicted["profit"] == pytest.approx(whole.predicted["profit"], rel=0.01)


@pytest.mark.parametrize("junk", [[], [{"name": "junk", "cost": 50, "mean_valuation": 0}]])
@pytest.mark.parametrize("choice", ["logit", "reservation"])
def test_a_product_that_loses_at_its_list_price_is_dropped_unless_pricing_is_fixed(junk, choice):
    products = [
        {"name": "tea", "cost": 4, "salvage": 3, "mean_valuation": 7, "price": 6.5},
        {"name": "dud", "cost": 4, "mean_valuation": 4, "fixed_cost": 80, "price": 6.5},
    ]
    keys = market(
        products=products + junk, segments=[{"name": "all", "arrivals": 99, "choice": choice}]
    )
    assert rs.solve(keys).plan["price"] == {"shop": {"tea": 6.5}}
    fixed = keys | {"products": products, "sellers": [{"name": "shop", "pricing": "fixed"}]}
    assert rs.solve(fixed).plan["price"] == {"shop": {"tea": 6.5, "dud": 6.5}}


def test_no_rival_would_change_its_range():
    shop = Shop(2, 6)
    keys = shop.keys(price=shop.price)
    keys["sellers"].append({"name": "rival", "ordering": "on-demand", "max_products": 2})
    result = rs.solve(keys)
    prices = result.plan["price"]["rival"]
    shop.rival = np.array([prices.get(str(j), np.inf) for j in range(6)])
    assert 1 <= len(prices) <= 2
    assert result.predicted["profit.shop"] == pytest.approx(
        shop.best([(np.inf, p) for p in shop.price])
    )


def test_the_result_says_what_each_rule_costs_and_where_customers_go():
    shop = Shop(3, 6)
    shop.most, shop.room = 2, 99
    result = rs.solve(shop.keys(price=shop.price))
    price, data = shop.planned(result), result.to_dict()
    shop.most = 6
    lifted = shop.best([(np.inf, p) for p in shop.price]) - shop.profit(price)
    assert lifted > 0
    assert data["rule_costs"]["max_products"] == pytest.approx(lifted)
    assert data["rule_costs"]["shelf_space"] == 0
    assert len(data["dropped"]) == 4
    for row in data["dropped"]:
        is_it = np.arange(6) == int(row["product"])
        change = shop.demand(np.where(is_it, shop.price, price)) - shop.demand(price)
        assert row["customers"] == pytest.approx(change[is_it].sum())
        assert row["to_own_range"] == pytest.approx(-change[~is_it].sum() / row["customers"])
        assert row["to_own_range"] + row["to_other_sellers"] + row["to_nothing"] == pytest.approx(1)
    assert "What each rule costs" in str(result)
