import math
import re
from itertools import islice, pairwise

import highspy
import networkx as nx
import pytest

import retailsim as rs
from support.checks import assert_engines_agree, assert_mean, assert_validates
from support.networks import doubling_chain, freight, random_scenario, rows, small_world

THROUGH_HUB = {"parcels": ["Port>Hub", "Hub>City"], "parts": ["Port>Hub", "Hub>Mill"]}
ALL_FRICTIONS = {
    "time_factor": {"dist": "normal", "mean": 1, "sd": 0.6},
    "node_delay": {"dist": "gamma", "mean": 1, "sd": 1},
    "failure_probability": 0.25,
    "reroute": True,
}


def notes_of(result):
    return " ".join(result.to_dict()["notes"])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"arcs.1.destination": "Port"}, "arcs row 1, destination = 'Port': this is also the"),
        ({"arcs.3.destination": "Hub"}, "arcs row 3: an earlier arc is also called 'Port>Hub'"),
        ({"arcs.1.reliability": 0}, "reliability = 0: this is too low"),
        ({"commodities.parts.origin": "Prot"}, "no node named 'Prot'. Did you mean 'Port'?"),
        ({"weights": rows("arc metric value", [("x", "m", 1)])}, "no arc named 'x'"),
        ({"limits": rows("commodity metric value", [("parts", "m", 1)])}, "no metric in `weights`"),
        (
            {"routing_costs": rows("arc commodity value", [("Port>Hub", "part", 1)])},
            "Did you mean 'parts'?",
        ),
        ({"planning.cuts": ["covers"]}, "'cover'"),
        ({"planning.rule": 6}, "Use 5 or less"),
        ({"plan.arcs": ["Hub>Port"]}, "no arc named 'Hub>Port'"),
        ({"plan.routes.mail": ["Port>Hub"]}, "no commodity named 'mail'"),
        ({"plan": {"routes": THROUGH_HUB, "outsourced": ["parts"]}}, "it is also outsourced"),
    ],
)
def test_bad_input_names_its_place(changes, message):
    with pytest.raises(rs.ScenarioError, match=re.escape(message)):
        rs.load(freight(), changes)


@pytest.mark.parametrize("policy", ["optimal", "lp-heuristic", "cheapest-routes", "fastest-routes"])
@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"commodities.parts.max_time": 8}, "the best has time 9, where its max_time is 8"),
        ({"planning.time_buffer": 0.5}, "13.5 with planning.time_buffer, where its max_time is 11"),
        (
            {"arcs.reliability": 0.9, "commodities.parts.min_reliability": 0.85},
            "reliability 0.81, where its min_reliability is 0.85",
        ),
        (
            {"commodities.parts.origin": "Mill", "commodities.parts.destination": "Hub"},
            "no arcs lead from 'Mill' to 'Hub'",
        ),
        (
            {"arcs.3.time": 20, "commodities.parcels.max_hops": 1},
            "'parcels' has no route that meets its max_time and max_hops at once",
        ),
    ],
)
def test_an_infeasible_scenario_says_why(policy, changes, reason):
    result = rs.solve(rs.load(freight(), changes), policy)
    assert result.status == "infeasible"
    assert reason in notes_of(result)


@pytest.mark.parametrize(
    ("plan", "reason"),
    [
        ({"routes": THROUGH_HUB | {"parts": ["Port>Hub", "Hub>City", "City>Mill"]}}, "has time 12"),
        ({"routes": THROUGH_HUB | {"parts": ["Hub>Mill", "Port>Hub"]}}, "no path from 'Port' to"),
        (
            {"routes": THROUGH_HUB, "arcs": ["Port>Hub", "Hub>City"]},
            "'Hub>Mill', which is not open",
        ),
        ({"arcs": ["Port>City"]}, "'parts' has no route within its limits over the plan's arcs"),
        ({"arcs": ["Port>City"], "outsourced": ["parts"]}, "'parts' may not be outsourced"),
    ],
)
def test_an_infeasible_plan_says_why(plan, reason):
    result = rs.solve(freight(plan=plan), "given")
    assert result.status == "infeasible"
    assert reason in notes_of(result)


def test_a_given_plan_pays_for_spares_and_routes_what_it_leaves_open():
    arcs = ["Port>Hub", "Hub>Mill", "Port>City", "Hub>City"]
    result = rs.solve(freight(plan={"arcs": arcs}), "given")
    assert result.plan["routes"] == THROUGH_HUB | {"parcels": ["Port>City"]}
    assert (result.predicted["fixed_cost"], result.predicted["routing_cost"]) == (1850, 100)


def test_a_given_plan_that_lists_what_is_outsourced_outsources_no_more_than_it_must():
    plan = {"arcs": ["Port>City", "City>Mill"]}
    scenario = rs.load(freight(plan=plan), {"commodities.parts.outsource_cost": 1})
    assert rs.solve(scenario, "given").plan["outsourced"] == ["parts"]
    assert rs.solve(scenario, plan | {"outsourced": []}).plan["outsourced"] == []


def test_a_given_route_that_lacks_the_buffer_is_infeasible():
    scenario = freight(plan={"routes": THROUGH_HUB}, planning={"time_buffer": 0.1})
    result = rs.solve(scenario, "given")
    assert result.status == "infeasible"
    assert "'parts' has time 12.1 with planning.time_buffer" in notes_of(result)


