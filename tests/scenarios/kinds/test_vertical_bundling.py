import math

import pytest
from scipy.special import ndtr

import retailsim as rs
from support.checks import assert_engines_agree, assert_mean, assert_validates

POLICIES = ["optimal", "backward-search", "no-bundling", "pure-bundling", "mixed-bundling"]


def album(valuation=None, **keys):
    return {
        "kind": "vertical-bundling",
        "products": [{"name": "hit", "quality": 5, "cost": 0.5}, {"name": "filler", "quality": 2}],
        "customers": {
            "arrivals": 50,
            "valuation": valuation or {"dist": "uniform", "low": 0, "high": 1},
        },
        **keys,
    }


@pytest.mark.parametrize("policy", POLICIES)
@pytest.mark.parametrize("planning", [{}, {"common_price": True}, {"component_price": 40}])
def test_every_policy_validates(policy, planning):
    scenario = rs.load("vertical-bundling", {"planning": planning, "customers.arrivals": 200})
    assert (assert_validates(scenario, policy, 1000).basis == "exact").all()


@pytest.mark.parametrize("planning", [{}, {"common_price": True}])
def test_customers_at_an_atom_take_the_bundle_in_a_tie(planning):
    valuation = {"dist": "empirical", "values": [0.3, 0.3, 0.7, 1.1, 1.3]}
    changes = {"planning": planning, "customers.valuation": valuation, "customers.arrivals": 50}
    assert_validates(rs.load("vertical-bundling", changes))


def test_a_bundle_at_the_price_of_its_parts_takes_those_who_want_them_all():
    scenario = album(plan={"price": {"hit": 1.1, "filler": 1.2, "bundle": 2.3}})
    predicted = assert_validates(scenario, "given").predicted
    assert predicted["sales.bundle"] == pytest.approx(50 * 0.4)
    assert predicted["sales.filler"] == pytest.approx(0)


def test_the_engines_agree_under_every_friction():
    world = {"taste_noise": 1, "purchase_hassle": 0.2, "notice_probability": 0.6}
    assert_engines_agree(album(world=world, plan={"price": {"hit": 2, "bundle": 3}}), "given")
    assert_engines_agree(album())


def test_the_bundle_has_the_taste_noise_of_components_that_are_not_on_sale():
    scenario = album(0.5, world={"taste_noise": 1}, plan={"price": {"bundle": 4.5}})
    result = rs.simulate(scenario, "given", replications=2000)
    assert_mean(result, "sales.bundle", 50 * ndtr(-1 / math.sqrt(2)))


def test_hassle_is_felt_once_for_each_item_and_paid_to_nobody():
    price = {"hit": 1, "filler": 1, "bundle": 2.3}
    scenario = album(world={"purchase_hassle": 0.5}, plan={"price": price})
    result = rs.simulate(scenario, "given", replications=2000)
    assert_mean(result, "sales.bundle", 50 * 0.35)
    assert_mean(result, "revenue", 50 * (0.35 * 2.3 + 0.35 * 1))


def test_a_fixed_common_price_keeps_every_component_on_sale_even_at_a_loss():
    scenario = rs.load(album(planning={"component_price": 0.1}), {"products.cost": 6})
    result = rs.solve(scenario)
    assert result.plan["price"] == {"hit": 0.1, "filler": 0.1}
    assert result.predicted["profit"] < 0


@pytest.mark.parametrize("policy", [*POLICIES, "shortest-path"])
@pytest.mark.parametrize("common", [False, True])
def test_nothing_is_sold_if_nothing_pays(policy, common):
    scenario = rs.load(album(planning={"common_price": common}), {"products.cost": 9})
    assert rs.solve(scenario, policy).plan == {"strategy": "none", "assortment": [], "price": {}}


def test_keeping_to_the_best_components_first_loses_profit_on_generated_suites():
    suites = [rs.generate("vertical-bundling", seed=seed) for seed in range(20)]
    ratios = [
        rs.solve(suite, "backward-search").predicted["profit"] / rs.solve(suite).predicted["profit"]
        for suite in suites
    ]
    assert max(ratios) <= 1 + 1e-9
    assert 0.85 < sum(ratios) / len(ratios) < 0.96


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"products.hit.name": "bundle"}, "the bundle's own name"),
        ({"plan": {"price": {"bundel": 3}}}, "Did you mean 'bundle'"),
        ({"planning.component_price": 0}, "this is too low"),
        ({"world.notice_probability": 2}, "this is too high"),
    ],
)
def test_bad_input_is_explained(changes, message):
    with pytest.raises(rs.ScenarioError, match=message):
        rs.load(album(), changes)
