"""What the engine asks of every kind, tried on the example that is named after it."""

import json
from functools import cache

import numpy as np
import pytest

import retailsim as rs
from retailsim.analysis.planning import make_plan
from retailsim.analysis.running.settings import Settings
from retailsim.analysis.verbs.validate import validate_plan
from retailsim.scenarios.registry import kind_names
from retailsim.sim.block import Block
from support.examples import example

pytestmark = pytest.mark.parametrize("kind", kind_names())


@cache
def planned(kind):
    return make_plan(example(kind))


def test_the_example_is_of_its_kind_and_survives_a_round_trip(kind):
    scenario = rs.load(kind)
    assert scenario.kind == kind
    assert rs.load(json.loads(json.dumps(scenario.to_dict()))).to_dict() == scenario.to_dict()


def test_a_printed_plan_can_be_given_back(kind):
    solution, objective = planned(kind).solution, planned(kind).job.kind.objective
    given = rs.solve(
        rs.load(example(kind), {"plan": json.loads(json.dumps(solution.plan))}), "given"
    )
    assert given.status == "evaluated"
    assert given.predicted[objective] == pytest.approx(solution.predicted[objective], rel=1e-6)


def test_a_replication_is_the_same_in_any_block_and_on_either_engine(kind):
    job = planned(kind).job
    together = job.play(Block(seed=3, replications=range(5)))
    for engine in ("fast", "agents"):
        alone = job.play(Block(seed=3, replications=range(2, 3), engine=engine))
        assert list(alone) == list(together)
        for metric, values in together.items():
            np.testing.assert_array_equal(alone[metric], values[2:3], err_msg=f"{engine} {metric}")


def test_the_kind_lists_what_it_measures(kind):
    job = planned(kind).job
    families = {
        metric.partition(".")[0] for metric in job.play(Block(seed=3, replications=range(1)))
    }
    assert families <= set(job.kind.metrics)


def test_the_example_validates_and_has_a_report(kind, tmp_path):
    result = validate_plan(planned(kind), Settings(replications=50, seed=1))
    assert result.passed
    assert len(result.to_frame()) > 0
    assert "<img" in result.save(tmp_path / "results").read_text(encoding="utf-8")


def test_the_default_shocks_are_valid_scenarios(kind):
    scenario = rs.load(kind)
    shocks = planned(kind).job.kind.shocks(scenario)
    assert shocks
    for key, (low, high) in shocks.items():
        assert low < high, key
        if not isinstance(scenario.to_dict().get(key.partition(".")[0]), list):
            rs.load(scenario, {key: low})
            rs.load(scenario, {key: high})
