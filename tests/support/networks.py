"""Small random `network-design` scenarios, and their answers by enumeration."""

import math
from itertools import permutations

import numpy as np

from retailsim import generate, load
from retailsim.scenarios.kinds.network_design.arrays import Arrays


def freight(**keys):
    """Two streams out of a port. The optimum sends both through the hub, for 1,110."""
    arcs = [
        ("Port", "Hub", 400, 5, 0.95),
        ("Hub", "City", 300, 4, 1),
        ("Port", "City", 900, 6, 1),
        ("Hub", "Mill", 250, 6, 0.9),
        ("City", "Mill", 120, 3, 1),
    ]
    streams = [("parcels", "Port", "City", 10, 30), ("parts", "Port", "Mill", 11, 10)]
    return {
        "kind": "network-design",
        "arcs": [
            row | {"cost": 2}
            for row in rows("origin destination fixed_cost time reliability", arcs)
        ],
        "commodities": rows("name origin destination max_time quantity", streams),
        **keys,
    }


def rows(columns, values):
    return [dict(zip(columns.split(), row, strict=True)) for row in values]


def network_of(scenario):
    return Arrays(load(scenario)).network


def random_scenario(seed, nodes=6, arcs=12, commodities=4):
    """With two-way and parallel arcs, every sort of limit, outsourcing, zeros and ties."""
    random = np.random.default_rng(seed)
    pairs = list(permutations(map(str, range(nodes)), 2))
    ring = [(str(node), str((node + 1) % nodes)) for node in range(nodes)]

    def some(count):
        return [pairs[i] for i in random.integers(len(pairs), size=count)]

    def maybe(chance, value):
        return value if random.random() < chance else None

    def whole(low, high):
        return int(random.integers(low, high))

    unit = random.choice([1, 0.37])
    arc_rows = [
        (
            f"a{a}",
            *ends,
            unit * whole(0, 30),
            maybe(0.3, whole(0, 3)),
            whole(0, 9),
            maybe(0.3, 0.9),
            random.random() < 0.4,
        )
        for a, ends in enumerate(ring + some(arcs - nodes))
    ]
    streams = [
        (
            f"k{k}",
            *ends,
            whole(1, 4),
            maybe(0.8, whole(8, 22)),
            maybe(0.3, whole(2, 5)),
            maybe(0.2, 0.81),
            maybe(0.4, whole(0, 90)),
        )
        for k, ends in enumerate(some(commodities))
    ]
    carbon = [(f"a{a}", "carbon", whole(0, 5), None) for a in range(arcs)]
    return {
        "kind": "network-design",
        "arcs": rows("name origin destination fixed_cost cost time reliability two_way", arc_rows),
        "commodities": rows(
            "name origin destination quantity max_time max_hops min_reliability outsource_cost",
            streams,
        ),
        "weights": rows("arc metric value commodity", [*carbon, ("a1", "carbon", 7, "k0")]),
        "limits": rows("commodity metric value", [("k0", "carbon", whole(4, 12))]),
        "routing_costs": rows("arc commodity value", [("a2", "k1", whole(0, 9))]),
    }


def feasible_routes(scenario, commodity):
    """Each simple path within the limits, as a list of arcs of a loaded scenario."""
    own = [w for w in scenario.weights if w.commodity in (None, commodity.name)]
    weight = {(w.arc, w.metric): w.value for w in sorted(own, key=lambda w: bool(w.commodity))}

    def is_within(route):
        sums = [
            (sum(arc.time for arc in route), commodity.max_time),
            (len(route), commodity.max_hops),
            (-math.prod(arc.reliability for arc in route), -(commodity.min_reliability or 0)),
            *(
                (sum(weight.get((arc.name, limit.metric), 0) for arc in route), limit.value)
                for limit in scenario.limits
                if limit.commodity == commodity.name
            ),
        ]
        return all(most is None or total <= most + 1e-9 for total, most in sums)

    def extend(nodes, route):
        if nodes[-1] == commodity.destination:
            yield route
            return
        for arc in scenario.arcs:
            ways = [(arc.origin, arc.destination), (arc.destination, arc.origin)]
            for tail, head in ways[: 1 + arc.two_way]:
                if tail == nodes[-1] and head not in nodes:
                    yield from extend([*nodes, head], [*route, arc])

    return [route for route in extend([commodity.origin], []) if is_within(route)]


def cheapest_by_enumeration(source):
    """The least cost over every set of open arcs; infinite if there is no design."""
    scenario = load(source)
    bit = {arc.name: 1 << place for place, arc in enumerate(scenario.arcs)}
    own_cost = {(row.arc, row.commodity): row.value for row in scenario.routing_costs}
    sets = np.arange(2 ** len(bit))
    total = sum(arc.fixed_cost * (sets & bit[arc.name] > 0) for arc in scenario.arcs)
    for each in scenario.commodities:
        least = math.inf if each.outsource_cost is None else each.outsource_cost
        for route in feasible_routes(scenario, each):
            needs = sum(bit[arc.name] for arc in route)
            unit = sum(own_cost.get((arc.name, each.name), arc.cost) for arc in route)
            least = np.minimum(least, np.where(sets & needs == needs, each.quantity * unit, np.inf))
        total = total + least
    return float(total.min())


def doubling_chain(stages):
    """A subset-sum problem: at each stage, pay in money or in time. No path dominates another."""
    amounts = [2.0**stage for stage in range(stages)]
    arcs = [
        (f"{way}{stage}", stage, stage + 1, amount * (way == "dear"), amount * (way == "slow"))
        for stage, amount in enumerate(amounts)
        for way in ("dear", "slow")
    ]
    commodity = {"name": "k", "origin": 0, "destination": stages, "max_time": sum(amounts) // 3}
    return freight(
        arcs=rows("name origin destination fixed_cost time", arcs), commodities=[commodity]
    )


def small_world(seed, nodes=14, commodities=12):
    """A scenario from the generator, small enough to be quick and yet with a gap to close."""
    settings = {"nodes": nodes, "commodities": commodities, "min_hops": 3, "max_routes": 10}
    return generate("network-design", settings, seed=seed)
