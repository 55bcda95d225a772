"""Under stress, no policy of any kind knows of a shock before it has seen its effects."""

from functools import cache

import numpy as np
import pytest

import retailsim as rs
from retailsim.extend import Market, Seller
from retailsim.scenarios.registry import kind_named, kind_names

RUN = {"workers": 1, "seed": 1, "replications": 4, "regret": False}

SEASON = {
    "kind": "demand-shaping",
    "periods": 3,
    "products": [
        {"name": "A", "quality": 10, "stock": 10},
        {"name": "B", "quality": 6, "stock": 9},
    ],
    "replenishments": [{"item": "A", "period": period, "value": 12} for period in (2, 3)],
    "customers": {"arrivals": 100},
    "world": {"delay_probability": 0.4},
}
NETWORK = {
    "kind": "network-design",
    "arcs": [
        {"origin": "A", "destination": "C", "time": 1, "reliability": 1e-9},
        *(
            {"origin": a, "destination": b, "time": time, "cost": 1}
            for via, time in (("X", 1), ("Y", 2))
            for a, b in (("A", via), (via, "C"))
        ),
    ],
    "commodities": [{"name": "k", "origin": "A", "destination": "C", "max_time": 5}],
    "world": {"reroute": True},
}
DELIVERY = {
    "kind": "sourcing-delivery",
    "periods": 12,
    "suppliers": [
        {"name": "near", "cost": 1, "stock": 1, "production": 1},
        {"name": "far", "cost": 2},
    ],
    "sites": [{"name": "site", "loads": 3, "due": 12}],
    "vehicles": [{"name": "truck", "count": 1}],
    "lanes": [{"supplier": each, "site": "site", "loaded_time": 1} for each in ("near", "far")],
    "planning": {"replan_with": "myopic"},
    "world": {"travel_delay": 1, "late_cost": 5},
}
SHOP = {
    "kind": "market",
    "periods": 4,
    "products": [{"name": "Tea", "cost": 4, "mean_valuation": 7, "supplier": "Farm"}],
    "sellers": [{"name": "Shop", "holding_cost": 0.1}],
    "suppliers": [{"name": "Farm", "lead_time": 1}],
    "segments": [{"name": "All", "arrivals": 100}],
}
SMALL = {each["kind"]: each for each in (SEASON, NETWORK, DELIVERY, SHOP)}
CHANGES = {
    "bundle-coordination": {"world.limited_stock": True},
    "channel-competition": {"planning.learning_periods": 8},
    "product-line": {"world.demand_factor": 1},
}

MARKET_SHOCKS = [
    ({"segments.arrivals": "2x"}, {"world.demand_factor": 2}),
    ({"suppliers.yield": 0.5}, {"world.supply_factor": 0.5}),
]
SAME_SHOCKS = [
    ("product-line", {"customers.arrivals": "2x"}, {"world.demand_factor": 2}),
    ("demand-shaping", {"customers.arrivals": "2x"}, {"world.demand_factor": 2}),
    ("demand-shaping", {"replenishments.value": "0.5x"}, {"world.supply_factor": 0.5}),
    ("network-design", {"arcs.time": "3x"}, {"world.time_factor": 3}),
    ("sourcing-delivery", {"suppliers.production": "0.5x"}, {"world.supply_factor": 0.5}),
    *(("market", one, other) for one, other in MARKET_SHOCKS),
]
# These sell for one period, so all that a seller decides comes before the first customer.
UNSEEN_SHOCKS = {
    "bundle-coordination": {"customers.arrivals": "2x", "products.max_valuation": "1.5x"},
    "channel-competition": {"customers.fit_probability": "0.5x"},
    "product-line": {"products.mean_valuation": "1.5x"},
    "random-yield": {"customers.arrivals": "2x"},
    "segment-pricing": {"segments.arrivals": "2x", "valuations.value": "1.5x"},
    "substitution": {"products.arrivals": "2x"},
    "tying": {"customers.primary.arrivals": "2x"},
    "vertical-assortment": {"customers.valuation": "2x"},
    "vertical-bundling": {"customers.valuation": "2x"},
}


@cache
def planned(kind):
    """A scenario with a plan, so that every policy can run."""
    scenario = rs.load(SMALL.get(kind, kind), CHANGES.get(kind))
    return rs.load(scenario, {"plan": rs.solve(scenario).to_dict()["plan"]})


def outcomes(scenario, policy, *worlds):
    """The mean of each metric in each world."""
    points = rs.stress(scenario, policy, worlds=list(worlds), **RUN).to_dict()["points"]
    assert all(point["metrics"] for point in points), points
    return [{name: x["mean"] for name, x in point["metrics"].items()} for point in points]


def test_every_kind_is_tried():
    assert {kind for kind, *_ in SAME_SHOCKS} | set(UNSEEN_SHOCKS) >= set(rs.examples()) & set(
        kind_names()
    )


@pytest.mark.parametrize(
    ("kind", "policy", "one", "other"),
    [
        pytest.param(kind, policy, one, other, id=f"{kind}-{policy}-{next(iter(one))}")
        for kind, one, other in SAME_SHOCKS
        for policy in kind_named(kind).policies
    ],
)
def test_two_ways_of_writing_a_shock_have_one_outcome(kind, policy, one, other):
    first, second = outcomes(planned(kind), policy, one, other)
    assert first == pytest.approx(second)


