"""The agents of `tying`: one store with three places, and the customers of each."""

from ....agents.customers.arrivals import Segment
from ....agents.customers.crowd import Crowd
from ....agents.customers.rules.complement import Complement
from ....agents.policies.ordering import OpeningOrder
from ....agents.policies.policy import NOT_ON_SALE
from ....agents.policies.pricing import FixedPrices
from ....agents.sellers.catalogue import Offer
from ....agents.sellers.seller import Seller, Stockroom
from ....agents.supply.source import Source
from ....models.rounding import whole_units
from ....sim.arrays import Floats
from ....sim.block import Block
from ....sim.market import Market
from ...common.measures import store_metrics
from ...common.products import NewsvendorTerms
from ...solution import Plan
from .keys import ITEMS, PLACES, Tying, display_valuation, item_at


class TyingMarket(Market):
    """One selling period. Each place has a stock of its own."""

    def __init__(self, block: Block, scenario: Tying, plan: Plan) -> None:
        places = PLACES["tied"]
        super().__init__(block, items=places)
        self.in_use = PLACES[plan["layout"]]
        terms = [getattr(scenario, item_at(place)) for place in places]
        prices = [plan["price"][item_at(p)] if p in self.in_use else NOT_ON_SALE for p in places]
        stock = plan.get("stock", {})
        self.store = Seller(
            self,
            "store",
            [
                _offer(scenario, *each, stocked="stock" in plan)
                for each in zip(places, terms, strict=True)
            ],
            pricing=FixedPrices(prices),
            ordering=OpeningOrder(whole_units([stock.get(place, 0) for place in places])),
            source=Source([item.cost for item in terms]),
            stockroom=Stockroom(salvage=[item.salvage for item in terms]),
        )
        customers = scenario.customers
        streams = ITEMS if plan["layout"] == "tied" else (*ITEMS, "both")
        segments = [
            Segment(getattr(customers, name).arrivals, customers.arrival_process, f"{name} visitor")
            for name in streams
        ]
        self.crowd = Crowd(self, segments, _rule(scenario))

    def measure(self) -> dict[str, Floats]:
        """Totals for the period, and the figures of each place of the layout."""
        return store_metrics(self.store, self.in_use, no_purchase=self.crowd.no_purchase)


def _offer(scenario: Tying, place: str, item: NewsvendorTerms, *, stocked: bool) -> Offer:
    return Offer(
        place,
        uses={place: 1.0} if stocked else {},
        cost_per_sale=0.0 if stocked else item.cost,
        shortage_cost=item.shortage_cost,
        fixed_cost=scenario.display.fixed_cost if place == "display" else 0.0,
    )


def _rule(scenario: Tying) -> Complement:
    customers, world = scenario.customers, scenario.world
    return Complement(
        customers.primary.valuation,
        customers.secondary.valuation,
        display_valuation(customers),
        needs_primary=customers.needs_primary,
        notice_probability=world.notice_probability,
        switch_probability=world.switch_probability,
        correlation=world.valuation_correlation,
    )
