"""A design as a plan in the user's names, with its predictions."""

import math

import numpy as np

from ....models.arrays import Bools
from ....models.network_design.network import Design
from ...common.columns import per_name
from ...solution import Solution, Status
from .arrays import Arrays


def solution_of(arrays: Arrays, design: Design, is_open: Bools, status: Status) -> Solution:
    """Every open arc is paid for, whether or not the design uses it."""
    arcs, commodities = arrays.scenario.arcs, arrays.scenario.commodities
    routes = {each.name: route for each, route in zip(commodities, design, strict=True)}
    plan = {
        "arcs": [arcs[arc].name for arc in np.flatnonzero(is_open)],
        "routes": {k: [arcs[arc].name for arc in route] for k, route in routes.items() if route},
        "outsourced": [k for k, route in routes.items() if not route],
    }
    paid = [each.cost_of(r) for each, r in zip(arrays.network.commodities, design, strict=True)]
    costs = {
        "fixed_cost": math.fsum(arrays.network.fixed_cost[is_open]),
        "routing_cost": math.fsum(c for c, route in zip(paid, design, strict=True) if route),
        "outsourcing_cost": math.fsum(
            c for c, route in zip(paid, design, strict=True) if not route
        ),
    }
    delivered = [float(arrays.reliability[list(route)].prod()) for route in design]
    share = np.average(delivered, weights=[each.quantity for each in commodities])
    predicted = {"cost": math.fsum(costs.values()), **costs, "on_time_share": float(share)}
    times = [math.fsum(arrays.time[list(route)]) for route in design]
    predicted |= per_name(list(routes), time=times, hops=map(len, design))
    predicted |= per_name(list(routes), delivered=delivered, on_time=delivered)
    return Solution(status, plan, predicted)
