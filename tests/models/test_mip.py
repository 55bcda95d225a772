import _thread
import itertools
import logging
import subprocess
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import highspy
import numpy as np
import pyomo.environ as pyo
import pytest

from retailsim import ScenarioError
from retailsim.models.mip import Deadline, Outcome, Solver, SolverError, other
from retailsim.scenarios.common.mip import MipPlanning, export_model
from support.solvers import OUTSIDE_SOLVERS

outside = pytest.mark.parametrize("name", OUTSIDE_SOLVERS)
every_solver = pytest.mark.parametrize("name", ["highs", "appsi_highs", *OUTSIDE_SOLVERS])


def knapsack(unit=1.0):
    """Worth 9 in whole items (the last two), and 9.5 in fractions."""
    model = pyo.ConcreteModel()
    x = model.x = pyo.Var(range(3), domain=pyo.Binary)
    model.room = pyo.Constraint(expr=4 * x[0] + 3 * x[1] + 3 * x[2] <= 6)
    model.worth = pyo.Objective(
        expr=unit * (6.5 * x[0] + 4.5 * x[1] + 4.5 * x[2]), sense="maximize"
    )
    return model


def market_split():
    """Easy to satisfy, and far too hard to prove optimal."""
    weights = np.random.default_rng(1).integers(0, 100, (6, 50)).tolist()
    model = pyo.ConcreteModel()
    model.x = pyo.Var(range(50), domain=pyo.Binary, initialize=0)
    model.short = pyo.Var(range(6), bounds=(0, None))
    model.rows = pyo.ConstraintList()
    for short, row in zip(model.short.values(), weights, strict=True):
        model.rows.add(sum(w * model.x[i] for i, w in enumerate(row)) + short == sum(row) // 2)
    model.total = pyo.Objective(expr=sum(model.short.values()))
    return model


@every_solver
def test_a_relaxation_has_duals_and_leaves_the_integers_whole(name):
    model = knapsack()
    solver = Solver(model, name)
    relaxed = solver.relax(Deadline())
    assert (relaxed.objective, relaxed.duals[model.room]) == pytest.approx((9.5, 1.5))
    outcome = solver.solve(Deadline(60))
    assert (outcome.status, outcome.objective, outcome.bound) == ("optimal", 9, pytest.approx(9))
    assert [x.value for x in model.x.values()] == [0, 1, 1]


@every_solver
@pytest.mark.parametrize("unit", [1e-12, 1e14])
def test_the_unit_of_money_does_not_matter(name, unit):
    model = knapsack(unit)
    outcome = Solver(model, name).solve(Deadline())
    found = outcome.objective, outcome.bound, pyo.value(model.worth)
    assert [each / unit for each in found] == pytest.approx([9, 9, 9])


@pytest.mark.parametrize("method", ["simplex", "interior-point"])
def test_each_solve_sees_the_model_as_it_is_now(method):
    model = knapsack()
    solver = Solver(model)

    def worth():
        return pytest.approx(solver.relax(Deadline(), method=method).objective)

    assert worth() == 9.5
    model.most = pyo.Param(initialize=0.5, mutable=True)
    model.cut = pyo.Constraint(expr=model.x[0] <= model.most)
    assert worth() == 9.25
    model.most = 0
    assert worth() == 9
    model.cut.deactivate()
    model.new = pyo.Var(bounds=(0, 1))
    model.room.set_value(model.room.body + 2 * model.new <= 6)
    model.worth.expr += 10 * model.new
    assert worth() == 16.5
    model.new.fix(0)
    assert worth() == 9.5


@every_solver
def test_infeasibility_is_an_outcome(name):
    model = knapsack()
    model.all = pyo.Constraint(expr=sum(model.x.values()) >= 3)
    assert Solver(model, name).solve(Deadline()).status == "infeasible"
    assert Solver(model, name).relax(Deadline()).status == "infeasible"


def test_a_passed_deadline_is_a_timeout():
    assert Solver(knapsack()).solve(Deadline(0)).status == "timeout"


def test_an_outside_solver_that_overruns_its_limit_is_a_timeout(monkeypatch):
    def overrun(*_, **__):
        raise subprocess.TimeoutExpired("solver", 1)

    monkeypatch.setattr(other, "find_solver", lambda _: SimpleNamespace(solve=overrun))
    assert Solver(knapsack(), "cbc").solve(Deadline(60)).status == "timeout"


def test_a_stopped_search_keeps_its_solution_and_reports_progress(caplog):
    with caplog.at_level(logging.INFO, "retailsim.models"):
        outcome = Solver(market_split()).solve(Deadline(), warm_start=True, enough=lambda _: True)
    assert outcome.status == "feasible"
    assert outcome.bound < outcome.objective
    assert "bound" in caplog.text


@pytest.mark.usefixtures("ctrl_c_is_heard")
def test_ctrl_c_interrupts():
    solver, presses = Solver(market_split()), [_thread.interrupt_main]
    with pytest.raises(KeyboardInterrupt):
        solver.solve(Deadline(120), enough=lambda _: bool(presses and presses.pop()()))


def test_solves_may_overlap_and_differ_in_threads():
    def solve(threads):
        return Solver(knapsack(), threads=threads).solve(Deadline()).objective

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(solve, [1, 2, 1, 2])) == [9] * 4


