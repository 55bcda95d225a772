"""The agents of one period in which a store posts a menu, and nothing runs out."""

from collections.abc import Sequence

from ....agents.customers.arrivals import Segment
from ....agents.customers.crowd import Crowd
from ....agents.customers.rule import CustomerRule
from ....agents.policies.policy import NOT_ON_SALE
from ....agents.policies.pricing import FixedPrices
from ....agents.sellers.catalogue import Offer
from ....agents.sellers.seller import Seller
from ....sim.arrays import Floats
from ....sim.block import Block
from ....sim.market import Market, by_name
from ...solution import Plan
from ..customers import Customers


class MenuMarket(Market):
    """One store at the plan's prices, and customers who follow `rule`."""

    def __init__(
        self,
        block: Block,
        offers: Sequence[Offer],
        plan: Plan,
        customers: Customers,
        rule: CustomerRule,
    ) -> None:
        super().__init__(block)
        prices = [plan["price"].get(offer.name, NOT_ON_SALE) for offer in offers]
        self.store = Seller(self, "store", offers, pricing=FixedPrices(prices))
        self.crowd = Crowd(self, [Segment(customers.arrivals, customers.arrival_process)], rule)

    def measure(self) -> dict[str, Floats]:
        """Totals for the period, and the sales of each offer."""
        return {
            "profit": self.store.profit,
            "revenue": self.store.revenue,
            "no_purchase": self.crowd.no_purchase,
            **by_name("sales", self.store.catalogue.names, self.store.totals.sales),
        }
