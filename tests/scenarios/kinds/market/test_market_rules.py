import json
from itertools import product

import numpy as np
import pytest

import retailsim as rs
from retailsim.scenarios.kinds.market import KIND
from retailsim.scenarios.kinds.market.arrays import MarketArrays
from support.markets import market, played


@pytest.mark.parametrize("pricing", ["optimal", "best-response"])
def test_a_price_stays_within_its_bounds_and_the_plan_says_that_it_rests_on_one(pricing):
    keys = market(
        products=[{"name": "tea", "cost": 4, "mean_valuation": 7, "max_price": 5}],
        sellers=[{"name": "shop", "pricing": pricing}, {"name": "dear", "pricing": pricing}],
        ranges=[{"seller": "dear", "product": "tea", "min_price": 8, "max_price": 9}],
    )
    result = rs.solve(keys)
    assert result.plan["price"] == {"shop": {"tea": 5}, "dear": {"tea": 8}}
    assert "rests on a bound in 2 " in str(result)


def tea(**keys):
    return {"name": "tea", "cost": 4, "mean_valuation": 7, **keys}


def mate(**keys):
    return tea(name="mate", **keys)


def zone(pricing="optimal", **keys):
    """Two stores with customers of their own, who would pay different prices."""
    return (
        market(
            products=[tea(required=True), mate(cost=5, required=True)],
            sellers=[
                {"name": name, "price_zone": "town", "ordering": "on-demand", "pricing": pricing}
                for name in ("east", "west")
            ],
            segments=[
                {"name": "east", "arrivals": 80, "noise_scale": 0.7},
                {"name": "west", "arrivals": 40, "no_purchase_utility": -3},
            ],
            visits=[{"segment": name, "seller": name} for name in ("east", "west")],
        )
        | keys
    )


@pytest.mark.parametrize(
    ("keys", "named"),
    [
        ({"products": [tea(min_price=6, max_price=5), mate()]}, ["min_price", "max_price"]),
        ({"products": [tea(price=6, max_price=5), mate()]}, ["'tea'", "max_price"]),
        (
            {"products": [tea(max_price=5)], "planning": {"min_margin": 0.5}},
            ["min_margin (at least 8)", "max_price"],
        ),
        (
            {
                "products": [tea(current_price=5.5, required=True), mate()],
                "planning": {"price_endings": [0.99], "max_price_change": 0.02},
            },
            ["max_price_change", "price_endings", "required"],
        ),
        (
            {
                "products": [tea(required=True), mate(required=True)],
                "sellers": [{"name": "shop", "max_products": 1}],
            },
            ["required", "max_products"],
        ),
        (
            {
                "products": [tea(price=6, space=3)],
                "sellers": [{"name": "shop", "pricing": "fixed", "shelf_space": 2}],
            },
            ["'fixed'", "shelf_space"],
        ),
        (
            zone(
                ranges=[
                    {"seller": s, "product": "tea", "price": p}
                    for s, p in (("east", 5), ("west", 6))
                ]
            ),
            ["price_zone"],
        ),
    ],
)
def test_rules_that_conflict_are_named(keys, named, cli, tmp_path):
    (path := tmp_path / "shop.json").write_text(json.dumps(market(**keys)))
    finished = cli("solve", str(path))
    assert finished.status == 3
    assert all(words in " ".join((finished.out + finished.err).split()) for words in named)


def test_a_product_without_an_allowed_price_is_left_out_with_a_note():
    result = rs.solve(market(products=[tea(), mate(max_price=5)], planning={"min_margin": 0.3}))
    assert list(result.plan["price"]["shop"]) == ["tea"]
    assert "No price of 'mate'" in str(result)


@pytest.mark.parametrize("endings", [[], [0.25, 0.75]])
@pytest.mark.parametrize("pricing", ["optimal", "best-response"])
def test_a_zone_posts_the_prices_of_one_seller_with_all_its_customers(pricing, endings):
    keys = zone(pricing, periods=3, planning={"price_endings": endings})
    one = rs.solve(keys | {"sellers": keys["sellers"][:1], "visits": []})
    result = rs.solve(keys)
    assert result.plan["price"]["east"] == result.plan["price"]["west"]
    assert result.plan["price"]["east"] == pytest.approx(one.plan["price"]["east"], rel=1e-4)
    assert result.to_dict()["rule_costs"]["price_zone"] > 1
    for seller in played(keys).sellers:
        assert seller.prices[0].tolist() == list(result.plan["price"]["east"].values())


