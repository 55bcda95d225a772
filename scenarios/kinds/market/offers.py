"""What customers can buy, as arrays with an entry for each offer of each seller."""

from functools import cached_property
from itertools import pairwise

import numpy as np

from ....models.arrays import Floats, Ints
from ...common.columns import column
from ...solution import Plan
from .calendar import PlayedCalendar
from .listings import BySeller, Listings


class Offers(BySeller):
    """An offer takes one unit of each of its parts, which are listings of its seller.

    Prices and demand are by offer, and stock and supply by listing. Only this class links the two.
    """

    def __init__(self, listings: Listings, plan: Plan) -> None:
        """Of the plan, only the calendar is read."""
        super().__init__(listings.scenario, listings.seller, listings.names)
        self.listings, self.calendar = listings, PlayedCalendar(self, plan)
        self.part: Ints = np.arange(len(listings))
        self.whole: Ints = np.arange(len(listings))
        """Offer `whole[k]` takes listing `part[k]`. They come offer by offer."""
        self._columns: dict[tuple[str, float], Floats] = {}
        self.cost = self.total(listings.cost)
        self.list_price = self.total(listings.own("price", listings.of_products("price")))

    def total(self, by_listing: Floats) -> Floats:
        """The sum over each offer's parts."""
        return np.bincount(self.whole, by_listing[self.part], len(self)).astype(np.float64)

    def of_products(self, key: str, missing: float = np.nan) -> Floats:
        """A column of `products`, summed over each offer's parts."""
        if (key, missing) not in self._columns:
            self._columns[key, missing] = self.total(self.listings.of_products(key, missing))
        return self._columns[key, missing]

    def units(self, by_offer: Floats) -> Floats:
        """The units of each listing that go into so many of each offer."""
        return np.bincount(self.part, by_offer[self.whole], len(self.listings)).astype(np.float64)

    def at_stake(self, money: Floats, cost: Floats, demand: Floats) -> Floats:
        """By listing: the mean `money` of the offers that take it, less their other parts' cost."""
        weight = np.maximum(demand, 1e-100)
        rest = self.total(cost)[self.whole] - cost[self.part]
        share = weight[self.whole] / self.units(weight)[self.part]
        return np.bincount(self.part, share * (money[self.whole] - rest)).astype(np.float64)

    def least(self, by_listing: Floats, seller: int | None = None) -> Floats:
        """The least over each offer's parts. With a `seller`, both are that seller's alone."""
        own = slice(0, len(self)) if seller is None else self.of(seller)
        first_listing = 0 if seller is None else self.listings.of(seller).start
        bounds = self.first_part[own.start : own.stop + 1]
        parts = by_listing[..., self.part[bounds[0] : bounds[-1]] - first_listing]
        return np.asarray(np.minimum.reduceat(parts, bounds[:-1] - bounds[0], axis=-1))

    def parts(self, seller: int) -> list[tuple[str, ...]]:
        """The products that each of a seller's offers takes."""
        bounds = self.first_part[self.of(seller).start : self.of(seller).stop + 1]
        names = tuple(self.listings.names[k] for k in self.part[bounds[0] : bounds[-1]].tolist())
        return [names[first:last] for first, last in pairwise((bounds - bounds[0]).tolist())]

    @cached_property
    def arrivals(self) -> Floats:
        """The mean number of customers, by segment and period."""
        scenario = self.scenario
        place = {segment.name: k for k, segment in enumerate(scenario.segments)}
        factor = np.ones((len(place), scenario.periods))
        for row in sorted(scenario.season, key=lambda row: row.segment is not None):
            if row.period <= scenario.periods:
                segments = slice(None) if row.segment is None else place[row.segment]
                factor[segments, row.period - 1] = row.factor
        return column(scenario.segments, "arrivals")[:, None] * factor

    @cached_property
    def first_part(self) -> Ints:
        """Where each offer's parts begin, and where the last one's end."""
        return np.searchsorted(self.whole, np.arange(len(self) + 1))
