"""The agents of `demand-shaping`: one seller, its deliveries, and customers who pay for quality."""

from dataclasses import replace

import numpy as np

from ....agents.customers.arrivals import Segment
from ....agents.customers.crowd import Crowd
from ....agents.customers.rules.quality import QualityTaste
from ....agents.policies.pricing import FixedPrices
from ....agents.policies.replanning import Replanning
from ....agents.sellers.catalogue import Offer
from ....agents.sellers.seller import Seller, Stockroom
from ....agents.supply.deliveries import DeliveryRisks, ScheduledDeliveries
from ....models.demand_shaping.fluid import expediting_bills
from ....sim.arrays import Floats, row_totals
from ....sim.block import Block
from ....sim.market import Market, by_name
from ...solution import Plan
from .arrays import believed_season, schedule_of, season_of
from .keys import ShapingProduct
from .scenario import DemandShaping

_SELLER = "store"


class DemandShapingMarket(Market):
    """The whole horizon."""

    def __init__(
        self, block: Block, scenario: DemandShaping, plan: Plan, policy: str, belief: DemandShaping
    ) -> None:
        super().__init__(block, periods=scenario.periods, items=list(scenario.items))
        season, schedule, world = season_of(scenario), schedule_of(scenario, plan), scenario.world
        believed = believed_season(scenario, belief)
        due = np.maximum(season.deliveries + schedule.brought_forward, 0.0)
        promised = np.maximum(believed.deliveries + schedule.brought_forward, 0.0)
        risks = DeliveryRisks(world.delay_probability, world.delay_periods, world.supply_factor)
        replanning = Replanning(replace(believed, deliveries=promised))
        self.store = Seller(
            self,
            _SELLER,
            [self._offer(*each) for each in zip(scenario.products, season.usage, strict=True)],
            pricing=replanning if policy == "replan" else FixedPrices(schedule.price),
            source=ScheduledDeliveries(
                self, _SELLER, due, risks, expediting_bills(season, schedule), promised
            ),
            stockroom=Stockroom(opening_stock=season.stock, salvage=season.salvage),
        )
        segment = Segment(
            season.arrivals.tolist(),
            scenario.customers.arrival_process,
            demand_factor=world.demand_factor,
        )
        rule = QualityTaste(season.valuation, season.quality, substitution=world.substitution)
        self.crowd = Crowd(self, [segment], rule)

    def measure(self) -> dict[str, Floats]:
        """Totals over all the periods."""
        store, till = self.store, self.store.totals
        return {
            "profit": store.profit,
            "revenue": store.revenue,
            "expediting_cost": self.ledger.paid(store.name, "expediting_cost"),
            "no_purchase": self.crowd.no_purchase,
            "lost_sales": row_totals(till.lost_sales),
            "substitutions": row_totals(till.substitutions),
            **by_name("sales", store.catalogue.names, till.sales),
            **by_name("leftover", self.ledger.items, store.leftover),
        }

    def _offer(self, product: ShapingProduct, usage: Floats) -> Offer:
        uses = {self.ledger.items[item]: float(usage[item]) for item in np.flatnonzero(usage)}
        return Offer(product.name, uses, product.cost, features={"quality": product.quality})
