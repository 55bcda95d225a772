"""A market that is one of the simpler kinds gives that kind's answer."""

import numpy as np
import pytest
from scipy.optimize import minimize

import retailsim as rs
from support.checks import assert_mean, assert_validates
from support.markets import market, played

COFFEES = [
    {"name": "a", "cost": 9, "mean_valuation": 11, "salvage": 2},
    {"name": "b", "cost": 8, "mean_valuation": 10, "shortage_cost": 1, "fixed_cost": 3},
    {"name": "c", "cost": 7, "mean_valuation": 6, "fixed_cost": 5},
]
TWINS = [{"name": name, "cost": 1, "mean_valuation": 2} for name in "ab"]
FUSSY = [{"name": "all", "arrivals": 100, "noise_scale": 0.25}]  # utility 8 - 4 × price
BOTHER = {"dist": "gamma", "mean": 30, "sd": 18}


@pytest.mark.parametrize("process", ["poisson", "fixed"])
def test_one_logit_seller_is_the_product_line(process):
    customers = {"arrivals": 100, "arrival_process": process, "noise_scale": 0.8}
    line = rs.solve({"kind": "product-line", "customers": customers, "products": COFFEES})
    scenario = market(products=COFFEES, segments=[{"name": "all", **customers}])
    whole = rs.solve(scenario)
    assert whole.plan["price"]["shop"] == pytest.approx(line.plan["price"], rel=1e-6)
    assert whole.plan["stock"]["shop"] == line.plan["stock"]
    assert whole.predicted["profit"] == pytest.approx(line.predicted["profit"], rel=1e-8)
    assert_validates(scenario, replications=10_000)


def test_one_seller_of_quality_is_the_vertical_assortment():
    products = [
        {"name": f"q{q}", "quality": q, "cost": cost, "fixed_cost": 2}
        for q, cost in [(1, 0.1), (2, 0.9), (3, 1.0), (5, 2.6)]
    ]
    customers = {"arrivals": 200, "valuation": {"dist": "uniform", "low": 0, "high": 1.5}}
    ladder = rs.solve({"kind": "vertical-assortment", "customers": customers, "products": products})
    scenario = market(
        products=products,
        sellers=[{"name": "shop", "ordering": "on-demand"}],
        segments=[{"name": "all", "choice": "quality", **customers}],
    )
    whole = rs.solve(scenario)
    assert whole.plan["price"]["shop"] == pytest.approx(ladder.plan["price"])
    assert whole.predicted["profit"] == pytest.approx(ladder.predicted["profit"])
    assert_validates(scenario, replications=2000)


def test_a_store_and_an_etailer_are_the_channel_competition():
    customers = {
        "arrivals": 200,
        "fit_probability": 0.7,
        "store_visit_cost": 12,
        "online_order_cost": BOTHER,
        "informed_share": 0.2,
    }
    game = rs.solve(
        {
            "kind": "channel-competition",
            "customers": {**customers, "valuation": 250},
            "store": {"cost": 100},
            "online": {"cost": 90},
        }
    )
    replying = {"pricing": "best-response", "ordering": "on-demand"}
    scenario = market(
        periods=3,
        products=[{"name": "p", "cost": 100, "mean_valuation": 250}],
        sellers=[{"name": name, "channel": name, **replying} for name in ("online", "store")],
        ranges=[{"seller": "online", "product": "p", "cost": 90}],
        segments=[{"name": "all", "choice": "channel", **customers}],
    )
    whole = rs.solve(scenario)
    for firm, price in game.plan["price"].items():
        assert whole.plan["price"][firm]["p"] == pytest.approx(price)
        metric = f"profit.{firm}"
        assert whole.predicted[metric] == pytest.approx(3 * game.predicted[metric])
    assert_validates(scenario, replications=1000)


@pytest.mark.parametrize(
    ("owners", "equilibrium"), [(("one", "two"), 1.47292666), (("one", "one"), 1.92498092)]
)
def test_best_responding_logit_sellers_reach_the_known_equilibrium(owners, equilibrium):
    ranges = [{"seller": s, "product": p} for s, p in zip(owners, "ab", strict=True)]
    sellers = [
        {"name": name, "pricing": "best-response", "ordering": "on-demand"}
        for name in dict.fromkeys(owners)
    ]
    scenario = market(periods=30, products=TWINS, sellers=sellers, ranges=ranges, segments=FUSSY)
    planned = [p for each in rs.solve(scenario).plan["price"].values() for p in each.values()]
    assert planned == pytest.approx([equilibrium] * 2, abs=1e-8)

    afar = {name: {r["product"]: 3 for r in ranges if r["seller"] == name} for name in owners}
    history = played({**scenario, "plan": {"price": afar}}, "given").history
    assert history[0].price == pytest.approx(3)
    assert history[-1].price == pytest.approx(equilibrium, abs=1e-8)


