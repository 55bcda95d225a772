import numpy as np
import pytest

import retailsim as rs
from retailsim.analysis.statistics.estimates import estimate
from retailsim.analysis.statistics.risk import MEASURES
from support.shops import tea, tea_stall


def half_width(result, metric="profit"):
    return result.metrics[metric]["ci_high"] - result.metrics[metric]["mean"]


def test_sampling_stops_soon_after_the_interval_is_narrow_enough():
    result = rs.simulate(tea_stall(), tea(97), precision=1.5, seed=4)
    assert 1.5 / 1.3 < half_width(result) <= 1.5
    assert result.to_dict()["precision"]["reached"]
    at_once = rs.simulate(tea_stall(), tea(97), replications=result.replications, seed=4)
    assert at_once.metrics == result.metrics


def test_precision_may_be_a_share_of_any_metrics_mean(cli):
    arguments = "--precision", "5%", "--metric", "lost_sales", "--json"
    lost = cli("simulate", "product-line", *arguments).json["metrics"]["lost_sales"]
    assert 0.03 < lost["ci_high"] / lost["mean"] - 1 <= 0.05


def test_a_target_out_of_reach_is_reported_with_what_it_would_take():
    result = rs.simulate(tea_stall(), tea(97), precision=0.01, replications=400)
    precision = result.to_dict()["precision"]
    assert (result.replications, precision["reached"]) == (400, False)
    assert precision["needed"] == pytest.approx(400 * (half_width(result) / 0.01) ** 2, rel=1e-3)
    assert "That takes about" in repr(result)


def test_a_sample_without_variance_is_not_taken_for_certainty():
    result = rs.simulate(tea_stall(), tea(70), precision=0.2, seed=1)  # all but always sells out
    assert result.replications > 1000


@pytest.mark.parametrize("precision", [0, -1, "1 %%", True, float("nan"), [1]])
def test_a_bad_precision_is_refused(precision):
    with pytest.raises(rs.ScenarioError, match="precision = "):
        rs.simulate(tea_stall(), precision=precision)


@pytest.mark.parametrize(
    ("measure", "sign", "truth"),
    [
        ("tail_mean", 1, 1 - 2.0627),
        ("tail_mean", -1, 1 + 2.0627),
        ("tail_quantile", 1, 1 - 1.6449),
        ("tail_quantile", -1, 1 + 1.6449),
        ("loss_probability", 1, 0.15866),
    ],
)
def test_the_interval_of_a_risk_measure_covers_that_of_a_normal(measure, sign, truth):
    draws = np.random.default_rng(0).normal(1, size=(400, 2000))
    estimates = [estimate(MEASURES[measure].scores(values, sign)) for values in draws]
    assert 0.91 < np.mean([each.ci_low < truth < each.ci_high for each in estimates]) < 0.985
