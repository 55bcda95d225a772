import numpy as np
import pandas as pd
import pytest

import retailsim as rs
from retailsim.models.demand_shaping import planners
from retailsim.scenarios.kinds.demand_shaping.arrays import season_of
from support.checks import assert_engines_agree, assert_mean, assert_validates

FRICTIONS = {
    "substitution": True,
    "delay_probability": 0.4,
    "delay_periods": 2,
    "supply_factor": {"dist": "uniform", "low": 0.5, "high": 1},
    "demand_factor": {"dist": "gamma", "mean": 1, "sd": 0.3},
}


def crossing(scale=1.0, **keys):
    """Premium supply falls as regular supply rises: the source's Table 3.2(a)."""
    due = [("premium", 300), ("premium", 200), ("premium", 100), *[("regular", 200)] * 3]
    return {
        "kind": "demand-shaping",
        "periods": 6,
        "customers": {"arrivals": 800 * scale},
        "products": [{"name": "premium", "quality": 3}, {"name": "regular", "quality": 1}],
        "replenishments": [
            {"item": item, "period": period, "value": units * scale}
            for period, (item, units) in enumerate(due, 1)
        ],
        **keys,
    }


@pytest.mark.parametrize("policy", ["optimal", "replan"])
def test_the_engines_agree_under_every_friction(policy):
    changes = {"world": FRICTIONS, "customers.arrivals": 30, "components.stock": 5}
    assert_engines_agree(rs.load("demand-shaping", changes), policy)


def test_replanning_gives_a_replication_the_same_prices_in_any_block():
    scenario = crossing(0.1, world=FRICTIONS)
    few, many = (rs.simulate(scenario, "replan", replications=n).samples() for n in (2, 60))
    pd.testing.assert_frame_equal(few, many[:2], check_exact=True)


@pytest.mark.parametrize(
    ("scale", "world", "fixed", "replanned"),
    [
        (1, {}, 0.983, 0.992),
        (0.1, {}, 0.944, 0.970),
        (1, {"delay_probability": 0.3}, 0.900, 0.955),
        (1, {"supply_factor": 0.8}, 0.800, 0.834),
    ],
)
def test_the_flow_overstates_profit_and_replanning_wins_some_back(scale, world, fixed, replanned):
    for policy, ratio in (("optimal", fixed), ("replan", replanned)):
        checks = rs.validate(crossing(scale, world=world), policy, replications=500).to_frame()
        profit = checks.loc["profit"]
        assert profit.verdict == "bias"
        # The known ratios were themselves simulated, to within 0.005.
        error = 0.005 + 3 * profit.se / profit.predicted
        assert profit["mean"] / profit.predicted == pytest.approx(ratio, abs=error)


@pytest.mark.parametrize("process", ["poisson", "fixed"])
def test_predictions_are_exact_where_nothing_can_run_out(process):
    changes = {"components.stock": 1e4, "customers": {"arrivals": 20.5, "arrival_process": process}}
    checks = assert_validates(rs.load("demand-shaping", changes))
    assert (checks.basis == "exact").all()


def test_only_what_an_empty_shelf_can_touch_is_approximate():
    plan = {"price": {"premium": 2.1, "regular": 0.5}}
    scenario = rs.load(crossing(0.1, plan=plan), {"products.regular.stock": 1000})
    basis = assert_validates(scenario, "given").basis
    assert set(basis.index[basis == "exact"]) == {
        "expediting_cost",
        "sales.regular",
        "leftover.regular",
    }
    basis = assert_validates(rs.load(scenario, {"world.substitution": True}), "given").basis
    assert set(basis.index[basis == "exact"]) == {"expediting_cost"}


def test_expediting_moves_a_delivery_and_is_paid_for_even_if_that_is_late():
    scenario = crossing(
        expediting=[{"item": "regular", "period": period, "cost": 0.1} for period in (2, 3)],
        plan={"price": {"regular": {"2": 0.1}}, "expedite": {"regular": {"2": 7.5, "3": 7.5}}},
    )
    for late, sold in ((0, 7), (1, 0)):
        world = {"world.delay_probability": late}
        result = rs.simulate(rs.load(scenario, world), "given", replications=5)
        assert_mean(result, "sales.regular", sold)
        assert_mean(result, "profit", 0.1 * sold - 1.5)


def test_demand_factors_are_drawn_for_each_period():
    world = {"demand_factor": {"dist": "empirical", "values": [0, 2]}}
    scenario = rs.load(crossing(0.01, world=world, plan={}), {"customers.arrival_process": "fixed"})
    customers = rs.simulate(scenario, "given", replications=2000).metrics["no_purchase"]
    assert customers["sd"] == pytest.approx(8 * np.sqrt(6), rel=0.06)