@pytest.mark.parametrize("engine", ["fast", "agents"])
def test_prices_that_follow_supply_keep_to_the_rules(engine):
    sellers = [
        {"name": n, "price_zone": "town", "pricing": "follow-supply"} for n in ("east", "west")
    ]
    keys = zone(
        products=[tea(current_price=7, supplier="farm")],
        sellers=sellers,
        suppliers=[{"name": "farm", "yield": {"dist": "uniform", "low": 0, "high": 1}}],
        periods=8,
        planning={"price_endings": [0.29, 0.79], "max_price_change": 0.1},
    )
    history = played(keys, replications=range(10), engine=engine).history
    prices = np.array([period.price for period in history])
    assert set(prices.ravel()) == {6.79, 7.29}
    assert (prices[..., 0] == prices[..., 1]).all()


def test_a_users_policy_keeps_to_the_rules():
    class Dear:
        def prices(self, view):
            return {"tea": 100}

    keys = market(products=[tea(max_price=6.7)], planning={"price_endings": 0.5})
    assert rs.simulate(keys, Dear(), replications=2).metrics["last_price.shop"]["mean"] == 6.5


def test_a_given_plan_is_evaluated_and_the_rules_that_it_breaks_are_named():
    keys = zone(
        products=[tea(max_price=6), mate(required=True)],
        planning={"price_endings": [0.99]},
        plan={"price": {"east": {"tea": 6.5}, "west": {"tea": 5.99}}},
    )
    result = rs.solve(keys, "given")
    assert result.plan["price"] == keys["plan"]["price"]
    broken = set(result.to_dict()["broken_rules"])
    assert broken == {"max_price", "price_endings", "required", "price_zone"}
    assert "broken_rules" not in rs.solve(keys, rs.solve(keys).plan).to_dict()


def test_levers_know_the_rules():
    scenario = rs.load(
        zone(products=[tea(min_price=5, max_price=8)], planning={"price_endings": [0.9]})
    )
    (lever,) = KIND.levers(scenario, rs.solve(scenario).plan, "optimal", "profit.east")
    assert (lever.low, lever.high, lever.endings) == (5.9, 7.9, (0.9,))
    assert lever.tied == (("plan", "price", "west", "tea"),)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"planning": {"price_endings": [99]}}, "price_endings"),
        ({"planning": {"min_margin": 30}}, "min_margin"),
        ({"planning": {"max_price_change": 0.1}}, "current_price"),
        (
            {
                "sellers": [
                    {"name": p, "pricing": p, "price_zone": "a"} for p in ("optimal", "logit")
                ]
            },
            "price_zone",
        ),
    ],
)
def test_bad_rules_are_refused(keys, message):
    with pytest.raises(rs.ScenarioError, match=message):
        rs.load(market(**keys))


def nested(sensitivity=4.0, **keys):
    """The zone's stores, with customers for whom no mixed logit stands in."""
    products = [
        {
            "name": k,
            "cost": 2 + k,
            "appeal": 5 + 1.7 * k,
            "price_sensitivity": sensitivity,
            "max_price": 5 + k,
            "min_price": 3 + k,
        }
        for k in range(3)
    ]
    segments = [
        {"name": name, "arrivals": 100, "choice": "nested-logit", "nest_coefficient": c}
        for name, c in (("east", 0.5), ("west", 0.9))
    ]
    return zone(products=products, segments=segments, **keys)


def test_rules_hold_for_a_nested_logit_and_its_plan_is_the_enumerated_best():
    seller = {"name": "shop", "ordering": "on-demand", "max_products": 2}
    keys = nested(sellers=[seller], visits=[], planning={"price_endings": [0.49, 0.99]})
    game, result = MarketArrays(rs.load(keys)).game, rs.solve(keys)
    choices = [[np.inf, *(3.49 + k + np.arange(4) / 2)] for k in range(3)]
    plans = [plan for plan in map(np.array, product(*choices)) if plan.max() == np.inf]
    most = max(np.where(p < np.inf, p - game.cost, 0) @ game.demand(p) for p in plans)
    assert result.predicted["profit"] == pytest.approx(most)
    assert "heuristic" in str(result)


def test_a_zone_of_nested_logits_has_the_prices_of_one_seller():
    keys = nested()
    keys["products"] = [row | {"required": True} for row in keys["products"]]
    one = rs.solve(keys | {"sellers": keys["sellers"][:1], "visits": []}).plan["price"]["east"]
    for prices in rs.solve(keys).plan["price"].values():
        assert prices == pytest.approx(one, rel=1e-3)


def test_a_bound_that_alone_holds_a_price_has_no_finite_cost():
    assert rs.solve(nested(0.8)).to_dict()["rule_costs"]["max_price"] is None
