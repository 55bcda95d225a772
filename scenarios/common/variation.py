"""How far things vary, for a kind's `swing` and `shocks`."""

import math
from collections.abc import Mapping

MONEY_METRICS = ("profit", "revenue")
"""These swing by the customers' swing times the money at stake with each."""


def count_swing(mean: float) -> float:
    """The usual swing in a count of customers: a Poisson count's sd, and at least one customer."""
    return max(1.0, math.sqrt(mean))


def cost_shock(paid: Mapping[str, object], rise: float = 0.1) -> dict[str, tuple[float, float]]:
    """One factor on all the keys that state a cost. `paid` says whether the scenario uses each."""
    keys = "+".join(key for key, is_used in paid.items() if is_used)
    return {keys: (1.0, 1 + rise)} if keys else {}


def arrivals_shock(
    arrivals: float, share: float = 0.3, *, whole: bool = False
) -> tuple[float, float]:
    """Fewer and more customers by a share, rounded up if their number must be `whole`."""
    low, high = (1 - share) * arrivals, (1 + share) * arrivals
    return (math.ceil(low), math.ceil(high)) if whole else (low, high)
