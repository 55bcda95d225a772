"""Checks a design against the problem's own data. It shares no code with the planners."""

import math
from typing import NamedTuple

from .network import Commodity, Design, Network, Route, with_tolerance


class Fault(NamedTuple):
    """What is wrong with a commodity's route."""

    commodity: int
    limit: int | None = None
    """The limit that it breaks. None if it is no way for this commodity to travel at all."""
    total: float = math.nan
    """The route's sum for that limit."""


def faults_of(network: Network, design: Design) -> list[Fault]:
    """Everything that keeps a design from being feasible."""
    faults = []
    for k, (commodity, route) in enumerate(zip(network.commodities, design, strict=True)):
        if not _is_allowed(network, commodity, route):
            faults.append(Fault(k))
        for limit, most in enumerate(commodity.limits):
            total = math.fsum(commodity.weights[limit, arc] for arc in route)
            if total > with_tolerance(most):
                faults.append(Fault(k, limit, total))
    return faults


def _is_allowed(network: Network, commodity: Commodity, route: Route) -> bool:
    if not route:
        return math.isfinite(commodity.outsource_cost)
    visited = [commodity.origin]
    for arc in route:
        if network.tail[arc] == visited[-1]:
            visited.append(int(network.head[arc]))
        elif network.head[arc] == visited[-1] and network.two_way[arc]:
            visited.append(int(network.tail[arc]))
        else:
            return False
    return visited[-1] == commodity.destination and len(set(visited)) == len(visited)
