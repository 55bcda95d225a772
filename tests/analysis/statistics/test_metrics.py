import pytest

import retailsim as rs
from retailsim.scenarios.registry import kind_named


@pytest.mark.parametrize("verb", [rs.simulate, rs.compare, rs.stress, rs.tune])
def test_an_unknown_metric_is_refused_before_any_planning(verb, monkeypatch):
    def plan(scenario):
        pytest.fail("a plan was made")

    kind = kind_named("product-line")
    monkeypatch.setattr(kind, "policies", dict.fromkeys(kind.policies, plan))
    with pytest.raises(rs.ScenarioError, match=r"no metric 'saels'\. Did you mean 'sales'"):
        verb("product-line", metric="saels.Decaf")


def test_a_kind_that_lists_no_metrics_is_judged_by_what_it_measures(monkeypatch):
    monkeypatch.setattr(kind_named("product-line"), "metrics", ())
    assert rs.simulate("product-line", metric="revenue", replications=2).metrics
    with pytest.raises(rs.ScenarioError, match="Did you mean 'revenue'"):
        rs.simulate("product-line", metric="revenu", replications=2)
