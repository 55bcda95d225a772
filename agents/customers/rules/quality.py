"""Customers who pay for quality: each draws a valuation θ, and maximises θ × quality - price."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....models.distributions import Constant, Distribution
from ....models.quality.choice import ROUNDING, TIE
from ....sim.arrays import Floats, Ints
from ....sim.compiled import both_engines
from ....sim.draws import normal, uniform
from ....sim.streams import Streams
from ..rule import Customer
from ..sampling import Quantiles, draw, tabulate
from ..shelves import NOTHING, Shelves, ask_for, is_open, settle_for

# The positions of her draws. The last two recur, in steps of 2, for each product and each offer.
_VALUATION, _BUDGET, _NOISE, _EMPTY_SHELF = range(4)


class QualityTastes(NamedTuple):
    """The fields of `QualityTaste`, as the kernel reads them."""

    valuation: Quantiles
    budget: Quantiles
    quality: Floats
    bonus: Floats
    cost: Floats
    product: Ints
    taste_noise: float
    stockout_probability: float
    substitution: int


@both_engines
def tie_at(price: float) -> float:
    """How far an option at this price may fall short of another, and still be tied with it."""
    return max(TIE, ROUNDING * price)


@both_engines
def _wins_tie(tastes: QualityTastes, shelves: Shelves, offer: int, holder: int) -> bool:
    """A tie goes to the higher quality, then the higher margin, then the earlier offer."""
    if holder == NOTHING:
        return True
    if tastes.quality[offer] != tastes.quality[holder]:
        return bool(tastes.quality[offer] > tastes.quality[holder])
    margin = shelves.price[offer] - tastes.cost[offer]
    return bool(margin > shelves.price[holder] - tastes.cost[holder])


@both_engines
def best_offer(tastes: QualityTastes, customer: Customer, shelves: Shelves, wanted: int) -> int:
    """The offer of highest utility among those that she finds and can afford, or `NOTHING`."""
    key = customer.key
    valuation, budget = draw(tastes.valuation, key, _VALUATION), tastes.budget.values[0]
    if len(tastes.budget.values) > 1:
        budget = draw(tastes.budget, key, _BUDGET)
    choice, best = NOTHING, 0.0
    for offer in shelves.listed:
        price = shelves.price[offer]
        utility = valuation * tastes.quality[offer] + tastes.bonus[offer] - price
        if tastes.taste_noise:
            utility += tastes.taste_noise * normal(key, _NOISE + 2 * tastes.product[offer])
        if utility < best - tie_at(price) or price > budget or not tastes.quality[offer]:
            continue
        chance = tastes.stockout_probability
        if chance and uniform(key, _EMPTY_SHELF + 2 * offer) < chance:
            continue
        if not is_open(shelves, offer, wanted, tastes.substitution):
            continue
        if utility > best + tie_at(price) or _wins_tie(tastes, shelves, offer, choice):
            choice, best = offer, max(best, utility)
    return choice


@both_engines
def visit(tastes: QualityTastes, customer: Customer, shelves: Shelves) -> None:
    """One customer's visit."""
    wanted = best_offer(tastes, customer, shelves, NOTHING)
    if not ask_for(shelves, wanted) and tastes.substitution:
        settle_for(shelves, wanted, best_offer(tastes, customer, shelves, wanted))


@dataclass(frozen=True)
class QualityTaste:
    """The rule of customers who buy one product at most."""

    valuation: Distribution
    """What a unit of quality is worth."""
    quality: Floats
    """By offer; 0 for one that these customers never consider."""
    cost: Floats | None = None
    """By offer. It only settles ties between offers of one quality and one price."""
    product: Ints | None = None
    """By offer: the number of its product, if several sellers offer the same one."""
    taste_noise: float = 0.0
    """The sd of a normal term in her utility of each product."""
    stockout_probability: float = 0.0
    """The chance that she misses an offer, whatever its stock."""
    budget: Distribution | None = None
    """The highest price that she considers."""
    substitution: int = False
    bonus: Floats | None = None
    """By offer: added to her utility, as for a seller whom she likes."""

    tallies = ()
    visit = staticmethod(visit)

    def tastes(self, prices: Floats, streams: Streams, period: int) -> QualityTastes:
        """The same in every period."""
        offers = len(self.quality)
        return QualityTastes(
            tabulate(self.valuation),
            tabulate(self.budget or Constant(np.inf)),
            np.array(self.quality, dtype=np.float64),
            np.zeros(offers) if self.bonus is None else np.array(self.bonus, dtype=np.float64),
            np.zeros(offers) if self.cost is None else np.array(self.cost, dtype=np.float64),
            np.array(range(offers) if self.product is None else self.product, dtype=np.int64),
            float(self.taste_noise),
            float(self.stockout_probability),
            int(self.substitution),
        )
