"""From the scenario's names to the planner's arrays, and back."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ....models.arrays import Floats
from ....models.sourcing_delivery.checker import PartyNames
from ....models.sourcing_delivery.problem import (
    NEVER,
    DeliverySettings,
    Lanes,
    Pools,
    Problem,
    Schedule,
    Sites,
    Suppliers,
    Trip,
)
from ...common.columns import column, overlay, whole_column
from ...solution import Plan
from .keys import SourcingDelivery

_ROUNDING = 1e-9


def problem_of(scenario: SourcingDelivery) -> Problem:
    """The scenario as the planners take it. Each type of vehicle is one pool."""
    planning = scenario.planning
    parts = _suppliers(scenario), _sites(scenario), _lanes(scenario), _fleet(scenario)
    return Problem(scenario.periods, *parts, planning.waiting, planning.trip_buffer, 0.0)


def believed_problem(
    scenario: SourcingDelivery, belief: SourcingDelivery
) -> tuple[Problem, Floats]:
    """The world as the dispatcher takes it, and the output that it expects of each supplier.

    It sees what exists and what is allowed: places, lanes, vehicles, the loads wanted, limits and
    the horizon. Times, prices, output and due dates are the ones that it planned for.
    """
    belief = belief.model_copy(update={"periods": scenario.periods})
    real, believed = problem_of(scenario), problem_of(belief)
    types, suppliers, sites = zip(names_of(scenario), names_of(belief), strict=True)

    def table(name: str, keys: Sequence[str], *axes: Any) -> Any:
        own, other = getattr(real, name), getattr(believed, name)
        return own._replace(**{k: overlay(getattr(own, k), getattr(other, k), *axes) for k in keys})

    lanes = table("lanes", Lanes._fields[:4], types, suppliers, sites)
    lanes.loaded_time[real.lanes.loaded_time >= NEVER] = NEVER
    lanes.empty_time[real.lanes.empty_time >= NEVER] = NEVER
    extra = table("lanes", ["assignment_cost"], types, sites).assignment_cost
    wanted = table("sites", ["due", "shortage_cost"], sites)
    wanted.shortage_cost[real.sites.compulsory] = np.inf
    problem = believed._replace(
        suppliers=table("suppliers", ["cost"], suppliers),
        sites=wanted,
        lanes=lanes._replace(assignment_cost=extra),
        fleet=table("fleet", ["fixed_cost"], types),
        late_cost=belief.world.late_cost,
    )
    nothing = np.zeros((len(scenario.suppliers), scenario.periods))
    return problem, overlay(nothing, output_of(belief)[1], suppliers)


def settings_of(scenario: SourcingDelivery) -> DeliverySettings:
    """How the scenario asks to be planned."""
    planning = scenario.planning
    cuts = tuple(dict.fromkeys(planning.cuts))
    return DeliverySettings(planning.gap, cuts, planning.solver, planning.urgency)


def names_of(scenario: SourcingDelivery) -> PartyNames:
    """The names of the types of vehicle, the suppliers and the sites."""
    tables = scenario.vehicles, scenario.suppliers, scenario.sites
    return PartyNames(*([row.name for row in rows] for rows in tables))


def plan_of(scenario: SourcingDelivery, schedule: Schedule) -> Plan:
    """A schedule as it is printed."""
    vehicles, suppliers, sites = names_of(scenario)
    trips = [
        {
            "vehicle": vehicles[trip.pool],
            "unit": trip.unit + 1,
            "supplier": suppliers[trip.supplier],
            "site": sites[trip.site],
            "start": trip.start,
        }
        for trip in sorted(schedule)
    ]
    return {"trips": trips}


def schedule_of(scenario: SourcingDelivery, plan: Plan) -> Schedule:
    """A printed plan as a schedule."""
    pool, supplier, site = _positions(scenario)
    return sorted(
        Trip(
            pool[t["vehicle"]], t["unit"] - 1, t["start"], supplier[t["supplier"]], site[t["site"]]
        )
        for t in plan["trips"]
    )


def output_of(scenario: SourcingDelivery) -> tuple[Floats, Floats]:
    """Each supplier's opening stock, infinite if it never runs out, and its output by period."""
    suppliers, (_, position, _) = scenario.suppliers, _positions(scenario)
    stock = column(suppliers, "stock", 0.0)
    output = np.zeros((len(suppliers), scenario.periods))
    listed = {row.supplier for row in scenario.production}
    for q, supplier in enumerate(suppliers):
        output[q, supplier.opens - 1 : supplier.closes] = supplier.production or 0.0
        if supplier.stock is None and supplier.production is None and supplier.name not in listed:
            stock[q] = np.inf
    for row in scenario.production:
        output[position[row.supplier], row.period - 1 : row.period] = row.value
    return stock, output


