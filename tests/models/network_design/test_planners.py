import math
from itertools import pairwise

import numpy as np
import pytest

import retailsim as rs
from retailsim.models.mip import Deadline, Solver, SolverError
from retailsim.models.network_design import column_generation, planners
from retailsim.models.network_design.arc_form import ArcForm
from retailsim.models.network_design.bounds import lp_bounds
from retailsim.models.network_design.incumbent import DesignSettings, IncumbentDesign
from retailsim.models.network_design.local_search import LocalSearch
from retailsim.models.network_design.subgraph import subgraphs_of
from support.networks import (
    cheapest_by_enumeration,
    freight,
    network_of,
    random_scenario,
    rows,
    small_world,
)


@pytest.fixture
def no_heuristics(monkeypatch):
    """They find most small optima, which would hide a fault in the exact steps."""
    monkeypatch.setattr(IncumbentDesign, "offer_improved", lambda *_: None)


@pytest.fixture
def too_many_to_list(monkeypatch):
    monkeypatch.setattr(column_generation, "FEW_ROUTES", 0)
    monkeypatch.setattr(column_generation, "_SUBGRADIENT_ROUNDS", 3)


def assert_optimal(scenario, truth, **planning):
    result = rs.solve(scenario | {"planning": planning})
    assert result.status == ("optimal" if math.isfinite(truth) else "infeasible")
    assert result.predicted.get("cost", math.inf) == pytest.approx(truth)


@pytest.mark.parametrize("seed", range(20))
def test_both_forms_equal_enumeration(seed, no_heuristics):
    scenario = random_scenario(seed, nodes=7, arcs=14, commodities=5)
    truth = cheapest_by_enumeration(scenario)
    for formulation in "arc", "route":
        assert_optimal(scenario, truth, formulation=formulation)


@pytest.mark.parametrize("most_routes", [0, 30_000], ids=["finished by arcs", "then listed"])
def test_column_generation_equals_enumeration(
    most_routes, too_many_to_list, no_heuristics, monkeypatch
):
    monkeypatch.setattr(planners, "_MOST_ROUTES", most_routes)
    for seed in range(20, 30):
        scenario = random_scenario(seed, nodes=7, arcs=14, commodities=5)
        assert_optimal(scenario, cheapest_by_enumeration(scenario))


@pytest.mark.parametrize("seed", [0, 1])
def test_the_bounds_rise_to_the_optimum_whether_routes_are_listed_or_generated(seed, request):
    network = network_of(small_world(seed))
    listed = lp_bounds(network, DesignSettings(), Deadline())
    best = planners.optimal(network, DesignSettings(), Deadline())
    assert best.bound == network.cost_of(best.design)
    assert all(a <= b + 1e-6 for a, b in pairwise([*listed.values(), best.bound]))
    assert listed["plain"] < listed["route"] < listed["strong"]
    request.getfixturevalue("too_many_to_list")
    assert lp_bounds(network, DesignSettings(), Deadline()) == pytest.approx(listed, rel=1e-3)


@pytest.mark.parametrize("rule", range(1, 6))
def test_each_rounding_rule_comes_close_and_states_a_true_bound(rule):
    network = network_of(small_world(0))
    optimum = planners.optimal(network, DesignSettings(), Deadline()).bound
    answer = planners.lp_heuristic(network, DesignSettings(cuts=()), rule, Deadline())
    assert answer.bound <= optimum <= network.cost_of(answer.design) <= 1.15 * optimum


def test_an_arc_is_closed_only_if_routing_costs_do_not_outweigh_the_saving():
    for quantity, route in (100, (0, 1)), (1000, (2,)):
        scenario = freight()
        scenario["commodities"][0]["quantity"] = quantity
        scenario["commodities"][1] |= {"origin": "Port", "destination": "Hub"}
        scenario["commodities"].append({"name": "k", "origin": "Hub", "destination": "City"})
        network = network_of(scenario)
        search = LocalSearch(network, subgraphs_of(network), np.ones(5, dtype=bool), Deadline())
        assert search.close_arcs()[0] == route


def test_local_search_finds_what_sharing_is_worth():
    network = network_of(small_world(0))
    incumbent = IncumbentDesign(network, DesignSettings(), Deadline())
    alone = incumbent.cost
    incumbent.offer_improved(incumbent.design, 20, Deadline())
    assert (
        incumbent.cost
        <= 1.03 * planners.optimal(network, DesignSettings(), Deadline()).bound
        < alone
    )


def test_a_route_within_the_solvers_tolerance_but_not_ours_is_refused():
    slow = 0.5 + 2e-8
    arcs = [("a", 1, 2, 1, slow), ("b", 1, 2, 9, 0), ("c", 2, 3, 1, slow), ("d", 2, 3, 5, 0)]
    commodity = {"name": "k", "origin": 1, "destination": 3, "max_time": 1}
    columns = "name origin destination fixed_cost time"
    network = network_of(freight(arcs=rows(columns, arcs), commodities=[commodity]))
    form = ArcForm(network, subgraphs_of(network), "highs", Deadline())
    assert form.solve([(1, 3)], 0.0, Deadline()) == ([(0, 3)], pytest.approx(6))


@pytest.mark.parametrize("formulation", ["arc", "route"])
def test_prohibitive_prices_do_not_drown_small_costs(formulation, no_heuristics):
    scenario = random_scenario(3, nodes=7, arcs=14, commodities=5)
    scenario["arcs"] += [
        arc | {"name": f"dear {arc['name']}", "fixed_cost": 1e15} for arc in scenario["arcs"][:2]
    ]
    scenario["commodities"][0]["outsource_cost"] = 1e15
    assert_optimal(scenario, cheapest_by_enumeration(scenario), formulation=formulation)


@pytest.mark.parametrize("policy", ["optimal", "lp-heuristic"])
def test_a_solver_that_gives_up_leaves_the_best_plan_so_far(policy, monkeypatch):
    def fail(*_):
        raise SolverError("HiGHS failed.")

    monkeypatch.setattr(Solver, "relax", fail)
    result = rs.solve(small_world(0), policy)
    assert result.status == "feasible"
    assert "HiGHS failed." in str(result.to_dict()["notes"])
