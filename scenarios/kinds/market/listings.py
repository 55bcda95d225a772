"""What sellers can stock, as arrays with an entry for each product in each seller's range."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

import numpy as np

from ....models.arrays import Bools, Floats, Ints
from ....models.market.haulage import Roadmap, transit_periods
from ....models.purchasing import Freight, Tariff, Tier, Vendor
from ...common.columns import column
from ...keys import Row
from .rows import MarketSupplier
from .tables import MarketTables

ANY_SUPPLIER = MarketSupplier.model_construct(name="(wholesale)")
"""Supplies at once and in full the products that name no supplier."""


def places(names: Iterable[str], rows: Sequence[Row]) -> Ints:
    """Where each name stands in a table."""
    place = {vars(row)["name"]: k for k, row in enumerate(rows)}
    return np.array([place[name] for name in names], dtype=np.int64)


class BySeller:
    """Entries that come seller by seller, each with a name. A plan nests them in that way."""

    def __init__(self, scenario: MarketTables, seller: Ints, names: Sequence[str]) -> None:
        self.scenario = scenario
        self.seller = seller
        self.names = names
        self._firsts = np.searchsorted(seller, np.arange(len(scenario.sellers) + 1)).tolist()

    def __len__(self) -> int:
        return len(self.seller)

    def of(self, seller: int) -> slice:
        """One seller's entries."""
        return slice(self._firsts[seller], self._firsts[seller + 1])

    def by_seller(self, values: Floats) -> Floats:
        """Each seller's total."""
        return np.bincount(self.seller, values, len(self.scenario.sellers)).astype(np.float64)

    def read(self, table: Mapping[str, Mapping[str, float]], missing: float) -> Floats:
        """Numbers by seller and name, as they stand in a plan."""
        values = np.full(len(self), missing)
        for place, seller in enumerate(self.scenario.sellers):
            if own := table.get(seller.name):
                values[self.of(place)] = [own.get(n, missing) for n in self.names[self.of(place)]]
        return values

    def written(self, seller: int, values: Floats | Ints, which: Bools) -> dict[str, float]:
        """Some of one seller's numbers, by name."""
        entries = zip(self.names[self.of(seller)], values.tolist(), which.tolist(), strict=True)
        return {name: value for name, value, is_wanted in entries if is_wanted}


class Listings(BySeller):
    """`seller`, `product` and `supplier` hold places in the tables."""

    def __init__(self, scenario: MarketTables, holds_stock: Sequence[bool]) -> None:
        products, ranges = scenario.products, scenario.ranges
        count = len(products)
        named = places((row.seller for row in ranges), scenario.sellers)
        given = named * count + places((row.product for row in ranges), products)
        whole = np.setdiff1d(np.arange(len(scenario.sellers)), named)
        pairs = np.sort(np.append(given, whole[:, None] * count + np.arange(count)))
        seller, self.product = np.divmod(pairs, count)
        super().__init__(scenario, seller, [products[k].name for k in self.product.tolist()])
        self._given = np.searchsorted(pairs, given)
        self.suppliers = (*scenario.suppliers, ANY_SUPPLIER)
        makers = (product.supplier or ANY_SUPPLIER.name for product in products)
        self.supplier = places(makers, self.suppliers)[self.product]
        self.is_stocked: Bools = np.array(holds_stock)[seller]
        self.cost = self.own("cost", self.of_products("cost"))
        self.holding_cost = self.own(
            "holding_cost", column(scenario.sellers, "holding_cost")[seller]
        )
        self.weight = self.of_products("weight")
        self.case_size = self.of_products("case_size")
        life = self.of_products("shelf_life", 0)
        self.shelf_life: Ints = (life * (life <= scenario.periods) * self.is_stocked).astype(
            np.int64
        )
        """0 for what outlasts the horizon."""
        self.good_share = np.array([s.good_share.expectation for s in self.suppliers])[
            self.supplier
        ]

    def of_products(self, key: str, missing: float = np.nan) -> Floats:
        """A column of `products`."""
        return column(self.scenario.products, key, missing)[self.product]

    def own(self, key: str, default: Floats) -> Floats:
        """A column of `ranges`, and the default where that says nothing."""
        values, own = default.copy(), column(self.scenario.ranges, key)
        values[self._given] = np.where(np.isnan(own), default[self._given], own)
        return values

    @cached_property
    def roadmap(self) -> Roadmap:
        """The fleet's lanes."""
        lanes = self.scenario.lanes
        return Roadmap(
            tuple(places((lane.supplier for lane in lanes), self.suppliers).tolist()),
            tuple(places((lane.seller for lane in lanes), self.scenario.sellers).tolist()),
            tuple(lane.travel_time for lane in lanes),
        )

    @cached_property
    def lead_time(self) -> Ints:
        """The periods from an order to the shelf, if no vehicle is late."""
        roadmap, transit = self.roadmap, np.zeros((len(self.suppliers), len(self.scenario.sellers)))
        transit[roadmap.supplier, roadmap.seller] = list(map(transit_periods, roadmap.travel_time))
        making = column(self.suppliers, "lead_time")[self.supplier]
        return (making + transit[self.supplier, self.seller]).astype(np.int64)

    @cached_property
    def round_trip(self) -> Floats:
        """The periods that a vehicle drives for one load; 0 where there is no lane."""
        roadmap, time = self.roadmap, np.zeros((len(self.suppliers), len(self.scenario.sellers)))
        time[roadmap.supplier, roadmap.seller] = roadmap.travel_time
        return np.asarray(2 * time[self.supplier, self.seller])

    @cached_property
    def vendors(self) -> list[Vendor]:
        """Each supplier's charges for a whole order."""
        return [
            Vendor(s.fixed_cost, Freight(s.truck_capacity, s.truck_cost or 0.0, s.ltl_rate))
            for s in self.suppliers
        ]

    @cached_property
    def tariffs(self) -> dict[tuple[int, int], tuple[Ints, Tariff]]:
        """By supplier and seller: the listings that make up an order, and what it costs."""
        tiers: dict[str, list[Tier]] = {}
        for row in sorted(self.scenario.discounts, key=lambda row: row.min_quantity):
            tiers.setdefault(row.product, []).append(Tier(row.min_quantity, row.cost))
        order, tariffs = np.argsort(self.supplier, kind="stable"), {}
        ends = np.flatnonzero(np.diff(self.supplier[order]) | np.diff(self.seller[order])) + 1
        for lines in np.split(order, ends):
            supplier, seller = int(self.supplier[lines[0]]), int(self.seller[lines[0]])
            names = [self.names[line] for line in lines] if tiers else []
            discounts = {k: tiers[name] for k, name in enumerate(names) if name in tiers}
            weight, vendor = self.weight[lines], self.vendors[supplier]
            tariff = Tariff(self.cost[lines], discounts, weight=weight, vendor=vendor)
            tariffs[supplier, seller] = lines, tariff
        return tariffs