def test_a_reply_to_two_logit_segments_is_what_a_general_optimiser_finds():
    values = np.array([[6.0, 9.0, 7.0], [8.0, 5.0, 6.5]])
    arrivals, noise, cost = np.array([70, 30]), np.array([[1.0], [0.6]]), np.array([3, 4])

    def loss(own):
        weight = np.exp((values - [*own, 5.5]) / noise)
        share = weight / (1 + weight.sum(axis=1, keepdims=True))
        return -arrivals @ share[:, :2] @ (own - cost)

    scenario = market(
        products=[{"name": p, "cost": c} for p, c in zip("abc", [3, 4, 2], strict=True)],
        sellers=[{"name": "shop", "pricing": "best-response"}, {"name": "rival"}],
        ranges=[
            *({"seller": "shop", "product": p} for p in "ab"),
            {"seller": "rival", "product": "c", "price": 5.5},
        ],
        segments=[{"name": k, "arrivals": arrivals[k], "noise_scale": noise[k, 0]} for k in (0, 1)],
        values=[
            {"segment": k, "product": p, "value": values[k, j]}
            for k in (0, 1)
            for j, p in enumerate("abc")
        ],
    )
    best = minimize(loss, [6.0, 7.0], method="Nelder-Mead", options={"xatol": 1e-8}).x
    assert list(rs.solve(scenario).plan["price"]["shop"].values()) == pytest.approx(best, rel=1e-6)


def test_a_reply_takes_the_higher_of_two_peaks():
    scenario = market(
        products=[{"name": "tea", "cost": 1}],
        sellers=[{"name": "shop", "ordering": "on-demand"}],
        segments=[{"name": k, "arrivals": 50, "choice": "reservation"} for k in ("rich", "poor")],
        values=[
            {"segment": "rich", "product": "tea", "value": 10},
            {"segment": "poor", "product": "tea", "value": 4},
        ],
    )
    assert 9.9 < rs.solve(scenario).plan["price"]["shop"]["tea"] <= 10


def test_ordering_up_to_a_level_without_a_lead_time_is_predicted_exactly():
    sellers = [{"name": "shop", "holding_cost": 0.5}, {"name": "rival", "pricing": "logit"}]
    checks = assert_validates(market(periods=6, sellers=sellers), replications=6000)
    assert checks.basis["profit.shop"] == "exact"


@pytest.mark.parametrize(
    "rule",
    [
        {
            "choice": "quality",
            "valuation": {"dist": "normal", "mean": 2, "sd": 1},
            "taste_noise": 1,
        },
        {"choice": "reservation", "taste_noise": 1.5},
        {
            "choice": "channel",
            "online_order_cost": {"dist": "exponential", "mean": 1},
            "fit_probability": 0.6,
            "store_visit_cost": 0.4,
            "informed_share": 0.3,
            "choice_noise": 0.5,
        },
    ],
    ids=lambda rule: rule["choice"],
)
def test_the_forecast_of_noisy_customers_matches_what_they_do(rule):
    sellers = [("a", "store"), ("b", "store"), ("c", "online")]
    scenario = market(
        products=[
            {"name": "x", "cost": 3, "price": 5, "mean_valuation": 7, "quality": 3},
            {"name": "y", "cost": 3, "price": 7, "mean_valuation": 8, "quality": 4},
        ],
        sellers=[{"name": n, "channel": c, "ordering": "on-demand"} for n, c in sellers],
        ranges=[{"seller": "b", "product": "x", "price": 4.5}],
        segments=[{"name": "all", "arrivals": 300, **rule}],
        preferences=[{"segment": "all", "seller": "c", "value": 0.7}] * ("taste_noise" in rule),
    )
    predicted, result = (
        rs.solve(scenario).predicted,
        rs.simulate(scenario, replications=500, seed=1),
    )
    for name, _ in sellers:
        assert_mean(result, f"demand.{name}", predicted[f"demand.{name}"])


def test_prices_that_differ_by_rounding_tie_in_the_forecast_as_they_do_in_the_market():
    sellers = [("a", "store"), ("b", "store"), ("c", "online")]
    scenario = market(
        sellers=[{"name": n, "channel": c, "ordering": "on-demand"} for n, c in sellers],
        segments=[
            {"name": "all", "arrivals": 50, "choice": "channel", "online_order_cost": BOTHER}
        ],
        plan={"price": {"a": {"tea": 5 + 1e-12}, "b": {"tea": 5}, "c": {"tea": 0.1}}},
    )
    assert rs.solve(scenario, "given").predicted["demand.b"] == 0
    assert rs.validate(scenario, "given", replications=200).passed
