"""A `market` scenario as arrays and choices, and as its planners see it: one average period."""

from functools import cached_property

import numpy as np

from ....models.arrays import Bools, Floats, Ints
from ....models.market.game import PriceGame
from ....models.market.mixed_logit import nodes_of
from ....models.market.stocking import Stocking
from ....models.newsvendor import Newsvendor
from ....models.product_line.objectives import Exact
from ...common.columns import column
from ...common.rules.stated import StatedRules
from ...solution import Plan
from .customers import CUSTOMER_CHOICES
from .listings import Listings
from .offers import Offers
from .ordering import ORDERING_CHOICES, PLAN_PARTS
from .ordering.base import Parameters
from .pricing import PRICING_CHOICES
from .rules import joint_planners, stated_rules
from .sight import Sight, sights_of
from .tables import MarketTables

_LEAST_OVERAGE = 1e-6  # as a share of the cost: stock that is free to hold still needs a level


class MarketArrays:
    """`pricing` and `ordering` are by seller, and `customers` is by segment."""

    def __init__(self, scenario: MarketTables) -> None:
        self.scenario = scenario
        self.pricing = [PRICING_CHOICES.of(row) for row in scenario.sellers]
        self.ordering = [ORDERING_CHOICES.of(row) for row in scenario.sellers]
        self.customers = [CUSTOMER_CHOICES.of(row) for row in scenario.segments]
        self.listings = Listings(scenario, [each.holds_stock for each in self.ordering])
        self.offers = Offers(self.listings)

    @cached_property
    def sights(self) -> list[Sight]:
        """What each segment sees."""
        return sights_of(self.offers)

    @cached_property
    def firm(self) -> Ints:
        """By seller: the place of the first that it plans with, in a firm or a price zone."""
        return joint_planners(self.scenario)

    @cached_property
    def rules(self) -> StatedRules:
        """The rules for range and prices."""
        list_price = np.where(self.free, np.nan, self.offers.list_price)
        return stated_rules(self.offers, self.pricing, list_price)

    @cached_property
    def free(self) -> Bools:
        """The offers whose price the seller chooses."""
        keeps = np.array([each.keeps_list_prices for each in self.pricing])[self.offers.seller]
        return np.asarray(np.isnan(self.offers.list_price) | ~keeps)

    @cached_property
    def landed_cost(self) -> Floats:
        """By listing: the list cost, and the supplier's lowest freight rate."""
        listings = self.listings
        rate = np.array([each.freight.least_rate for each in listings.vendors])[listings.supplier]
        return np.asarray(listings.cost + rate * listings.weight * listings.is_stocked)

    @cached_property
    def overage(self) -> Floats:
        """By listing: what a unit too many loses. It is written off only at the very end."""
        listings, cost, periods = self.listings, self.landed_cost, self.scenario.periods
        cycle = np.minimum(column(self.scenario.sellers, "order_every"), periods)[listings.seller]
        lost = cycle * (listings.holding_cost + (cost - listings.of_products("salvage")) / periods)
        return np.where(
            listings.is_stocked, np.maximum(lost, _LEAST_OVERAGE * (cost + 1e-3)), np.nan
        )

    @cached_property
    def fixed_arrivals(self) -> float | None:
        """The number of customers in each period, if they are one segment and it never varies."""
        segments, arrivals = self.scenario.segments, self.offers.arrivals
        count, fixed = float(arrivals[0, 0]), [s.arrival_process for s in segments] == ["fixed"]
        return count if fixed and count and not count % 1 and (arrivals == count).all() else None

    @cached_property
    def game(self) -> PriceGame:
        """The market as the price planners take it."""
        offers = self.offers
        return PriceGame(
            segments=[each.demand(s) for each, s in zip(self.customers, self.sights, strict=True)],
            sight=[sight.seen for sight in self.sights],
            seller=offers.seller,
            firm=self.firm[offers.seller],
            cost=offers.total(self.landed_cost),
            overage=offers.total(self.overage),
            shortage_cost=offers.of_products("shortage_cost"),
            fixed_cost=offers.of_products("fixed_cost"),
            list_price=self.rules.game_price,
            rules=self.rules.for_planners,
            objective=Exact(self.fixed_arrivals),
        )

    def stocking(self, price: Floats, demand: Floats) -> list[Stocking]:
        """Each seller's shelves as the stock planners take them, given each offer's demand."""
        scenario, listings, cost = self.scenario, self.listings, self.landed_cost
        spread = np.array([nodes_of(each.good_share, 200).std() for each in listings.suppliers])
        money = (
            self.offers.at_stake(np.where(price < np.inf, price, 0.0), cost, demand),
            cost,
            cost - np.nan_to_num(self.overage, nan=1.0),
            listings.of_products("shortage_cost"),
        )
        units = self.offers.units(demand)
        return [
            Stocking(
                scenario.periods,
                units[own := listings.of(seller)],
                listings.lead_time[own],
                row.order_every,
                listings.good_share[own],
                spread[listings.supplier[own]] / listings.good_share[own],
                Newsvendor(*(each[own] for each in money)),
                row.safety_stock + scenario.planning.safety_stock,
                self.fixed_arrivals,
            )
            for seller, row in enumerate(scenario.sellers)
        ]

    def parameters(self, plan: Plan, missing: float = 0.0) -> list[Parameters]:
        """Each seller's parameters of ordering, as they stand in a plan."""
        parts = {part: self.listings.read(plan.get(part, {}), missing) for part in PLAN_PARTS}
        return [
            {part: parts[part][self.listings.of(seller)] for part in ordering.parts}
            for seller, ordering in enumerate(self.ordering)
        ]

    def opening_stock(self, parameters: list[Parameters], stated: Listings) -> Floats:
        """By listing: the units at the start, as `stated` has them or as the seller chooses."""
        pairs = enumerate(zip(self.ordering, parameters, strict=True))
        chosen = [ordering.opening_stock(self.offers, k, own) for k, (ordering, own) in pairs]
        return np.asarray(stated.own("stock", np.concatenate(chosen)) * self.listings.is_stocked)
