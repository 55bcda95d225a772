"""Any other solver that Pyomo knows, through its general interface."""

import math
import subprocess
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np
import pyomo.environ as pyo
from pyomo.common.errors import ApplicationError
from pyomo.common.log import LoggingIntercept
from pyomo.repn import generate_standard_repn

from .outcome import Model, Outcome, Request, SolverError, finite
from .scaling import cost_scale

_End = pyo.TerminationCondition
_GAP_OPTIONS = {
    "cbc": "ratioGap",
    "cplex": "mip_tolerances_mipgap",
    "glpk": "mipgap",
    "gurobi": "MIPGap",
    "highs": "mip_rel_gap",
    "scip": "limits/gap",
    "xpress": "miprelstop",
}
_ONE_AT_A_TIME = threading.Lock()
"""Pyomo keeps one stack of temporary files for all threads."""


def find_solver(name: str) -> Any:
    """Pyomo's interface to an installed solver."""
    # Pyomo would take an unknown name for a program to run.
    if name in pyo.SolverFactory:
        with LoggingIntercept(module="pyomo"):
            solver = pyo.SolverFactory(name)
            if solver.available(exception_flag=False):
                return solver
        raise SolverError("this solver is not installed. Install it, or use 'highs'.")
    raise SolverError("Pyomo knows no such solver. Use 'highs', or one such as 'gurobi' or 'cbc'.")


class OtherSolver:
    """Hands the whole model over for each run."""

    def __init__(self, model: Model, name: str) -> None:
        self._model = model
        self._name = name
        self._solver = find_solver(name)

    def run(self, request: Request) -> Outcome:
        """Solve the model as it is now."""
        with _ONE_AT_A_TIME, _scaled(self._model) as scale:
            outcome = self._relax(request) if request.relaxed else self._solve(request)
        objective, bound = (x and x / scale for x in (outcome.objective, outcome.bound))
        duals = {row: dual / scale for row, dual in outcome.duals.items()}
        return Outcome(outcome.status, objective, bound, duals)

    def _relax(self, request: Request) -> Outcome:
        with _relaxed(self._model):
            outcome = self._solve(request)
            if outcome.status == "optimal":
                return replace(outcome, bound=outcome.objective, duals=dict(self._model.dual))
        return Outcome("infeasible" if outcome.status == "infeasible" else "timeout")

    def _solve(self, request: Request) -> Outcome:
        try:
            results = self._solver.solve(
                self._model, load_solutions=False, **self._arguments(request)
            )
        except subprocess.TimeoutExpired:
            return Outcome("timeout")
        except (ApplicationError, RuntimeError, ValueError) as error:
            raise SolverError(f"{self._name} failed: {error}") from error
        end = results.solver.termination_condition
        if end in (_End.infeasible, _End.infeasibleOrUnbounded):
            return Outcome("infeasible")
        if end in (_End.userInterrupt, _End.resourceInterrupt) and not request.deadline.passed:
            raise KeyboardInterrupt
        if end in (_End.error, _End.unbounded, _End.solverFailure, _End.licensingProblems):
            raise SolverError(f"{self._name} failed: {end}.")
        objective, problem = _objective(self._model), results.problem
        bound = finite(problem.lower_bound if objective.is_minimizing() else problem.upper_bound)
        if not len(results.solution) or end == _End.intermediateNonInteger:
            return Outcome("timeout", bound=bound)
        self._load(results)
        reached = float(pyo.value(objective))
        return Outcome("optimal" if end == _End.optimal else "feasible", reached, bound)

    def _arguments(self, request: Request) -> dict[str, Any]:
        gaps = {key: request.gap for family, key in _GAP_OPTIONS.items() if family in self._name}
        arguments: dict[str, Any] = {"options": gaps}
        if math.isfinite(request.deadline.remaining):
            arguments["timelimit"] = max(1, math.floor(request.deadline.remaining))
        if request.warm_start and getattr(self._solver, "warm_start_capable", bool)():
            arguments["warmstart"] = True
        return arguments

    def _load(self, results: Any) -> None:
        results.solver.status = pyo.SolverStatus.ok  # or Pyomo refuses a time limit's solution
        self._model.solutions.load_from(results)
        for variable in _integers(self._model):
            if variable.value is not None:
                variable.set_value(round(variable.value), skip_validation=True)


def _objective(model: Model) -> Any:
    (objective,) = model.component_data_objects(pyo.Objective, active=True)
    return objective


def _integers(model: Model) -> list[Any]:
    return [variable for variable in model.component_data_objects(pyo.Var) if variable.is_integer()]


@contextmanager
def _relaxed(model: Model) -> Iterator[None]:
    """Make the integers continuous, and ask for duals."""
    before = [(v, v.domain, v.lower, v.upper) for v in _integers(model)]
    for variable, *_ in before:
        variable.bounds, variable.domain = variable.bounds, pyo.Reals
    model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    try:
        yield
    finally:
        model.del_component("dual")
        for variable, domain, low, high in before:
            variable.domain, variable.bounds = domain, (low, high)


@contextmanager
def _scaled(model: Model) -> Iterator[float]:
    """Multiply the objective by a factor that suits the solver's tolerances."""
    objective = _objective(model)
    before = objective.expr
    scale = cost_scale(np.array(generate_standard_repn(before).linear_coefs, dtype=np.float64))
    objective.expr = scale * before
    try:
        yield scale
    finally:
        objective.expr = before
