"""Why a scenario has no plan, in the user's words."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ....models.arrays import Bools, Ints
from ....models.mip import Deadline
from ....models.sourcing_delivery.checker import PartyNames
from ....models.sourcing_delivery.planners import plan
from ....models.sourcing_delivery.preprocessing import Slack, deliveries, permitted_trips
from ....models.sourcing_delivery.problem import NEVER, SUPPLY_ROUNDING, DeliverySettings, Problem
from ...display import counted
from ...errors import shown

_MOST_SECONDS = 15.0
_MOST_NAMED = 5


def evident_obstacle(problem: Problem, names: PartyNames) -> str | None:
    """A reason for infeasibility that counting finds, if there is one."""
    permitted = permitted_trips(problem)
    reasons = chain(
        _unreachable_sites(problem, permitted, names),
        _short_supply(problem, permitted, names),
        _small_fleet(problem, permitted, names),
    )
    return next(reasons, None)


def _unreachable_sites(problem: Problem, permitted: Bools, names: PartyNames) -> Iterator[str]:
    sites, lanes = problem.sites, problem.lanes
    delivery = deliveries(problem)
    for site in np.flatnonzero(sites.compulsory & (sites.loads > 0)).tolist():
        name, able = f"Site {shown(names.sites[site])}", (lanes.loaded_time[..., site] < NEVER)
        if not able.any():
            yield f"{name} has no lane that a vehicle may drive loaded. Add one, or lift a bar."
        if not problem.fleet.size[able.any(axis=1)].any():
            types = _listed(names.pools, able.any(axis=1))
            yield f"{name} can be served only by {types}, with a count of 0. Add a vehicle."
        if sites.latest[site] < sites.earliest[site] <= sites.due[site]:
            yield f"{name} has no period left before its due date. Lower planning.due_buffer."
        periods = len(np.unique(delivery[:, :, site][permitted[:, :, site]]))
        if not periods:
            buffer = (
                " (its due date, less due_buffer)" if sites.latest[site] < sites.due[site] else ""
            )
            dates = f"from period {sites.earliest[site]} to {sites.latest[site]}{buffer}"
            limits = "the travel times, the horizon, and the dates of suppliers and vehicles"
            yield f"{name} cannot be reached {dates}, given {limits}. Widen its dates."
        most = min(periods, sites.max_span[site]) * sites.loads_per_period[site]
        if most < sites.loads[site]:
            limits = "its loads_per_period, dates and max_span"
            yield f"{name} wants {counted(sites.loads[site], 'load')}, but {limits} allow {most}."


def _short_supply(problem: Problem, permitted: Bools, names: PartyNames) -> Iterator[str]:
    """Try each site alone, then all those that are due by each date."""
    suppliers, sites = problem.suppliers, problem.sites
    starts = np.asarray(permitted.any(axis=0))
    needy = sites.compulsory & (sites.loads > 0)
    alone = (np.array([site]) for site in np.flatnonzero(needy))
    by_date = (np.flatnonzero(needy & (sites.latest <= d)) for d in np.unique(sites.latest[needy]))
    for chosen in chain(alone, by_date):
        can_start = np.asarray(starts[:, chosen].any(axis=1))
        units = np.where(can_start, suppliers.supply, 0.0).max(axis=1).sum()
        loads = can_start.sum(axis=1) @ suppliers.loads_per_period
        needed, wanted = sites.load_size[chosen] @ sites.loads[chosen], sites.loads[chosen].sum()
        if units * SUPPLY_ROUNDING < needed or loads < wanted:
            sources = _listed(names.suppliers, can_start.any(axis=1))
            who = f"The loads for {_listed(names.sites, chosen)} can come only from {sources}"
            if loads < wanted:
                yield f"{who}, where loads_per_period lets {loads} of {wanted} start in time."
            short = f"{units:,.10g} of the {needed:,.10g} units in time"
            yield f"{who}, which can supply {short}. Add stock, production or capacity."


def _small_fleet(problem: Problem, permitted: Bools, names: PartyNames) -> Iterator[str]:
    slack, sites = Slack(problem, permitted), problem.sites
    for period in np.flatnonzero(slack.possible < slack.needed).tolist():
        due = (
            sites.compulsory
            & (sites.loads > 0)
            & (sites.latest.clip(max=problem.periods) <= period)
        )
        fleet = f"The fleet of {counted(problem.fleet.size.sum(), 'vehicle')}"
        able = f"can deliver at most {counted(slack.possible[period], 'load')} by period {period}"
        needed = f"{slack.needed[period]} must be at {_listed(names.sites, due)} by then"
        yield f"{fleet} {able}, and {needed}. Add a vehicle, or move a due date."


def find_obstacle(
    problem: Problem, settings: DeliverySettings, names: PartyNames, deadline: Deadline
) -> tuple[str, ...]:
    """For a problem proved infeasible: which loads do not fit, and which limits are to blame."""
    deadline = Deadline(min(deadline.remaining, _MOST_SECONDS))
    sites, free = problem.sites, _without_costs(problem)
    optional = free._replace(
        sites=free.sites._replace(shortage_cost=sites.compulsory.astype(float))
    )
    fullest = plan("optimal", optional, settings._replace(gap=0.0), deadline.share(0.4)).schedule
    served = np.bincount([trip.site for trip in fullest or ()], minlength=len(sites.loads))
    left = (sites.loads - served) * sites.compulsory
    notes = [f"Not all loads fit. The fullest plan found {_leaves(left, names)}."]
    cures = [
        cure
        for cure, eased in _easings(free, names)
        if not deadline.passed
        and plan("optimal", eased, settings, deadline.share(0.3)).schedule is not None
    ]
    if cures:
        notes.append(f"There is a plan with any one of these: {'; '.join(cures[:_MOST_NAMED])}.")
    return (*notes, "Or give sites a shortage_cost, and the planner will choose what to leave out.")


def _without_costs(problem: Problem) -> Problem:
    """Any feasible plan of this is optimal, so the first one ends the search."""
    suppliers, sites, lanes, fleet = problem.suppliers, problem.sites, problem.lanes, problem.fleet
    parts = {key: 0 * getattr(lanes, key) for key in lanes._fields if key.endswith("_cost")}
    return problem._replace(
        suppliers=suppliers._replace(cost=0 * suppliers.cost),
        sites=sites._replace(shortage_cost=np.where(sites.compulsory, np.inf, 0.0)),
        lanes=lanes._replace(**parts),
        fleet=fleet._replace(fixed_cost=0 * fleet.fixed_cost),
    )


def _easings(problem: Problem, names: PartyNames) -> Iterator[tuple[str, Problem]]:
    """The problem with each of its limits lifted in turn."""
    suppliers, sites, fleet = problem.suppliers, problem.sites, problem.fleet

    def changed(table: str, key: str, row: Any, value: Any) -> Problem:
        part = getattr(problem, table)
        column = getattr(part, key).copy()
        column[row] = value
        return problem._replace(**{table: part._replace(**{key: column})})

    for v, count in enumerate(fleet.size):
        yield f"one more {shown(names.pools[v])}", changed("fleet", "size", v, count + 1)
    if not problem.waiting:
        yield "planning.waiting = true", problem._replace(waiting=True)
    if problem.trip_buffer:
        yield "no trip_buffer", problem._replace(trip_buffer=0)
    if (sites.latest < sites.due).any():
        yield "no due_buffer", changed("sites", "latest", ..., sites.due)
    for q in np.flatnonzero(suppliers.supply[:, 1] < np.inf).tolist():
        yield (
            f"more supply at {shown(names.suppliers[q])}",
            changed("suppliers", "supply", q, np.inf),
        )
    for table, key, unset in (
        ("suppliers", "loads_per_period", NEVER),
        ("sites", "loads_per_period", NEVER),
        ("sites", "max_span", NEVER),
        ("sites", "group", -1),
    ):
        for row in np.flatnonzero(getattr(getattr(problem, table), key) != unset).tolist():
            name = shown(getattr(names, table)[row])
            yield f"no {key} at {name}", changed(table, key, row, unset)
    for j in np.flatnonzero(sites.compulsory & (sites.due < problem.periods)).tolist():
        later = changed("sites", "latest", j, problem.periods)
        yield f"a later due date at {shown(names.sites[j])}", later


def why_a_heuristic_failed(
    planner: str, status: str, problem: Problem, settings: DeliverySettings, names: PartyNames
) -> tuple[str, ...]:
    """A note for a policy whose failure does not show that the scenario is infeasible."""
    remedy = "There may still be a plan: try the policy 'optimal'."
    if planner == "myopic":
        from ....models.sourcing_delivery.myopic import myopic

        left = myopic(problem, Deadline(1.0), settings.urgency).left * problem.sites.compulsory
        return (f"The myopic rule {_leaves(left, names)}. {remedy}",)
    if planner == "sequential" and status == "infeasible":
        return (f"Choosing the suppliers first leaves loads that cannot be scheduled. {remedy}",)
    return (f"The policy {shown(planner)} found no plan in its allotted effort. {remedy}",)


def _leaves(left: Ints, names: PartyNames) -> str:
    return f"leaves out {counted(left.sum(), 'load')}, for {_listed(names.sites, left > 0)}"


def _listed(names: Sequence[object], chosen: ArrayLike) -> str:
    rows = np.arange(len(names))[np.asarray(chosen)]
    more = f" and {len(rows) - _MOST_NAMED} more" if len(rows) > _MOST_NAMED else ""
    return ", ".join(shown(names[row]) for row in rows[:_MOST_NAMED]) + more
