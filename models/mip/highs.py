"""HiGHS, given the model's arrays directly.

Pyomo's own interface redirects the whole process's output while it solves, which would hide
progress and is unsafe when simulations plan again on several threads.
"""

from itertools import chain
from typing import Any

import highspy
import numpy as np

from ..arrays import Floats
from .highs_run import HighsRun
from .matrix import Matrix
from .outcome import Model, Outcome, Request, SolverError, finite
from .scaling import cost_scale

_Status = highspy.HighsModelStatus
_Basis = highspy.HighsBasisStatus
_STOPPED = (_Status.kTimeLimit, _Status.kInterrupt)
_INFEASIBLE = (_Status.kInfeasible, _Status.kUnboundedOrInfeasible)


class Highs:
    """Passes the model to a fresh HiGHS for each run, with the last relaxation's basis."""

    def __init__(self, model: Model, threads: int) -> None:
        self._matrix = Matrix(model)
        self._threads = threads
        self._column_basis: list[Any] = []
        self._row_basis: dict[Any, Any] = {}

    def run(self, request: Request) -> Outcome:
        """Solve the model as it is now."""
        matrix = self._matrix
        if not matrix.refresh(request.deadline):
            return Outcome("timeout")
        if not matrix.variables:
            return self._without_variables()
        integer = matrix.integer() & (not request.relaxed)
        scale = cost_scale(matrix.costs())
        highs = self._prepare(request, integer, scale)
        run = HighsRun(highs, request, scale)
        finished = run.run()
        status = highs.getModelStatus() if finished else _Status.kTimeLimit
        if status in _INFEASIBLE:
            return Outcome("infeasible")
        if status != _Status.kOptimal and status not in _STOPPED:
            raise SolverError(f"HiGHS failed: {highs.modelStatusToString(status)}.")
        if not integer.any():
            return self._linear(highs, scale) if status == _Status.kOptimal else Outcome("timeout")
        values, bound = run.best, run.bound
        if finished:
            info = highs.getInfo()
            bound = info.mip_dual_bound / scale if info.valid else bound
            if info.primal_solution_status == highspy.kSolutionStatusFeasible:
                values = np.array(highs.getSolution().col_value)
        if values is None:
            return Outcome("timeout", bound=finite(bound))
        objective = self._load(np.where(integer, np.rint(values) + 0.0, values))
        proved = status == _Status.kOptimal
        return Outcome("optimal" if proved else "feasible", objective, finite(bound))

    def _prepare(self, request: Request, integer: np.ndarray, scale: float) -> Any:
        highs = highspy.Highs()
        method = "ipm" if request.method == "interior-point" else "simplex"
        options = {
            "output_flag": False,
            "threads": self._threads,
            "mip_rel_gap": request.gap,
            "mip_abs_gap": 0.0,
            "mip_lp_solver" if integer.any() else "solver": method,
        }
        for name, setting in options.items():
            highs.setOptionValue(name, setting)
        if highs.passModel(self._arrays(integer, scale)) == highspy.HighsStatus.kError:
            raise SolverError("HiGHS refused the model: a number in it is too large.")
        if not integer.any():
            self._resume(highs)
        elif request.warm_start:
            # HiGHS would complete a partial start by a search whose bounds it reports as ours.
            values = np.array([v.value or 0 for v in self._matrix.variables], dtype=np.float64)
            columns = np.flatnonzero(integer).astype(np.int32)
            highs.setSolution(len(columns), columns, values[columns])
        highs.setOptionValue("time_limit", request.deadline.remaining)
        return highs

    def _arrays(self, integer: np.ndarray, scale: float) -> Any:
        matrix, lp = self._matrix, highspy.HighsLp()
        rows = matrix.rows.values()
        lp.num_col_, lp.num_row_ = len(matrix.variables), len(rows)
        lp.sense_ = highspy.ObjSense.kMaximize if matrix.maximizes else highspy.ObjSense.kMinimize
        lp.col_cost_, lp.offset_ = matrix.costs() * scale, matrix.objective.constant * scale
        lp.col_lower_, lp.col_upper_ = matrix.bounds()
        lp.row_lower_ = [row.low - row.constant for row in rows]
        lp.row_upper_ = [row.high - row.constant for row in rows]
        lp.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
        lp.a_matrix_.start_ = np.cumsum([0, *(len(row.columns) for row in rows)]).tolist()
        lp.a_matrix_.index_ = list(chain.from_iterable(row.columns for row in rows))
        lp.a_matrix_.value_ = list(chain.from_iterable(row.coefficients for row in rows))
        if integer.any():
            types = highspy.HighsVarType.kContinuous, highspy.HighsVarType.kInteger
            lp.integrality_ = [types[each] for each in integer.tolist()]
        return lp

    def _resume(self, highs: Any) -> None:
        """Start from the last basis, with new rows slack and new columns at a bound."""
        if not self._column_basis:
            return
        basis = highspy.HighsBasis()
        added = len(self._matrix.variables) - len(self._column_basis)
        basis.col_status = self._column_basis + [_Basis.kNonbasic] * added
        basis.row_status = [self._row_basis.get(row, _Basis.kBasic) for row in self._matrix.rows]
        basis.alien = True  # HiGHS repairs it where rows have gone or changed
        highs.setBasis(basis)

    def _linear(self, highs: Any, scale: float) -> Outcome:
        solution, basis, rows = highs.getSolution(), highs.getBasis(), self._matrix.rows
        if basis.valid:
            self._column_basis = basis.col_status
            self._row_basis = dict(zip(rows, basis.row_status, strict=True))
        objective = self._load(np.array(solution.col_value))
        duals = {row: dual / scale for row, dual in zip(rows, solution.row_dual, strict=True)}
        return Outcome("optimal", objective, objective, duals)

    def _without_variables(self) -> Outcome:
        rows, constant = self._matrix.rows, float(self._matrix.objective.constant)
        if all(row.low <= row.constant <= row.high for row in rows.values()):
            return Outcome("optimal", constant, constant, dict.fromkeys(rows, 0.0))
        return Outcome("infeasible")

    def _load(self, values: Floats) -> float:
        self._matrix.load(values)
        return float((self._matrix.costs() * values).sum() + self._matrix.objective.constant)
