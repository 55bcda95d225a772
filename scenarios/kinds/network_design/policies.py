"""The policies of `network-design`. Those that need Pyomo import it, as that is slow."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from ....models.arrays import Bools
from ....models.mip import Deadline, OutOfTimeError, relative_gap
from ....models.network_design import greedy
from ....models.network_design.checker import Fault, faults_of
from ....models.network_design.greedy import NoRouteError
from ....models.network_design.incumbent import DesignSettings
from ....models.network_design.network import OUTSOURCED, Design, Route
from ....models.network_design.routes import cheapest_option, cheapest_route
from ....models.network_design.subgraph import Subgraph, subgraphs_of
from ...common.columns import per_name
from ...solution import Solution, Status
from .arrays import Arrays
from .keys import NetworkDesign
from .reasons import brief, why_infeasible, why_stranded

if TYPE_CHECKING:
    from ....models.network_design.planners import BoundedDesign

_ROUNDING = 1e-9


def optimal(arrays: Arrays, deadline: Deadline) -> Solution:
    """The cheapest design."""
    from ....models.network_design import planners

    return _answered(arrays, planners.optimal(arrays.network, _settings(arrays), deadline))


def lp_heuristic(arrays: Arrays, deadline: Deadline) -> Solution:
    """The strong LP relaxation, rounded."""
    from ....models.network_design import planners

    settings, rule = _settings(arrays), arrays.scenario.planning.rule
    return _answered(arrays, planners.lp_heuristic(arrays.network, settings, rule, deadline))


def cheapest_routes(arrays: Arrays, deadline: Deadline) -> Solution:
    """Each commodity does what would be cheapest if it were alone."""
    network = arrays.network
    return _planned(arrays, greedy.cheapest_routes(network, subgraphs_of(network), deadline))


def fastest_routes(arrays: Arrays, deadline: Deadline) -> Solution:
    """Each commodity takes its quickest feasible route."""
    return _planned(arrays, greedy.fastest_routes(arrays.network, arrays.time, deadline))


def _run(decide: Callable[[Arrays, Deadline], Solution], scenario: NetworkDesign) -> Solution:
    """What every policy does: keep the time, say why there is no plan, and report bounds."""
    planning = scenario.planning
    deadline, arrays = Deadline(planning.time_limit), Arrays(scenario, planning.time_buffer)
    try:
        solution = decide(arrays, deadline.share(0.7) if planning.bounds else deadline)
    except NoRouteError as error:
        reasons = [why_stranded(arrays, k) for k in error.commodities]
        return Solution("infeasible", notes=brief(reasons))
    except OutOfTimeError:
        return Solution("timeout")
    if planning.bounds and solution.has_plan:
        return _with_bounds(solution, arrays, deadline)
    return solution


def given(arrays: Arrays, deadline: Deadline) -> Solution:
    """The arcs and routes of `[plan]`, which must meet the limits and leave the buffer."""
    design, is_open = given_design(arrays, deadline)
    if reasons := why_infeasible(arrays, design, is_open):
        return Solution("infeasible", notes=brief(reasons))
    return solution_of(arrays, design, is_open, "evaluated")


def given_design(arrays: Arrays, deadline: Deadline) -> tuple[Design, Bools]:
    """The routes of `[plan]`, with the cheapest for whatever it leaves out, and its open arcs."""
    scenario, plan = arrays.scenario, arrays.scenario.plan
    assert plan is not None
    routes: dict[str, Route] = dict.fromkeys(plan.outsourced or (), OUTSOURCED)
    routes |= {name: arrays.route(arcs) for name, arcs in plan.routes.items() if arcs}
    is_open = arrays.network.used_by(
        routes.values() if plan.arcs is None else [arrays.route(plan.arcs)]
    )
    design = [
        routes[each.name] if each.name in routes else _route_over(arrays, k, is_open, deadline)
        for k, each in enumerate(scenario.commodities)
    ]
    return design, is_open


def design_as_believed(scenario: NetworkDesign, belief: NetworkDesign) -> Design:
    """The same routes, chosen by the arcs as they were planned for wherever that gives one."""
    believed, buffer = scenario.arc_named | belief.arc_named, scenario.planning.time_buffer
    arcs = tuple(believed[arc.name] for arc in scenario.arcs)
    expected, real = (
        given_design(Arrays(each, buffer), Deadline(scenario.planning.time_limit))[0]
        for each in (scenario.model_copy(update={"arcs": arcs}), scenario)
    )
    return [
        route if route or commodity.outsource_cost is not None else other
        for commodity, route, other in zip(scenario.commodities, expected, real, strict=True)
    ]


def is_only_late_or_unreliable(scenario: NetworkDesign, belief: NetworkDesign) -> bool:
    """Whether `[plan]` breaks no limits but those on time and reliability, which are simulated."""
    arrays = Arrays(scenario)
    promised = {each.name: each.min_reliability for each in belief.commodities}

    def is_simulated(fault: Fault) -> bool:
        commodity = scenario.commodities[fault.commodity]
        key = None if fault.limit is None else list(arrays.promises(commodity))[fault.limit].key
        # No metric would show that a promise of reliability has itself been raised.
        is_as_promised = commodity.min_reliability == promised.get(commodity.name)
        return key == "max_time" or (key == "min_reliability" and is_as_promised)

    return all(map(is_simulated, faults_of(arrays.network, design_as_believed(scenario, belief))))


def _route_over(arrays: Arrays, k: int, is_open: Bools, deadline: Deadline) -> Route:
    """The cheapest option, in which outsourcing comes last if the plan lists what is outsourced."""
    subgraph = Subgraph.whole(arrays.network, arrays.network.commodities[k])
    subgraph = subgraph.keep(is_open[subgraph.arc])
    assert arrays.scenario.plan is not None
    if arrays.scenario.plan.outsourced is None:
        return cheapest_option(subgraph, subgraph.cost, deadline).route
    return cheapest_route(subgraph, subgraph.cost, deadline).route


def _settings(arrays: Arrays) -> DesignSettings:
    planning = arrays.scenario.planning
    return DesignSettings(planning.formulation, planning.cuts, planning.gap, planning.solver)


def _planned(arrays: Arrays, design: Design) -> Solution:
    if faults := faults_of(arrays.network, design):
        raise RuntimeError(f"the planner's design is infeasible: {faults[0]}")
    return solution_of(arrays, design, arrays.network.used_by(design), "feasible")


def _answered(arrays: Arrays, answer: "BoundedDesign") -> Solution:
    solution = _planned(arrays, answer.design)
    cost = solution.predicted["cost"]
    if answer.failure:
        remedy = "This is the best plan found before that. Costs of very different sizes can do it."
        solution = replace(solution, notes=(f"{answer.failure} {remedy}",))
    gap = relative_gap(cost, min(answer.bound, cost))
    if gap <= arrays.scenario.planning.gap + _ROUNDING:
        return replace(solution, status="optimal", gap=gap if gap > _ROUNDING else 0.0)
    return replace(solution, gap=gap)


def _with_bounds(solution: Solution, arrays: Arrays, deadline: Deadline) -> Solution:
    from ....models.network_design.bounds import NAMES, lp_bounds

    bounds = lp_bounds(arrays.network, _settings(arrays), deadline)
    notes = solution.notes
    if missing := ", ".join(name for name in NAMES if name not in bounds):
        notes = (*notes, f"These bounds were not found within planning.time_limit: {missing}.")
    return replace(solution, details={"bounds": bounds}, notes=notes)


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


POLICIES = {
    "optimal": partial(_run, optimal),
    "lp-heuristic": partial(_run, lp_heuristic),
    "cheapest-routes": partial(_run, cheapest_routes),
    "fastest-routes": partial(_run, fastest_routes),
    "given": partial(_run, given),
}
