"""What a policy decides before the market opens."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

Status = Literal["optimal", "feasible", "evaluated", "infeasible", "timeout"]

Plan = Mapping[str, Any]
"""Plain dicts, lists, numbers and text, in a shape that the kind's `[plan]` accepts as it is."""


@dataclass(frozen=True)
class Solution:
    """A plan, and what the model predicts for it."""

    status: Status
    """`timeout` means that time ran out before any plan was found."""
    plan: Plan = field(default_factory=dict)
    predicted: Mapping[str, float] = field(default_factory=dict)
    gap: float | None = None
    """The most by which another plan could be better, as a share, where a bound is known."""
    details: Mapping[str, Any] = field(default_factory=dict)
    """Whatever else the kind reports beside the plan. `tune` adds none to its `broken_rules`."""
    notes: tuple[str, ...] = ()
    """Warnings for the user. Where there is no plan, the reason."""

    @property
    def has_plan(self) -> bool:
        """Whether there is anything to simulate."""
        return self.status not in ("infeasible", "timeout")

    @property
    def is_heuristic(self) -> bool:
        """Whether a planner made it, and nothing is known of how far it is from the best."""
        return self.status == "feasible" and self.gap is None
