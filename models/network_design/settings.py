"""How the planners are asked to search."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Literal

from .cuts import Family

Formulation = Literal["auto", "arc", "route"]


@dataclass(frozen=True)
class DesignSettings:
    """How to search."""

    formulation: Formulation = "auto"
    cuts: Collection[Family] | None = None
    """None stands for those that help the formulation."""
    gap: float = 1e-6
    solver: str = "highs"
