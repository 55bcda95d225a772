"""How much of an outside solver's answer can be believed. The model is always a minimisation.

Pyomo's statuses and bounds cannot be taken as they come:

- CBC calls a model infeasible, or solved, when its time runs out in preprocessing.
- CBC's bound is read from a log that is rounded to as few as six digits.
- GLPK's bound is not read at all, and a solution within the gap is called merely feasible.
- GLPK's infeasible linear program is called unbounded, or given no status.
"""

import re
from typing import Any

from pyomo.opt import TerminationCondition as End

from .outcome import Ending, SolverError, finite

_FAILURES = (End.error, End.unbounded, End.solverFailure, End.licensingProblems)
_LOG_ROUNDING = 5e-6
_GLPK_BOUND = re.compile(r"^\+ *\d+: .* >= +([-+.\de]+) ", re.MULTILINE)
_GLPK_INFEASIBLE = re.compile(r"HAS NO (PRIMAL |INTEGER )?FEASIBLE SOLUTION")
_GLPK_WITHIN_GAP = "RELATIVE MIP GAP TOLERANCE REACHED"


def status_of(name: str, results: Any, log: str, *, in_time: bool) -> Ending:
    """How a solve ended. Nothing counts as proved unless it ended within the solver's limit."""
    end = results.solver.termination_condition
    solved = len(results.solution) > 0 and end != End.intermediateNonInteger
    if end in (End.infeasible, End.infeasibleOrUnbounded) or _GLPK_INFEASIBLE.search(log):
        return "infeasible" if in_time else "timeout"
    if end in _FAILURES:
        raise SolverError(f"{name} failed: {end}.")
    if not solved:
        return "timeout"
    proved = end == End.optimal or _GLPK_WITHIN_GAP in log
    return "optimal" if proved and in_time else "feasible"


def bound_of(
    results: Any, log: str, status: Ending, objective: float | None, gap: float
) -> float | None:
    """A value below which no solution lies, if one is known."""
    glpk = _GLPK_BOUND.findall(log)
    stated = finite(float(glpk[-1]) if glpk else results.problem.lower_bound)
    if status == "optimal":
        assert objective is not None
        if stated is not None and abs(stated - objective) <= 1e-9 * abs(objective):
            return objective
        within_gap = objective - gap * abs(objective)
        return within_gap if stated is None else min(max(within_gap, _eased(stated)), objective)
    if stated is None or results.solver.termination_condition in (End.optimal, End.infeasible):
        return None
    # An unfinished search cannot have closed the gap, whatever its log says.
    return _eased(stated) if objective is None or _eased(stated) < objective else None


def _eased(bound: float) -> float:
    return bound - _LOG_ROUNDING * abs(bound)
