"""Why a scenario or a plan is infeasible, in the user's words."""

import math

from ....models.arrays import Bools
from ....models.network_design.checker import Fault, faults_of
from ....models.network_design.network import Design, Route, with_tolerance
from ....models.network_design.subgraph import Subgraph
from ...errors import shown
from .arrays import Arrays, Promise

_MOST_REASONS = 10


def brief(reasons: list[str]) -> tuple[str, ...]:
    """The first few reasons, and a count of the rest."""
    rest = len(reasons) - _MOST_REASONS
    return (*reasons[:_MOST_REASONS], *([f"There are {rest:,} more like these."] * (rest > 0)))


def why_stranded(arrays: Arrays, k: int) -> str:
    """Why a commodity has no feasible route in the whole network, and what would give it one."""
    commodity = arrays.scenario.commodities[k]
    subgraph = Subgraph.whole(arrays.network, arrays.network.commodities[k])
    least = [subgraph.so_far(row)[subgraph.commodity.destination] for row in subgraph.weights]
    problem, otherwise = f"{shown(commodity.name)} has no route", "or give it an outsource_cost."
    if math.isinf(least[0]):
        ends = f"{shown(commodity.origin)} to {shown(commodity.destination)}"
        return f"{problem}: no arcs lead from {ends}. Add some, make some two_way, {otherwise}"
    promises = list(arrays.promises(commodity))
    for promise, best in zip(promises, least, strict=True):
        if best > with_tolerance(promise.most):
            shortfall = f"the best has {_against(arrays, promise, best)}"
            return f"{problem}: {shortfall}. Relax that, add arcs, {otherwise}"
    keys = " and ".join(promise.key for promise in promises)
    return f"{problem} that meets its {keys} at once. Relax one, add arcs, {otherwise}"


def why_infeasible(arrays: Arrays, design: Design, is_open: Bools) -> list[str]:
    """All that is wrong with the design of a given plan."""
    scenario = arrays.scenario
    closed = [
        f"The route of {shown(commodity.name)} has {shown(scenario.arcs[arc].name)}, which is not"
        " open. Add it to plan.arcs."
        for commodity, route in zip(scenario.commodities, design, strict=True)
        for arc in route
        if not is_open[arc]
    ]
    faults = faults_of(arrays.network, design)
    return [*closed, *(_why_faulty(arrays, fault, design[fault.commodity]) for fault in faults)]


def _why_faulty(arrays: Arrays, fault: Fault, route: Route) -> str:
    commodity, plan = arrays.scenario.commodities[fault.commodity], arrays.scenario.plan
    name = shown(commodity.name)
    if fault.limit is not None:
        promise = list(arrays.promises(commodity))[fault.limit]
        return f"The route of {name} has {_against(arrays, promise, fault.total)}."
    if route:
        ends = f"{shown(commodity.origin)} to {shown(commodity.destination)}"
        remedy = "List its arcs in order of travel, and visit no node twice."
        return f"The route of {name} is no path from {ends}. {remedy}"
    if plan and commodity.name in (plan.outsourced or ()):
        return f"{name} may not be outsourced. Give it an outsource_cost, or a route."
    return f"{name} has no route within its limits over the plan's arcs. Add to plan.arcs."


def _against(arrays: Arrays, promise: Promise, total: float) -> str:
    reached = f"{promise.measure} {promise.stated(total)}"
    if promise.key == "max_time" and arrays.time_buffer:
        reached += " with planning.time_buffer"
    return f"{reached}, where its {promise.key} is {promise.stated(promise.most)}"
