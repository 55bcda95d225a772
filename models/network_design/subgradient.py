"""Exponentiated subgradient ascent on the Lagrangian bound, which is quick and needs no LP.

Each round shifts the shares of fixed costs to the commodities that use the arcs. Its routes are a
design, and the last rounds' routes are good first columns for the route form.
"""

from collections import deque

import numpy as np

from ..mip import Deadline
from .incumbent import IncumbentDesign
from .lagrangian import LagrangianBound, Multipliers
from .network import Design

_FIRST_GROWTH, _LAST_GROWTH = 0.8, 0.01
_DESIGNS_KEPT = 30


def subgradient_ascent(
    incumbent: IncumbentDesign, rounds: int, deadline: Deadline
) -> tuple[LagrangianBound, list[Design]]:
    """The best bound and the last designs of at least one round; fewer if time is short."""
    network, subgraphs = incumbent.network, incumbent.subgraphs
    weights = np.zeros((len(subgraphs), len(network.fixed_cost)))
    for k, subgraph in enumerate(subgraphs):
        weights[k, subgraph.arc] = 1.0
    designs: deque[Design] = deque(maxlen=_DESIGNS_KEPT)
    best, seconds = None, deadline.remaining
    for turn in range(1, rounds + 1):
        weights /= np.maximum(weights.sum(axis=0), np.finfo(float).tiny)
        dual = LagrangianBound(
            network, subgraphs, Multipliers(weights * network.fixed_cost), deadline
        )
        if best is None or dual.bound > best.bound:
            best = dual
        designs.append(dual.routes)
        incumbent.offer(dual.routes)
        incumbent.raise_bound(dual.bound)
        if deadline.passed or incumbent.is_proved:
            break
        progress = max(turn / rounds, 1 - deadline.remaining / seconds)
        growth = _FIRST_GROWTH * (_LAST_GROWTH / _FIRST_GROWTH) ** progress
        for k, route in enumerate(dual.routes):
            weights[k, list(route)] *= 1 + growth
    assert best is not None
    return best, list(designs)
