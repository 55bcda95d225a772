"""A Pyomo model as arrays, read again cheaply after it has changed."""

import math
from typing import Any, NamedTuple

import numpy as np
from pyomo.core import Constraint, Objective, maximize, value
from pyomo.repn import generate_standard_repn

from ..arrays import Bools, Floats
from .deadline import Deadline
from .outcome import Model, SolverError


class MatrixRow(NamedTuple):
    """low <= coefficients · columns + constant <= high."""

    columns: list[int]
    coefficients: list[float]
    constant: float
    low: float
    high: float
    source: object
    """The expression that was read, or None if a parameter or fixed variable in it may change."""


class Matrix:
    """The rows and columns of a model. A variable keeps its column for good."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._column_of: dict[int, int] = {}
        self.variables: list[Any] = []
        self.rows: dict[Any, MatrixRow] = {}
        self.objective = MatrixRow([], [], 0.0, -math.inf, math.inf, None)
        self.maximizes = False

    def refresh(self, deadline: Deadline) -> bool:
        """Catch up with the model. False if time ran out first."""
        rows = {}
        for constraint in self._model.component_data_objects(Constraint, active=True):
            row = self.rows.get(constraint)
            if row is None or row.source is not constraint.expr:
                if deadline.passed:
                    return False
                row = self._read(constraint, *constraint.to_bounded_expression())
            rows[constraint] = row
        self.rows = rows
        (objective,) = self._model.component_data_objects(Objective, active=True)
        if self.objective.source is not objective.expr:
            self.objective = self._read(objective, None, objective.expr, None)
        self.maximizes = objective.sense == maximize
        return True

    def costs(self) -> Floats:
        """Each column's coefficient in the objective."""
        costs = np.zeros(len(self.variables))
        costs[self.objective.columns] = self.objective.coefficients
        return costs

    def bounds(self) -> tuple[Floats, Floats]:
        """Each column's least and greatest value."""
        pairs = [(v.value, v.value) if v.fixed else v.bounds for v in self.variables]
        low, high = np.array(pairs, dtype=np.float64).reshape(-1, 2).T
        return np.where(np.isnan(low), -np.inf, low), np.where(np.isnan(high), np.inf, high)

    def integer(self) -> Bools:
        """Which columns are integers."""
        return np.array([variable.is_integer() for variable in self.variables], dtype=bool)

    def load(self, values: Floats) -> None:
        """Put a solution into the model's variables."""
        for variable, number in zip(self.variables, values.tolist(), strict=True):
            if not variable.fixed:
                variable.set_value(number, skip_validation=True)

    def _read(self, component: Any, low: Any, body: Any, high: Any) -> MatrixRow:
        terms = generate_standard_repn(body, compute_values=False, quadratic=False)
        if not terms.is_linear():
            raise SolverError(f"{component.name} is not linear.")
        given = [
            -math.inf if low is None else low,
            math.inf if high is None else high,
            terms.constant,
            *terms.linear_coefs,
        ]
        settled = all(isinstance(number, int | float | np.number) for number in given)
        low, high, constant, *coefficients = given if settled else map(value, given)
        columns = [self._column(variable) for variable in terms.linear_vars]
        return MatrixRow(
            columns, coefficients, constant, low, high, component.expr if settled else None
        )

    def _column(self, variable: Any) -> int:
        column = self._column_of.setdefault(id(variable), len(self.variables))
        if column == len(self.variables):
            self.variables.append(variable)
        return column
