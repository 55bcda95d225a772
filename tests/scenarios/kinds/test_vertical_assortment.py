import pytest
from scipy.special import ndtr

import retailsim as rs
from support.checks import assert_engines_agree, assert_mean, assert_validates

POLICIES = ["optimal", "shortest-path", "zero-fixed-cost", "best-single", "offer-all"]


def shop(products=None, valuation=None, **keys):
    return {
        "kind": "vertical-assortment",
        "products": products
        or [
            {"name": "good", "quality": 10, "cost": 1, "price": 4},
            {"name": "best", "quality": 20, "cost": 3, "price": 11},
        ],
        "customers": {
            "arrivals": 50,
            "valuation": valuation or {"dist": "uniform", "low": 0, "high": 1},
        },
        **keys,
    }


@pytest.mark.parametrize("policy", POLICIES)
@pytest.mark.parametrize("pricing", ["given", "free"])
def test_every_policy_validates(policy, pricing):
    scenario = rs.load("vertical-assortment", {"planning.pricing": pricing})
    assert (assert_validates(scenario, policy, 600).basis == "exact").all()


def test_customers_at_an_atom_buy_at_zero_utility():
    valuation = {"dist": "empirical", "values": [0.1, 0.3, 0.3, 0.7]}
    assert_validates(shop(valuation=valuation, planning={"pricing": "free"}))


def test_a_tie_goes_to_quality_then_margin_then_the_first_row():
    products = [
        {"name": "low", "quality": 10, "cost": 0, "price": 1},
        {"name": "dear to make", "quality": 20, "cost": 2, "price": 4},
        {"name": "first", "quality": 20, "cost": 1, "price": 4},
        {"name": "second", "quality": 20, "cost": 1, "price": 4},
    ]
    checks = assert_validates(shop(products, 0.3), "offer-all")
    assert checks.predicted["sales.first"] == 50


def test_the_engines_agree_under_every_friction():
    budget = {"dist": "uniform", "low": 2, "high": 20}
    world = {"taste_noise": 1, "stockout_probability": 0.2, "budget": budget}
    assert_engines_agree(shop(world=world))
    assert_engines_agree(shop())


def test_taste_noise_leaves_buying_nothing_at_zero():
    scenario = shop(valuation=0.3, world={"taste_noise": 2}, plan={"assortment": ["good", "best"]})
    result = rs.simulate(scenario, "given", replications=2000)
    assert_mean(result, "no_purchase", 50 * ndtr(1 / 2) * ndtr(5 / 2))


def test_a_customer_over_budget_takes_the_best_that_she_can_afford():
    scenario = shop(world={"budget": {"dist": "empirical", "values": [3, 4, 11, 30]}})
    result = rs.simulate(scenario, "offer-all", replications=2000)
    assert_mean(result, "sales.best", 50 * 0.3 / 2)
    assert_mean(result, "sales.good", 50 * (0.3 / 2 + 0.6 / 4))
    assert set(rs.validate(scenario, "offer-all", replications=10).to_frame().basis) == {
        "approximate"
    }


def test_nothing_is_carried_if_nothing_pays():
    scenario = rs.load(shop(), {"products.fixed_cost": 1000})
    assert rs.solve(scenario).plan == {"assortment": [], "price": {}}
    assert rs.run(scenario, replications=20).figures()


def test_a_plan_takes_missing_prices_from_the_list():
    plan = {"assortment": ["good", "best"], "price": {"best": 12}}
    assert rs.solve(shop(plan=plan), "given").plan["price"] == {"good": 4, "best": 12}


def test_a_heuristic_says_that_it_is_over_the_cap():
    result = rs.solve(shop(planning={"max_products": 1}), "offer-all")
    assert "over planning.max_products" in str(result.to_dict())


def test_a_generated_catalogue_is_repeatable_and_too_long_for_the_network_of_pairs():
    scenario = rs.generate("vertical-assortment", {"products": 3200}, seed=1)
    assert scenario == rs.generate("vertical-assortment", {"products": 3200}, seed=1)
    with pytest.raises(rs.ScenarioError, match="takes up to 3,162 products"):
        rs.solve(scenario, "shortest-path")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"products.best.price": None}, r"row 2 \('best'\), price: it is missing, though"),
        ({"products.price": None, "planning.pricing": "given"}, "have no prices"),
        ({"products.good.quality": 0}, "quality = 0: this is too low"),
        ({"plan": {"assortment": ["god"]}}, "Did you mean 'good'"),
        ({"plan": {"price": {"bets": 1}}}, "Did you mean 'best'"),
        ({"products.price": None, "plan": {"assortment": ["good"]}}, "has no list price"),
        ({"customers.arrivals": 2.5, "customers.arrival_process": "fixed"}, "must be whole"),
    ],
)
def test_bad_input_is_explained(changes, message):
    with pytest.raises(rs.ScenarioError, match=message):
        rs.load(shop(), changes)
