import numpy as np
import pytest

import retailsim as rs
from support.checks import assert_engines_agree, assert_mean, assert_validates

STUDY = {
    "kind": "bundle-coordination",
    "customers": {"arrivals": 100},
    "products": [
        {"name": "A", "cost": 3.2, "min_valuation": 3, "max_valuation": 7},
        {"name": "B", "cost": 2.5, "min_valuation": 2, "max_valuation": 5},
    ],
    "plan": {"price": {"A": 5.4659, "B": 4.1216, "bundle": 8.4219}},
}
TERMS = {"plan.wholesale": {"A": 4, "bundle": 7}, "plan.fee": 30}


def simulate(changes, replications=3000):
    return rs.simulate(rs.load(STUDY, changes), "given", replications=replications, seed=2)


@pytest.mark.parametrize(
    "changes",
    [
        {"customers.arrivals": 60.5},
        {"customers.arrival_process": "poisson", "bundle.cost_saving": -0.5},
        {"customers.valuation": {"dist": "beta", "a": 0.6, "b": 0.8}},
        {"plan.price": {"A": 5, "B": 4, "bundle": 9}},
        {"plan.price": {"A": 5, "B": 4, "bundle": 9.01}},
        {"plan.price": {"A": 5, "B": 4}, "world.valuation_correlation": 0.8},
    ],
    ids=str,
)
def test_every_prediction_is_exact(changes):
    checks = assert_validates(rs.load(STUDY, TERMS | changes), "given")
    assert (checks.basis == "exact").all()


def test_the_engines_agree_with_every_friction():
    world = {"limited_stock": True, "valuation_correlation": 0.3, "notice_probability": 0.7}
    assert_engines_agree(rs.load(STUDY, TERMS | {"world": world}), "given", replications=10)


@pytest.mark.parametrize("limited", [False, True])
def test_the_firms_profits_add_up_to_the_chains_in_every_replication(limited):
    world = {"world.limited_stock": limited}
    split, whole = simulate(world | TERMS, 200).samples(), simulate(world, 200).samples()
    together = split["profit.retailer"] + split["profit.supplier"]
    np.testing.assert_allclose(together, whole["profit.retailer"], atol=1e-9)
    np.testing.assert_allclose(together, split["profit"], atol=1e-9)
    assert (split["profit.supplier"] >= 30).all()


def test_coordination_splits_the_gain_by_power_and_both_firms_see_it():
    scenario = rs.load(STUDY, {"planning": {"bundling": "pure", "supplier_power": 0.25}})
    before, after = (rs.solve(scenario, policy).predicted for policy in ("optimal", "coordinated"))
    gain = {metric: after[metric] - before[metric] for metric in before}
    assert gain["profit.supplier"] == pytest.approx(gain["profit"] / 4)
    for firm in ("profit.supplier", "profit.retailer"):
        result = rs.compare(scenario, ["optimal", "coordinated"], metric=firm, replications=500)
        assert result.to_dict()["best"] == "coordinated"


def test_no_fee_is_agreed_where_the_baseline_earns_the_chain_more():
    planning = {"bundling": "pure", "baseline": "no-bundling"}
    result = rs.solve(
        rs.load(STUDY, {"planning": planning, "bundle.cost_saving": -2}), "coordinated"
    )
    assert result.status == "infeasible"


def test_nothing_sells_where_costs_are_above_all_valuations():
    for policy in ("optimal", "coordinated", "bundle-discount"):
        predicted = rs.solve(rs.load(STUDY, {"products.cost": 20}), policy).predicted
        assert predicted == pytest.approx(dict.fromkeys(predicted, 0), abs=1e-9)


@pytest.mark.parametrize(("correlation", "profit"), [(0.5, 145.1), (-0.5, 161.7)])
def test_correlated_valuations_change_what_mixed_bundling_earns(correlation, profit):
    result = simulate({"world.valuation_correlation": correlation})
    assert result.metrics["profit"]["mean"] == pytest.approx(profit, abs=1)


def test_those_who_miss_the_bundle_shop_as_if_there_were_none():
    result = simulate({"world.notice_probability": 0.25})
    planned = rs.solve(STUDY, "given").predicted
    assert_mean(result, "sales.bundle", planned["sales.bundle"] / 4)
    assert_mean(result, "sales.A", planned["sales.A"] / 4 + 75 * (7 - 5.4659) / 4)


def test_with_limited_stock_a_customer_takes_the_best_of_what_is_left():
    # All notice the bundle and value the products alike, so its buyers are the keenest half.
    world = {"limited_stock": True, "valuation_correlation": 1}
    samples = simulate({"world": world, "plan.price": {"A": 5, "B": 3.5, "bundle": 8.5}}).samples()
    assert samples["sales.bundle"].max() == 25
    assert samples["sales.A"].max() == 25
    assert (samples["sales.A"] == samples["sales.B"]).all()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"products": STUDY["products"][:1]}, "two rows, not 1"),
        ({"products.B.name": "bundle"}, "Use another"),
        ({"products.A.max_valuation": 3}, "above min_valuation"),
        ({"bundle.cost_saving": 6}, "5.7 or less"),
        ({"customers.valuation": 0.5}, "continuous"),
        ({"plan.wholesale": {"pack": 1}}, "no offer named 'pack'"),
        ({"plan": {"fee": 1}}, "makes no offer"),
    ],
)
def test_bad_input_is_refused_with_a_remedy(changes, message):
    with pytest.raises(rs.ScenarioError, match=message):
        rs.load(STUDY, changes)
