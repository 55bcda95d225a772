"""The sellers of a `market`, each with the policies that the scenario gives it."""

from functools import cached_property

import numpy as np

from ....agents.plugins.calling import call
from ....agents.plugins.policy import PythonPolicy
from ....agents.policies.ordering import OpeningOrder, OrderUpTo, StandingOrder, Timetable
from ....agents.policies.policy import NOT_ON_SALE, Ordering, Pricing
from ....agents.policies.pricing import BestResponse, FixedPrices, FollowSupply
from ....agents.sellers.catalogue import Offer
from ....agents.sellers.seller import Seller, Stockroom
from ....agents.supply.source import Source
from ....models.market.rivalry import Rivalry
from ....sim.arrays import Floats
from ....sim.ledger import OUTSIDE
from ....sim.market import Market
from ...errors import ScenarioError
from ...solution import Plan
from .arrays import Offers
from .outlook import opening_stock
from .reduction import rivalry_of

_REPLY_TOLERANCE = 1e-9


class Casting:
    """Makes each seller of a scenario, to open with a plan."""

    def __init__(self, offers: Offers, plan: Plan) -> None:
        self._offers = offers
        self._price = offers.read(plan["price"], NOT_ON_SALE)
        self._level = offers.read(plan.get("stock", {}), 0.0)
        self._order = offers.read(plan.get("order", {}), 0.0)

    def seller(self, market: Market, place: int, source: Source) -> Seller:
        """The seller in this place of the table. It has paid for the stock that it opens with."""
        offers, row = self._offers, self._offers.scenario.sellers[place]
        ordering, opening = self._ordering(place)
        seller = Seller(
            market,
            row.name,
            [self._offer(offer) for offer in np.flatnonzero(offers.seller == place).tolist()],
            pricing=self._pricing(place),
            ordering=ordering,
            source=source,
            stockroom=Stockroom(
                opening_stock=self._by_item(place, opening),
                salvage=[product.salvage for product in offers.scenario.products],
                holding_cost=self._by_item(place, offers.holding_cost),
                spoilage_probability=offers.scenario.world.spoilage_probability,
            ),
        )
        bill = offers.by_seller(opening * offers.cost)[place]
        market.ledger.pay(row.name, OUTSIDE, bill, "purchases")
        if row.policy is not None:
            policy = call(row.policy.load())
            if not (hasattr(policy, "prices") or hasattr(policy, "orders")):
                remedy = "Give it a method prices(self, view) or orders(self, view)."
                raise ScenarioError(f"{row.policy.text} is no policy. {remedy}")
            PythonPolicy(policy, market.rows).take_over(seller)
        return seller

    @cached_property
    def _rivalry(self) -> Rivalry:
        return rivalry_of(self._offers)

    def _offer(self, offer: int) -> Offer:
        offers = self._offers
        product = offers.scenario.products[offers.product[offer]]
        on_demand = offers.scenario.sellers[offers.seller[offer]].ordering == "on-demand"
        return Offer(
            product.name,
            uses={} if on_demand else {product.name: 1.0},
            cost_per_sale=offers.cost[offer] if on_demand else 0.0,
            shortage_cost=product.shortage_cost,
            fixed_cost=product.fixed_cost,
            features=product.model_dump(include={"mean_valuation", "quality"}, exclude_none=True),
        )

    def _pricing(self, place: int) -> Pricing:
        offers, price, listed = self._offers, self._price, self._price < NOT_ON_SALE
        own, pricing = offers.seller == place, offers.scenario.sellers[place].pricing
        if pricing == "best-response":
            replier = self._rivalry.replier(place, listed, _REPLY_TOLERANCE)
            return BestResponse(price[own], place, replier)
        if pricing == "follow-supply":
            shares = np.array([each.shares(price)[own] for each in self._rivalry.segments])
            falloff = self._rivalry.types(listed).falloff(price)[own]
            return FollowSupply(
                price[own], falloff, offers.product[own], offers.arrivals.T @ shares
            )
        return FixedPrices(price[own])

    def _ordering(self, place: int) -> tuple[Ordering, Floats]:
        """Its policy, and the units of each offer that it opens with."""
        offers, row = self._offers, self._offers.scenario.sellers[place]
        lead_time = self._by_item(place, offers.lead_time).astype(np.int64)
        timetable = Timetable(lead_time, row.order_every, offers.arrivals.sum(axis=0))
        good_share = self._by_item(place, offers.good_share, otherwise=1.0)
        up_to = OrderUpTo(self._by_item(place, self._level), good_share, timetable)
        policies: dict[str, Ordering] = {
            "order-up-to": up_to,
            "fixed": StandingOrder(self._by_item(place, self._order), timetable),
            "on-demand": OpeningOrder(),
        }
        opening = opening_stock(offers, up_to.level_in(1)[offers.product], self._order)
        return policies[row.ordering], opening

    def _by_item(self, place: int, by_offer: np.ndarray, otherwise: float = 0.0) -> Floats:
        offers = self._offers
        by_item, own = np.full(len(offers.scenario.products), otherwise), offers.seller == place
        by_item[offers.product[own]] = by_offer[own]
        return by_item
