"""A search's settings, and its incumbent: the best design so far, with a bound on the optimum."""

import logging
import math
from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ..mip import Deadline
from .cuts import Family
from .greedy import cheapest_routes
from .local_search import LocalSearch
from .network import Design, Network
from .subgraph import subgraphs_of

_LOG = logging.getLogger(__name__)
_ROUNDING = 1e-9
Formulation = Literal["auto", "arc", "route"]


@dataclass(frozen=True)
class DesignSettings:
    """How to search."""

    formulation: Formulation = "auto"
    cuts: Collection[Family] | None = None
    """None stands for those that help the formulation."""
    gap: float = 1e-6
    solver: str = "highs"


class IncumbentDesign:
    """The best design so far. The first has each commodity's own cheapest option, if any."""

    def __init__(self, network: Network, settings: DesignSettings, deadline: Deadline) -> None:
        self.network = network
        self.settings = settings
        self.subgraphs = subgraphs_of(network)
        self.design = cheapest_routes(network, self.subgraphs, deadline)
        self.cost = network.cost_of(self.design)
        self.bound = 0.0
        self._step = _cost_step(network)

    @property
    def cutoff(self) -> float:
        """The most that a better design can cost."""
        return self.cost * (1 + _ROUNDING) - self._step

    @property
    def is_proved(self) -> bool:
        """Whether the design is optimal, to within the gap asked for."""
        return self.cost - self.bound <= max(self.settings.gap, _ROUNDING) * self.cost

    def drop_costly_options(self, deadline: Deadline) -> None:
        """Drop what alone costs more than the design in hand, such as a prohibitive price.

        No better design is lost, and the solver is spared costs of very different sizes.
        """
        most = self.cost * (1 + _ROUNDING)
        for k, subgraph in enumerate(self.subgraphs):
            if deadline.passed:
                return
            alone = subgraph.cost + self.network.fixed_cost[subgraph.arc]
            subgraph = subgraph.keep(subgraph.least_through(alone) <= most).reduced()
            if subgraph.commodity.outsource_cost > most:
                commodity = replace(subgraph.commodity, outsource_cost=math.inf)
                subgraph = replace(subgraph, commodity=commodity)
            self.subgraphs[k] = subgraph

    def offer(self, design: Design) -> None:
        """Keep a feasible design if it is the best."""
        if (cost := self.network.cost_of(design)) < self.cost:
            self.design, self.cost = list(design), cost
            self._report()

    def offer_improved(self, design: Design, sweeps: int, deadline: Deadline) -> None:
        """Offer a design, and what some sweeps of local search make of it."""
        self.offer(design)
        if not (self.is_proved or deadline.passed):
            search = LocalSearch(
                self.network, self.subgraphs, self.network.used_by(design), deadline
            )
            self.offer(search.anneal(sweeps))

    def raise_bound(self, bound: float | None) -> None:
        """Take in a bound on the designs that are better than the present one."""
        if bound is None:
            return
        if self._step:
            bound = max(bound, self._step * math.ceil(bound / self._step * (1 - 1e-7) - 1e-6))
        if bound > self.bound:
            self.bound = min(bound, self.cost)
            self._report()

    def _report(self) -> None:
        _LOG.info("best %s, bound %s", f"{self.cost:,.8g}", f"{self.bound:,.8g}")


def _cost_step(network: Network) -> float:
    """The largest whole number of which every cost is a multiple; 0 if there is none."""
    own = (np.append(each.cost, each.outsource_cost) for each in network.commodities)
    costs = np.concatenate([network.fixed_cost, *own])
    costs = costs[np.isfinite(costs)]
    if (costs % 1).any() or costs.max() > 2**53:
        return 0.0
    return float(np.gcd.reduce(costs.astype(np.int64)))
