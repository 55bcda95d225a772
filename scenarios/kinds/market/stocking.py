"""A market's listings as the ordering planners take them."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ....models.arrays import Floats, Ints
from ....models.inventory.demand import Forecast
from ....models.inventory.orders import Replenisher
from ....models.inventory.records import Records, items_of
from ....models.inventory.terms import OrderTerms
from ....models.market.mixed_logit import nodes_of
from ...common.columns import column
from .arrays import MarketArrays
from .forecast import listing_demand
from .listings import Listings
from .ordering.parts import Parameters


class Stocking:
    """All sellers' shelves at given prices. Arrays are by listing."""

    def __init__(self, market: MarketArrays, price: Floats) -> None:
        self.market, self.price = market, price
        self.forecast, freshest_share, self.demand, self.mean_price = listing_demand(market, price)
        listings, scenario = market.listings, market.scenario
        pairs = listings.supplier * len(scenario.sellers) + listings.seller
        self._firsts, group = np.unique(pairs, return_index=True, return_inverse=True)[1:]
        self.items = self._items(group, freshest_share)

    @cached_property
    def terms(self) -> OrderTerms:
        """A group is one seller's listings from one supplier."""
        listings, fleet = self.market.listings, self.market.scenario.fleet
        tiers = np.full(
            (max(len(t.tiers) for _, t in listings.tariffs.values()), 2, len(listings)), np.inf
        )
        for lines, tariff in listings.tariffs.values():
            tiers[: len(tariff.tiers), :, lines] = tariff.tiers
        trip_time = listings.round_trip[self._firsts]
        return OrderTerms(
            listings.vendors,
            np.floor(column(listings.suppliers, "capacity", np.inf)),
            listings.supplier[self._firsts],
            trip_time,
            trip_time * (fleet.travel_cost if fleet else 0.0),
            tiers,
            fleet.count if fleet else 0,
            (fleet and fleet.capacity) or np.inf,
        )

    def rules(self, parameters: Parameters) -> Records:
        """The rules that a plan's numbers stand for."""
        own = self.market.listings.of
        return np.concatenate(
            [
                choice.rules(self.items[own(k)], {n: v[own(k)] for n, v in parameters.items()})
                for k, choice in enumerate(self.market.ordering)
            ]
        )

    def replenisher(self, rules: Records, seller: int) -> Replenisher:
        """One seller's policy."""
        own = self.market.listings.of(seller)
        forecast = Forecast(*(each[:, own] for each in self.forecast))
        return Replenisher(self.items[own], rules[own], forecast)

    def opening_stock(self, rules: Records, world: Listings | None = None) -> Floats:
        """The units at the start, as `ranges` states them or as each seller chooses.

        What sellers choose is cut to what each supplier could have made in the lead time and one
        period between orders.
        """
        world = world or self.market.listings
        stated = world.own("stock", np.full(len(world), np.nan))
        chosen = Replenisher(self.items, rules, self.forecast).opening_stock() * np.isnan(stated)
        making = chosen / world.good_share / (world.lead_time + self.items["review_period"])
        wanted = np.bincount(world.supplier, making, len(world.suppliers))
        share = column(world.suppliers, "capacity", np.inf) / wanted.clip(1e-9)
        cases = np.floor(chosen * share.clip(max=1)[world.supplier] / world.case_size + 1e-9)
        return np.where(np.isnan(stated), cases * world.case_size, stated) * world.is_stocked

    def _items(self, group: Ints, freshest_share: Floats) -> Records:
        market, listings, scenario = self.market, self.market.listings, self.market.scenario
        cost = market.landed_cost
        # A seller honours its promotions, so one below cost does not leave the shelf empty.
        price = np.maximum(self.mean_price, np.where(self.price < np.inf, self.price, 0.0))
        price = market.offers.at_stake(price, cost, self.demand)

        def of_sellers(values: Sequence[float] | Floats) -> Floats:
            return np.asarray(values)[listings.seller]

        spread = np.array([nodes_of(each.good_share, 200).std() for each in listings.suppliers])
        least = np.array([v.fixed_cost + v.freight.cost(1e-12) for v in listings.vendors]).round(9)
        fleet = scenario.fleet
        return items_of(
            len(listings),
            mean=self.forecast.mean.mean(axis=0),
            variance=self.forecast.variance.mean(axis=0),
            freshest_share=freshest_share,
            lead_time=np.minimum(listings.lead_time, scenario.periods),
            review_period=of_sellers(
                [min(s.order_every, scenario.periods) for s in scenario.sellers]
            ),
            case_size=listings.case_size,
            shelf_life=listings.shelf_life,
            good_share=listings.good_share,
            good_share_sd=spread[listings.supplier],
            weight=listings.weight,
            group=group,
            cost=listings.cost,
            underage=price - cost + listings.of_products("shortage_cost"),
            holding_cost=listings.holding_cost,
            waste_loss=cost + listings.of_products("waste_cost"),
            leftover_loss=cost - listings.of_products("salvage"),
            order_cost=least[listings.supplier]
            + listings.round_trip * (fleet.travel_cost if fleet else 0),
            min_value=column(listings.suppliers, "min_order")[listings.supplier],
            family=of_sellers([choice.family for choice in market.ordering]),
        )
