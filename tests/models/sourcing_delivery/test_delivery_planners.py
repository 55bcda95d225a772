from functools import cache

import numpy as np
import pytest

import retailsim as rs
from retailsim.models.mip import Deadline
from retailsim.models.sourcing_delivery import flow_solver, optimal
from retailsim.models.sourcing_delivery.checker import first_fault
from retailsim.models.sourcing_delivery.cuts import SEPARATORS
from retailsim.models.sourcing_delivery.network import TimeSpaceNetwork
from retailsim.models.sourcing_delivery.planners import plan, relaxation_bounds
from retailsim.models.sourcing_delivery.preprocessing import Slack, permitted_trips
from retailsim.models.sourcing_delivery.problem import DeliverySettings, costs_of
from retailsim.scenarios.kinds.sourcing_delivery.arrays import problem_of
from support.deliveries import all_schedules, random_scenario, yard

SEEDS = range(30)
each_seed = pytest.mark.parametrize("seed", SEEDS)


@cache
def enumerated(seed):
    scenario = random_scenario(seed)
    return problem_of(scenario), list(all_schedules(scenario))


def cost(planner, problem):
    schedule = plan(planner, problem, DeliverySettings(), Deadline(60)).schedule
    if schedule is None:
        return np.inf
    assert first_fault(problem, schedule) is None
    return costs_of(problem, schedule).total


def least_cost(seed):
    problem, schedules = enumerated(seed)
    return min((costs_of(problem, each).total for each in schedules), default=np.inf)


@each_seed
def test_the_optimum_is_the_best_of_all_schedules_and_lies_between_bounds_and_heuristics(seed):
    problem, best = enumerated(seed)[0], least_cost(seed)
    assert cost("optimal", problem) == pytest.approx(best)
    for planner in ("lp-heuristic", "sequential", "myopic"):
        assert cost(planner, problem) >= best - 1e-9
    if best < np.inf:
        bounds = relaxation_bounds(problem, DeliverySettings(), Deadline())
        assert bounds["plain"] - 1e-6 <= bounds["strong"] <= best + 1e-6


def test_the_local_search_finds_nearly_all_small_optima():
    found = [cost("local-search", enumerated(seed)[0]) <= least_cost(seed) + 1e-9 for seed in SEEDS]
    assert np.mean(found) >= 0.9


@each_seed
def test_every_schedule_is_a_flow_of_the_reduced_network_at_the_same_cost(seed):
    problem, schedules = enumerated(seed)
    permitted = permitted_trips(problem)
    slack = Slack(problem, permitted)
    network = TimeSpaceNetwork(problem, slack.tighten(permitted), slack.exits())
    for schedule in schedules[:: len(schedules) // 100 + 1]:
        flow, costs = network.flow_of(schedule), costs_of(problem, schedule)
        assert flow @ network.cost == pytest.approx(costs.total - costs.shortage_cost)
        rebuilt = network.schedule_of(flow)
        assert first_fault(problem, rebuilt) is None
        assert costs_of(problem, rebuilt) == costs


def test_the_slack_rule_drops_what_a_busy_fleet_has_no_time_for():
    lanes = [{"supplier": "yard", "site": site, "loaded_time": 1} for site in "ab"]
    sites = [{"name": "a", "loads": 2, "due": 3}, {"name": "b", "loads": 1}]
    problem = problem_of(yard(sites=sites, lanes=lanes))
    permitted = permitted_trips(problem)
    slack = Slack(problem, permitted)
    assert np.flatnonzero(slack.tighten(permitted)[0, 0, 1]).tolist() == [5, 6]
    assert np.flatnonzero(slack.exits()[0]).tolist() == [5, 6]


@pytest.mark.parametrize("family", SEPARATORS)
def test_no_cut_removes_a_feasible_schedule(family):
    random, cuts = np.random.default_rng(1), 0
    for problem, schedules in map(enumerated, SEEDS):
        network = TimeSpaceNetwork(problem, permitted_trips(problem))
        feasible = np.array([network.flow_of(each) for each in schedules])
        for _ in range(4 if schedules else 0):  # any point will do to provoke cuts
            point = random.random(len(network)) * (random.random(len(network)) < 0.3)
            for cut in SEPARATORS[family](network, point):
                cuts += 1
                assert cut.violation(point) > 1e-3
                sides = feasible[:, list(cut.weights)] @ list(cut.weights.values())
                assert sides.max() <= cut.limit + 1e-9
    assert cuts > 50


@pytest.mark.parametrize("seed", range(0, 30, 3))
def test_waiting_or_another_vehicle_never_costs_more(seed):
    problem, best = enumerated(seed)[0], least_cost(seed)
    larger = problem._replace(fleet=problem.fleet._replace(size=problem.fleet.size + 1))
    assert cost("optimal", larger) <= best + 1e-9
    assert cost("optimal", problem._replace(waiting=True)) <= best + 1e-9


@pytest.mark.parametrize("seed", range(4))
def test_search_and_bound_side_by_side_reach_the_optimum_too(seed, monkeypatch):
    monkeypatch.setattr(optimal, "_SMALL_ARCS", -1)
    assert cost("optimal", enumerated(seed)[0]) == pytest.approx(least_cost(seed))


def test_a_model_too_large_to_build_leaves_optimal_to_the_search(monkeypatch):
    monkeypatch.setattr(flow_solver, "MOST_ARCS", 0)
    result = rs.solve(yard(planning__time_limit=0.2)).to_dict()
    assert (result["status"], result["predicted"]["cost"]) == ("feasible", 57)
    assert result["gap"] == pytest.approx(3 / 57)
    with pytest.raises(rs.ScenarioError, match="too many"):
        rs.solve(yard(), "sequential")


def test_supply_that_is_short_by_a_hair_is_short():
    suppliers = [{"name": "yard", "stock": 19.999999}, {"name": "dear", "cost": 1}]
    lanes = [{"supplier": each["name"], "site": "a", "loaded_time": 1} for each in suppliers]
    assert rs.solve(yard(suppliers=suppliers, lanes=lanes)).predicted["loads.yard"] == 1


def test_of_equal_plans_the_earliest_is_chosen():
    scenario = yard(periods=12, suppliers__stock=10, suppliers__production=2)
    for planner in ("optimal", "sequential", "local-search"):
        assert [trip["start"] for trip in rs.solve(scenario, planner).plan["trips"]] == [1, 5]


def test_a_plan_within_the_gap_asked_for_is_optimal_and_the_answer_gives_its_gap(monkeypatch):
    monkeypatch.setattr(flow_solver, "MOST_ARCS", 0)
    result = rs.solve(yard(planning__gap=0.1))
    assert result.status == "optimal"
    assert 1e-4 < (gap := result.to_dict()["gap"]) <= 0.1
    assert f"No plan does better by more than {100 * gap:.3g}%." in " ".join(str(result).split())
