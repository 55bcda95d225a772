"""Ranking and selection: Kim and Nelson's (2001) fully sequential procedure.

With k candidates, an error rate α, an indifference zone δ and a first sample of n₀, let

    h² = (n₀ - 1) ((2α / (k - 1))^(-2 / (n₀ - 1)) - 1).

After n replications, a candidate is dropped if another leads it on average by more than

    max(0, h² s² / (2 δ n) - δ / 2),

where s² is the variance of their paired differences. The variance is estimated anew at each look,
with room for one rare event that has not been seen, because the differences between close plans are
far from normal.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations

from ....sim.arrays import Floats
from ...progress import tracking
from ...statistics.estimates import FIRST_SAMPLE, paired

_GROWTH = 1.5


@dataclass(frozen=True)
class Selection:
    """How a selection ended."""

    survivors: Sequence[str]
    """The one that was selected, or several if the replications ran out."""
    indifference: float
    looks: int
    """At how many sample sizes it could have stopped."""


def select(
    labels: Sequence[str],
    scores: Callable[[str, int], Floats],
    *,
    indifference: float,
    error_rate: float,
    most: int,
    swing: float = 0.0,
) -> Selection:
    """Drop candidates until one is left.

    Args:
        labels: The candidates. Of two that tie, the earlier stays.
        scores: A candidate's first so many values, on common random numbers. Higher is better.
        indifference: The smallest lead that must be found.
        error_rate: The most chance of dropping a candidate that has such a lead over all others.
        most: The most replications of any candidate.
        swing: About how far a rare event would move a value.
    """
    counts = [min(FIRST_SAMPLE, most)]
    while counts[-1] < most:
        counts.append(min(math.ceil(_GROWTH * counts[-1]), most))
    survivors, freedom = list(labels), counts[0] - 1
    if freedom < 1 or len(labels) < 2:
        return Selection(survivors, indifference, len(counts))
    h2 = freedom * ((2 * error_rate / (len(labels) - 1)) ** (-2 / freedom) - 1)
    with tracking("Selecting", len(labels) - 1) as advance:
        for count in counts:
            values = {label: scores(label, count) for label in survivors}
            dropped = set()
            for earlier, later in combinations(survivors, 2):
                differences = paired(values[earlier], values[later])
                variance = float(differences.var(ddof=1)) + swing**2 / count
                lead = float(differences.mean())
                # The rule above, times 2δ so that it holds for δ = 0 too.
                if indifference * (2 * abs(lead) + indifference) >= h2 * variance / count:
                    dropped.add(later if lead >= 0 else earlier)
            survivors = [label for label in survivors if label not in dropped] or survivors
            advance(len(dropped))
            if len(survivors) == 1:
                break
    return Selection(survivors, indifference, len(counts))