def _positions(scenario: SourcingDelivery) -> list[dict[object, int]]:
    return [{name: k for k, name in enumerate(names)} for names in names_of(scenario)]


def _suppliers(scenario: SourcingDelivery) -> Suppliers:
    rows = scenario.suppliers
    made = np.column_stack(output_of(scenario)).cumsum(axis=1)
    return Suppliers(
        cost=column(rows, "cost"),
        opens=whole_column(rows, "opens"),
        closes=whole_column(rows, "closes", scenario.periods),
        supply=np.ascontiguousarray(np.minimum(made, column(rows, "capacity", np.inf)[:, None])),
        loads_per_period=whole_column(rows, "loads_per_period", NEVER),
    )


def _sites(scenario: SourcingDelivery) -> Sites:
    rows = scenario.sites
    due = whole_column(rows, "due", scenario.periods)
    labels = dict.fromkeys(row.group for row in rows if row.group is not None)
    group = {label: k for k, label in enumerate(labels)}
    return Sites(
        loads=whole_column(rows, "loads"),
        load_size=column(rows, "load_size"),
        earliest=whole_column(rows, "earliest"),
        latest=due - scenario.planning.due_buffer,
        due=due,
        shortage_cost=column(rows, "shortage_cost", np.inf),
        loads_per_period=whole_column(rows, "loads_per_period", NEVER),
        max_span=whole_column(rows, "max_span", NEVER),
        group=np.array([group[row.group] if row.group else -1 for row in rows], dtype=np.int64),
    )


def _fleet(scenario: SourcingDelivery) -> Pools:
    rows, suppliers = scenario.vehicles, len(scenario.suppliers)
    return Pools(
        type=np.arange(len(rows), dtype=np.int64),
        size=whole_column(rows, "count"),
        fixed_cost=column(rows, "fixed_cost"),
        ready=np.repeat(whole_column(rows, "first")[:, None], suppliers, axis=1),
        approach_cost=np.zeros((len(rows), suppliers)),
        last=np.minimum(whole_column(rows, "last", NEVER), scenario.periods),
    )


def _lanes(scenario: SourcingDelivery) -> Lanes:
    vehicle, supplier, site = _positions(scenario)
    shape = len(vehicle), len(supplier), len(site)
    times, costs = np.full((2, *shape), NEVER, dtype=np.int64), np.zeros((2, *shape))
    lanes = Lanes(times[0], times[1], costs[0], costs[1], np.zeros((len(vehicle), len(site))))
    if scenario.lanes is None:
        _measure(scenario, lanes)
    for row in sorted(scenario.lanes or (), key=lambda row: row.vehicle is not None):
        types = slice(None) if row.vehicle is None else vehicle[row.vehicle]
        lane = types, supplier[row.supplier], site[row.site]
        given = [time for time in (row.loaded_time, row.empty_time) if time is not None]
        lanes.loaded_time[lane] = NEVER if row.direction == "empty" else given[0]
        lanes.empty_time[lane] = NEVER if row.direction == "loaded" else given[-1]
        lanes.loaded_cost[lane], lanes.empty_cost[lane] = row.loaded_cost, row.empty_cost
    for extra in scenario.assignment_costs:
        lanes.assignment_cost[vehicle[extra.vehicle], site[extra.site]] = extra.cost
    for bar in scenario.barred:
        if bar.site is None:
            lanes.loaded_time[vehicle[bar.vehicle], supplier[bar.supplier]] = NEVER
        else:
            lanes.loaded_time[vehicle[bar.vehicle], :, site[bar.site]] = NEVER
    return lanes


def _measure(scenario: SourcingDelivery, lanes: Lanes) -> None:
    """Fill in the times and costs that straight lines give."""
    distance = np.hypot(
        *(column(scenario.suppliers, k)[:, None] - column(scenario.sites, k) for k in "xy")
    )

    def periods(time: Floats, least: int, longest: float | None) -> Floats:
        whole = np.clip(np.ceil(time - _ROUNDING), least, NEVER)
        return whole if longest is None else np.where(distance <= longest, whole, NEVER)

    planning = scenario.planning
    for v, row in enumerate(scenario.vehicles):
        with np.errstate(over="ignore"):
            driving = distance / (row.speed or 1.0)
        lanes.loaded_time[v] = periods(driving + row.handling_time, 1, planning.max_loaded_distance)
        lanes.empty_time[v] = periods(driving, 0, planning.max_empty_distance)
        lanes.loaded_cost[v] = distance * row.loaded_rate
        lanes.empty_cost[v] = distance * row.empty_rate
