"""Customers with a valuation for each of two products, which are sold apart or as a bundle.

Each takes the basket that leaves her most: the sum of her valuations less what she pays. Ties go to
the bundle, then both products apart, the first, the second, and nothing.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....models.distributions import Distribution
from ....sim.arrays import Floats, Ints
from ....sim.compiled import both_engines
from ....sim.draws import normal, uniform
from ....sim.streams import Streams
from ..rule import Customer
from ..sampling import Quantiles, correlated, tabulate, value_at
from ..shelves import NOTHING, TIE, Shelves, ask_for, buy, in_stock, settle_for

FIRST, SECOND, BUNDLE = range(3)
"""What an offer can be. These are also the positions of her draws; the last is for noticing."""


class PairTastes(NamedTuple):
    """The fields of `PairBundle`, as the kernel reads them."""

    roles: Ints
    lowest: Floats
    width: Floats
    shape: Quantiles
    correlation: float
    notice_probability: float


class Basket(NamedTuple):
    """Up to two offers, with `NOTHING` in the places that are left."""

    main: int
    extra: int
    surplus: float


@both_engines
def best_basket(
    roles: Ints, value_a: float, value_b: float, notices: bool, shelves: Shelves, only_left: bool
) -> Basket:
    """The basket of highest surplus, among all that is on sale or among what is left."""
    a = b = bundle = NOTHING
    from_a = from_b = from_bundle = -np.inf
    for offer in shelves.listed:
        role, price = roles[offer], shelves.price[offer]
        if only_left and not in_stock(shelves, offer):
            continue
        if role == FIRST and value_a - price > from_a:
            a, from_a = offer, value_a - price
        elif role == SECOND and value_b - price > from_b:
            b, from_b = offer, value_b - price
        elif role == BUNDLE and notices and value_a + value_b - price > from_bundle:
            bundle, from_bundle = offer, value_a + value_b - price
    apart = max(from_a, 0.0) + max(from_b, 0.0)
    if from_bundle >= apart - TIE:
        return Basket(bundle, NOTHING, from_bundle)
    b = b if from_b >= -TIE else NOTHING
    return Basket(a, b, apart) if from_a >= -TIE else Basket(b, NOTHING, apart)


@both_engines
def visit(tastes: PairTastes, customer: Customer, shelves: Shelves) -> None:
    """One customer's visit. If part of her basket has run out, she chooses again."""
    score = normal(customer.key, FIRST)
    other_score = correlated(score, normal(customer.key, SECOND), tastes.correlation)
    value_a = tastes.lowest[0] + tastes.width[0] * value_at(tastes.shape, score)
    value_b = tastes.lowest[1] + tastes.width[1] * value_at(tastes.shape, other_score)
    notices = uniform(customer.key, BUNDLE) < tastes.notice_probability
    wanted = taken = best_basket(tastes.roles, value_a, value_b, notices, shelves, False)
    missing = NOTHING
    for offer in (wanted.extra, wanted.main):
        if offer != NOTHING and not in_stock(shelves, offer):
            missing = offer
    if missing != NOTHING:
        taken = best_basket(tastes.roles, value_a, value_b, notices, shelves, True)
    shelves.tallies[0] += taken.surplus
    _check_out(shelves, wanted, taken, missing)


@both_engines
def _check_out(shelves: Shelves, wanted: Basket, taken: Basket, missing: int) -> None:
    """Buy what she takes. The first offer that she had not wanted stands in for `missing`."""
    if wanted.main == NOTHING:
        ask_for(shelves, NOTHING)
    for offer in (wanted.main, wanted.extra):
        is_kept = (offer == taken.main) | (offer == taken.extra)
        if offer != NOTHING and (is_kept or not in_stock(shelves, offer)):
            ask_for(shelves, offer)
    for offer in (taken.main, taken.extra):
        if (offer == NOTHING) | (offer == wanted.main) | (offer == wanted.extra):
            continue
        if missing == NOTHING:
            buy(shelves, offer)
        else:
            settle_for(shelves, missing, offer)
        missing = NOTHING


@dataclass(frozen=True)
class PairBundle:
    """The rule. A valuation is `lowest` + (`highest` - `lowest`) × a draw of `shape`."""

    roles: tuple[int, ...]
    """By offer: `FIRST`, `SECOND`, `BUNDLE`, or -1 for one that these customers ignore."""
    lowest: tuple[float, float]
    highest: tuple[float, float]
    shape: Distribution
    correlation: float = 0.0
    """Of the Gaussian copula between her two valuations."""
    notice_probability: float = 1.0
    """The chance that she notices the bundle."""

    tallies = ("consumer_surplus",)
    substitution = True
    visit = staticmethod(visit)

    def tastes(self, prices: Floats, streams: Streams, period: int) -> PairTastes:
        """The same in every period."""
        lowest = np.array(self.lowest, dtype=np.float64)
        return PairTastes(
            np.array(self.roles, dtype=np.int64),
            lowest,
            np.array(self.highest) - lowest,
            tabulate(self.shape),
            float(self.correlation),
            float(self.notice_probability),
        )
