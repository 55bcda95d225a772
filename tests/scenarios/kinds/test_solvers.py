"""The kinds with a mixed-integer model, when the solver is another, fails, or has no time."""

import itertools
from types import SimpleNamespace

import pytest

import retailsim as rs
from retailsim.models import clock
from retailsim.models.mip import Solver, SolverError
from retailsim.models.segment_pricing.formulation import PricingMip
from support.deliveries import yard
from support.networks import freight
from support.solvers import OUTSIDE_SOLVERS

TRUCKS = rs.generate("segment-pricing", {"products": 6, "suppliers": 3, "segments": 4}, seed=1)
SMALL = {
    "segment-pricing": (TRUCKS, "profit"),
    "network-design": (freight(planning={"bounds": True}), "cost"),
    "sourcing-delivery": (yard(planning__bounds=True), "cost"),
}


@pytest.mark.parametrize("solver", OUTSIDE_SOLVERS)
@pytest.mark.parametrize("kind", SMALL)
def test_every_solver_proves_the_same_optimum(kind, solver):
    scenario, metric = SMALL[kind]
    result = rs.solve(rs.load(scenario, {"planning.solver": solver}))
    assert result.status == "optimal"
    assert result.predicted[metric] == pytest.approx(rs.solve(scenario).predicted[metric], 2e-6)


@pytest.mark.parametrize("policy", ["optimal", "ignore-discounts", "given"])
def test_segment_pricing_keeps_its_plan_and_says_so_if_the_solver_fails(policy, monkeypatch):
    def fail(*_):
        raise SolverError("cbc failed: error.")

    scenario = TRUCKS | {"plan": {"price": rs.solve(TRUCKS).plan["price"]}}
    monkeypatch.setattr(Solver, "_run", fail)
    result = rs.solve(scenario, policy)
    assert result.status in ("feasible", "evaluated")
    assert result.predicted["profit"] > 0
    assert "cbc failed" in result.to_dict()["notes"][0]


def test_segment_pricing_stops_building_its_model_at_the_time_limit(monkeypatch):
    seconds, rows, require = [0.0], itertools.count(1), PricingMip._require

    def take_a_second(formulation, row):
        seconds[0] = next(rows)
        require(formulation, row)

    monkeypatch.setattr(clock, "time", SimpleNamespace(monotonic=lambda: seconds[0]))
    monkeypatch.setattr(clock, "_CLOCK", clock._Clock())
    monkeypatch.setattr(PricingMip, "_require", take_a_second)
    assert rs.solve(rs.load(TRUCKS, {"planning.time_limit": 5})).status == "feasible"
    assert seconds == [5]
