"""The agents of `random-yield`: a supplier, one store, and customers with linear demand."""

from functools import partial

import numpy as np

from ....agents.customers.crowd import Crowd
from ....agents.customers.rules.linear import Linear, LinearSegment
from ....agents.policies.ordering import OpeningOrder
from ....agents.policies.policy import NOT_ON_SALE, Pricing
from ....agents.policies.pricing import FixedPrices, PricesByStock, RoundedPrices
from ....agents.sellers.catalogue import Offer
from ....agents.sellers.seller import Seller, Stockroom
from ....agents.supply.supplier import Contract, Supplier, Yield
from ....models.purchasing import Tariff
from ....sim.arrays import Floats
from ....sim.block import Block
from ....sim.market import Market
from ...solution import Plan
from .keys import RandomYield
from .policies import PRICE_RULES, season_of

_PRODUCT = "product"


class RandomYieldMarket(Market):
    """One delivery and one selling season."""

    def __init__(
        self, block: Block, scenario: RandomYield, plan: Plan, belief: RandomYield
    ) -> None:
        super().__init__(block, items=[_PRODUCT])
        product, supply, world = scenario.product, scenario.supply, scenario.world
        supplier = Supplier(
            self,
            "supplier",
            {"store": Contract(Tariff(product.cost), supply.pay_for)},
            yields=Yield(supply.good_share, world.independent_defects),
        )
        pricing = _pricing(belief, plan)
        self.store = Seller(
            self,
            "store",
            [Offer(_PRODUCT, {_PRODUCT: 1.0}, shortage_cost=product.shortage_cost)],
            pricing=RoundedPrices(pricing, world.price_step) if world.price_step else pricing,
            ordering=OpeningOrder(plan["order"]),
            source=supplier,
            stockroom=Stockroom(salvage=product.salvage),
        )
        segment = LinearSegment(
            scenario.customers.arrivals,
            scenario.customers.arrival_process,
            price_sensitivity=scenario.customers.price_sensitivity,
            error=scenario.customers.demand_error,
            tied_to=supplier.yield_source,
            correlation=world.yield_demand_correlation,
        )
        Crowd(self, [segment], Linear([segment], np.array([[True]]), np.array([[False]])))

    def measure(self) -> dict[str, Floats]:
        """Totals for the season. The price counts as 0 where a user's policy posts none."""
        store, till = self.store, self.store.totals
        return {
            "profit": store.profit,
            "revenue": store.revenue,
            "demand": till.demand[:, 0],
            "sales": till.sales[:, 0],
            "leftover": store.leftover[:, 0],
            "lost_sales": till.lost_sales[:, 0],
            "good_units": self.ledger.moved(store.name, "delivered")[:, 0],
            "price": np.where(store.prices < NOT_ON_SALE, store.prices, 0.0)[:, 0],
        }


def _pricing(belief: RandomYield, plan: Plan) -> Pricing:
    if "price" in plan:
        return FixedPrices([plan["price"]])
    return PricesByStock([partial(PRICE_RULES[plan["price_rule"]], season_of(belief))])