def test_fastest_routes_break_ties_by_cost_and_outsource_only_what_has_no_route():
    changes = {"arcs.3.time": 9, "commodities.parts.max_time": 1, "commodities.outsource_cost": 1}
    plan = rs.solve(rs.load(freight(), changes), "fastest-routes").plan
    assert (plan["routes"], plan["outsourced"]) == ({"parcels": THROUGH_HUB["parcels"]}, ["parts"])


def test_without_time_there_is_a_plan_with_a_gap_or_else_a_timeout():
    hurry = {"planning": {"time_limit": 1e-9, "bounds": True}}
    result = rs.solve(small_world(0) | hurry)
    assert result.status == "feasible"
    assert 0 < result.to_dict()["gap"] < 1
    assert "not found within planning.time_limit" in notes_of(result)
    assert rs.solve(doubling_chain(40) | hurry).status == "timeout"


@pytest.mark.parametrize("suffix", ["lp", "mps"])
def test_the_exported_model_has_the_same_optimum(suffix, tmp_path):
    path = tmp_path / f"model.{suffix}"
    cost = rs.solve(random_scenario(1), export=path).predicted["cost"]
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(path))
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(cost)
    highs.resetGlobalScheduler(True)


def test_every_prediction_is_exact_without_frictions():
    checks = assert_validates(random_scenario(1), replications=20_000)
    assert (checks.basis == "exact").all()


@pytest.mark.parametrize(
    ("world", "approximate"),
    [
        ({"time_factor": {"dist": "uniform", "low": 0.5, "high": 1.5}}, {"on_time"}),
        ({"time_factor": {"dist": "uniform", "low": -1, "high": 1}}, {"time"}),
        ({"node_delay": 1}, {"on_time", "time"}),
        ({"failure_probability": 0.1}, {"on_time", "delivered"}),
        ({"reroute": True}, {"on_time", "delivered"}),
    ],
)
def test_a_friction_makes_approximate_only_what_it_touches(world, approximate):
    checks = assert_validates(freight(world=world), replications=20_000)
    families = {name.partition(".")[0] for name in checks[checks.basis != "exact"].index}
    assert families - {"on_time_share"} == approximate


def test_a_network_with_everything_outsourced_validates_and_is_drawn():
    scenario = rs.load(freight(world=ALL_FRICTIONS), {"commodities.outsource_cost": 3})
    result = rs.validate(scenario, replications=10)
    assert set(result.to_frame().verdict) == {"agrees"}
    assert (result.plan["arcs"], result.predicted["cost"]) == ([], 6)
    assert result.figures()


def test_engines_agree_under_all_frictions():
    scenario = small_world(0) | {"world": ALL_FRICTIONS}
    assert_engines_agree(scenario, "fastest-routes", replications=12)


def test_a_wait_is_drawn_by_each_shipment_and_an_arcs_state_by_all_together():
    world = {"node_delay": {"dist": "exponential", "mean": 2}}
    changes = {"arcs.4.reliability": 1, "arcs.1.reliability": 0.5, "arcs.4.time": 4}
    result = rs.simulate(rs.load(freight(world=world), changes), replications=8000, seed=1)
    samples = result.samples()
    assert_mean(result, "on_time.parcels", 0.5 * (1 - math.exp(-1 / 2)))
    assert_mean(result, "time.parcels", 11)
    assert (samples["delivered.parcels"] == samples["delivered.parts"]).all()
    assert abs(samples["time.parcels"].corr(samples["time.parts"])) < 0.05


def test_a_buffer_buys_back_the_promises_that_the_cheapest_network_misses():
    plans = [
        rs.simulate(rs.load("late-parcels", {"planning.time_buffer": buffer}), replications=2000)
        for buffer in (0, 0.1, 0.2)
    ]
    cost, on_time = ([p.metrics[m]["mean"] for p in plans] for m in ("cost", "on_time_share"))
    assert plans[0].predicted["on_time_share"] == 1
    assert on_time[0] < 0.8 < 0.9 < on_time[1] < 0.98 < on_time[2]
    assert cost[0] < cost[1] < cost[2] < 1.06 * cost[0]


def test_a_generated_network_is_as_its_settings_say():
    settings = {"nodes": 20, "commodities": 8, "min_routes": 4, "max_routes": 4}
    scenario = rs.generate("network-design", settings, seed=2)
    assert scenario == rs.generate("network-design", settings, seed=2)
    graph = nx.DiGraph([(a["origin"], a["destination"], a) for a in scenario["arcs"]])
    assert (len(graph), len(graph.edges)) == (20, 80)
    assert nx.is_strongly_connected(graph)
    assert all(1 <= arc["fixed_cost"] <= 21 and arc["time"] >= 1 for arc in scenario["arcs"])
    for each in scenario["commodities"]:
        ends = each["origin"], each["destination"]
        assert nx.shortest_path_length(graph, *ends) >= 4
        *_, fourth = islice(nx.shortest_simple_paths(graph, *ends, "time"), 4)
        assert sum(graph.edges[arc]["time"] for arc in pairwise(fourth)) == each["max_time"]


def test_the_generator_refuses_pairs_that_cannot_exist():
    with pytest.raises(rs.ScenarioError, match="Raise nodes"):
        rs.generate("network-design", {"nodes": 6})
