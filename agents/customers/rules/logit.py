"""The multinomial logit: a customer adds her own Gumbel term to each option, and takes the best.

With mean surplus a, noise scale μ and an exponential draw E, her utility a - μ ln E is highest
where E exp(-a / μ) is lowest. That exponential race needs no logarithm, so choices are made by it.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....sim.arrays import Floats, Ints
from ....sim.compiled import both_engines
from ....sim.draws import exponential, gumbel
from ....sim.streams import Streams
from ..race import Race, race_of, run_race
from ..rule import Customer, distinct_rows
from ..shelves import NOTHING, Shelves, ask_for, is_open, settle_for

_OUTSIDE = 0  # the position of her draw for the outside option
_MOST_LOG_TIME = 600.0
_CAPPED_TIME = 1e200  # a winner this slow may have a capped mean time, and so not be the true one


class LogitTastes(NamedTuple):
    """Arrays have the rows of the race."""

    race: Race
    outside_time: Floats
    """The outside option's mean time."""
    surplus: Floats
    """By the race's column: mean surplus over the outside option's, in units of the noise scale."""
    substitution: int


@both_engines
def _choose(tastes: LogitTastes, customer: Customer, shelves: Shelves, wanted: int) -> int:
    """The option of highest utility among those that are open to her."""
    key, row = customer.key, min(customer.row, len(tastes.outside_time) - 1)
    outside = exponential(key, _OUTSIDE) * tastes.outside_time[row]
    choice, time = run_race(tastes.race, key, row, shelves, wanted, tastes.substitution, outside)
    if wanted == NOTHING or time < _CAPPED_TIME:
        return choice
    # All that is left is so far behind the first choice that only utilities can tell it apart.
    choice, best = NOTHING, gumbel(key, _OUTSIDE)
    for column, offer in enumerate(tastes.race.offers):
        utility = tastes.surplus[row, column] + gumbel(key, column + 1)
        if utility > best and is_open(shelves, offer, wanted, tastes.substitution):
            choice, best = offer, utility
    return choice


@both_engines
def visit(tastes: LogitTastes, customer: Customer, shelves: Shelves) -> None:
    """One customer's visit."""
    wanted = _choose(tastes, customer, shelves, NOTHING)
    if not ask_for(shelves, wanted) and tastes.substitution:
        settle_for(shelves, wanted, _choose(tastes, customer, shelves, wanted))


@dataclass(frozen=True)
class Logit:
    """The multinomial logit rule."""

    mean_valuation: Floats
    """By offer; -inf for one that these customers never consider."""
    noise_scale: float = 1.0
    no_purchase_utility: float = 0.0
    substitution: int = False
    offers: Ints | None = None
    """The offers that these customers see, and that the arrays stand for; by default, all."""

    tallies = ()
    visit = staticmethod(visit)

    def tastes(self, prices: Floats, streams: Streams, period: int) -> LogitTastes:
        """Each option's mean surplus at these prices."""
        offers = np.arange(prices.shape[1]) if self.offers is None else self.offers
        prices = distinct_rows(prices.take(offers, axis=1))
        surplus = (self.mean_valuation - prices - self.no_purchase_utility) / self.noise_scale
        best = surplus.max(axis=1, keepdims=True, initial=0.0)
        mean_time = np.exp(np.minimum(best - surplus, _MOST_LOG_TIME))
        race = race_of(offers.astype(np.uint32), np.where(surplus > -np.inf, mean_time, np.inf))
        outside_time = np.exp(np.minimum(best[:, 0], _MOST_LOG_TIME))
        return LogitTastes(race, outside_time, surplus, int(self.substitution))
