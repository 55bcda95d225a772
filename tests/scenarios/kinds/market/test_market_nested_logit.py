"""Nested-logit customers and a plan's calendar, written by hand."""

import itertools

import numpy as np
import pytest

import retailsim as rs

APPEAL, SENSITIVITY, PRICE = (
    np.array([0.5, 0.0, 1.0]),
    np.array([3, 2.5, 4]),
    np.array([1, 1.2, 1.4]),
)
NAMES, COST = ["Rye", "Oat", "Tea"], 0.6


def market(segment=(), *, priced=True, **tables):
    """Each product has a seller of its own, so that the metrics are by product."""
    rows = zip(NAMES, APPEAL, SENSITIVITY, PRICE, ["grain", "grain", None], strict=True)
    return {
        "kind": "market",
        "products": [
            {
                "name": name,
                "cost": COST,
                "required": True,
                "appeal": appeal,
                "price_sensitivity": slope,
                "nest": nest,
            }
            | ({"price": price} if priced else {})
            for name, appeal, slope, price, nest in rows
        ],
        "sellers": [{"name": name, "ordering": "on-demand", "firm": "All"} for name in NAMES],
        "ranges": [{"seller": name, "product": name} for name in NAMES],
        "segments": [
            {"name": "Town", "arrivals": 400, "choice": "nested-logit", "nest_coefficient": 0.5}
            | {"no_purchase_utility": 0.3, **dict(segment)}
        ],
        **tables,
    }


def shares(price, bonus=0.0, coefficient=0.5):
    weight = np.exp(APPEAL - SENSITIVITY * np.log(price) + bonus)
    nests = np.array([weight[:2].sum(), weight[2]])
    inside = nests**coefficient / (np.exp(0.3) + (nests**coefficient).sum())
    return weight * (inside / nests)[[0, 0, 1]]


def by_product(result, metric="demand"):
    metrics = result.to_dict()["metrics"]
    return np.array(
        [[metrics[f"{metric}.{name}"][key] for name in NAMES] for key in ("mean", "se")]
    )


@pytest.mark.parametrize("coefficient", [0.05, 0.5, 1])
def test_customers_own_draws_give_the_nested_logit_s_shares(coefficient):
    scenario = market({"nest_coefficient": coefficient})
    mean, se = by_product(rs.simulate(scenario, replications=1500, seed=1))
    expected = 400 * shares(PRICE, coefficient=coefficient)
    assert (abs(mean - expected) < 4 * se).all()
    assert [rs.solve(scenario).predicted[f"demand.{n}"] for n in NAMES] == pytest.approx(expected)


def test_at_an_empty_shelf_they_choose_as_if_it_were_not_on_offer():
    scenario = market({"at_empty_shelf": "next-best"}, plan={"stock": {"Rye": {"Rye": 0}}})
    scenario["sellers"][0]["ordering"] = "order-up-to"
    mean, se = by_product(rs.simulate(scenario, "given", replications=1000, seed=1), "sales")
    assert (abs(mean - 400 * shares(PRICE, np.array([-np.inf, 0, 0]))) <= 4 * se).all()


CALENDAR = {
    "calendar": [
        {"period": 2, "product": "Rye", "price": 0.7},
        {"period": 3, "product": "Tea", "seller": "Tea", "available": 0},
    ],
    "promotions": [{"period": 2, "product": "Oat", "feature": "advert", "value": 2}],
}
EFFECTS = [
    {"feature": "advert", "effect": 9},
    {"feature": "advert", "product": "Oat", "effect": 0.4},
]
SHOCKS = [
    {"on": "category", "sd": 0.2, "drift_sd": 0.1},
    {"on": "product", "sd": 0.3, "lift_sd": 0.4},
    {"on": "product", "local": True, "level_sd": 0.2, "drift_sd": 0.2},
]


def test_given_plays_the_calendar_and_optimal_does_not():
    scenario = market(periods=4, effects=EFFECTS, plan=CALENDAR)
    scenario["products"][0]["min_price"] = 0.9  # a bound holds planners, and not a calendar
    cut = np.array([0.7, 1.2, 1.4])
    usual, promoted = shares(PRICE), shares(cut, np.array([0, 0.8, 0]))
    lacking = shares(PRICE, np.array([0, 0, -700]))
    revenue = 400 * ((2 * usual + lacking) @ PRICE + promoted @ cut)
    solved = rs.solve(scenario, "given")
    assert solved.predicted["revenue"] == pytest.approx(revenue)
    assert rs.solve(scenario, solved.plan).predicted == solved.predicted
    assert rs.solve(scenario).predicted["revenue"] == pytest.approx(1600 * usual @ PRICE)
    checks = rs.validate(scenario, "given", replications=2000, seed=1).to_dict()["checks"]
    assert {(each["basis"], each["verdict"]) for each in checks} == {("exact", "agrees")}


def test_logit_customers_meet_a_calendar_s_prices_too():
    scenario = market(periods=3, plan={"calendar": CALENDAR["calendar"]})
    scenario["segments"] = [{"name": "Town", "arrivals": 400}]
    scenario["products"] = [row | {"mean_valuation": 1} for row in scenario["products"]]
    checks = rs.validate(scenario, "given", replications=2000, seed=1).to_dict()["checks"]
    assert {(each["basis"], each["verdict"]) for each in checks} == {("exact", "agrees")}


