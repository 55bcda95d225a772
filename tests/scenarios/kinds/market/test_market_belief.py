"""Sellers act on what they planned for, and pay what things really cost."""

import pytest

import retailsim as rs
from support.markets import market, steady

TEA = {"name": "tea", "cost": 4, "price": 6, "mean_valuation": 9, "supplier": "farm"}
SHOP = market(periods=8, products=[TEA], suppliers=[{"name": "farm"}], segments=[steady(10)])
LANE = {"supplier": "farm", "seller": "shop", "travel_time": 0.25}
RUN = {"replications": 4, "seed": 1, "regret": False}


def stressed(scenario, key, value, metric="profit"):
    return rs.stress(scenario, vary={key: [value]}, **RUN).points[0]["metrics"][metric]["mean"]


@pytest.mark.parametrize(
    "table",
    [
        {"ranges": [{"seller": "shop", "product": "tea", "cost": 3}]},
        {"discounts": [{"product": "tea", "min_quantity": 5, "cost": 3}]},
    ],
)
def test_the_default_cost_shock_reaches_what_a_seller_pays(table):
    result = rs.stress(SHOP | table, **RUN).to_dict()
    costly = [p for p in result["points"] if any("cost" in key for key in p["values"])]
    worst = min(point["metrics"]["profit"]["mean"] for point in costly)
    assert result["as_written"]["profit"]["mean"] - worst == pytest.approx(0.1 * 3 * 80)


def test_a_seller_does_not_make_up_for_a_yield_that_it_did_not_plan_for():
    assert stressed(SHOP, "suppliers.farm.yield", 0.5, "sales") == 40


def test_a_lead_time_that_was_not_planned_for_empties_the_shelf():
    assert stressed(SHOP, "suppliers.farm.lead_time", 1, "sales") == 40


def test_a_slow_road_makes_loads_late():
    scenario = SHOP | {"lanes": [LANE], "fleet": {"count": 3}}
    assert stressed(scenario, "lanes.travel_time", 0.25, "late_loads") == 0
    assert stressed(scenario, "lanes.travel_time", 1.2, "late_loads") > 0


@pytest.mark.parametrize(
    ("key", "value", "sales"),
    [
        ("periods", 12, 120),
        ("products", [{**TEA, "name": "mate", "mean_valuation": 99}, TEA], 80),
        ("sellers", [{"name": "new"}, {"name": "shop"}], 80),
        ("segments", [{**steady(5), "name": "others"}], 40),
    ],
)
def test_the_world_may_have_other_rows_than_were_planned_for(key, value, sales):
    assert stressed(SHOP, key, value, "sales.shop") == sales
