"""Customers who pay for quality, add a normal term to each of many offers, and stop drawing early.

Her utility is θ q + b - p + σ z. The terms z fall as the exponential draws of `race` rise, so she
makes them in falling order, and stops once the next could not lift even the best offer to the lead.
Which offer is best depends on her valuation θ, so offers are ranked for each of some bands of θ.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ....models.distributions import Distribution
from ....sim.arrays import Floats, Indices, Ints
from ....sim.compiled import both_engines
from ....sim.draws import exponential, normal, normal_of_exponential
from ....sim.streams import Streams
from ..race import stream_length, stream_point
from ..rule import Customer, distinct_rows
from ..sampling import Quantiles, tabulate, value_at
from ..shelves import NOTHING, Shelves, ask_for, is_open, settle_for

_VALUATION = 0  # the position of that draw; the offer in column k has k + 1
_BANDS, _REACH = 16, 2.4
"""The bands are equal in normal scores within this reach of 0. The outer two go on from there."""


class ProbitTastes(NamedTuple):
    """The last three have a row for each replication, or one for all."""

    valuation: Quantiles
    taste_noise: float
    substitution: int
    points: int
    offers: Indices
    quality: Floats
    base: Floats
    """b - p, by column; -inf for an offer that she cannot choose."""
    order: Indices
    """By band: the columns, by falling `ceiling`."""
    ceiling: Floats
    """By band and rank: the most that θ q + b - p comes to in the band."""


@both_engines
def _choose(tastes: ProbitTastes, customer: Customer, shelves: Shelves, wanted: int) -> int:
    """The offer of highest utility among those that are open to her, or `NOTHING`."""
    key, row, noise = customer.key, min(customer.row, len(tastes.base) - 1), tastes.taste_noise
    score = normal(key, _VALUATION)
    band = min(max(int((score + _REACH) * (_BANDS / 2 / _REACH)), 0), _BANDS - 1)
    valuation, base = value_at(tastes.valuation, score), tastes.base[row]
    order, ceiling = tastes.order[row, band], tastes.ceiling[row, band]
    choice, best, now, term = NOTHING, 0.0, 0.0, 0.0
    for point in range(tastes.points):
        gap, column = stream_point(key, point, len(base))
        now += gap
        term = noise * normal_of_exponential(now)
        if ceiling[0] + term <= best:
            return choice
        utility, offer = (
            valuation * tastes.quality[column] + base[column] + term,
            tastes.offers[column],
        )
        wins = utility > best and is_open(shelves, offer, wanted, tastes.substitution)
        choice, best = offer if wins else choice, utility if wins else best
    for rank, column in enumerate(order):
        if ceiling[rank] + term <= best:
            break
        if is_open(shelves, tastes.offers[column], wanted, tastes.substitution):
            own = noise * normal_of_exponential(now + exponential(key, column + 1))
            utility = valuation * tastes.quality[column] + base[column] + own
            choice, best = tastes.offers[column] if utility > best else choice, max(best, utility)
    return choice


@both_engines
def visit(tastes: ProbitTastes, customer: Customer, shelves: Shelves) -> None:
    """One customer's visit."""
    wanted = _choose(tastes, customer, shelves, NOTHING)
    if not ask_for(shelves, wanted) and tastes.substitution:
        settle_for(shelves, wanted, _choose(tastes, customer, shelves, wanted))


@dataclass(frozen=True)
class QualityProbit:
    """The rule. Arrays have an entry for each of `offers`."""

    valuation: Distribution
    quality: Floats
    bonus: Floats
    """-inf for an offer that these customers never consider."""
    taste_noise: float
    substitution: int
    offers: Ints

    tallies = ()
    visit = staticmethod(visit)

    def tastes(self, prices: Floats, streams: Streams, period: int) -> ProbitTastes:
        """The offers' ranks at these prices."""
        base = self.bonus - distinct_rows(prices.take(self.offers, axis=1))
        ceiling = base[:, None] + self._most_worth
        order = np.argsort(-ceiling, axis=2)
        return ProbitTastes(
            tabulate(self.valuation),
            float(self.taste_noise),
            int(self.substitution),
            stream_length(len(self.offers)),
            self.offers.astype(np.uint32),
            np.array(self.quality, dtype=np.float64),
            base,
            order.astype(np.uint32),
            np.take_along_axis(ceiling, order, axis=2),
        )

    @cached_property
    def _most_worth(self) -> Floats:
        """By band and offer: θ q at the top of the band, as no quality is negative."""
        tops = [*np.linspace(-_REACH, _REACH, _BANDS + 1)[1:-1] + 1e-9, np.inf]
        return np.outer([value_at(tabulate(self.valuation), top) for top in tops], self.quality)
