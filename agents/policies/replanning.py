"""Prices that follow supply: a seller plans again in each period, from the stock that is left."""

from dataclasses import dataclass, replace

import numpy as np

from ...models.demand_shaping.program import Program
from ...models.demand_shaping.season import ShapingSeason
from ...sim.arrays import Floats
from .policy import View


@dataclass(frozen=True)
class Replanning:
    """Posts the first prices of the best plan for the periods that are left.

    It expects each later delivery of the season in full and on time. Whatever is overdue, or on
    order beyond those deliveries, it expects in the next period. It never expedites.
    """

    season: ShapingSeason
    """What the seller believes. Its products are the offers, and its items the ledger's."""
    horizon: int | None = None
    """The most periods to look ahead, this one included. Stock is worth its salvage after them."""

    def prices(self, view: View) -> Floats:
        """Each replication's prices. Those that hold and await the same share one solution."""
        now = view.period - 1
        end = view.periods if self.horizon is None else min(now + self.horizon, view.periods)
        scheduled = self.season.deliveries[now + 1 :]
        awaited = np.maximum(view.overdue, view.on_order - scheduled.sum(axis=0))
        states, state = np.unique(np.hstack([view.stock, awaited]), axis=0, return_inverse=True)
        stock, awaited = np.split(states[:, None], 2, axis=2)
        later = stock + awaited + np.cumsum(scheduled[: end - now - 1], axis=0)
        rest = replace(self.season, arrivals=self.season.arrivals[now:end], expediting_cost=None)
        shares = Program(rest).solve(np.hstack([stock, later])).shares[:, 0]
        return self.season.prices_for(shares)[state.ravel()]
