"""What every planner is told, and what it answers."""

from typing import Literal, NamedTuple, get_args

from .problem import Schedule

Family = Literal["consolidation", "cumulative", "residual"]


class DeliverySettings(NamedTuple):
    """How to plan."""

    gap: float = 1e-6
    cuts: tuple[Family, ...] = get_args(Family)
    solver: str = "highs"
    urgency: float | None = None
    """For the myopic rule; by default, the best of a grid."""


class Answer(NamedTuple):
    """A checked schedule, if one was found, and a cost that no schedule can beat."""

    status: Literal["optimal", "feasible", "infeasible", "timeout"]
    schedule: Schedule | None = None
    bound: float | None = None
