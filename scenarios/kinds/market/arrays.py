"""From a `market` scenario's tables to arrays, with an entry for each offer of each seller."""

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from ....models.arrays import Bools, Floats, Ints
from ....models.market.haulage import Roadmap, transit_periods
from ....models.purchasing import Freight, Quote, Tier, Vendor
from ...common.columns import column
from ...keys import Row
from .keys import MarketScenario
from .rows import Supplier

ANY_SUPPLIER = Supplier.model_construct(name="(wholesale)")
"""Supplies at once and in full the products that name no supplier."""


def vendor_of(supplier: Supplier) -> Vendor:
    """A supplier's charges for a whole order."""
    freight = Freight(supplier.truck_capacity, supplier.truck_cost or 0.0, supplier.ltl_rate)
    return Vendor(supplier.fixed_cost, freight)


class Offers:
    """Each seller's range in turn. `seller`, `product` and `supplier` hold places in the tables."""

    def __init__(self, scenario: MarketScenario) -> None:
        self.scenario = scenario
        self.listings = scenario.listings()
        self.suppliers = (*scenario.suppliers, ANY_SUPPLIER)
        makers = [product.supplier or ANY_SUPPLIER.name for product in scenario.products]
        self.supplier_by_product = _places(makers, self.suppliers)
        self.seller = _places([each.seller for each in self.listings], scenario.sellers)
        self.product = _places([each.product for each in self.listings], scenario.products)
        self.supplier = self.supplier_by_product[self.product]
        self.cost = self._overridden("cost", self.of_products("cost"))
        self.list_price = self._overridden("price", self.of_products("price"))
        self.holding_cost = self._overridden("holding_cost", self.of_sellers("holding_cost"))
        self.good_share = np.array([s.good_share.expectation for s in self.suppliers])[
            self.supplier
        ]

    def __len__(self) -> int:
        return len(self.listings)

    def of_products(self, key: str, missing: float = np.nan) -> Floats:
        """A column of `products`, by offer."""
        return column(self.scenario.products, key, missing)[self.product]

    def of_sellers(self, key: str) -> Floats:
        """A column of `sellers`, by offer."""
        return column(self.scenario.sellers, key)[self.seller]

    def where(self, key: str, value: str) -> Bools:
        """The offers of the sellers whose key has this value."""
        return np.array([getattr(s, key) == value for s in self.scenario.sellers])[self.seller]

    def by_seller(self, values: Floats) -> Floats:
        """Each seller's total."""
        return np.bincount(self.seller, values, len(self.scenario.sellers)).astype(np.float64)

    def read(self, table: Mapping[str, Mapping[str, float]], missing: float) -> Floats:
        """Numbers by seller and product, as they stand in a plan."""
        found = (table.get(each.seller, {}).get(each.product, missing) for each in self.listings)
        return np.fromiter(found, dtype=np.float64)

    def written(self, values: Floats, which: Bools) -> dict[str, dict[str, float]]:
        """Some offers' numbers by seller and product."""
        table: dict[str, dict[str, float]] = {}
        for offer in np.flatnonzero(which):
            listing = self.listings[offer]
            table.setdefault(listing.seller, {})[listing.product] = values[offer].item()
        return table

    @cached_property
    def roadmap(self) -> Roadmap:
        """The fleet's lanes."""
        lanes = self.scenario.lanes
        return Roadmap(
            tuple(_places([lane.supplier for lane in lanes], self.suppliers).tolist()),
            tuple(_places([lane.seller for lane in lanes], self.scenario.sellers).tolist()),
            tuple(lane.travel_time for lane in lanes),
        )

    @cached_property
    def lead_time(self) -> Ints:
        """The periods from an order to the shelf, if no vehicle is late."""
        roadmap = self.roadmap
        transit = np.zeros((len(self.suppliers), len(self.scenario.sellers)))
        transit[roadmap.supplier, roadmap.seller] = [
            transit_periods(t) for t in roadmap.travel_time
        ]
        making = column(self.suppliers, "lead_time")[self.supplier]
        return (making + transit[self.supplier, self.seller]).astype(np.int64)

    @cached_property
    def discounts(self) -> list[Quote]:
        """A quote for each product that has discounts. Below the first, its cost is infinite."""
        rows = sorted(self.scenario.discounts, key=lambda row: row.min_quantity)
        tiers: dict[int, list[Tier]] = {}
        places = _places([row.product for row in rows], self.scenario.products).tolist()
        for product, row in zip(places, rows, strict=True):
            earlier = tiers.setdefault(product, [Tier(0, np.inf)])
            earlier.append(Tier(row.min_quantity, min(row.cost, earlier[-1].cost)))
        return [Quote(int(self.supplier_by_product[k]), k, tuple(t)) for k, t in tiers.items()]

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

    def _overridden(self, key: str, default: Floats) -> Floats:
        own = column(self.listings, key)
        return np.where(np.isnan(own), default, own)


def _places(names: Sequence[str], rows: Sequence[Row]) -> Ints:
    place = {vars(row)["name"]: k for k, row in enumerate(rows)}
    return np.array([place[name] for name in names], dtype=np.int64)
