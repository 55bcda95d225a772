"""Which regime the equilibrium is in, as the cost of a trip to the store grows."""

from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from .equilibria import equilibria
from .game import Game
from .prediction import regime

NO_EQUILIBRIUM = "no equilibrium"
SEVERAL = "several equilibria"

_SCAN_POINTS = 16


class Stretch(NamedTuple):
    """A range of store visit costs over which one regime holds."""

    regime: str
    start: float
    end: float


def regime_stretches(game: Game, highest_visit_cost: float, *, halvings: int = 4) -> list[Stretch]:
    """The regimes from a visit cost of 0 up, by eight steps and that many halvings at each edge."""
    names = {cost: _name(game, cost) for cost in np.linspace(0, highest_visit_cost, 9).tolist()}
    for _ in range(halvings):
        middles = [(a + b) / 2 for a, b in pairwise(sorted(names)) if names[a] != names[b]]
        names |= {cost: _name(game, cost) for cost in middles}
    runs = [list(costs) for _, costs in groupby(sorted(names), key=names.__getitem__)]
    edges = [0.0, *((a[-1] + b[0]) / 2 for a, b in pairwise(runs)), highest_visit_cost]
    return [Stretch(names[run[0]], *ends) for run, ends in zip(runs, pairwise(edges), strict=True)]


def _name(game: Game, visit_cost: float) -> str:
    game = game.changed(store_visit_cost=visit_cost)
    found = equilibria(game, points=_SCAN_POINTS)
    if len(found) == 1:
        return regime(game, found[0])
    return SEVERAL if found else NO_EQUILIBRIUM
