"""Customers in segments, each of which knows the most that it would pay for every product.

A customer takes the offer that leaves her the highest surplus, or nothing, which is worth 0.
Optimal prices leave segments indifferent, so ties matter: they go to the seller's favourite for her
segment, then to the earlier offer, and buying nothing comes last.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....sim.arrays import Floats, Indices, Ints
from ....sim.compiled import both_engines
from ....sim.draws import normal
from ....sim.streams import Streams
from ..rule import Customer, on_sale
from ..shelves import NOTHING, Shelves, ask_for, is_open, settle_for


class ReservationTastes(NamedTuple):
    """Only the offers that are on sale in some replication have a column."""

    offers: Indices
    products: Ints
    """The position of her draw for each: two sellers' offers of one product are valued alike."""
    surplus: Floats
    """By replication, segment and column, before her own noise."""
    favourite: Ints
    tie: float
    taste_noise: float
    substitution: int


@both_engines
def best_offer(tastes: ReservationTastes, customer: Customer, shelves: Shelves, wanted: int) -> int:
    """The offer of highest surplus among those that are open to her, or `NOTHING`."""
    segment = min(customer.segment, len(tastes.favourite) - 1)
    favourite = tastes.favourite[segment]
    choice, best, favoured = NOTHING, -np.inf, 0.0 if favourite == NOTHING else -np.inf
    for column in range(len(tastes.offers)):
        offer, surplus = tastes.offers[column], tastes.surplus[customer.row, segment, column]
        if not is_open(shelves, offer, wanted, tastes.substitution):
            continue
        if tastes.taste_noise > 0:
            surplus += tastes.taste_noise * normal(customer.key, tastes.products[column])
        if offer == favourite:
            favoured = surplus
        if surplus > best:
            choice, best = offer, surplus
    if favoured >= max(best, 0.0) - tastes.tie:
        return int(favourite)
    return choice if best >= -tastes.tie else NOTHING


@both_engines
def visit(tastes: ReservationTastes, customer: Customer, shelves: Shelves) -> None:
    """One customer's visit."""
    wanted = best_offer(tastes, customer, shelves, NOTHING)
    if not ask_for(shelves, wanted) and tastes.substitution:
        settle_for(shelves, wanted, best_offer(tastes, customer, shelves, wanted))


@dataclass(frozen=True)
class ReservationPrices:
    """The rule of reservation prices by segment."""

    value: Floats
    """By segment and product, or one row for all; -inf for a product that is never bought."""
    product_of: Sequence[int] | None = None
    """The product of each offer. By default, each product is one offer."""
    favourite: Sequence[int] | None = None
    """By segment, the offer that wins a tie: `NOTHING` for no offer, or -1 for no favourite."""
    tie: float = 1e-6
    """Surpluses this close are tied."""
    taste_noise: float = 0.0
    """The sd of a normal term in each customer's value of each product."""
    segment_noise: float = 0.0
    """The sd of one that a whole segment shares, drawn once a replication."""
    substitution: int = False
    offers: Ints | None = None
    """The offers that these customers see, and that the arrays stand for; by default, all."""

    tallies = ()
    visit = staticmethod(visit)

    def tastes(self, prices: Floats, streams: Streams, period: int) -> ReservationTastes:
        """Each segment's surplus at these prices."""
        segments = len(self.value)
        columns, offers, prices = on_sale(prices, self.offers)
        products = columns if self.product_of is None else np.array(self.product_of)[columns]
        surplus = np.ascontiguousarray(self.value[:, products] - prices[:, None])
        for column, product in enumerate(products.tolist() if self.segment_noise else ()):
            noise = streams.normals("segment noise", product, count=segments)
            surplus[:, :, column] += self.segment_noise * noise
        return ReservationTastes(
            offers,
            products.astype(np.int64),
            surplus,
            np.array([-1] * segments if self.favourite is None else self.favourite, dtype=np.int64),
            float(self.tie),
            float(self.taste_noise),
            int(self.substitution),
        )
