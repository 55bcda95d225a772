"""The agents of `substitution`: one store, and a market of linear demand for each product."""

from dataclasses import replace

import numpy as np

from ....agents.customers.crowd import Crowd
from ....agents.customers.rules.linear import Linear, LinearSegment
from ....agents.policies.ordering import OpeningOrder
from ....agents.policies.pricing import FixedPrices
from ....agents.sellers.catalogue import Offer
from ....agents.sellers.seller import Seller, Stockroom
from ....agents.supply.supplier import Contract, Supplier
from ....models.purchasing import Tariff
from ....sim.arrays import Floats
from ....sim.block import Block
from ....sim.market import Market, by_name
from ...common.measures import store_metrics
from ...solution import Plan
from .keys import PairProduct, Substitution


class _Store(Seller):
    def shortages(self) -> Floats:
        """The shortage cost is also paid for a customer who takes the other product."""
        return self.till.turned_away


class SubstitutionMarket(Market):
    """One selling season."""

    def __init__(self, block: Block, scenario: Substitution, plan: Plan) -> None:
        products, world = scenario.products, scenario.world
        names = [product.name for product in products]
        super().__init__(block, items=names)
        self.store = _Store(
            self,
            "store",
            [Offer(p.name, {p.name: 1.0}, shortage_cost=p.shortage_cost) for p in products],
            pricing=FixedPrices([plan["price"][name] for name in names]),
            ordering=OpeningOrder([plan["stock"][name] for name in names]),
            source=Supplier(
                self, "supplier", {"store": Contract(Tariff([p.cost for p in products]))}
            ),
            stockroom=Stockroom(salvage=[product.salvage for product in products]),
        )
        first = _segment(scenario, products[0], world.arrival_lead)
        second = _segment(scenario, products[1], -world.arrival_lead)
        second = replace(second, tied_to=first.error_source, correlation=world.demand_correlation)
        own = np.eye(2, dtype=np.bool_)
        rule = Linear([first, second], own, ~own, world.switchers_check_price)
        Crowd(self, rule.segments, rule)

    def measure(self) -> dict[str, Floats]:
        """Totals for the season, and the figures of each product."""
        store, till, names = self.store, self.store.totals, self.ledger.items
        beyond_stock = np.maximum(till.demand - self.ledger.moved(store.name, "delivered"), 0.0)
        return {
            **store_metrics(store, names),
            **by_name("turned_away", names, till.turned_away),
            **by_name("cannibalized", names, till.turned_away - beyond_stock),
        }


def _segment(scenario: Substitution, product: PairProduct, lead: float) -> LinearSegment:
    """The product's customers. Both streams last a season, and the period spans the two."""
    start, period = max(-lead, 0.0), 1 + abs(lead)
    return LinearSegment(
        product.arrivals,
        scenario.customers.arrival_process,
        f"{product.name} customer",
        window=(start / period, (start + 1) / period),
        price_sensitivity=product.price_sensitivity,
        error=scenario.customers.demand_error,
        error_scale=product.error_scale,
        switch_probability=product.switch_probability,
    )
