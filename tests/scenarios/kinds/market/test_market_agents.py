"""Customers, suppliers and vehicles in markets small enough to follow by hand."""

import numpy as np
import pytest

import retailsim as rs
from support.checks import assert_mean
from support.markets import market, outcome, played, steady

TEA = {"name": "tea", "cost": 4, "price": 6, "mean_valuation": 9, "supplier": "farm"}
FARM = {"name": "farm"}
LANE = {"supplier": "farm", "seller": "shop", "travel_time": 0.25}


def supplied(**keys):
    """Ten customers a period, who all want tea from the farm."""
    return market(**{"products": [TEA], "suppliers": [FARM], "segments": [steady(10)], **keys})


@pytest.mark.parametrize(
    "rule",
    [
        {},
        {"choice": "logit", "noise_scale": 1e-3},
        {"choice": "quality", "valuation": 1},
    ],
    ids=["reservation", "logit", "quality"],
)
@pytest.mark.parametrize(
    ("recourse", "revenue"),
    [("leave", [0, 0]), ("other-product", [50, 0]), ("rival", [0, 70]), ("next-best", [0, 40])],
)
def test_at_an_empty_shelf_a_customer_turns_where_her_segment_does(rule, recourse, revenue):
    price = {"shop": {"tea": 1, "mate": 5}, "rival": {"tea": 7, "mate": 4}}
    scenario = market(
        products=[{"name": n, "cost": 1, "mean_valuation": 9, "quality": 9} for n in price["shop"]],
        sellers=[{"name": "shop"}, {"name": "rival", "ordering": "on-demand"}],
        segments=[steady(10, at_empty_shelf=recourse, **rule)],
        plan={"price": price, "stock": {"shop": {"tea": 0, "mate": 10}}},
    )
    metrics = outcome(scenario, "given")
    assert [metrics["revenue.shop"], metrics["revenue.rival"]] == revenue
    assert metrics["lost_sales"] == 10 * (recourse == "leave")
    assert metrics["fill_rate.shop"] == 0


def test_arrivals_follow_the_season_and_so_do_orders():
    season = [{"period": 2, "factor": 3}, {"period": 3, "factor": 0}, {"period": 9, "factor": 5}]
    metrics = outcome(
        supplied(periods=4, season=season, sellers=[{"name": "shop", "safety_stock": 0.1}])
    )
    assert metrics["demand"] == metrics["sales"] == 50


def test_a_short_supplier_cuts_all_sellers_alike():
    scenario = supplied(
        suppliers=[{**FARM, "capacity": 20}],
        sellers=[{"name": "shop"}, {"name": "rival"}],
        segments=[steady(1e-9)],
        plan={"stock": {"shop": {"tea": 30}, "rival": {"tea": 10}}},
    )
    metrics = outcome(scenario, "given")
    assert (metrics["leftover.shop"], metrics["leftover.rival"]) == (15, 5)


def test_an_order_comes_after_its_lead_time_and_pays_its_discount_and_freight():
    farm = {**FARM, "lead_time": 2, "fixed_cost": 7, "truck_capacity": 8, "truck_cost": 5}
    scenario = supplied(
        periods=3,
        suppliers=[farm],
        sellers=[{"name": "shop", "ordering": "fixed"}],
        ranges=[{"seller": "shop", "product": "tea", "stock": 0}],
        discounts=[{"product": "tea", "min_quantity": q, "cost": c} for q, c in [(10, 3), (11, 2)]],
    )
    whole = played(scenario)
    assert [each.turned_away.item() for each in whole.history] == [10, 10, 0]
    assert whole.measure()["profit"] == 10 * 6 - 10 * 3 - 7 - 2 * 5


