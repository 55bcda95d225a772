"""Larger scenarios, the limits of a search, and the checker."""

import highspy
import numpy as np
import pytest

import retailsim as rs
from retailsim.models.mip import Deadline
from retailsim.models.segment_pricing.checker import UnsoundPlanError, verify
from retailsim.models.segment_pricing.incumbent import Effort
from retailsim.models.segment_pricing.landed import LandedCosts
from retailsim.models.segment_pricing.optimal import best_plan, greedy_choices
from retailsim.models.segment_pricing.problem import NONE, Decision, predict
from retailsim.models.segment_pricing.surplus import best_prices
from retailsim.scenarios.kinds.segment_pricing.arrays import SegmentArrays


@pytest.mark.parametrize(("suppliers", "suffix"), [(0, "lp"), (2, "mps"), (8, "lp")])
def test_the_exported_model_has_the_same_optimum(suppliers, suffix, tmp_path):
    settings = {"products": 4, "segments": 3, "suppliers": suppliers, "discounts": "high"}
    scenario = rs.load(rs.generate("segment-pricing", settings), {"planning.safety_margin": 0.05})
    result = rs.solve(scenario, export=tmp_path / f"model.{suffix}")
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 1e-7)
    highs.readModel(str(tmp_path / f"model.{suffix}"))
    highs.run()
    assert result.predicted["profit"] == pytest.approx(highs.getObjectiveValue(), rel=2e-6)


def test_without_time_the_plan_is_sound_and_claims_no_proof():
    result = rs.solve(rs.load(rs.generate("segment-pricing"), {"planning.time_limit": 1e-9}))
    assert result.status == "feasible"
    assert result.to_dict()["gap"] > 0


def test_greedy_choices_keep_the_margin_and_earn_most_of_the_optimum():
    keys = rs.generate("segment-pricing", {"products": 6, "segments": 20})
    problem = SegmentArrays(rs.load(keys, {"planning.safety_margin": 0.02})).problem
    costs = LandedCosts(problem)
    profits = []
    for choice in greedy_choices(problem, costs):
        plan = Decision(best_prices(problem, choice), choice, costs.orders(choice))
        profits.append(predict(problem, plan).profit)
        verify(problem, plan, profits[-1], planned=True)
    best = predict(problem, best_plan(problem, Effort(Deadline())).decision).profit
    assert 0.9 * best < max(profits) <= best


def test_a_loose_gap_is_kept():
    scenario = rs.generate("segment-pricing", {"segments": 10})
    best, loose = rs.solve(scenario), rs.solve(rs.load(scenario, {"planning.gap": 0.1}))
    assert best.predicted["profit"] / 1.1 <= loose.predicted["profit"] <= best.predicted["profit"]


@pytest.mark.parametrize(
    ("spoil", "fault"),
    [
        (lambda plan: plan._replace(price=plan.price + 0.01), "does not prefer"),
        (lambda plan: plan._replace(choice=np.full(3, NONE)), "nobody buys"),
        (lambda plan: plan._replace(orders=plan.orders - 1), "units for a demand"),
        (lambda plan: plan._replace(orders=plan.orders + 0.5), "whole number"),
        (lambda plan: plan._replace(orders=plan.orders + 1), "it earns"),
    ],
)
def test_the_checker_refuses_a_spoiled_plan(spoil, fault):
    problem = SegmentArrays(rs.load("knife-edge-prices")).problem
    plan = best_plan(problem, Effort(Deadline())).decision
    profit = predict(problem, plan).profit
    verify(problem, plan, profit, planned=True)
    with pytest.raises(UnsoundPlanError, match=fault):
        verify(problem, spoil(plan), profit, planned=True)
