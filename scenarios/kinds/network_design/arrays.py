"""A scenario as the planner takes it: numbered nodes, and an array for each measure of the arcs."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ....models.arrays import Floats
from ....models.network_design import network as model
from ...common.columns import column
from ...errors import shown
from .keys import NetworkDesign
from .rows import NetworkCommodity


class Promise(NamedTuple):
    """One limit of a commodity: the weights of its route sum to at most `most`."""

    key: str
    """Where the user set it."""
    measure: str
    """What it limits."""
    weights: Floats
    most: float

    def stated(self, total: float) -> str:
        """A sum of these weights, in the user's units."""
        return f"{math.exp(-total) if self.key == 'min_reliability' else total:.10g}"


class Arrays:
    """The scenario's network, with the arcs' times multiplied by 1 plus a buffer in its limits."""

    def __init__(self, scenario: NetworkDesign, time_buffer: float = 0.0) -> None:
        self.scenario = scenario
        self.place = {arc.name: place for place, arc in enumerate(scenario.arcs)}
        self.node = {name: node for node, name in enumerate(scenario.nodes)}
        self.time = column(scenario.arcs, "time")
        self.reliability = column(scenario.arcs, "reliability")
        self.time_buffer = time_buffer
        self._weights: dict[tuple[str, str | None], dict[int, float]] = defaultdict(dict)
        self._limits: dict[str, dict[str, float]] = defaultdict(dict)
        for weight in scenario.weights:
            self._weights[weight.metric, weight.commodity][self.place[weight.arc]] = weight.value
        for limit in scenario.limits:
            self._limits[limit.commodity][limit.metric] = limit.value
        unit_cost = column(scenario.arcs, "cost")
        unit_costs = {commodity.name: unit_cost.copy() for commodity in scenario.commodities}
        for row in scenario.routing_costs:
            unit_costs[row.commodity][self.place[row.arc]] = row.value
        self.network = model.Network(
            tail=np.array([self.node[arc.origin] for arc in scenario.arcs]),
            head=np.array([self.node[arc.destination] for arc in scenario.arcs]),
            two_way=np.array([arc.two_way for arc in scenario.arcs]),
            fixed_cost=column(scenario.arcs, "fixed_cost"),
            commodities=[self._commodity(c, unit_costs[c.name]) for c in scenario.commodities],
        )

    def route(self, names: Iterable[str]) -> model.Route:
        """The numbers of some arcs."""
        return tuple(self.place[name] for name in names)

    def promises(self, commodity: NetworkCommodity) -> Iterator[Promise]:
        """A commodity's limits, in the order in which the network has them."""
        if commodity.max_time is not None:
            buffered = self.time * (1 + self.time_buffer)
            yield Promise("max_time", "time", buffered, commodity.max_time)
        if commodity.max_hops is not None:
            yield Promise("max_hops", "hops", np.ones(len(self.time)), commodity.max_hops)
        if commodity.min_reliability is not None:
            most = -math.log(commodity.min_reliability)
            yield Promise("min_reliability", "reliability", -np.log(self.reliability), most)
        for metric, most in self._limits[commodity.name].items():
            given = self._weights[metric, None] | self._weights[metric, commodity.name]
            weights = np.zeros(len(self.time))
            weights[list(given)] = list(given.values())
            yield Promise(f"limit on {shown(metric)}", shown(metric), weights, most)

    def _commodity(self, commodity: NetworkCommodity, unit_cost: Floats) -> model.Commodity:
        promises, outsourcing = list(self.promises(commodity)), commodity.outsource_cost
        return model.Commodity(
            origin=self.node[commodity.origin],
            destination=self.node[commodity.destination],
            cost=commodity.quantity * unit_cost,
            weights=np.array([each.weights for each in promises]).reshape(-1, len(unit_cost)),
            limits=np.array([each.most for each in promises], dtype=np.float64),
            outsource_cost=math.inf if outsourcing is None else outsourcing,
        )
