"""The agents of `segment-pricing`: one store, its suppliers, and customers in segments."""

from ....agents.customers.arrivals import Segment
from ....agents.customers.crowd import Crowd
from ....agents.customers.rules.reservation import ReservationPrices
from ....agents.customers.shelves import NOTHING
from ....agents.policies.ordering import OpeningOrder
from ....agents.policies.policy import NOT_ON_SALE
from ....agents.policies.pricing import FixedPrices
from ....agents.sellers.catalogue import Offer
from ....agents.sellers.seller import Seller, Stockroom
from ....agents.supply.procurement import Procurement
from ....agents.supply.supplier import Contract, Supplier
from ....models.segment_pricing.problem import tie_tolerance
from ....sim.arrays import Floats
from ....sim.block import Block
from ....sim.market import Market
from ...common.measures import listed_by, store_metrics
from ...solution import Plan
from .arrays import SegmentArrays
from .keys import SegmentPricing, list_costs


class SegmentPricingMarket(Market):
    """One season. The orders arrive first, and then the customers in random order."""

    def __init__(
        self, block: Block, scenario: SegmentPricing, plan: Plan, belief: SegmentPricing
    ) -> None:
        arrays, world = SegmentArrays(scenario), scenario.world
        super().__init__(block, items=list(arrays.products))
        problem, orders = arrays.problem, arrays.orders(plan)
        accounts = [f"supplier {each.name}" for each in scenario.suppliers] or ["supplier"]
        shares = problem.tariffs.shares(_split(arrays, orders, belief))
        items = problem.tariffs.product_of
        suppliers = [
            Supplier(self, name, {"store": Contract(tariff, items=items[own], share=shares[own])})
            for name, (own, tariff) in zip(accounts, problem.tariffs.by_vendor, strict=True)
        ]
        self.store = Seller(
            self,
            "store",
            [Offer(p.name, {p.name: 1.0}, fixed_cost=p.fixed_cost) for p in scenario.products],
            pricing=FixedPrices(arrays.by_product(plan["price"], missing=NOT_ON_SALE)),
            ordering=OpeningOrder(arrays.by_product(plan["stock"])),
            source=Procurement(self, suppliers),
            stockroom=Stockroom(salvage=problem.salvage),
        )
        rule = ReservationPrices(
            problem.value,
            favourite=[
                arrays.products.get(plan["choice"].get(s), NOTHING) for s in arrays.segments
            ],
            tie=tie_tolerance(problem.value),
            taste_noise=world.taste_noise,
            segment_noise=world.segment_noise,
            substitution=world.substitution,
        )
        process = scenario.customers.arrival_process
        self.crowd = Crowd(
            self, [Segment(s.arrivals, process, s.name) for s in scenario.segments], rule
        )

    def measure(self) -> dict[str, Floats]:
        """Totals for the season, and the figures of each listed product."""
        return store_metrics(
            self.store,
            listed_by(self.store),
            purchase_cost=self.ledger.paid(self.store.name, "purchases"),
            freight_cost=self.ledger.paid(self.store.name, "freight"),
            no_purchase=self.crowd.no_purchase,
        )


def _split(arrays: SegmentArrays, orders: Floats, belief: SegmentPricing) -> Floats:
    """Each offer's weight: as planned, or all on the one that is believed to be cheapest."""
    weights, costs = orders.copy(), list_costs(belief)
    sourced = {product for (_, product), q in arrays.offers.items() if orders[q]}
    for offer in sorted(costs, key=costs.__getitem__):
        if offer in arrays.offers and offer[1] not in sourced:
            weights[arrays.offers[offer]] = 1
            sourced.add(offer[1])
    return weights
