"""Customers who pay for quality: each draws a valuation θ, and maximises θ × quality - price."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....models.distributions import Constant, Distribution
from ....models.quality.choice import ROUNDING, TIE
from ....sim.arrays import Floats, Indices, Ints
from ....sim.compiled import both_engines
from ....sim.draws import normal, uniform
from ....sim.streams import Streams
from ..rule import Customer, on_sale
from ..sampling import Quantiles, draw, tabulate
from ..shelves import NOTHING, Shelves, ask_for, is_open, settle_for

# The positions of her draws. The last two recur, in steps of 2, for each product and each offer.
_VALUATION, _BUDGET, _NOISE, _EMPTY_SHELF = range(4)
_NO_BUDGET = 1e300  # it still leaves out what is not on sale


class QualityTastes(NamedTuple):
    """The fields of `QualityTaste`. Its arrays have a column for each of `offers`."""

    offers: Indices
    valuation: Quantiles
    budget: Quantiles
    quality: Floats
    bonus: Floats
    cost: Floats
    position: Ints
    """That of her normal term."""
    taste_noise: float
    stockout_probability: float
    substitution: int


@both_engines
def tie_at(price: float) -> float:
    """How far an option at this price may fall short of another, and still be tied with it."""
    return max(TIE, ROUNDING * price)


@both_engines
def _wins_tie(tastes: QualityTastes, shelves: Shelves, column: int, holder: int) -> bool:
    """A tie goes to the higher quality, then the higher margin, then the earlier offer."""
    if holder == NOTHING:
        return True
    if tastes.quality[column] != tastes.quality[holder]:
        return bool(tastes.quality[column] > tastes.quality[holder])
    margin = shelves.price[tastes.offers[column]] - tastes.cost[column]
    return bool(margin > shelves.price[tastes.offers[holder]] - tastes.cost[holder])


@both_engines
def best_offer(tastes: QualityTastes, customer: Customer, shelves: Shelves, wanted: int) -> int:
    """The offer of highest utility among those that she finds and can afford, or `NOTHING`."""
    key = customer.key
    valuation, budget = draw(tastes.valuation, key, _VALUATION), tastes.budget.values[0]
    if len(tastes.budget.values) > 1:
        budget = draw(tastes.budget, key, _BUDGET)
    choice, best, chance = NOTHING, 0.0, tastes.stockout_probability
    for column, offer in enumerate(tastes.offers):
        price = shelves.price[offer]
        if price > budget or not is_open(shelves, offer, wanted, tastes.substitution):
            continue
        if chance and uniform(key, _EMPTY_SHELF + 2 * offer) < chance:
            continue
        utility = valuation * tastes.quality[column] + tastes.bonus[column] - price
        if tastes.taste_noise:
            # Noise leaves no ties to break, and so no branch to mispredict.
            utility += tastes.taste_noise * normal(key, tastes.position[column])
            choice, best = column if utility > best else choice, max(best, utility)
        elif utility > best + tie_at(price) or (
            utility >= best - tie_at(price) and _wins_tie(tastes, shelves, column, choice)
        ):
            choice, best = column, max(best, utility)
    return NOTHING if choice == NOTHING else int(tastes.offers[choice])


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
    taste_noise: float = 0.0
    """The sd of a normal term in her utility of each product."""
    stockout_probability: float = 0.0
    """The chance that she misses an offer, whatever its stock."""
    budget: Distribution | None = None
    """The highest price that she considers."""
    substitution: int = False
    bonus: Floats | None = None
    """By offer: added to her utility, as for a seller whom she likes."""
    offers: Ints | None = None
    """The offers that these customers see, and that the arrays stand for; by default, all."""

    tallies = ()
    visit = staticmethod(visit)

    def tastes(self, prices: Floats, streams: Streams, period: int) -> QualityTastes:
        """Those of the offers that are on sale."""
        columns, offers, _ = on_sale(prices, self.offers)
        considered = np.asarray(self.quality)[columns] != 0
        columns, offers = columns[considered], offers[considered]
        quality, bonus, cost = (
            np.zeros(len(offers)) if each is None else np.asarray(each, np.float64)[columns]
            for each in (self.quality, self.bonus, self.cost)
        )
        return QualityTastes(
            offers,
            tabulate(self.valuation),
            tabulate(self.budget or Constant(_NO_BUDGET)),
            quality,
            bonus,
            cost,
            _NOISE + 2 * columns.astype(np.int64),
            float(self.taste_noise),
            float(self.stockout_probability),
            int(self.substitution),
        )
