"""The checks raise false alarms no more often than they say, and they can fail."""

import numpy as np
import pytest

import retailsim as rs
from retailsim.analysis.statistics.estimates import estimate
from retailsim.analysis.statistics.verdicts import judge, sd_influence
from support.product_lines import BASE_PLAN, base_case, line

SCENARIO = base_case(plan=BASE_PLAN)
TRUE_PROFIT = 117.466868


def test_95_percent_intervals_cover_the_true_mean_95_percent_of_the_time():
    profit = rs.simulate(SCENARIO, "given", replications=200_000, seed=2).samples()["profit"]
    intervals = [estimate(batch) for batch in profit.to_numpy().reshape(1000, 200)]
    covered = np.mean([each.ci_low <= TRUE_PROFIT <= each.ci_high for each in intervals])
    assert 0.93 <= covered <= 0.97


def test_a_correct_model_fails_no_more_often_than_the_stated_rate():
    scenario = rs.load(SCENARIO)
    runs = [
        rs.validate(scenario, "given", replications=400, seed=k, error_rate=0.1) for k in range(150)
    ]
    assert sum(not run.passed for run in runs) <= 15


@pytest.mark.parametrize(
    ("draw", "mean"),
    [
        (lambda rng, n: rng.normal(3, 1, n), 3),
        (lambda rng, n: rng.lognormal(0, 1.2, n), np.exp(0.72)),
        *((lambda rng, n, p=p: 1.0 * (rng.random(n) < p), p) for p in (0.002, 0.02, 0.05)),
        (lambda rng, n: (rng.random(n) < 0.03) * rng.geometric(0.2, n) * 1.0, 0.15),
    ],
    ids=["normal", "skewed", "very rare", "rare", "uncommon", "rare and large"],
)
def test_one_check_keeps_its_error_rate_on_awkward_metrics(draw, mean):
    rng = np.random.default_rng(0)
    verdicts = [
        judge("x", mean, draw(rng, 200), swing=3, error_rate=0.01).verdict for _ in range(1500)
    ]
    assert verdicts.count("mismatch") <= 15


@pytest.mark.parametrize("factor", [0.99, 1.01])
def test_a_prediction_wrong_by_one_percent_is_caught(cli, tmp_path, factor):
    right = rs.solve("product-line").predicted["profit"]
    assert cli("validate", "product-line", "--predicted", f"profit={right}").status == 0
    wrong = cli("validate", "product-line", "--predicted", f"profit={factor * right}", "--json")
    assert (wrong.status, wrong.json["passed"]) == (1, False)
    assert [check["verdict"] for check in wrong.json["checks"]] == ["mismatch"]


def test_a_users_formula_is_given_the_scenario_and_the_plan():
    def all_stock_sells(scenario, plan):
        return {f"sales.{each.name}": plan["stock"][each.name] for each in scenario.products}

    result = rs.validate(SCENARIO, "given", predicted=all_stock_sells, replications=2000)
    assert list(result.to_frame().verdict) == ["mismatch"] * 3


def test_a_shelf_that_always_sold_out_in_the_sample_is_no_mismatch():
    scenario = line([(1, 8)], 30, plan={"price": {"1": 5}, "stock": {"1": 12}})
    result = rs.validate(scenario, "given", replications=300, seed=1)
    assert result.metrics["sales.1"]["sd"] == 0
    assert result.predicted["sales.1"] < 12 - 1e-5
    assert result.passed


def test_what_nothing_random_touches_is_compared_to_rounding_error():
    same = np.full(50, 0.1 + 0.2)
    assert judge("x", 0.3, same, swing=0, error_rate=0.001).verdict == "agrees"
    assert judge("x", 0.300001, same, swing=0, error_rate=0.001).verdict == "mismatch"


@pytest.mark.parametrize("replications", [1, 10])
def test_a_small_sample_is_inconclusive(replications):
    result = rs.validate(SCENARIO, "given", replications=replications)
    assert result.passed
    assert result.to_frame().verdict["profit"] == "inconclusive"


@pytest.mark.parametrize(
    ("objective", "low", "high"), [("normal", 0.04, 0.066), ("quadratic", 0.011, 0.037)]
)
def test_an_approximate_objective_shows_as_measured_bias(objective, low, high):
    result = rs.validate(base_case(30, planning={"objective": objective}), replications=100_000)
    profit = result.to_frame().loc["profit"]
    assert result.passed
    assert (profit.basis, profit.verdict) == ("approximate", "bias")
    assert low < -profit.bias / profit["mean"] < high
    assert profit.bias_high < 0


def test_the_sd_is_estimated_with_its_own_standard_error():
    sd = estimate(sd_influence(np.random.default_rng(0).normal(5, 2, 20_000)))
    assert sd.mean == pytest.approx(2, abs=0.04)
    assert sd.se == pytest.approx(2 / np.sqrt(2 * 20_000), rel=0.05)


def test_an_unknown_metric_is_refused():
    with pytest.raises(rs.ScenarioError, match="Did you mean 'profit'"):
        rs.validate(SCENARIO, "given", predicted={"proft": 1}, replications=2)
