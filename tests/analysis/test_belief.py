"""Policies are built from what was planned for, and everything else from the world."""

from dataclasses import replace

import pytest

import retailsim as rs
from retailsim.analysis.planning import make_plan
from retailsim.analysis.replanning import hold
from retailsim.analysis.running.fingerprints import job_fingerprint
from retailsim.analysis.running.job import Job
from retailsim.analysis.running.settings import Settings
from retailsim.scenarios.registry import kind_named
from support.shops import sure_shop

ARRIVALS, SPOILAGE = "customers.arrivals", "world.spoilage_probability"
KIND = kind_named("product-line")


@pytest.fixture
def played(monkeypatch):
    """The true and the believed arrivals of each job that is played."""
    pairs, play = set(), Job.play

    def watched(job, block):
        pairs.add((job.scenario.customers.arrivals, job.belief.customers.arrivals))
        return play(job, block)

    monkeypatch.setattr(Job, "play", watched)
    return pairs


def spoilage_shown(monkeypatch):
    seen, optimal = [], KIND.policies["optimal"]

    def watched(scenario):
        seen.append(scenario.world.spoilage_probability)
        return optimal(scenario)

    monkeypatch.setattr(KIND, "policies", {**KIND.policies, "optimal": watched})
    return seen


@pytest.fixture
def four_arguments(monkeypatch):
    cast = type(KIND).cast

    def without_belief(self, block, scenario, plan, policy):
        return cast(self, block, scenario, plan, policy, scenario)

    monkeypatch.setattr(type(KIND), "cast", without_belief)


@pytest.mark.parametrize(
    ("verb", "arguments", "pairs"),
    [
        (rs.stress, {"vary": {ARRIVALS: [80]}, "regret": False}, {(100, 100), (80, 100)}),
        (rs.stress, {"vary": {ARRIVALS: [80]}}, {(100, 100), (80, 100), (80, 80)}),
        (rs.sweep, {"vary": {ARRIVALS: [80]}}, {(80, 80)}),
        (rs.compare, {"variants": [{ARRIVALS: 80}]}, {(100, 100), (80, 80)}),
        (rs.tune, {"trials": 2}, {(100, 100)}),
    ],
)
def test_only_a_stressed_plan_keeps_its_belief_in_another_world(played, verb, arguments, pairs):
    verb(sure_shop(), replications=2, **arguments)
    assert played == pairs


def test_a_stressed_plan_is_not_corrected_for_the_world(monkeypatch):
    given = KIND.policies["given"]

    def correcting(scenario):
        solution = given(scenario)
        stock = {"Tea": scenario.customers.arrivals}
        return replace(solution, plan={**solution.plan, "stock": stock})

    monkeypatch.setattr(KIND, "policies", {**KIND.policies, "given": correcting})
    result = rs.stress(sure_shop(), vary={ARRIVALS: [120]}, regret=False, replications=2)
    assert result.points[0]["metrics"]["profit"]["mean"] == 400


@pytest.mark.parametrize(("learned", "shown"), [((), [0]), (("optimal",), [0.1, 0.2])])
def test_only_a_learned_policy_sees_the_world_and_plans_for_each(monkeypatch, learned, shown):
    monkeypatch.setattr(KIND, "learned_policies", learned)
    seen = spoilage_shown(monkeypatch)
    rs.sweep(sure_shop(), vary={SPOILAGE: [0.1, 0.2]}, replications=2)
    assert seen == shown


def test_a_learned_plan_is_not_reused_for_another_world(tmp_path):
    key = "world.stockout_probability"
    town = rs.load("channel-competition", {"planning.learning_periods": 200})
    swept = rs.sweep(town, "adaptive", vary={key: [0, 0.6]}, replications=2, out=tmp_path)
    calm, short = (point["plan"] for point in swept.points)
    assert short == rs.solve(rs.load(town, {key: 0.6}), "adaptive").plan != calm


def test_a_cast_of_four_arguments_works_under_stress(four_arguments):
    result = rs.stress(sure_shop(), vary={ARRIVALS: [80, 120]}, replications=2)
    assert [point["metrics"]["profit"]["mean"] for point in result.points] == [200, 400]
    assert [point["regret"]["mean"] for point in result.points] == [120, 80]


def test_nothing_is_hidden_from_a_kind_that_takes_no_belief(four_arguments, monkeypatch):
    seen = spoilage_shown(monkeypatch)
    rs.sweep(sure_shop(), vary={SPOILAGE: [0.1, 0.2]}, replications=2)
    assert seen == [0.1, 0.2]


def test_saved_work_is_told_apart_by_its_belief():
    job = hold(
        make_plan(rs.load(sure_shop())), rs.load(sure_shop(), {ARRIVALS: 80}), Settings()
    ).job
    informed = replace(job, belief=job.scenario)
    assert job != informed
    assert job_fingerprint(job, 0) != job_fingerprint(informed, 0)
