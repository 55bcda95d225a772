"""Each verb for decisions works on each kind's example, and can show its result."""

import json

import pytest

import retailsim as rs
from retailsim.scenarios.registry import kind_named, kind_names
from retailsim.scenarios.variants import Variants
from support.examples import example

QUICK = {"replications": 4, "seed": 1, "workers": 1}


@pytest.fixture(scope="module", params=kind_names())
def solved(request):
    return rs.solve(example(request.param))


def shown(result):
    """The result's data, once it has been printed, framed and turned into JSON."""
    assert result._answer()[:20] in " ".join(repr(result).split())
    assert result.to_frame() is not None
    return json.loads(json.dumps(result.to_dict(), allow_nan=False))


def objective(solved):
    return kind_named(solved.scenario.kind).objective


def test_a_plan_ties_with_itself_in_every_headline_metric(solved):
    data = shown(rs.compare(solved.scenario, [solved.plan, solved.plan], **QUICK))
    headlines = kind_named(data["kind"]).headline_metrics(solved.scenario)
    assert [data["metric"], *data["other_metrics"]] == list(headlines)
    for each in (data, *data["other_metrics"].values()):
        assert [gap["ci_high"] for gap in each["differences"]] == [0]


def test_every_default_shock_is_a_valid_world_and_one_of_them_matters(solved):
    data = shown(rs.stress(solved.scenario, solved.plan, regret=False, **QUICK))
    assert not [point["reason"] for point in data["points"] if point["status"] == "invalid"]
    assert data["tornado"][0]["swing"] > 0


def test_a_sweep_through_the_scenario_as_written_gives_its_result(solved):
    scenario, variants = solved.scenario, Variants(solved.scenario)
    shocks = kind_named(scenario.kind).shocks(scenario)
    key = next(key for key in shocks if variants.is_column(key) or variants.value(key))
    (point,) = shown(rs.sweep(scenario, solved.plan, vary={key: "1x"}, **QUICK))["points"]
    assert point["metrics"] == rs.simulate(scenario, solved.plan, **QUICK).metrics


def test_a_tuned_plan_can_be_given_back(solved):
    data = shown(rs.tune(solved.scenario, solved.plan, trials=4, **QUICK))
    again = rs.simulate(rs.load(solved.scenario, data["changes"]), data["plan"], **QUICK)
    assert again.metrics[objective(solved)] == pytest.approx(data["metrics"][objective(solved)])
