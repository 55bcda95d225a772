import math

import numpy as np
import pytest

import retailsim as rs
from retailsim.models.mip import Deadline, OutOfTimeError
from retailsim.models.network_design.checker import Fault, faults_of
from retailsim.models.network_design.routes import (
    ArcPair,
    cheapest_route,
    list_routes,
)
from retailsim.models.network_design.subgraph import Subgraph, subgraphs_of
from support.networks import (
    doubling_chain,
    feasible_routes,
    freight,
    network_of,
    random_scenario,
    rows,
)


def subgraphs_with_routes(seeds):
    for seed in seeds:
        scenario = rs.load(random_scenario(seed, arcs=16))
        for each, subgraph in zip(
            scenario.commodities, subgraphs_of(network_of(scenario)), strict=True
        ):
            routes = feasible_routes(scenario, each)
            yield subgraph, {tuple(int(arc.name[1:]) for arc in route) for route in routes}


def test_a_reduced_subgraph_lists_exactly_the_feasible_routes():
    for subgraph, routes in subgraphs_with_routes(range(20)):
        assert sorted(list_routes(subgraph, subgraph.cost, len(routes))) == sorted(routes)
        assert not routes or list_routes(subgraph, subgraph.cost, len(routes) - 1) is None


def test_the_cheapest_route_is_that_of_enumeration_even_with_tolls_on_pairs():
    random = np.random.default_rng(1)
    for subgraph, routes in subgraphs_with_routes(range(30)):
        cost = random.integers(0, 5, 16).astype(float)
        pairs = [random.choice(16, 2, replace=False).tolist() for _ in range(25)]
        penalties = {
            ArcPair(*pair, both=i % 4 > 0): random.uniform(0, 6) for i, pair in enumerate(pairs)
        }
        costs = {
            route: cost[list(route)].sum() + sum(p for t, p in penalties.items() if t.holds(route))
            for route in routes
        }
        found = cheapest_route(subgraph, cost[subgraph.arc], Deadline(), penalties=penalties)
        assert found.cost == pytest.approx(min(costs.values(), default=math.inf))
        assert costs.get(found.route, math.inf) == pytest.approx(found.cost)


def test_narrowing_repeats_until_no_limit_rules_out_more():
    # s>a is too slow. Only once it is gone is a>t too many hops away.
    arcs = [("s", "t", 1), ("s", "a", 9), ("s", "b", 1), ("b", "a", 1), ("a", "t", 1)]
    commodity = {"name": "k", "origin": "s", "destination": "t", "max_time": 5, "max_hops": 2}
    network = network_of(
        freight(arcs=rows("origin destination time", arcs), commodities=[commodity])
    )
    (subgraph,) = subgraphs_of(network)
    assert subgraph.arc.tolist() == [0]


def test_an_arc_is_forced_only_if_no_route_is_quick_enough_without_it():
    scenario = freight()
    scenario["commodities"][1]["max_time"] = 9
    network = network_of(scenario)
    parcels, parts = (Subgraph.whole(network, each) for each in network.commodities)
    assert [arc for arc in range(5) if parts.must_use(parts.arc == arc)] == [2, 4]
    assert not any(parcels.must_use(parcels.arc == arc) for arc in range(5))


def test_a_long_search_stops_at_the_deadline():
    network = network_of(doubling_chain(40))
    (subgraph,) = subgraphs_of(network)
    with pytest.raises(OutOfTimeError):
        cheapest_route(subgraph, network.fixed_cost[subgraph.arc], Deadline(0))


@pytest.mark.parametrize("route", [(), (0,), (1, 0), (0, 1, 4), (2, 1, 1)])
def test_the_checker_refuses_what_is_no_simple_path(route):
    scenario = freight()
    scenario["arcs"][1]["two_way"] = True
    assert Fault(0)[:2] in [fault[:2] for fault in faults_of(network_of(scenario), [route, (0, 3)])]


def test_the_checker_names_the_broken_limit():
    assert faults_of(network_of(freight()), [(0, 1), (0, 1, 4)]) == [Fault(1, 0, 12)]
