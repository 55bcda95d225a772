"""Customers for a primary item and its complement, which may have a second display beside it.

The first segment comes for the primary, and all others for the complement's own shelf. A customer
goes to the seller who asks least for what she came for, and wants whatever she values at its price
or more.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....models.distributions import Distribution
from ....sim.arrays import Floats, Ints
from ....sim.compiled import both_engines
from ....sim.draws import normal, uniform
from ....sim.streams import Streams
from ..rule import Customer
from ..sampling import Quantiles, correlated, draw, tabulate, value_at
from ..shelves import NOTHING, Shelves, ask_for, in_stock, settle_for

_VALUE, _DISPLAY_VALUE, _NOTICING, _SWITCHING = range(4)  # the positions of her draws
_PRIMARY, _SHELF, _DISPLAY = range(3)


class ComplementTastes(NamedTuple):
    """The fields of `Complement`, in forms that the kernel can read."""

    places: Ints
    primary: Quantiles
    shelf: Quantiles
    display: Quantiles
    needs_primary: bool
    notice_probability: float
    switch_probability: float
    correlation: float


@both_engines
def _cheapest_seller(tastes: ComplementTastes, shelves: Shelves, place: int) -> int:
    best = 0
    for seller in range(1, len(tastes.places)):
        if shelves.price[tastes.places[seller, place]] < shelves.price[tastes.places[best, place]]:
            best = seller
    return best


@both_engines
def _pass_display(
    tastes: ComplementTastes,
    customer: Customer,
    shelves: Shelves,
    seller: int,
    primary_score: float,
) -> None:
    if uniform(customer.key, _NOTICING) > tastes.notice_probability:
        return
    display, shelf = tastes.places[seller, _DISPLAY], tastes.places[seller, _SHELF]
    score = correlated(primary_score, normal(customer.key, _DISPLAY_VALUE), tastes.correlation)
    if value_at(tastes.display, score) < shelves.price[display] or ask_for(shelves, display):
        return
    walks_over = uniform(customer.key, _SWITCHING) < tastes.switch_probability
    if walks_over and shelves.price[shelf] < np.inf and in_stock(shelves, shelf):
        settle_for(shelves, display, shelf)


@both_engines
def visit(tastes: ComplementTastes, customer: Customer, shelves: Shelves) -> None:
    """One customer's visit."""
    if customer.segment > 0:
        shelf = tastes.places[_cheapest_seller(tastes, shelves, _SHELF), _SHELF]
        wanted = draw(tastes.shelf, customer.key, _VALUE) >= shelves.price[shelf]
        ask_for(shelves, shelf if wanted else NOTHING)
        return
    seller = _cheapest_seller(tastes, shelves, _PRIMARY)
    primary, score = tastes.places[seller, _PRIMARY], normal(customer.key, _VALUE)
    if value_at(tastes.primary, score) < shelves.price[primary]:
        ask_for(shelves, NOTHING)
    elif ask_for(shelves, primary) or not tastes.needs_primary:
        _pass_display(tastes, customer, shelves, seller, score)


@dataclass(frozen=True)
class Complement:
    """The rule for a primary item and its complement."""

    primary_valuation: Distribution
    shelf_valuation: Distribution
    display_valuation: Distribution
    places: Sequence[tuple[int, int, int]] = ((0, 1, 2),)
    """For each seller, the offers that are its primary, the complement's shelf and the display."""
    needs_primary: bool = True
    """Whether she passes the display by if the primary is sold out."""
    notice_probability: float = 1.0
    switch_probability: float = 0.0
    """The chance that she goes from an empty display to the complement's own shelf."""
    correlation: float = 0.0
    """That of the Gaussian copula between her values of the primary and at the display."""

    tallies = ()
    visit = staticmethod(visit)

    @property
    def substitution(self) -> bool:
        """Whether anyone goes on from an empty display."""
        return self.switch_probability > 0

    def tastes(self, prices: Floats, streams: Streams, period: int) -> ComplementTastes:
        """The same in every period."""
        return ComplementTastes(
            np.array(self.places, dtype=np.int64),
            tabulate(self.primary_valuation),
            tabulate(self.shelf_valuation),
            tabulate(self.display_valuation),
            self.needs_primary,
            float(self.notice_probability),
            float(self.switch_probability),
            float(self.correlation),
        )
