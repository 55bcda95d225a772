"""Heuristics that solve a restricted mixed-integer model, and so prove no optimality."""

import numpy as np

from ..arrays import Bools
from ..mip import Deadline
from .flow_solver import FlowSolver
from .network import TimeSpaceNetwork, positions
from .preprocessing import deliveries, permitted_trips
from .problem import Answer, DeliverySettings, Problem

_ZERO = 1e-7


def lp_heuristic(problem: Problem, settings: DeliverySettings, deadline: Deadline) -> Answer:
    """Solve in whole numbers near the relaxation, and widen the neighbourhood if that fails."""
    permitted = permitted_trips(problem)
    whole = FlowSolver(problem, permitted, settings, deadline)
    relaxed = whole.strengthen(whole.relax(deadline), deadline.share(0.3))
    if not relaxed.has_solution:
        return Answer(relaxed.status)
    used = whole.formulation.flow()[: whole.network.trips] > _ZERO
    until_last, from_first = _neighbourhood(whole.network, used)
    for restriction in (until_last & from_first, until_last):
        near = FlowSolver(problem, permitted & restriction, settings, deadline)
        if (schedule := near.solve(deadline.share(0.5)).schedule) is not None:
            return Answer("feasible", schedule, relaxed.bound)
    return whole.solve(deadline)


def _neighbourhood(network: TimeSpaceNetwork, used: Bools) -> tuple[Bools, Bools]:
    """Trips on a site's used lanes up to its last delivery; and those from its first on."""
    delivery = deliveries(network.problem)
    site, period = network.site[used], network.delivery[used]
    lanes = np.zeros(network.problem.lanes.loaded_time.shape[1:], dtype=bool)
    lanes[network.supplier[used], site] = True
    first, last = np.full(len(lanes.T), np.inf), np.zeros(len(lanes.T))
    np.minimum.at(first, site, period)
    np.maximum.at(last, site, period)
    return lanes[..., None] & (delivery <= last[:, None]), first[:, None] <= delivery


def sequential(problem: Problem, settings: DeliverySettings, deadline: Deadline) -> Answer:
    """Choose the suppliers as if vehicles were free and plenty, and then schedule those loads."""
    permitted = permitted_trips(problem)
    sourcing = FlowSolver(problem, permitted, settings, deadline, vehicles=False)
    outcome = sourcing.solver.solve(deadline.share(0.3), gap=settings.gap)
    if not outcome.has_solution:
        return Answer(outcome.status)
    loads = np.zeros(permitted.shape[1:3], dtype=np.int64)
    lanes = sourcing.network.supplier, sourcing.network.site
    np.add.at(loads, lanes, sourcing.formulation.flow().astype(np.int64))
    hauling = FlowSolver(
        problem, permitted & (loads > 0)[..., None], settings, deadline, slack_rule=False
    )
    network, formulation = hauling.network, hauling.formulation
    lane_of = network.supplier * len(problem.sites.loads) + network.site
    for lane, trips in positions(lane_of).items():
        formulation.model.added.add(formulation.total(trips) == int(loads.flat[lane]))
    answer = hauling.solve(deadline)
    return Answer(answer.status if answer.schedule is None else "feasible", answer.schedule)
