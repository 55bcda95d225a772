"""Any other solver that Pyomo knows, through its general interface."""

import math
import subprocess
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np
import pyomo.environ as pyo
from pyomo.common.errors import ApplicationError
from pyomo.common.log import LoggingIntercept
from pyomo.repn import generate_standard_repn

from .outcome import Model, Outcome, Request, SolverError
from .reading import bound_of, status_of
from .scaling import cost_scale

_INTERRUPTS = pyo.TerminationCondition.userInterrupt, pyo.TerminationCondition.resourceInterrupt
_SOLVERS_SHARE = 0.9
_LONGEST_SECONDS = 1e6  # more would overflow a 32-bit count of milliseconds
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
        with _ONE_AT_A_TIME, _as_minimisation(self._model) as scale:
            if request.deadline.passed:
                return Outcome("timeout")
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
        seconds, start = self._seconds(request), time.monotonic()
        try:
            with LoggingIntercept(module="pyomo"):  # it would print a failed solver's whole log
                results = self._solver.solve(
                    self._model, load_solutions=False, **self._arguments(request, seconds)
                )
        except subprocess.TimeoutExpired:
            return Outcome("timeout")
        except (ApplicationError, RuntimeError, ValueError) as error:
            raise SolverError(f"{self._name} failed: {str(error).rstrip('.')}.") from error
        in_time = time.monotonic() - start < seconds
        if results.solver.termination_condition in _INTERRUPTS and in_time:
            raise KeyboardInterrupt
        log = getattr(self._solver, "_log", None) or ""
        status, objective = status_of(self._name, results, log, in_time=in_time), None
        if status == "infeasible":
            return Outcome(status)
        if status != "timeout":
            self._load(results)
            objective = float(pyo.value(_objective(self._model)))
        return Outcome(status, objective, bound_of(results, log, status, objective, request.gap))

    def _seconds(self, request: Request) -> float:
        """The solver's own limit, which leaves time to hand the model over and read the answer."""
        seconds = _SOLVERS_SHARE * request.deadline.remaining
        whole = "glpk" in self._name and math.isfinite(seconds)
        return max(math.floor(seconds), 1) if whole else max(seconds, 0.01)

    def _arguments(self, request: Request, seconds: float) -> dict[str, Any]:
        gaps = {key: request.gap for family, key in _GAP_OPTIONS.items() if family in self._name}
        arguments: dict[str, Any] = {"options": gaps}
        if seconds < _LONGEST_SECONDS:
            arguments["timelimit"] = seconds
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
def _as_minimisation(model: Model) -> Iterator[float]:
    """Multiply the objective by a factor that suits the solver's tolerances, and minimise it.

    Of a maximisation, Pyomo gives CBC's bound with the wrong sign.
    """
    objective = _objective(model)
    before, sense = objective.expr, objective.sense
    scale = cost_scale(np.array(generate_standard_repn(before).linear_coefs, dtype=np.float64))
    scale *= 1 if objective.is_minimizing() else -1
    objective.expr, objective.sense = scale * before, pyo.minimize
    try:
        yield scale
    finally:
        objective.expr, objective.sense = before, sense
