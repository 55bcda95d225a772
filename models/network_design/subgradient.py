"""A quick bound without any LP: fixed costs are shared out, and shifted to those who use the arcs.

This is exponentiated subgradient ascent on the Lagrangian bound. Each round's routes are a design,
and the last rounds' routes are good first columns for the route form.
"""

from collections import deque
from typing import NamedTuple

import numpy as np

from ..mip import Deadline
from .incumbent import IncumbentDesign
from .lagrangian import LagrangianBound, Multipliers
from .network import Design

_FIRST_GROWTH, _LAST_GROWTH = 0.8, 0.01
_DESIGNS_KEPT = 30


class Shared(NamedTuple):
    """The best shares found, and the last designs."""

    best: LagrangianBound
    designs: list[Design]


def share_costs(standing: IncumbentDesign, rounds: int, deadline: Deadline) -> Shared:
    """Raise the standing's bound for some rounds, at least one. They are fewer if time is short."""
    network, corridors = standing.network, standing.corridors
    claims = np.zeros((len(corridors), len(network.fixed_cost)))
    for k, corridor in enumerate(corridors):
        claims[k, corridor.arc] = 1.0
    designs: deque[Design] = deque(maxlen=_DESIGNS_KEPT)
    best, seconds = None, deadline.remaining
    for turn in range(1, rounds + 1):
        claims /= np.maximum(claims.sum(axis=0), np.finfo(float).tiny)
        appraisal = LagrangianBound(
            network, corridors, Multipliers(claims * network.fixed_cost), deadline
        )
        if best is None or appraisal.bound > best.bound:
            best = appraisal
        designs.append(appraisal.routes)
        standing.offer(appraisal.routes)
        standing.raise_bound(appraisal.bound)
        if deadline.passed or standing.is_proved:
            break
        progress = max(turn / rounds, 1 - deadline.remaining / seconds)
        growth = _FIRST_GROWTH * (_LAST_GROWTH / _FIRST_GROWTH) ** progress
        for k, route in enumerate(appraisal.routes):
            claims[k, list(route)] *= 1 + growth
    assert best is not None
    return Shared(best, list(designs))
