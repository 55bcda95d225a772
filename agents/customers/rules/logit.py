"""The multinomial logit: a customer adds her own Gumbel term to each option, and takes the best.

With mean surplus a, noise scale μ and an exponential draw E, her utility a - μ ln E is highest
where E exp(-a / μ) is lowest. That exponential race needs no logarithm, so choices are made by it.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....sim.arrays import Floats, Indices
from ....sim.compiled import both_engines
from ....sim.draws import exponential, gumbel
from ....sim.streams import Streams
from ..rule import Customer, on_sale
from ..shelves import NOTHING, Shelves, ask_for, is_open, settle_for

_OUTSIDE = 0  # the column and the draw of the outside option; offer k has draw k + 1
_MOST_LOG_TIME = 600.0
_CAPPED_TIME = 1e200  # a winner this slow may have a capped mean time, and so not be the true one


class LogitTastes(NamedTuple):
    """Arrays by replication have a column for the outside option, and one for each of `offers`."""

    offers: Indices
    surplus: Floats
    """Mean surplus, in units of the noise scale."""
    mean_time: Floats
    """exp(best surplus - surplus), which is capped where an option has no chance in any case."""
    substitution: int


@both_engines
def _race(tastes: LogitTastes, customer: Customer, shelves: Shelves, wanted: int) -> int:
    """The option of highest utility. Ties go to the earlier offer, and leaving comes last."""
    mean_time = tastes.mean_time[customer.row]
    choice, fastest = NOTHING, np.inf
    for column, offer in enumerate(tastes.offers):
        if is_open(shelves, offer, wanted, tastes.substitution):
            time = exponential(customer.key, offer + 1) * mean_time[column + 1]
            choice = offer if time < fastest else choice
            fastest = min(fastest, time)
    leaving = exponential(customer.key, _OUTSIDE) * mean_time[_OUTSIDE]
    if min(fastest, leaving) > _CAPPED_TIME:
        return _by_utility(tastes, customer, shelves, wanted)
    return NOTHING if leaving < fastest else choice


@both_engines
def _by_utility(tastes: LogitTastes, customer: Customer, shelves: Shelves, wanted: int) -> int:
    """The same choice by the same draws, from the utilities themselves."""
    surplus = tastes.surplus[customer.row]
    choice, best = NOTHING, surplus[_OUTSIDE] + gumbel(customer.key, _OUTSIDE)
    for column, offer in enumerate(tastes.offers):
        utility = surplus[column + 1] + gumbel(customer.key, offer + 1)
        if utility > best and is_open(shelves, offer, wanted, tastes.substitution):
            choice, best = offer, utility
    return choice


@both_engines
def visit(tastes: LogitTastes, customer: Customer, shelves: Shelves) -> None:
    """One customer's visit."""
    wanted = _race(tastes, customer, shelves, NOTHING)
    if not ask_for(shelves, wanted) and tastes.substitution:
        settle_for(shelves, wanted, _race(tastes, customer, shelves, wanted))


@dataclass(frozen=True)
class Logit:
    """The multinomial logit rule."""

    mean_valuation: Floats
    """By offer; -inf for one that these customers never consider."""
    noise_scale: float = 1.0
    no_purchase_utility: float = 0.0
    substitution: int = False

    tallies = ()
    visit = staticmethod(visit)

    def tastes(self, prices: Floats, streams: Streams, period: int) -> LogitTastes:
        """Each option's mean surplus at these prices."""
        offers = on_sale(prices)
        outside = np.full((len(prices), 1), self.no_purchase_utility)
        surplus = np.hstack([outside, (self.mean_valuation - prices).take(offers, axis=1)])
        surplus /= self.noise_scale
        behind = surplus.max(axis=1, keepdims=True) - surplus
        mean_time = np.exp(np.minimum(behind, _MOST_LOG_TIME))
        return LogitTastes(offers, surplus, mean_time, int(self.substitution))
