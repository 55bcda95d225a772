import numpy as np
import pytest

import retailsim as rs
from support.checks import assert_engines_agree, assert_mean, assert_validates

SMALL = {
    "kind": "random-yield",
    "product": {"cost": 5, "salvage": 2, "shortage_cost": 10},
    "supply": {"yield": {"dist": "uniform", "low": 0.2, "high": 0.8}},
    "customers": {
        "arrivals": 50,
        "price_sensitivity": 2,
        "demand_error": {"dist": "uniform", "low": -10, "high": 10},
    },
    "plan": {"order": 40.5, "price": 15.3},
}


def simulate(changes, replications=4000):
    return rs.simulate(rs.load(SMALL, changes), "given", replications=replications, seed=2)


@pytest.mark.parametrize("process", ["fixed", "poisson"])
def test_supply_and_demand_are_exact_and_the_rest_has_a_bias(process):
    checks = assert_validates(rs.load(SMALL, {"customers.arrival_process": process}), "given")
    assert set(checks[checks.basis == "exact"].index) == {"demand", "good_units", "price"}
    assert checks.verdict["profit"] == "bias"


def test_the_engines_agree_on_a_postponed_price_with_every_friction():
    world = {"independent_defects": True, "price_step": 0.5, "yield_demand_correlation": -0.4}
    assert_engines_agree(rs.load(SMALL, {"world": world}), "postponed")


def test_compare_values_postponing_and_the_cost_of_ignoring_the_yield():
    policies = ["postponed", "simultaneous", "mean-yield"]
    result = rs.compare("random-yield", policies, replications=1500, seed=1).to_dict()
    assert result["best"] == "postponed"
    assert all(each["ci_high"] < 0 or each["ci_low"] > 0 for each in result["differences"])
    assert result["policies"]["simultaneous"]["mean"] > result["policies"]["mean-yield"]["mean"]


def test_paying_for_all_units_is_like_paying_more_for_the_good_ones():
    every = rs.solve(rs.load(SMALL, {"supply.pay_for": "ordered"}))
    good = rs.solve(rs.load(SMALL, {"product.cost": 10}))
    assert every.plan == pytest.approx(good.plan)
    assert every.predicted == pytest.approx(good.predicted)
    saved = simulate({}).samples().profit - simulate({"supply.pay_for": "ordered"}).samples().profit
    np.testing.assert_allclose(saved, 5 * (40.5 - simulate({}).samples().good_units), atol=1e-9)


def test_a_tiny_market_earns_what_whole_buyers_and_units_bring():
    changes = {"supply.yield": 0.5, "customers.demand_error": 0}
    result = simulate(changes | {"plan": {"order": 9, "price": 22.75}})
    outcomes = [(buyers, units, min(buyers, units)) for buyers in (4, 5) for units in (4, 5)]
    truth = np.mean([22.75 * s + 2 * (u - s) - 10 * (b - s) - 5 * u for b, u, s in outcomes])
    assert_mean(result, "profit", truth)


def test_the_crowd_is_the_same_at_any_price():
    dear, cheap = (simulate({"plan.price": price}, 200).samples().demand for price in (16, 15))
    assert (cheap - dear).between(1, 3).all()  # one whole slice lies between, and parts of two


def test_a_price_step_rounds_the_posted_price_even_past_a_limit():
    result = simulate({"world.price_step": 2, "planning.max_price": 15.5}, 10)
    assert (result.samples().price == 16).all()


@pytest.mark.parametrize("correlation", [-1, 0.6])
def test_yield_and_demand_have_the_rank_correlation_of_their_copula(correlation):
    samples = simulate({"world.yield_demand_correlation": correlation}).samples()
    expected = 6 / np.pi * np.arcsin(correlation / 2)
    assert samples.good_units.corr(samples.demand) == pytest.approx(expected, abs=0.04)


@pytest.mark.parametrize("policy", ["postponed", "revenue-price", "mean-demand", "given"])
def test_a_fixed_price_holds_under_every_policy(policy):
    assert rs.solve(rs.load(SMALL, {"product.price": 18}), policy).plan["price"] == 18


def test_limits_bind_the_planner_and_not_a_given_plan():
    scenario = rs.load(SMALL, {"planning": {"max_order": 20, "max_price": 12}})
    assert rs.solve(scenario).plan == pytest.approx({"order": 20, "price": 12})
    assert rs.solve(scenario, "postponed").plan["order"] == 20
    assert rs.solve(scenario, "given").plan == SMALL["plan"]
    assert rs.solve(rs.load(scenario, {"planning.min_price": 13})).status == "infeasible"


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"supply.yield": 1.2}, "from 0 to 1"),
        ({"supply.yield": 0}, "nothing would ever arrive"),
        ({"product.salvage": 5}, "below the cost of a good unit, 5"),
        ({"customers.price_sensitivity": 0}, "price_sensitivity"),
        ({"customers.demand_error": 1e14}, "Narrow it"),
        ({"plan.price_rule": "postponed"}, "Keep only one"),
    ],
)
def test_bad_input_is_refused_with_a_remedy(changes, message):
    with pytest.raises(rs.ScenarioError, match=message):
        rs.load(SMALL, changes)