@pytest.mark.parametrize("late", [0, 0.3])
def test_compare_ranks_the_five_policies(late):
    scenario = rs.load("demand-shaping", {"world.delay_probability": late})
    policies = rs.compare(scenario, replications=100).to_dict()["policies"]
    ranked = sorted(policies, key=lambda name: -policies[name]["mean"])
    assert len(ranked) == 5
    assert ranked[0] == "replan"
    assert set(ranked[1:3]) == {"optimal", "sequential"}


def test_revenue_that_is_not_concave_gives_a_feasible_plan_with_its_gap():
    valuation = {"dist": "beta", "a": 0.3, "b": 0.4, "low": 1, "high": 2}
    scenario = {
        "kind": "demand-shaping",
        "periods": 1,
        "customers": {"arrivals": 100, "valuation": valuation},
        "products": [{"name": "only", "quality": 1, "stock": 80}],
    }
    result = rs.solve(scenario).to_dict()
    assert result["status"] == "feasible"
    assert 1e-3 < result["gap"] < 0.2
    bound = planners.optimal(season_of(rs.load(scenario)))[1]
    assert result["predicted"]["profit"] * (1 + result["gap"]) == pytest.approx(bound)


def test_no_heuristic_beats_the_optimal_policy_when_customers_fall_into_two_camps():
    valuation = {"dist": "beta", "a": 0.01, "b": 0.01, "high": 9}
    scenario = rs.load("demand-shaping", {"customers.valuation": valuation})
    best = rs.solve(scenario).predicted["profit"]
    for policy in ("myopic", "constant-prices", "sequential"):
        assert rs.solve(scenario, policy).predicted["profit"] <= best


@pytest.mark.parametrize("changes", [{"customers.arrivals": 0}, {"replenishments": []}])
def test_a_season_without_customers_or_supply_sells_nothing(changes):
    result = rs.run(rs.load(crossing(), changes), replications=3)
    solved = result.to_dict()["solve"]
    assert (solved["status"], solved["predicted"]["profit"]) == ("optimal", 0)
    assert solved["plan"]["price"] == {"premium": {}, "regular": {}}


def test_generated_deliveries_follow_their_profile_and_add_up():
    scenario = rs.generate("demand-shaping", {"profile": "D-I", "periods": 5, "cv": 0})
    units = [row["value"] for row in scenario["replenishments"]]
    assert units == pytest.approx([100, 75, 50, 25, 0, 0, 100, 200, 300, 400])
    for seed in range(10):
        noisy = rs.generate("demand-shaping", {"profile": "I-I", "periods": 2, "cv": 9}, seed=seed)
        assert sum(row["value"] for row in noisy["replenishments"]) == pytest.approx(500)


def test_a_policy_cannot_order_more_supply():
    class Greedy:
        def orders(self, view):
            return {"premium": 5}

    with pytest.raises(rs.ScenarioError, match="Supply is fixed"):
        rs.simulate(crossing(), Greedy, replications=2)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"products.Pro.quality": 1100}, "'Air' has the same"),
        ({"products.Pro.stock": 3}, "Give the stock to those"),
        ({"components.board.name": "Air"}, "a product has it"),
        ({"usage.1.component": "bord"}, "Did you mean 'board'"),
        ({"replenishments.1.item": "Air"}, "made of components"),
        ({"periods": 8}, "the last period is 8"),
        ({"periods": 10**6}, "too high"),
        ({"expediting.1.period": 10}, "no supply comes after"),
        ({"customers.arrivals": -1}, "too low"),
        ({"customers.arrivals": [{"period": 1, "value": 5}]}, "period 2 has no row"),
        (
            {"customers.arrivals": [{"period": 1, "value": -5}]},
            "row 1, value = -5: this is too low",
        ),
        ({"customers.valuation": 0.5}, "continuous"),
        ({"world.supply_factor": 1.5}, "from 0 to 1"),
        ({"plan": {"price": {"Air": {"11": 5}}}}, "no such period"),
        ({"plan": {"price": {"Air": {"1": -5}}}}, "too low"),
        ({"plan": {"expedite": {"board": {"2": 5}}}}, "has no row for it"),
        ({"plan": {"expedite": {"fast chip": {"4": 500}}}}, "only 330 units come in period 5"),
    ],
)
def test_bad_input_is_explained(changes, message):
    with pytest.raises(rs.ScenarioError, match=message):
        rs.load("demand-shaping", changes)
