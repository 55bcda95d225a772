"""Any mix of customers as one mixed logit: types of customer, each choosing among her own options.

An option gives a type the utility `worth - units × price` and a Gumbel term, where `units` is the
chance that taking the option ends in a sale of its offer.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit

from ..arrays import Bools, Floats, Ints
from ..distributions import Distribution
from ..logit import shares_by_group

NO_OPTION = -1e200
"""The utility of leaving, for customers who never do. It is finite so that differences are."""
_BISECTIONS = 14


class MixedLogit(NamedTuple):
    """The first three arrays have an entry for each type, and the others one for each option."""

    arrivals: Floats
    noise_scale: Floats
    outside: Floats
    type: Ints
    offer: Ints
    worth: Floats
    units: Floats

    def demand(self, price: Floats) -> Floats:
        """The mean demand for each offer. One that is not on sale has an infinite price."""
        taken = self.arrivals[self.type] * self._chances(price) * self.units
        return np.bincount(self.offer, taken, len(price)).astype(np.float64)

    def rise_for(self, price: Floats, scarcity: float) -> Floats:
        """For each offer, the rise in its price alone that divides its demand by `scarcity`."""
        chance = np.clip(self._chances(price), 1e-300, 1 - 1e-15)
        odds, pace = np.log(chance / (1 - chance)), self.units / self.noise_scale[self.type]
        buyers, wanted = self.arrivals[self.type] * self.units, self.demand(price) / scarcity
        low, high = np.zeros((2, len(price)))
        np.maximum.at(high, self.offer, (odds.clip(0) + np.log(2 * scarcity)) / pace)
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            sold = np.bincount(
                self.offer, buyers * expit(odds - pace * middle[self.offer]), len(price)
            )
            low, high = np.where(sold > wanted, middle, low), np.where(sold > wanted, high, middle)
        return np.asarray(low)

    def slope(self, price: Floats, worth: Floats) -> Floats:
        """The gradient of Σ worth × demand in the prices, where `worth` is by offer."""
        sold, earned = self._chances(price) * self.units, worth[self.offer]
        mean = np.bincount(self.type, sold * earned, len(self.arrivals))[self.type]
        slope = (self.arrivals / self.noise_scale)[self.type] * sold * (mean - self.units * earned)
        return np.bincount(self.offer, slope, len(price)).astype(np.float64)

    def utility(self, price: Floats) -> Floats:
        """That of each option, in money and without its Gumbel term."""
        return np.asarray(self.worth - self.units * price[self.offer])

    def only(self, options: Bools) -> "MixedLogit":
        """The same types with these options."""
        return MixedLogit._make((*self[:3], *(each[options] for each in self[3:])))

    def _chances(self, price: Floats) -> Floats:
        utility = self.utility(price)
        return shares_by_group(utility, self.type, self.outside, self.noise_scale).inside


def types_of(
    arrivals: float,
    noise_scale: float,
    outside: float,
    worth: Floats,
    offer: ArrayLike | None = None,
    units: ArrayLike = 1.0,
) -> MixedLogit:
    """Equally common types, one for each row of `worth`. An option worth -inf is left out.

    `offer` and `units` are by column; by default each column is the offer in that place.
    """
    count, columns = worth.shape
    type_, column = np.nonzero(worth > -np.inf)
    return MixedLogit(
        np.full(count, arrivals / count, dtype=np.float64),
        np.full(count, noise_scale, dtype=np.float64),
        np.full(count, outside, dtype=np.float64),
        type_.astype(np.int64),
        (column if offer is None else np.asarray(offer)[column]).astype(np.int64),
        worth[type_, column].astype(np.float64),
        np.broadcast_to(units, columns)[column].astype(np.float64),
    )


def joined(parts: Sequence[MixedLogit]) -> MixedLogit:
    """All the types of all the parts."""
    parts = parts or [types_of(0.0, 1.0, 0.0, np.zeros((1, 0)))]
    firsts = np.cumsum([0, *(len(part.arrivals) for part in parts)])
    parts = [part._replace(type=part.type + k) for part, k in zip(parts, firsts, strict=False)]
    return MixedLogit._make(np.concatenate(column) for column in zip(*parts, strict=True))


def nodes_of(law: Distribution, count: int) -> Floats:
    """At most `count` equally likely values that stand for a distribution."""
    if law.atoms is not None and len(law.atoms) <= count:
        return law.atoms
    return law.quantile((np.arange(count) + 0.5) / count)
