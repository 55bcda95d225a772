"""The shop floor: one period's shelves and queues, for all the replications of a block."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...sim.arrays import Bools, Floats, Indices, Ints
from ...sim.compiled import both_engines
from ...sim.market import Market
from ..sellers.catalogue import Catalogue
from ..sellers.seller import Seller
from ..sellers.till import COUNTS
from .arrivals import Queue, Segment
from .shelves import Shelves


class ShelfLayout(NamedTuple):
    """The arrays of `Shelves` that are the same in every period and replication."""

    use_slot: Indices
    use_units: Floats
    next_use: Indices
    seller: Indices
    product: Indices


class Floor(NamedTuple):
    """The arrays of `Shelves` and `Queue`, with a leading replication axis where they differ."""

    layout: ShelfLayout
    charge: Floats
    listed: Indices
    """The offers on sale, and in the last column how many they are."""
    stock: Floats
    counts: Floats
    tallies: Floats
    keys: Ints
    arrivals: Ints
    windows: Floats
    came: Ints
    elapsed: Floats
    next_time: Floats
    same_windows: bool
    waiting: Ints
    """The segments, catchment by catchment. Customers of two catchments never meet."""
    catchment_ends: Ints
    takes_freshest: Bools


def layout_of(catalogues: Sequence[Catalogue]) -> ShelfLayout:
    """The sellers' offers side by side. One that takes nothing uses a spare slot, the last."""
    counts = np.concatenate([*(each.use_counts for each in catalogues), [0]])
    *firsts, spare = np.cumsum([0, *(len(each.items) for each in catalogues)])
    offer = np.repeat(np.arange(len(counts)), counts)
    is_further = np.diff(offer, prepend=-1) == 0
    use = np.where(is_further, len(counts) + np.cumsum(is_further) - 1, offer)
    size = len(counts) + is_further.sum()
    slot, units = np.full(size, spare, dtype=np.uint32), np.zeros(size)
    slot[use] = np.concatenate([c.use_item + k for c, k in zip(catalogues, firsts, strict=True)])
    units[use] = np.concatenate([each.use_units for each in catalogues])
    next_use = np.zeros(size, dtype=np.uint32)
    next_use[use[:-1][is_further[1:]]] = use[is_further]
    sizes, numbers = [len(each.names) for each in catalogues], dict[str, int]()
    product = [numbers.setdefault(name, len(numbers)) for c in catalogues for name in c.names]
    seller = np.repeat(np.arange(len(sizes), dtype=np.uint32), sizes)
    return ShelfLayout(slot, units, next_use, seller, np.array(product, dtype=np.uint32))


def open_floor(
    market: Market,
    layout: ShelfLayout,
    sellers: Sequence[Seller],
    segments: Sequence[Segment],
    catchments: Sequence[Sequence[int]],
    tallies: int,
) -> Floor:
    """Set out what the sellers have posted and hold, and line up this period's customers."""
    streams, period, spare = market.streams, market.period, np.zeros((market.rows, 1))
    charge = np.ascontiguousarray(np.hstack([*(seller.prices for seller in sellers), spare]))
    arrivals = np.column_stack([segment.count(streams, period) for segment in segments])
    return Floor(
        layout=layout,
        charge=charge,
        listed=np.zeros(charge.shape, dtype=np.uint32),
        stock=np.hstack([*(seller.stock for seller in sellers), spare]),
        counts=np.zeros((*charge.shape, COUNTS)),
        tallies=np.zeros((market.rows, tallies)),
        keys=np.column_stack([streams.keys("customers", s.name, period) for s in segments]),
        arrivals=arrivals.astype(np.int64),
        windows=np.array([segment.window for segment in segments], dtype=np.float64),
        came=np.zeros(arrivals.shape, dtype=np.int64),
        elapsed=np.zeros(arrivals.shape),
        next_time=np.zeros(arrivals.shape),
        same_windows=len({tuple(segment.window) for segment in segments}) == 1,
        waiting=np.tile(np.concatenate(catchments, dtype=np.int64), (market.rows, 1)),
        catchment_ends=np.cumsum([len(each) for each in catchments], dtype=np.int64),
        takes_freshest=np.array([segment.takes_freshest for segment in segments]),
    )


@both_engines
def list_offers(floor: Floor, row: int) -> None:
    """Note which offers are on sale in one replication."""
    on_sale = 0
    for offer in range(floor.charge.shape[1] - 1):
        if floor.charge[row, offer] < np.inf:
            floor.listed[row, on_sale] = offer
            on_sale += 1
    floor.listed[row, -1] = on_sale


@both_engines
def shelves_of(floor: Floor, row: int, takes_freshest: bool) -> Shelves:
    """One replication's shelves, as views that write through to the floor."""
    return Shelves(
        floor.charge[row][:-1],
        floor.listed[row][: floor.listed[row, -1]],
        floor.tallies[row],
        floor.charge[row],
        floor.counts[row],
        floor.stock[row],
        floor.layout.use_slot,
        floor.layout.use_units,
        floor.layout.next_use,
        floor.layout.seller,
        floor.layout.product,
        1.0 if takes_freshest else 0.0,
    )


@both_engines
def queue_of(floor: Floor, row: int, first: int, last: int) -> Queue:
    """One replication's queue, of the segments from place `first` in `waiting` up to `last`."""
    return Queue(
        floor.keys[row],
        floor.arrivals[row],
        floor.windows,
        floor.came[row],
        floor.elapsed[row],
        floor.next_time[row],
        floor.same_windows,
        floor.waiting[row][first:last],
    )
