"""The agents of `bundle-coordination`: a supplier, a retailer, and customers for two products."""

from ....agents.customers.arrivals import Segment
from ....agents.customers.crowd import Crowd
from ....agents.customers.rules.pair_bundle import BUNDLE, FIRST, SECOND, PairBundle
from ....agents.policies.ordering import OpeningOrder
from ....agents.policies.pricing import FixedPrices
from ....agents.sellers.catalogue import Offer
from ....agents.sellers.seller import Seller
from ....agents.supply.supplier import Contract, Supplier
from ....models.purchasing import Tariff
from ....models.rounding import whole_units
from ....sim.arrays import Floats
from ....sim.block import Block
from ....sim.market import Market, by_name
from ...solution import Plan
from .keys import BundleCoordination
from .policies import prices_of, sales_at


class BundleCoordinationMarket(Market):
    """One season. The retailer neither packs nor splits bundles, so each offer is its own item."""

    def __init__(
        self, block: Block, scenario: BundleCoordination, plan: Plan, belief: BundleCoordination
    ) -> None:
        costs, customers, world = scenario.offer_costs, scenario.customers, scenario.world
        super().__init__(block, items=list(costs))
        wholesale = {name: plan["wholesale"].get(name, cost) for name, cost in costs.items()}
        cost, price = list(costs.values()), prices_of(scenario, plan["price"])
        contract = {"retailer": Contract(Tariff(list(wholesale.values())), fee=plan["fee"])}
        if world.limited_stock:
            self.supplier = Supplier(self, "supplier", contract, cost=cost)
            offers = [Offer(name, {name: 1.0}) for name in costs]
            sales = sales_at(belief, prices_of(belief, plan["price"]))
            expected = dict(zip(belief.offer_costs, sales, strict=True))
            ordering = OpeningOrder(whole_units([expected.get(name, 0) for name in costs]))
        else:
            self.supplier = Supplier(self, "supplier", contract, cost=cost, cost_per_sale=cost)
            offers = [Offer(name, cost_per_sale=paid) for name, paid in wholesale.items()]
            ordering = OpeningOrder()
        self.retailer = Seller(
            self,
            "retailer",
            offers,
            pricing=FixedPrices(price),
            ordering=ordering,
            source=self.supplier,
        )
        a, b = scenario.products
        rule = PairBundle(
            (FIRST, SECOND, BUNDLE),
            (a.min_valuation, b.min_valuation),
            (a.max_valuation, b.max_valuation),
            customers.valuation,
            world.valuation_correlation,
            world.notice_probability,
        )
        self.crowd = Crowd(self, [Segment(customers.arrivals, customers.arrival_process)], rule)

    def measure(self) -> dict[str, Floats]:
        """Each firm's profit by its own books, and the sales of each offer."""
        retailer, supplier = self.retailer.profit, self.supplier.profit
        return {
            "profit": retailer + supplier,
            "profit.retailer": retailer,
            "profit.supplier": supplier,
            **self.crowd.tallies,
            **by_name("sales", self.ledger.items, self.retailer.totals.sales),
        }
