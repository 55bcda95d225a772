"""What a solver is asked, and what it answers."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from .deadline import Deadline

Method = Literal["simplex", "interior-point"]
"""For linear programs. Interior point suits a large first solve; simplex resumes from the last."""

Ending = Literal["optimal", "feasible", "infeasible", "timeout"]

Model = Any
"""A linear Pyomo `ConcreteModel` with one active objective. Pyomo has no type annotations."""


class SolverError(RuntimeError):
    """A solver is not available, or failed."""


@dataclass(frozen=True)
class Request:
    """The settings of one solve."""

    deadline: Deadline
    method: Method
    relaxed: bool = False
    gap: float = 0.0
    warm_start: bool = False
    enough: Callable[[float], bool] | None = None


@dataclass(frozen=True)
class Outcome:
    """How a solve ended. If it has a solution, that is in the model's variables."""

    status: Ending
    """`optimal` is within the gap asked for. `timeout` means stopped without any solution."""
    objective: float | None = None
    bound: float | None = None
    """No solution is better than this. A `timeout` may have one too."""
    duals: Mapping[Any, float] = field(default_factory=dict)
    """Of an optimal relaxation: by constraint, the objective's rise per unit of its right side."""

    @property
    def has_solution(self) -> bool:
        """Whether the model's variables hold a solution."""
        return self.status in ("optimal", "feasible")


def relative_gap(objective: float, bound: float) -> float:
    """The distance from a value to its bound, as a share of the larger of the two in size."""
    size = max(abs(objective), abs(bound))
    return abs(objective - bound) / size if size else 0.0


def finite(value: float | None) -> float | None:
    """The value, or None if it is no finite number."""
    return float(value) if value is not None and math.isfinite(value) else None
