"""The agents of `market`: a fleet, suppliers, rival sellers and a crowd, on one clock."""

from functools import partial
from typing import NamedTuple

import numpy as np

from ....agents.customers.arrivals import Segment
from ....agents.customers.crowd import Crowd
from ....agents.policies.policy import NOT_ON_SALE
from ....agents.sellers.seller import Seller
from ....sim.arrays import Floats, row_totals
from ....sim.block import Block
from ....sim.market import Market, by_name
from ...common.rules.posting import bind_sellers
from ...solution import Plan
from .arrays import MarketArrays
from .belief import aligned
from .sellers import cast_sellers, intent_of
from .supply import cast_fleet, cast_suppliers
from .tables import MarketTables


class PeriodEnd(NamedTuple):
    """How things stand at the end of a period, by replication and seller."""

    stock: Floats
    price: Floats
    """The mean of the posted prices; 0 if nothing is on sale."""
    profit: Floats
    """So far, as are the late loads."""
    late_loads: Floats
    turned_away: Floats
    """In this period."""


class WholeMarket(Market):
    """The whole horizon. If `recording`, `history` gets a snapshot of each period."""

    def __init__(
        self,
        block: Block,
        scenario: MarketTables,
        plan: Plan,
        belief: MarketTables,
        *,
        recording: bool = False,
    ) -> None:
        items = [product.name for product in scenario.products]
        super().__init__(block, periods=scenario.periods, items=items)
        world, known = MarketArrays(scenario, plan), MarketArrays(aligned(belief, scenario), plan)
        self.fleet = cast_fleet(self, world.listings, known.listings)
        intent = intent_of(plan, known, world)
        source = cast_suppliers(
            self, world.listings, known.listings, self.fleet, intent.opening_stock
        )
        self.sellers = cast_sellers(self, world, intent, source)
        bind_sellers(self.sellers, known.rules, intent.stocking.price)
        segments = [
            Segment(
                world.offers.arrivals[k].tolist(),
                row.arrival_process,
                row.name,
                scenario.world.demand_factor,
                sellers=world.sights[k].sellers,
                arrivals_cv=row.arrivals_cv,
                takes_freshest=row.takes == "freshest",
            )
            for k, row in enumerate(scenario.segments)
        ]
        rules = [each.rule(s) for each, s in zip(world.customers, world.sights, strict=True)]
        self.crowd = Crowd(self, segments, rules)
        self._firms = scenario.firms()
        self.history: list[PeriodEnd] = []
        self._recording = recording
        self._has_fleet = scenario.fleet is not None

    def step(self) -> None:
        """Play one period."""
        super().step()
        if self._recording:
            sellers = self.sellers
            self.history.append(
                PeriodEnd(
                    np.column_stack([row_totals(seller.shelf) for seller in sellers]),
                    np.column_stack([_mean_price(seller) for seller in sellers]),
                    np.column_stack([seller.profit for seller in sellers]),
                    self._by_seller(self.fleet.late_loads),
                    np.column_stack([row_totals(seller.till.turned_away) for seller in sellers]),
                )
            )

    def measure(self) -> dict[str, Floats]:
        """Totals over the horizon, for the whole market and for each seller."""
        names, own = [s.name for s in self.sellers], [self._figures(s) for s in self.sellers]
        figures = {metric: np.column_stack([each[metric] for each in own]) for metric in own[0]}
        if self._has_fleet:
            figures["loads"] = self._by_seller(self.fleet.loads)
            figures["late_loads"] = self._by_seller(self.fleet.late_loads)
        metrics = {metric: row_totals(columns) for metric, columns in figures.items()}
        figures["fill_rate"], metrics["fill_rate"] = _fill_rate(figures), _fill_rate(metrics)
        figures["last_price"] = np.column_stack([_mean_price(seller) for seller in self.sellers])
        metrics["no_purchase"] = self.crowd.no_purchase
        for metric, columns in figures.items():
            metrics |= by_name(metric, names, columns)
        for firm, sellers in self._firms.items():
            metrics[f"profit.{firm}"] = row_totals(figures["profit"][:, sellers])
        return metrics

    def _by_seller(self, counts: dict[str, Floats]) -> Floats:
        return np.column_stack([counts.get(s.name, np.zeros(self.rows)) for s in self.sellers])

    def _figures(self, seller: Seller) -> dict[str, Floats]:
        till, paid = seller.totals, partial(self.ledger.paid, seller.name)
        return {
            "profit": seller.profit,
            "revenue": seller.revenue,
            "demand": row_totals(till.demand),
            "sales": row_totals(till.sales),
            "lost_sales": row_totals(till.lost_sales),
            "substitutions": row_totals(till.substitutions),
            "leftover": row_totals(seller.leftover),
            "waste": row_totals(seller.waste),
            "holding_cost": paid("holding_cost"),
            "freight_cost": paid("freight") + paid("order_cost"),
        }


def _fill_rate(figures: dict[str, Floats]) -> Floats:
    """The share of first choices that were in stock."""
    turned_away = figures["lost_sales"] + figures["substitutions"]
    return 1 - turned_away / np.maximum(figures["demand"], 1.0)


def _mean_price(seller: Seller) -> Floats:
    listed = seller.prices < NOT_ON_SALE
    return row_totals(np.where(listed, seller.prices, 0.0)) / np.maximum(row_totals(listed), 1.0)
