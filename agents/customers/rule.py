"""What a customer rule is."""

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

import numpy as np

from ...sim.arrays import Floats, Indices, Ints
from ...sim.streams import Streams
from .shelves import Shelves


class Customer(NamedTuple):
    """Which customer this is. All her private values are draws from her `key`.

    A rule gives each of her draws a fixed position, such as the product's place in the whole
    catalogue, so that she is the same person under every policy.
    """

    key: int
    row: int
    """Her replication's row in the block."""
    segment: int
    turn: int
    """How many of her segment came before her in this period."""


Visit = Callable[[Any, Customer, Shelves], None]


class CustomerRule(Protocol):
    """How customers behave, written once for both engines."""

    @property
    def tallies(self) -> tuple[str, ...]:
        """The names of the totals that `visit` keeps in `shelves.tallies`."""

    @property
    def substitution(self) -> int:
        """Whether a customer looks for a second choice at an empty shelf, and so `is_open`."""

    @property
    def visit(self) -> Visit:
        """A module-level `@both_engines` function of (tastes, customer, shelves): one customer."""

    def tastes(self, prices: Floats, streams: Streams, period: int) -> Any:
        """What all visits of this period share: a NamedTuple of numbers and contiguous arrays.

        `prices` has a row for each replication and a column for each offer.
        """


class OnSale(NamedTuple):
    """Those of a rule's offers that have a price in some replication."""

    columns: Indices
    """Their places in the rule's own arrays."""
    offers: Indices
    """Their places on the shelves."""
    prices: Floats


def on_sale(prices: Floats, offers: Ints | None) -> OnSale:
    """What is on sale among the `offers` that a rule's arrays stand for: by default, all."""
    seen = prices if offers is None else prices.take(offers, axis=1)
    columns = np.flatnonzero((seen < np.inf).any(axis=0)).astype(np.uint32)
    places = columns if offers is None else offers[columns].astype(np.uint32)
    return OnSale(columns, places, seen.take(columns, axis=1))


def distinct_rows(prices: Floats) -> Floats:
    """The prices by replication, or in one row if they are the same in all."""
    return prices[:1] if (prices == prices[0]).all() else prices
