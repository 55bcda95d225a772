import json
from collections import Counter
from dataclasses import replace
from itertools import combinations, product
from pathlib import Path

import numpy as np
import pytest

from retailsim.models.mip import Deadline
from retailsim.models.network_design.arc_form import ArcForm
from retailsim.models.network_design.cuts import COORDINATION, FAMILIES
from retailsim.models.network_design.cuts.coordination import Overlaps
from retailsim.models.network_design.cuts.flow import Cut, LegFlow
from retailsim.models.network_design.cuts.incompatible import lowered
from retailsim.models.network_design.cuts.pairs import PairBounds
from retailsim.models.network_design.cuts.separation import candidate_cuts
from retailsim.models.network_design.route_form import RouteForm
from retailsim.models.network_design.routes import ArcPair, list_routes
from retailsim.models.network_design.subgraph import subgraphs_of
from support.networks import freight, network_of, random_scenario, rows

CASES = json.loads((Path(__file__).parents[2] / "cases/network-design.json").read_text("utf-8"))
SCENARIOS = {case["id"]: case["scenario"] for case in CASES["cases"]}
ONE_COMMODITY = [family for family in FAMILIES if family not in COORDINATION]


def incidence(subgraph):
    """A row for each feasible route, with 1 for each of its legs."""
    legs = np.arange(len(subgraph.arc))
    routes = list_routes(replace(subgraph, arc=legs), subgraph.cost, 10_000)
    return np.array([np.isin(legs, route) for route in routes], dtype=int).reshape(-1, len(legs))


def mixed_flows(seeds):
    """Corridors, their feasible routes, and mixtures of paths that need not be feasible."""
    for seed in seeds:
        random = np.random.default_rng(seed)
        for subgraph in subgraphs_of(network_of(random_scenario(seed, nodes=7, arcs=20))):
            if len(subgraph.arc) and len(feasible := incidence(subgraph)):
                paths = incidence(replace(subgraph, caps=2 * subgraph.caps))
                share = random.dirichlet(np.ones(3)) @ random.choice(paths, 3)
                yield subgraph, feasible, LegFlow.each_of(subgraph, share)


def test_no_family_cuts_off_a_feasible_route_and_each_cuts_off_some_flows():
    broken = Counter()
    for _, feasible, flows in mixed_flows(range(20)):
        for flow, family in product(flows, ONE_COMMODITY):
            for cut in candidate_cuts(flow, family, lower=family == "cardinality"):
                assert (feasible @ cut.coefficients).max() <= cut.most, family
                broken[family] += flow.violation(cut) > 1e-3
    assert min(broken[family] for family in ONE_COMMODITY) >= 10, broken


def test_cardinality_lowers_a_right_side_by_what_the_rest_of_the_route_weighs():
    # Any two slow arcs weigh 8, but with a quick one they come to 11.
    arcs = [(f"{time} {node}", node, node + 1, time) for time in (4, 3) for node in range(3)]
    commodity = {"name": "k", "origin": 0, "destination": 3, "max_time": 10}
    scenario = freight(arcs=rows("name origin destination time", arcs), commodities=[commodity])
    (subgraph,) = subgraphs_of(network_of(scenario))
    (flow,) = LegFlow.each_of(subgraph, np.full(6, 0.5))
    assert lowered(flow, Cut(np.array([1, 1, 1, 0, 0, 0]), 2)).most == 1
    assert lowered(flow, Cut(np.array([1, 2, 1, 0, 0, 0]), 3)).most == 2


def test_the_arc_form_never_overstates_either_or_both():
    for subgraph, feasible, flows in mixed_flows(range(8)):
        bounds = PairBounds(subgraph, flows)
        claimed = bounds.either(), bounds.both()
        for (i, a), (j, b) in combinations(enumerate(bounds.arcs.tolist()), 2):
            for both in False, True:
                pair = ArcPair(a, b, both)
                coefficients = bounds.coefficients(pair)
                truth = [pair.holds(tuple(subgraph.arc[route > 0])) for route in feasible]
                assert (feasible @ coefficients <= truth).all()
                assert coefficients @ flows[0].share == pytest.approx(claimed[both][i, j])


def test_coordination_cuts_hold_however_three_commodities_use_three_arcs():
    half = np.full((3, 3), 0.5)
    overlaps = Overlaps(half[0])
    overlaps.note(0, np.arange(3), 2 * half, half)
    cuts = [cut for family in COORDINATION for cut in overlaps.violated([family], 10)]
    assert {cut.spare for cut in cuts} == {0, 1}
    subsets = [used for size in range(4) for used in combinations(range(3), size)]
    for cut, routes in product(cuts, product(subsets, repeat=3)):
        terms = sum(pair.holds(route) for (_, pair), route in zip(cut.terms, routes, strict=True))
        assert terms <= len(set().union(*routes)) + cut.spare


@pytest.mark.parametrize("family", COORDINATION)
@pytest.mark.parametrize("formulation", ["arc", "route"])
def test_each_coordination_family_closes_its_example_in_either_form(family, formulation):
    network = network_of(SCENARIOS[family])
    subgraphs = subgraphs_of(network)
    if formulation == "arc":
        form = ArcForm(network, subgraphs, "highs", Deadline())
    else:
        form = RouteForm(network, [list_routes(c, c.cost, 10) for c in subgraphs], "highs")
    form.relax(Deadline())
    assert form.value == pytest.approx(5.5)
    form.strengthen([family], Deadline(), target=7, stall=0)
    assert form.value == pytest.approx(6)


def test_one_commodity_cuts_close_the_gap_of_a_published_problem():
    network = network_of(SCENARIOS["table-4.6-problem-1"])
    form = ArcForm(network, subgraphs_of(network), "highs", Deadline())
    form.relax(Deadline())
    assert form.value < 100
    form.strengthen(ONE_COMMODITY, Deadline(), target=200, stall=0)
    assert form.value == pytest.approx(131)