def test_an_unknown_solver_is_refused():
    with pytest.raises(SolverError, match="no such solver"):
        Solver(knapsack(), "abacus")
    with pytest.raises(ValueError, match="Use 'highs'"):
        MipPlanning(solver="abacus")


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
def test_an_exported_model_has_the_same_optimum(tmp_path, caplog, suffix):
    path = tmp_path / f"model{suffix}"
    export_model(knapsack, path)
    assert not caplog.records
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(path))
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(9)


def test_a_model_with_nothing_to_decide_is_exported_in_silence(tmp_path, caplog):
    model = pyo.ConcreteModel()
    model.cost = pyo.Objective(expr=0)
    export_model(lambda: model, tmp_path / "model.mps")
    assert "ENDATA" in (tmp_path / "model.mps").read_text("utf-8")
    assert not caplog.records


def test_a_bad_export_path_is_bad_input(tmp_path):
    with pytest.raises(ScenarioError, match=r"\.lp or \.mps"):
        export_model(knapsack, tmp_path / "model.txt")
    (tmp_path / "folder.lp").mkdir()
    with pytest.raises(ScenarioError, match="another path"):
        export_model(knapsack, tmp_path / "folder.lp")


@outside
@pytest.mark.parametrize("sign", [1, -1])
def test_a_search_that_runs_out_of_time_has_a_true_bound(name, sign):
    model = market_split()
    model.total.set_value(sign * (model.total.expr + 100))
    model.total.sense = "minimize" if sign > 0 else "maximize"
    outcome = Solver(model, name).solve(Deadline(0.5))
    assert outcome.status in ("feasible", "timeout")  # the latter on a machine that is very busy
    assert outcome.bound is None or sign * outcome.bound == pytest.approx(100, rel=1e-4)


@outside
def test_a_solution_within_the_gap_is_optimal_and_its_bound_is_true(name):
    model = market_split()
    model.total.set_value(model.total.expr + 1000)
    outcome = Solver(model, name).solve(Deadline(60), gap=0.5)
    assert outcome.status == "optimal"
    assert outcome.objective / 2 <= outcome.bound <= 1000 < outcome.objective


@every_solver
def test_a_model_that_only_fractions_satisfy_is_infeasible(name):
    model = knapsack()
    model.odd = pyo.Constraint(expr=2 * model.x[1] + 2 * model.x[2] == 1)
    assert Solver(model, name).solve(Deadline()).status == "infeasible"


@outside
def test_no_proof_is_believed_once_the_solvers_time_has_run_out(name, monkeypatch):
    hours = itertools.count(step=3600)
    monkeypatch.setattr(other, "time", SimpleNamespace(monotonic=lambda: next(hours)))
    model = knapsack()
    assert Solver(model, name).solve(Deadline(60)) == Outcome("feasible", 9, None)
    model.all = pyo.Constraint(expr=sum(model.x.values()) >= 3)
    assert Solver(model, name).solve(Deadline(60)) == Outcome("timeout")


@outside
def test_a_limit_of_years_is_no_limit(name):
    assert Solver(knapsack(), name).solve(Deadline(1e12)).status == "optimal"