def test_planners_know_the_mean_under_shocks_and_both_engines_agree():
    scenario = market(periods=4, effects=EFFECTS, shocks=SHOCKS, plan=CALENDAR)
    mean, se = by_product(rs.simulate(scenario, "given", replications=3000, seed=1))
    predicted = rs.solve(scenario, "given").predicted
    assert (abs(mean - [predicted[f"demand.{name}"] for name in NAMES]) < 4 * se).all()
    fast, agents = (
        rs.simulate(scenario, "given", replications=2, seed=3, engine=engine).to_dict()["metrics"]
        for engine in ("fast", "agents")
    )
    assert fast == agents


@pytest.mark.parametrize(("local", "correlation"), [(False, 1.0), (True, 0.0)])
def test_a_shock_is_shared_by_segments_unless_it_is_local(local, correlation):
    scenario = market(shocks=[{"on": "category", "local": local, "sd": 0.5}])
    scenario["segments"] = [scenario["segments"][0] | {"name": n, "arrivals": 2000} for n in "AB"]
    scenario["visits"] = [{"segment": "A", "seller": "Rye"}, {"segment": "B", "seller": "Oat"}]
    metrics = rs.simulate(scenario, replications=400, seed=1).to_dict()["metrics"]
    both, first, second = (metrics[f"demand{key}"]["sd"] for key in ("", ".Rye", ".Oat"))
    found = (both**2 - first**2 - second**2) / (2 * first * second)
    assert found == pytest.approx(correlation, abs=0.15)


def test_stock_allows_for_the_shocks():
    def fill_rates(shocks):
        scenario = market(periods=6, shocks=shocks)
        scenario["sellers"] = [{"name": name, "holding_cost": 0.02} for name in NAMES]
        return scenario, rs.solve(scenario)

    scenario, planned = fill_rates([{"on": "product", "local": True, "sd": 0.5}])
    unaware = fill_rates([])[1].plan
    own, other = (
        rs.simulate(scenario, x, replications=400, seed=1).to_dict()["metrics"]
        for x in ("optimal", unaware)
    )
    assert own["fill_rate.Tea"]["mean"] == pytest.approx(
        planned.predicted["fill_rate.Tea"], abs=0.03
    )
    assert planned.plan["stock"]["Tea"]["Tea"] > 1.2 * unaware["stock"]["Tea"]["Tea"]
    assert own["profit"]["mean"] > other["profit"]["mean"] - 2 * other["profit"]["se"]


@pytest.mark.parametrize("with_logit", [False, True])
def test_no_prices_on_a_grid_beat_the_plan_within_its_bounds(with_logit):
    scenario = market(priced=False)
    for row in scenario["products"]:
        row |= {"min_price": 0.8, "max_price": 2.2, "mean_valuation": 1}
    scenario["segments"] += [{"name": "Others", "arrivals": 100, "noise_scale": 0.5}] * with_logit

    def profit(price):
        odds = np.exp(2 * (1 - price))
        return (400 * shares(price) + 100 * with_logit * odds / (1 + odds.sum())) @ (price - COST)

    solved = rs.solve(scenario)
    price = np.array([solved.plan["price"][name][name] for name in NAMES])
    grid = itertools.product(np.linspace(0.8, 2.2, 15), repeat=3)
    assert solved.predicted["profit"] == pytest.approx(profit(price))
    assert profit(price) >= max(profit(np.array(each)) for each in grid)
    assert (price >= 0.8).all()
    assert (price <= 2.2).all()


@pytest.mark.parametrize("pricing", ["best-response", "follow-supply"])
def test_rivals_move_their_prices_among_them(pricing):
    scenario = market(priced=False, periods=3)
    scenario["sellers"] = [{"name": name, "pricing": pricing} for name in NAMES]
    metrics = rs.simulate(scenario, replications=20, seed=1).to_dict()["metrics"]
    assert COST < metrics["last_price.Tea"]["mean"] < 2


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"products.price_sensitivity": None}, "'Rye' has no `price_sensitivity`"),
        ({"products.appeal": None}, "no product on offer appeals"),
        ({"products.price": None, "products.Oat.price_sensitivity": 1}, "no price of 'Oat' would"),
        ({"shocks": [{"on": "category", "product": "Rye"}]}, "a shock on the category has none"),
        ({"plan": {"calendar": [{"period": 1, "product": "Rie", "price": 1}]}}, "mean 'Rye'"),
        ({"plan": {"calendar": [{"period": 1, "product": "Rye"}]}}, "this row says nothing"),
        ({"plan": {"promotions": CALENDAR["promotions"]}}, "no feature in `effects` named"),
        (
            {
                "segments": [{"name": "A", "arrivals": 1}],
                "products.mean_valuation": 1,
                "effects": EFFECTS,
            },
            "for segments whose choice is 'nested-logit'",
        ),
    ],
)
def test_bad_keys_are_refused(changes, message):
    with pytest.raises(rs.ScenarioError, match=message):
        rs.load(market(), changes)
