"""Logit customers: each adds a Gumbel term of her own to every option, and takes the best.

With mean surplus a, noise scale μ and an exponential draw E, her utility a - μ ln E is highest
where E exp(-a / μ) is lowest. That race needs no logarithm, so choices are made by it.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....sim.arrays import Floats
from ....sim.compiled import both_engines
from ....sim.draws import exponential, gumbel
from ....sim.streams import Streams
from ..rule import Shopper
from ..shelves import NOTHING, Shelves, ask_for, in_stock, settle_for

_LEAVING = 0  # the position of her draw for buying nothing; offer k has position k + 1
_MOST_LOG_HANDICAP = 600.0
_CAPPED_TIME = 1e200  # a winner this slow may have a capped handicap, and so not be the true one


class Tastes(NamedTuple):
    """By replication and position."""

    surplus: Floats
    """Mean surplus, in units of the noise scale."""
    handicap: Floats
    """exp(best surplus - surplus), which is capped where an option has no chance in any case."""
    substitution: bool


@both_engines
def _race(tastes: Tastes, shopper: Shopper, shelves: Shelves, stocked: bool) -> tuple[int, float]:
    """The winner and its time. Ties go to the earlier offer, and leaving comes last."""
    handicap = tastes.handicap[shopper.row]
    choice, fastest = NOTHING, np.inf
    for offer in shelves.listed:
        if not stocked or in_stock(shelves, offer):
            time = exponential(shopper.key, offer + 1) * handicap[offer + 1]
            choice = offer if time < fastest else choice
            fastest = min(fastest, time)
    leaving = exponential(shopper.key, _LEAVING) * handicap[_LEAVING]
    return NOTHING if leaving < fastest else choice, min(fastest, leaving)


@both_engines
def first_choice(tastes: Tastes, shopper: Shopper, shelves: Shelves) -> int:
    """Her best option of all."""
    return _race(tastes, shopper, shelves, False)[0]


@both_engines
def best_in_stock(tastes: Tastes, shopper: Shopper, shelves: Shelves) -> int:
    """Her best option among those left, by the same draws, from the utilities themselves."""
    surplus = tastes.surplus[shopper.row]
    choice, best = NOTHING, -np.inf
    for offer in shelves.listed:
        if in_stock(shelves, offer):
            utility = surplus[offer + 1] + gumbel(shopper.key, offer + 1)
            if utility > best:
                choice, best = offer, utility
    if choice == NOTHING or surplus[_LEAVING] + gumbel(shopper.key, _LEAVING) > best:
        return NOTHING
    return choice


@both_engines
def visit(tastes: Tastes, shopper: Shopper, shelves: Shelves) -> None:
    """One customer's visit."""
    wanted = first_choice(tastes, shopper, shelves)
    if not ask_for(shelves, wanted) and tastes.substitution:
        second, time = _race(tastes, shopper, shelves, True)
        if time > _CAPPED_TIME:
            second = best_in_stock(tastes, shopper, shelves)
        settle_for(shelves, wanted, second)


@dataclass(frozen=True)
class Logit:
    """The logit rule."""

    mean_valuation: Floats
    """By offer; -inf for one that these customers never consider."""
    noise_scale: float = 1.0
    no_purchase_utility: float = 0.0
    substitution: bool = False

    tallies = ()
    visit = staticmethod(visit)

    def tastes(self, prices: Floats, streams: Streams, period: int) -> Tastes:
        """Each option's standing at these prices."""
        leaving = np.full((len(prices), 1), self.no_purchase_utility)
        surplus = np.hstack([leaving, self.mean_valuation - prices]) / self.noise_scale
        behind = surplus.max(axis=1, keepdims=True) - surplus
        return Tastes(surplus, np.exp(np.minimum(behind, _MOST_LOG_HANDICAP)), self.substitution)
