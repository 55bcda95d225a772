"""What a customer finds on sale, and the few things that she can do about it."""

from typing import NamedTuple

from ...sim.arrays import Floats, Indices
from ...sim.compiled import both_engines
from ..sellers.till import DEMAND, FRESHEST, SALES, SWITCHED, TAKINGS, TURNED_AWAY

NOTHING = 0x7FFFFFFF
"""The choice of a customer who wants none of the offers."""

TIE = 1e-9
"""Amounts of money or stock that are this close count as equal."""

# Where a customer turns at an empty shelf. False and True stand for the first two.
LEAVE, NEXT_BEST, SAME_SELLER, SAME_PRODUCT = range(4)


class Shelves(NamedTuple):
    """The offers of all sellers, side by side, in one period of one replication."""

    price: Floats
    """By offer; infinite if it is not on sale."""
    listed: Indices
    """The offers that are on sale, in order."""
    tallies: Floats
    """The totals that the customer rule names and keeps for itself."""
    # Rules reach the rest only through the functions below. Here buying nothing is one more offer,
    # free and endless: a branch on whether she buys could not be predicted, and would halve speed.
    charge: Floats
    counts: Floats
    """By offer and by what is counted."""
    stock: Floats
    """By slot, which is one item at one seller. A last slot serves offers that take nothing."""
    use_slot: Indices
    use_units: Floats
    next_use: Indices
    """Use u takes `use_units[u]` from `use_slot[u]`. Offer k makes use k, its next, ... until 0."""
    seller: Indices
    product: Indices
    """By offer: the same number for the offers of one seller, and for those of one name."""
    takes_freshest: float
    """1 if the present customer takes the freshest unit, and 0 if the oldest."""


@both_engines
def in_stock(shelves: Shelves, offer: int) -> bool:
    """Whether all that the offer takes is there. An offer that takes nothing never runs out."""
    use = offer
    while shelves.stock[shelves.use_slot[use]] >= shelves.use_units[use] - TIE:
        use = shelves.next_use[use]
        if not use:
            return True
    return False


@both_engines
def is_open(shelves: Shelves, offer: int, wanted: int, substitution: int) -> bool:
    """Whether she can turn to an offer once `wanted` is sold out. Before, that is `NOTHING`."""
    if wanted == NOTHING:
        return True
    if substitution == SAME_SELLER and shelves.seller[offer] != shelves.seller[wanted]:
        return False
    if substitution == SAME_PRODUCT and shelves.product[offer] != shelves.product[wanted]:
        return False
    return in_stock(shelves, offer)


@both_engines
def buy_at(shelves: Shelves, offer: int, price: float) -> None:
    """Take one unit of an offer that is in stock, at an agreed price."""
    shelves.counts[offer, SALES] += 1
    shelves.counts[offer, FRESHEST] += shelves.takes_freshest
    shelves.counts[offer, TAKINGS] += price
    use = offer
    while True:
        shelves.stock[shelves.use_slot[use]] -= shelves.use_units[use]
        use = shelves.next_use[use]
        if not use:
            return


@both_engines
def buy(shelves: Shelves, offer: int) -> None:
    """Take one unit of an offer that is in stock, at its posted price."""
    buy_at(shelves, offer, shelves.charge[offer])


@both_engines
def ask_for(shelves: Shelves, offer: int) -> bool:
    """Ask for a first choice, which may be `NOTHING`, and buy it. False if it has run out."""
    offer = min(offer, len(shelves.price))
    shelves.counts[offer, DEMAND] += 1
    if in_stock(shelves, offer):
        buy(shelves, offer)
        return True
    shelves.counts[offer, TURNED_AWAY] += 1
    return False


@both_engines
def settle_for(shelves: Shelves, wanted: int, second: int) -> None:
    """After being turned away, buy a second choice that is in stock, or `NOTHING`: a lost sale."""
    if second != NOTHING:
        buy(shelves, second)
        shelves.counts[wanted, SWITCHED] += 1
