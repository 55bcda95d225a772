"""One period's shelves and queues, for all the replications of a block."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..sim.arrays import Floats, Ints
from ..sim.compiled import both_engines
from ..sim.market import Market
from .arrivals import Queue, Segment
from .seller import Seller
from .shelves import COUNTS, Shelves


class Floor(NamedTuple):
    """The arrays of `Shelves` and `Queue`, with a leading replication axis where they differ."""

    price: Floats
    listed: Ints
    stock: Floats
    first_use: Ints
    use_slot: Ints
    use_units: Floats
    counts: Floats
    tallies: Floats
    keys: Ints
    arrivals: Ints
    windows: Floats
    came: Ints
    window_left: Floats
    next_time: Floats


def lay_out(
    market: Market, sellers: Sequence[Seller], segments: Sequence[Segment], tallies: int
) -> Floor:
    """Set out what the sellers have posted and hold, and line up this period's customers."""
    streams, period, items = market.streams, market.period, len(market.ledger.items)
    price = np.hstack([seller.prices for seller in sellers])
    catalogues = [seller.catalogue for seller in sellers]
    uses = np.concatenate([catalogue.use_counts for catalogue in catalogues])
    arrivals = np.column_stack([segment.count(streams, period) for segment in segments])
    return Floor(
        price=np.ascontiguousarray(price),
        listed=np.empty(price.shape, dtype=np.int64),
        stock=np.hstack([seller.stock for seller in sellers]),
        first_use=np.concatenate([[0], np.cumsum(uses)]),
        use_slot=np.concatenate([c.use_item + k * items for k, c in enumerate(catalogues)]),
        use_units=np.concatenate([catalogue.use_units for catalogue in catalogues]),
        counts=np.zeros((market.rows, price.shape[1] + 1, COUNTS)),
        tallies=np.zeros((market.rows, tallies)),
        keys=np.column_stack([streams.keys("customers", s.name, period) for s in segments]),
        arrivals=arrivals.astype(np.int64),
        windows=np.array([segment.window for segment in segments], dtype=np.float64),
        came=np.zeros(arrivals.shape, dtype=np.int64),
        window_left=np.ones(arrivals.shape),
        next_time=np.zeros(arrivals.shape),
    )


@both_engines
def shelves_of(floor: Floor, row: int) -> Shelves:
    """One replication's shelves, as views that write through to the floor."""
    on_sale = 0
    for offer in range(floor.price.shape[1]):
        if floor.price[row, offer] < np.inf:
            floor.listed[row, on_sale] = offer
            on_sale += 1
    return Shelves(
        floor.price[row],
        floor.listed[row][:on_sale],
        floor.stock[row],
        floor.first_use,
        floor.use_slot,
        floor.use_units,
        floor.counts[row],
        floor.tallies[row],
    )


@both_engines
def queue_of(floor: Floor, row: int) -> Queue:
    """One replication's queue."""
    return Queue(
        floor.keys[row],
        floor.arrivals[row],
        floor.windows,
        floor.came[row],
        floor.window_left[row],
        floor.next_time[row],
    )
