"""Designs in which each commodity chooses for itself."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..arrays import Floats
from ..mip import Deadline
from .network import OUTSOURCED, Design, Network, Route
from .routes import cheapest_option, cheapest_route
from .subgraph import Subgraph, subgraphs_of

_ROUNDING = 1e-12


class NoRouteError(Exception):
    """Some commodities have no feasible route, and may not be outsourced."""

    def __init__(self, commodities: list[int]) -> None:
        super().__init__(commodities)
        self.commodities = commodities


def cheapest_routes(network: Network, subgraphs: Sequence[Subgraph], deadline: Deadline) -> Design:
    """Each commodity's cheapest option if it alone paid the fixed costs."""
    return _require_routes(network, routes_at(subgraphs, network.fixed_cost, deadline))


def fastest_routes(network: Network, time: Floats, deadline: Deadline) -> Design:
    """Each commodity's quickest feasible route. It is outsourced only if it has none."""
    design = [_fastest_route(network, each, time, deadline) for each in subgraphs_of(network)]
    return _require_routes(network, design)


def routes_at(subgraphs: Sequence[Subgraph], charge: Floats, deadline: Deadline) -> list[Route]:
    """Each commodity's cheapest option if it alone pays a charge for each arc that it uses.

    One that has no option is returned as outsourced, whether or not it may be.
    """
    return [
        cheapest_option(subgraph, subgraph.cost + charge[subgraph.arc], deadline).route
        for subgraph in subgraphs
    ]


def _fastest_route(network: Network, subgraph: Subgraph, time: Floats, deadline: Deadline) -> Route:
    """Of several that are as quick, the cheapest."""
    quickest = cheapest_route(subgraph, time[subgraph.arc], deadline)
    if not quickest.route:
        return OUTSOURCED
    as_quick = replace(
        subgraph,
        weights=np.vstack([subgraph.weights, time[subgraph.arc]]),
        caps=np.append(subgraph.caps, quickest.cost * (1 + _ROUNDING)),
    )
    cost = subgraph.cost + network.fixed_cost[subgraph.arc]
    return cheapest_route(as_quick, cost, deadline).route or quickest.route


def _require_routes(network: Network, design: Design) -> Design:
    """The design, unless it outsources a commodity that may not be."""
    costs = (each.cost_of(route) for each, route in zip(network.commodities, design, strict=True))
    if stranded := [k for k, cost in enumerate(costs) if math.isinf(cost)]:
        raise NoRouteError(stranded)
    return design
