"""One period's shelves and queues, for all the replications of a block."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...sim.arrays import Floats, Indices, Ints
from ...sim.compiled import both_engines
from ...sim.market import Market
from ..sellers.catalogue import Catalogue
from ..sellers.seller import Seller
from ..sellers.till import COUNTS
from .arrivals import Queue, Segment
from .shelves import Shelves


class Floor(NamedTuple):
    """The arrays of `Shelves` and `Queue`, with a leading replication axis where they differ."""

    charge: Floats
    listed: Indices
    stock: Floats
    use_slot: Indices
    use_units: Floats
    next_use: Indices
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
    streams, period, spare = market.streams, market.period, np.zeros((market.rows, 1))
    charge = np.ascontiguousarray(np.hstack([*(seller.prices for seller in sellers), spare]))
    arrivals = np.column_stack([segment.count(streams, period) for segment in segments])
    catalogues = tuple(seller.catalogue for seller in sellers)
    use_slot, use_units, next_use = _uses(catalogues, len(market.ledger.items))
    return Floor(
        charge=charge,
        listed=np.empty(charge.shape, dtype=np.uint32),
        stock=np.hstack([*(seller.stock for seller in sellers), spare]),
        use_slot=use_slot,
        use_units=use_units,
        next_use=next_use,
        counts=np.zeros((*charge.shape, COUNTS)),
        tallies=np.zeros((market.rows, tallies)),
        keys=np.column_stack([streams.keys("customers", s.name, period) for s in segments]),
        arrivals=arrivals.astype(np.int64),
        windows=np.array([segment.window for segment in segments], dtype=np.float64),
        came=np.zeros(arrivals.shape, dtype=np.int64),
        window_left=np.ones(arrivals.shape),
        next_time=np.zeros(arrivals.shape),
    )


@lru_cache(maxsize=8)
def _uses(catalogues: tuple[Catalogue, ...], items: int) -> tuple[Indices, Floats, Indices]:
    """What each offer takes, as `Shelves` has it. One that takes nothing uses the spare slot."""
    counts = np.concatenate([*(each.use_counts for each in catalogues), [0]])
    listed_slots = [each.use_item + k * items for k, each in enumerate(catalogues)]
    offer = np.repeat(np.arange(len(counts)), counts)
    is_further = np.diff(offer, prepend=-1) == 0
    use = np.where(is_further, len(counts) + np.cumsum(is_further) - 1, offer)
    size = len(counts) + is_further.sum()
    slot, units = np.full(size, len(catalogues) * items, dtype=np.uint32), np.zeros(size)
    slot[use] = np.concatenate(listed_slots)
    units[use] = np.concatenate([each.use_units for each in catalogues])
    next_use = np.zeros(size, dtype=np.uint32)
    next_use[use[:-1][is_further[1:]]] = use[is_further]
    return slot, units, next_use


@both_engines
def shelves_of(floor: Floor, row: int) -> Shelves:
    """One replication's shelves, as views that write through to the floor."""
    price, on_sale = floor.charge[row][:-1], 0
    for offer in range(len(price)):
        if price[offer] < np.inf:
            floor.listed[row, on_sale] = offer
            on_sale += 1
    return Shelves(
        price,
        floor.listed[row][:on_sale],
        floor.tallies[row],
        floor.charge[row],
        floor.counts[row],
        floor.stock[row],
        floor.use_slot,
        floor.use_units,
        floor.next_use,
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