def test_order_up_to_levels_allow_for_yield_and_lead_time():
    poor = {**FARM, "lead_time": 2, "yield": {"dist": "uniform", "low": 0.4, "high": 0.8}}
    sellers, segments = (
        [{"name": "shop", "holding_cost": 0.02}],
        [{**steady(40), "arrival_process": "poisson"}],
    )
    scenario = supplied(periods=40, suppliers=[poor], sellers=sellers, segments=segments)
    sure = rs.solve({**scenario, "suppliers": [{**FARM, "lead_time": 2}]}).plan["stock"]
    assert rs.solve(scenario).plan["stock"]["shop"]["tea"] > sure["shop"]["tea"] > 3 * 40
    assert rs.simulate(scenario, replications=50).metrics["fill_rate"]["mean"] > 0.98


def test_a_supply_factor_shorts_each_order():
    world = {"supply_factor": {"dist": "uniform", "low": 0.5, "high": 1}}
    assert_mean(rs.simulate(supplied(world=world), replications=500, seed=1), "sales", 7.5)


def test_a_punctual_fleet_keeps_the_shelf_full_and_bills_its_driving():
    fleet = {"count": 1, "capacity": 5, "travel_cost": 8, "fixed_cost": 1}
    metrics = outcome(supplied(periods=6, lanes=[LANE], fleet=fleet))
    assert (metrics["lost_sales"], metrics["late_loads"], metrics["loads"]) == (0, 0, 8)
    assert metrics["freight_cost"] == 6 * 1 + (2 * 8 - 1) * 0.25 * 8  # the first trip starts loaded


def test_a_late_vehicle_means_an_empty_shelf_and_a_gain_for_the_rival():
    scenario = supplied(
        periods=4,
        sellers=[{"name": "shop"}, {"name": "rival", "ordering": "on-demand"}],
        ranges=[{"seller": "rival", "product": "tea", "price": 7}],
        segments=[steady(10, at_empty_shelf="rival")],
        lanes=[LANE],
        fleet={"count": 2},
    )
    assert outcome(scenario)["profit.rival"] == 0
    late = played({**scenario, "world": {"travel_delay": 0.8}})
    assert [each.turned_away[0, 0] for each in late.history] == [0, 0, 10, 0]
    assert late.measure()["profit.rival"] == 10 * (7 - 4)
    assert late.measure()["late_loads.shop"] == 1  # it serves period 4, so no other is ordered


def test_an_overloaded_fleet_starves_no_seller():
    scenario = supplied(
        periods=30,
        sellers=[{"name": "shop"}, {"name": "far"}],
        segments=[{"name": "all", "arrivals": 100}],
        lanes=[LANE, {**LANE, "seller": "far", "travel_time": 0.5}],
        fleet={"count": 1, "capacity": 30},
    )
    metrics = outcome(scenario)
    assert metrics["late_loads"] > 0
    assert metrics["loads.far"] > 0.5 * metrics["loads.shop"]


def test_prices_that_follow_supply_rise_until_a_short_delivery_lasts():
    scenario = supplied(
        products=[{**TEA, "mean_valuation": 3}],
        segments=[{"name": "all", "arrivals": 20_000}],
        sellers=[{"name": "shop", "pricing": "follow-supply"}],
    )
    assert outcome(scenario)["last_price.shop"] == pytest.approx(6, abs=0.02)
    short = outcome({**scenario, "world": {"supply_factor": 0.5}})
    assert short["last_price.shop"] == pytest.approx(6 + np.log(2), abs=0.07)
    assert short["fill_rate"] > 0.9


def test_a_best_response_answers_the_users_own_class(tmp_path):
    (tmp_path / "mine.py").write_text(
        "class Sale:\n"
        "    def prices(self, view):\n"
        "        return {'tea': 4 if view.period > 2 else 9}\n"
    )
    sellers = [
        {"name": "shop", "policy": f"{tmp_path / 'mine.py'}:Sale"},
        {"name": "rival", "pricing": "best-response"},
    ]
    shop, rival = np.vstack(
        [each.price for each in played(market(periods=4, sellers=sellers)).history]
    ).T
    assert shop.tolist() == [9, 9, 4, 4]
    assert rival[3] < rival[2] == rival[1]
