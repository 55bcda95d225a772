"""Bad markets get one clear message, and the verbs work on good ones."""

import pytest

import retailsim as rs
from support.markets import market

TEA = {"name": "tea", "cost": 4, "mean_valuation": 7}
ALL = {"name": "all", "arrivals": 5}
HAULED = {
    "products": [{**TEA, "supplier": "farm", "weight": 2}],
    "suppliers": [{"name": "farm"}],
    "lanes": [{"supplier": "farm", "seller": "shop", "travel_time": 0.3}],
}


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"ranges": [{"seller": "shoq", "product": "tea"}]}, "Did you mean 'shop'"),
        ({"products": [{**TEA, "supplier": "farm"}]}, "no supplier named 'farm'"),
        ({"products": [{**TEA, "salvage": 5}]}, "endless stock"),
        ({"products": [{"name": "tea", "cost": 4}]}, "mean_valuation"),
        ({"suppliers": [{"name": "shop"}]}, "a seller has this name"),
        ({"sellers": [{"name": "(outside)"}]}, "reserved"),
        ({"sellers": [{"name": "shop", "pricing": "fixed"}]}, "'tea' has no price"),
        ({"sellers": [{"name": "shop", "pricing": "quality"}]}, "no segment's choice is quality"),
        ({"segments": [{**ALL, "valuation": 2}]}, "set choice = 'quality'"),
        ({"segments": [{**ALL, "choice": "quality"}]}, "quality customers need it"),
        ({"segments": [{**ALL, "choice": "quality", "valuation": 2}]}, "has a `quality`"),
        (
            {
                "products": [{"name": "tea", "cost": 4}],
                "segments": [{**ALL, "choice": "channel", "online_order_cost": 1}],
            },
            "would pay any price",
        ),
        ({"fleet": {"count": 1}}, "nowhere to drive"),
        (HAULED, "no vehicles drive them"),
        ({**HAULED, "fleet": {"count": 1, "capacity": 1}}, "no vehicle could carry"),
        ({"plan": {"price": {"shop": {"tee": 5}}}}, "Did you mean 'tea'"),
        ({"plan": {"order": {"shop": {"tea": 5}}}}, "whose ordering is 'fixed'"),
    ],
)
def test_bad_input_is_refused_with_its_remedy(keys, message):
    with pytest.raises(rs.ScenarioError, match=message):
        rs.load(market(**keys))


def test_rivals_plan_against_a_plan_that_names_one_seller():
    scenario = market(sellers=[{"name": "shop"}, {"name": "rival"}])
    cheap, dear = (
        rs.solve(scenario, {"price": {"shop": {"tea": p}}}).plan["price"] for p in (4, 9)
    )
    assert cheap["rival"]["tea"] < dear["rival"]["tea"]


def test_tuning_for_one_seller_leaves_its_rival_alone():
    scenario = market(sellers=[{"name": "shop"}, {"name": "rival"}])
    levers = rs.tune(scenario, metric="profit.shop", trials=2, replications=2).to_dict()["levers"]
    assert "plan.price.shop.tea" in [lever["key"] for lever in levers]
    assert {lever["key"].split(".")[2] for lever in levers} == {"shop"}


def test_the_studies_find_that_safety_stock_guards_against_delays():
    world = {"travel_delay": {"dist": "exponential", "mean": 0.3}}
    scenario = market(periods=12, **HAULED, fleet={"count": 2, "fixed_cost": 1}, world=world)
    scenario["products"] = [{**HAULED["products"][0], "salvage": 3.9}]
    assert rs.compare(scenario, replications=100, seed=1).to_dict()["best"] == "more safety stock"
    assert rs.tune(scenario, replications=20, seed=1).to_dict()["gain"]["mean"] > 0
    stressed = rs.stress(scenario, vary={"world.travel_delay": [0, 1]}, replications=5, seed=1)
    points = stressed.to_dict()["points"]
    assert points[-1]["metrics"]["profit"]["mean"] < points[0]["metrics"]["profit"]["mean"]
