"""What a customer finds on sale, and the few things that she can do about it."""

from typing import NamedTuple

from ..sim.arrays import Floats, Ints
from ..sim.compiled import both_engines

NOTHING = 0x7FFFFFFF
"""The choice of a customer who wants none of the offers."""

TIE = 1e-9
"""Amounts of money or stock that are this close count as equal."""

# What is counted for each offer. The last two are counted against the first choice.
DEMAND, SALES, TAKINGS, TURNED_AWAY, SWITCHED = range(5)
COUNTS = 5


class Shelves(NamedTuple):
    """The offers of all sellers, side by side, in one period of one replication."""

    price: Floats
    """By offer; infinite if it is not on sale."""
    listed: Ints
    """The offers that are on sale, in order."""
    stock: Floats
    """By slot, which is one item at one seller."""
    first_use: Ints
    """Offer k takes `use_units[u]` from slot `use_slot[u]`, for u from this [k] up to [k + 1]."""
    use_slot: Ints
    use_units: Floats
    counts: Floats
    """By offer and by what is counted. A last row has the `DEMAND` for nothing."""
    tallies: Floats
    """The totals that the customer rule names and keeps for itself."""


@both_engines
def in_stock(shelves: Shelves, offer: int) -> bool:
    """Whether all that the offer takes is there. An offer that takes nothing never runs out."""
    for use in range(shelves.first_use[offer], shelves.first_use[offer + 1]):
        if shelves.stock[shelves.use_slot[use]] < shelves.use_units[use] - TIE:
            return False
    return True


@both_engines
def buy_at(shelves: Shelves, offer: int, price: float) -> None:
    """Take one unit of an offer that is in stock, at an agreed price."""
    for use in range(shelves.first_use[offer], shelves.first_use[offer + 1]):
        shelves.stock[shelves.use_slot[use]] -= shelves.use_units[use]
    shelves.counts[offer, SALES] += 1
    shelves.counts[offer, TAKINGS] += price


@both_engines
def buy(shelves: Shelves, offer: int) -> None:
    """Take one unit of an offer that is in stock, at its posted price."""
    buy_at(shelves, offer, shelves.price[offer])


@both_engines
def ask_for(shelves: Shelves, offer: int) -> bool:
    """Ask for a first choice, which may be `NOTHING`, and buy it. False if it has run out."""
    if offer == NOTHING:
        shelves.counts[len(shelves.price), DEMAND] += 1
        return True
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
