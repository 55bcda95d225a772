"""Playing one policy through the recorded sales, and adding up what it cost."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ....models.sales.sums import ratio
from ....scenarios.buying.replay import PeriodFlows, replay
from ....scenarios.plugins import blaming_plugins
from ....sim.arrays import Floats
from .design import BacktestDesign
from .policies import decider


@dataclass(frozen=True)
class PolicyRun:
    """`flows` and `costs` are by period and series, and include the warm-up."""

    design: BacktestDesign
    flows: PeriodFlows
    booked: Floats
    """By period: the cost in the ledger."""

    @classmethod
    def of(cls, design: BacktestDesign, policy: Any, advance: Callable[[int], None]) -> "PolicyRun":
        """Play a policy. `advance` is told of each period."""
        buyer, first, played = design.buyer, design.first, []

        def demand(period: int) -> Floats:
            return buyer.history.units[:, first + period - 1]

        with blaming_plugins():
            decide = decider(policy, buyer, first, design.cover)
            for flows, cost in replay(buyer.terms, design.opening, decide, demand, design.periods):
                played.append((np.concatenate(flows), cost[0]))
                advance(1)
        every, booked = zip(*played, strict=True)
        return cls(design, PeriodFlows(*np.stack(every, axis=1)), np.array(booked))

    @cached_property
    def costs(self) -> dict[str, Floats]:
        """Each part of the cost. The ledger has only their sum over the series."""
        flows, terms = self.flows, self.design.inputs.terms
        placed = np.arange(len(flows.order))[:, None] - terms.lead_time
        arrives = (placed >= 0) & (np.take_along_axis(flows.order, placed.clip(0), axis=0) > 0)
        return {
            "holding_cost": flows.stock * terms.holding_cost,
            "shortage_cost": (flows.demand - flows.sales) * terms.shortage_cost,
            "order_cost": arrives * terms.order_cost,
            "waste_cost": flows.waste * terms.waste_cost,
        }

    @cached_property
    def cost(self) -> Floats:
        """The sum of those parts."""
        return np.asarray(sum(self.costs.values()))

    def scored(self, values: Floats) -> Floats:
        """Without the warm-up."""
        return values[self.design.warm_up :]

    def fill_rate(self, axis: int | None = None) -> Floats:
        """Sales over demand in the scored periods; NaN where there was no demand."""
        sales, demand = (self.scored(x).sum(axis) for x in (self.flows.sales, self.flows.demand))
        return ratio(sales, demand, np.nan)

    def totals(self) -> dict[str, float]:
        """Over the scored periods and all series. Stock is the mean at the end of a period."""
        flows, scored = self.flows, self.scored
        figures = {
            "cost": scored(self.booked).sum(),
            "fill_rate": self.fill_rate(),
            "stock": scored(flows.stock).sum(axis=1).mean(),
            **{name: scored(each).sum() for name, each in self.costs.items()},
            "lost_sales": scored(flows.demand - flows.sales).sum(),
            "waste": scored(flows.waste).sum(),
            "warm_up_cost": self.booked[: self.design.warm_up].sum(),
        }
        return {name: float(f"{value:.12g}") for name, value in figures.items()}