@pytest.mark.parametrize(
    ("kind", "policy"),
    [(kind, each) for kind in UNSEEN_SHOCKS for each in kind_named(kind).policies],
)
def test_prices_and_stock_do_not_follow_a_shock_that_is_still_to_come(kind, policy, monkeypatch):
    decided, play = [], Market.play

    def play_and_note(market):
        play(market)
        (seller, *rivals), ledger = market.cast_as(Seller), market.ledger
        prices = [each.prices[0] for each in (seller, *rivals)]
        decided.append(np.concatenate([*prices, ledger.moved(seller.name, "delivered")[0]]))

    monkeypatch.setattr(Market, "play", play_and_note)
    outcomes(planned(kind), policy, UNSEEN_SHOCKS[kind])
    assert len(decided) > 1
    assert all(np.array_equal(each, decided[0]) for each in decided)


@pytest.mark.parametrize(("one", "other"), MARKET_SHOCKS)
@pytest.mark.parametrize(
    "choices",
    [
        {"sellers.pricing": "logit"},
        {"sellers.pricing": "best-response"},
        {"sellers.pricing": "follow-supply"},
        {"sellers.pricing": "fixed", "products.price": 6},
        {"sellers.ordering": "fixed"},
    ],
    ids=str,
)
def test_a_shock_has_one_outcome_under_each_pricing_and_ordering_rule(choices, one, other):
    first, second = outcomes(rs.load(SHOP, choices), "optimal", one, other)
    assert first == pytest.approx(second)


def test_a_detour_is_chosen_by_the_times_that_were_planned_for():
    arcs = [f"{arc['origin']}>{arc['destination']}" for arc in NETWORK["arcs"]]
    plan = {"arcs": arcs, "routes": {"k": ["A>C"]}}
    usual, jammed = outcomes(NETWORK, plan, {"arcs.2.time": 1}, {"arcs.2.time": 9})
    assert (usual["on_time_share"], jammed["on_time_share"], jammed["delivered.k"]) == (1, 0, 1)


@pytest.mark.parametrize(
    "shock", [{"suppliers.near.cost": 3}, {"lanes.1.loaded_cost": 9}, {"world.late_cost": 500}]
)
def test_the_dispatcher_plans_by_the_prices_that_were_planned_for(shock):
    usual, shocked = outcomes(DELIVERY, "replan", {"periods": 12}, shock)
    assert shocked["loads.near"] == usual["loads.near"] == 3
    assert shocked["lateness"] == usual["lateness"]


def test_free_lateness_is_noted():
    note = "Lateness is free"
    assert note not in str(rs.solve(DELIVERY, "replan").to_dict())
    assert note in str(rs.solve(rs.load(DELIVERY, {"world.late_cost": 0}), "replan").to_dict())


def test_a_seller_who_replans_goes_on_in_a_world_of_another_shape():
    products = [{"name": "C", "quality": 8, "stock": 30}, *SEASON["products"][::-1]]
    worlds = {"periods": 3}, {"periods": 5}, {"products": products}, {"products": products[1:]}
    calm = rs.load(SEASON, {"world.delay_probability": 0})
    usual, longer, wider, reordered = outcomes(calm, "replan", *worlds)
    assert longer["revenue"] > usual["revenue"]
    assert wider["sales.C"] > 0
    assert reordered == pytest.approx(usual)


def test_a_segment_that_was_not_foreseen_shops_too():
    keys = planned("segment-pricing").to_dict()
    values = [{"segment": "new", "product": each["name"], "value": 99} for each in keys["products"]]
    world = {
        "segments": [*keys["segments"], {"name": "new", "arrivals": 50}],
        "valuations": [*keys["valuations"], *values],
    }
    usual, wider = outcomes(keys, "given", {"world.taste_noise": 0}, world)
    assert wider["lost_sales"] + wider["revenue"] > usual["lost_sales"] + usual["revenue"]


def test_a_commodity_that_was_not_foreseen_travels_over_the_open_arcs():
    commodities = [*NETWORK["commodities"], {"name": "new", "origin": "A", "destination": "C"}]
    (wider,) = outcomes(NETWORK, "optimal", {"commodities": commodities})
    assert wider["hops.new"] == wider["hops.k"] == 1


def test_the_dispatcher_goes_on_in_a_world_of_another_shape():
    suppliers = [{"name": "new", "cost": 0}, *DELIVERY["suppliers"]]
    lanes = [{"supplier": each["name"], "site": "site", "loaded_time": 1} for each in suppliers]
    worlds = {"periods": 20}, {"suppliers": suppliers, "lanes": lanes}
    longer, wider = outcomes(DELIVERY, "replan", *worlds)
    assert longer["undelivered"] == wider["undelivered"] == 0
    assert wider["loads.new"] > 0


@pytest.mark.parametrize(
    ("scenario", "metric"),
    [
        (
            {
                "kind": "segment-pricing",
                "segments": [{"name": "s", "arrivals": 100}],
                "products": [{"name": "p", "cost": 4}],
                "valuations": [{"segment": "s", "product": "p", "value": 9}],
                "discounts": [{"product": "p", "min_quantity": 10, "cost": 3}],
            },
            "profit",
        ),
        (
            {
                "kind": "vertical-bundling",
                "products": [{"name": "p", "quality": 1}, {"name": "q", "quality": 1}],
                "bundle": {"cost": 3, "extra_quality": 5},
                "customers": {"arrivals": 100, "arrival_process": "fixed", "valuation": 9},
            },
            "profit",
        ),
        (
            NETWORK
            | {
                "commodities": [{"name": "k", "origin": "A", "destination": "X", "quantity": 50}],
                "routing_costs": [{"arc": "A>X", "commodity": "k", "value": 3}],
            },
            "cost",
        ),
    ],
)
def test_the_default_cost_shock_reaches_a_cost_that_overrides_the_listed_one(scenario, metric):
    points = rs.stress(scenario, **RUN).to_dict()["points"]
    low, high = (x["metrics"][metric]["mean"] for x in points if ".cost" in str(x["values"]))
    assert abs(high - low) == pytest.approx(30)
