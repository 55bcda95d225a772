"""What one Mesa model is asked to play."""

from dataclasses import dataclass
from typing import Literal

Engine = Literal["fast", "agents"]


@dataclass(frozen=True)
class Block:
    """Consecutive replications that are played side by side, one row each."""

    seed: int
    replications: range
    engine: Engine = "fast"
    tracing: bool = False
    """Whether to record the events of the first replication."""
