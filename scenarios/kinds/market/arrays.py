"""A `market` scenario as arrays and choices, and as its planners see it: one average period."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from ....models.arrays import Bools, Floats, Ints
from ....models.market.game import PriceGame
from ....models.product_line.objectives import Exact
from ...common.columns import column
from ...common.rules.stated import StatedRules
from ...solution import Plan
from .customers import CUSTOMER_CHOICES
from .listings import Listings
from .offers import Offers
from .ordering import ORDERING_CHOICES, PLAN_PARTS
from .ordering.parts import Parameters
from .pricing import PRICING_CHOICES
from .rules import joint_planners, stated_rules
from .sight import Sight, sights_of
from .tables import MarketTables

_LEAST_OVERAGE = 1e-6  # as a share of the cost: stock that is free to hold still needs a level


class MarketArrays:
    """`pricing` and `ordering` are by seller, and `customers` is by segment."""

    def __init__(self, scenario: MarketTables, plan: Plan | None = None) -> None:
        """With a plan, customers meet its calendar of prices and promotions."""
        self.scenario = scenario
        self.pricing = [PRICING_CHOICES.of(row) for row in scenario.sellers]
        self.ordering = [ORDERING_CHOICES.of(row) for row in scenario.sellers]
        self.customers = [CUSTOMER_CHOICES.of(row) for row in scenario.segments]
        self.listings = Listings(scenario, [each.holds_stock for each in self.ordering])
        self.offers = Offers(self.listings, plan or {})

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
        fixed = fixed and not segments[0].arrivals_cv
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

    def game_under(self, plan: Plan) -> PriceGame:
        """The game at the marginal costs that a plan states."""
        if not plan.get("marginal_cost"):
            return self.game
        cost = self.offers.read(plan["marginal_cost"], np.nan)
        return replace(self.game, cost=np.where(np.isnan(cost), self.game.cost, cost))

    def parameters(self, plan: Plan) -> Parameters:
        """The parameters of ordering, as they stand in a plan."""
        return {part: self.listings.read(plan.get(part, {}), np.nan) for part in PLAN_PARTS}
