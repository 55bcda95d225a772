"""Small `sourcing-delivery` scenarios, and all their plans by enumeration."""

from itertools import combinations_with_replacement, product

import numpy as np

import retailsim as rs
from retailsim.models.sourcing_delivery.checker import first_fault
from retailsim.models.sourcing_delivery.problem import Trip
from retailsim.scenarios.kinds.sourcing_delivery.arrays import problem_of


def yard(**changes):
    """One supplier and one site, a period apart."""
    lane = {"supplier": "yard", "site": "a", "loaded_time": 1, "loaded_cost": 7, "empty_cost": 3}
    scenario = {
        "kind": "sourcing-delivery",
        "periods": 6,
        "suppliers": [{"name": "yard", "cost": 2}],
        "sites": [{"name": "a", "loads": 2, "load_size": 10}],
        "vehicles": [{"name": "truck", "count": 1}],
        "lanes": [lane],
    }
    return rs.load(scenario, {key.replace("__", "."): value for key, value in changes.items()})


def trips(*starts, unit=1):
    """Rows of a plan for `yard`."""
    trip = {"vehicle": "truck", "unit": unit, "supplier": "yard", "site": "a"}
    return [trip | {"start": start} for start in starts]


def random_scenario(seed):
    """A scenario small enough to enumerate, in which any rule may bind."""
    random = np.random.default_rng(seed)

    def pick(low, high):
        return int(random.integers(low, high + 1))

    def some(chance, **keys):
        return {key: value for key, value in keys.items() if random.random() < chance}

    suppliers = [
        {"name": name, "cost": pick(0, 4)}
        | some(0.2, opens=2, closes=pick(3, 5), capacity=pick(2, 6), loads_per_period=1)
        | some(0.3, stock=pick(0, 3), production=pick(1, 4) / 2)
        for name in "AB"
    ]
    sites = [
        {"name": name, "loads": loads, "load_size": pick(1, 2)}
        | some(0.25, earliest=2, due=pick(3, 5), shortage_cost=pick(0, 20), max_span=pick(1, 3))
        | some(0.3, loads_per_period=1, group="g")
        for name, loads in (("a", pick(1, 3)), ("b", 1))
    ]
    vehicles = [
        {"name": name, "count": count} | some(0.3, fixed_cost=pick(1, 9), first=2, last=4)
        for name, count in ([("x", 2)] if seed % 2 else [("x", 1), ("y", 1)])
    ]
    lanes = [
        {"supplier": q, "site": j, "loaded_time": pick(1, 2), "empty_time": pick(0, 1)}
        | {"loaded_cost": pick(0, 9), "empty_cost": pick(0, 5)}
        | some(0.15, direction=["loaded", "empty"][pick(0, 1)], vehicle="x")
        for q, j in product("AB", "ab")
    ]
    return rs.load(
        {
            "kind": "sourcing-delivery",
            "periods": 5,
            "suppliers": suppliers,
            "sites": sites,
            "vehicles": vehicles,
            "lanes": lanes,
            "assignment_costs": [{"site": "a", "vehicle": "x", "cost": pick(0, 3)}],
            "planning": some(0.4, waiting=False) | some(0.15, due_buffer=1, trip_buffer=1),
        }
    )


def all_schedules(scenario):
    """Every combination of single-vehicle routes that the checker accepts."""
    problem = problem_of(scenario)
    sites = problem.sites
    lenient = problem._replace(sites=sites._replace(shortage_cost=np.zeros(len(sites.loads))))
    places = range(len(problem.suppliers.cost)), range(len(sites.loads))

    def routes(pool, route=()):
        yield route
        for stop in product(
            range(route[-1].start + 1 if route else 1, problem.periods + 1), *places
        ):
            longer = (*route, Trip(pool, 0, *stop))
            if not first_fault(lenient, list(longer)):
                yield from routes(pool, longer)

    fleets = [
        combinations_with_replacement(list(routes(pool)), count)
        for pool, count in enumerate(problem.fleet.size)
    ]
    fewest, most = sites.loads[sites.compulsory].sum(), sites.loads.sum()
    for choice in product(*fleets):
        if fewest <= sum(len(route) for pool in choice for route in pool) <= most:
            schedule = [
                trip._replace(unit=unit)
                for pool in choice
                for unit, route in enumerate(pool)
                for trip in route
            ]
            if not first_fault(problem, schedule):
                yield schedule
