import highspy
import pytest

import retailsim as rs
from retailsim.analysis.planning import make_plan
from retailsim.scenarios.kinds.sourcing_delivery import KIND
from retailsim.sim.block import Block
from support.checks import assert_mean, assert_validates
from support.deliveries import random_scenario, trips, yard

ROUGH = {
    "travel_delay": {"dist": "normal", "mean": 0, "sd": 1},
    "breakdown_rate": 0.2,
    "supply_factor": {"dist": "uniform", "low": 0, "high": 1.5},
    "loading_bays": 1,
    "loading_time": 0.7,
    "late_cost": 5,
}


def notes(scenario, policy="optimal"):
    solution = make_plan(scenario, policy).solution
    assert solution.status == "infeasible"
    return " ".join(solution.notes)


def means(scenario, policy):
    return rs.simulate(scenario, policy, replications=1).samples().iloc[0]


@pytest.mark.parametrize("policy", ["optimal", "replan"])
def test_without_frictions_every_metric_is_its_prediction_to_the_last_bit(policy):
    result = rs.simulate(rs.load("sourcing-delivery", {"world": None}), policy, replications=2)
    for metric, value in result.predicted.items():
        assert (result.samples()[metric] == value).all(), metric


def test_delays_leave_what_is_bought_and_driven_exact():
    checks = assert_validates(yard(world=ROUGH), replications=50)
    approximate = checks[checks.basis != "exact"].index
    assert set(approximate) == {"cost", "late_loads", "lateness", "on_time_share"}


def test_breakdowns_come_in_proportion_to_the_nominal_time():
    world = {"breakdown_rate": 0.5, "repair_time": {"dist": "exponential", "mean": 2}}
    scenario = yard(sites__loads=1, sites__due=3, lanes__loaded_time=3, world=world)
    assert_mean(rs.simulate(scenario, replications=1000, seed=1), "lateness", 0.5 * 3 * 2)


def test_a_frictions_negative_draws_count_as_nothing():
    def lateness(low):
        law = {"dist": "empirical", "values": [low, 2]}
        world = ROUGH | dict.fromkeys(("supply_factor", "repair_time", "loading_time"), law)
        scenario = yard(suppliers__production=10, sites__due=3, world=world)
        return rs.simulate(scenario, "myopic", replications=30, seed=1).samples().lateness

    assert lateness(-1).equals(lateness(0))
    assert lateness(0).any()


def test_a_trip_buffer_absorbs_a_delay_and_is_not_driven():
    scenario = yard(sites__due=5, world={"travel_delay": 1}, plan={"trips": trips(1, 4)})
    buffered = rs.load(scenario, {"planning.trip_buffer": 1})
    assert means(buffered, "given").lateness == means(scenario, "given").lateness == 1


@pytest.mark.parametrize("planner", ["optimal", "myopic", "local-search"])
def test_replanning_hands_a_late_vehicles_load_to_a_spare_one(planner):
    scenario = yard(
        periods=9,
        sites__due=4,
        vehicles=[{"name": "truck", "count": 1}, {"name": "spare", "count": 1, "fixed_cost": 9}],
        planning={"replan_with": planner},
        world={"travel_delay": 2, "late_cost": 100},
    )
    job = make_plan(scenario, {"trips": trips(1, 3)}).job
    with KIND.cast(Block(0, range(1)), scenario, job.plan, "replan", job.belief) as market:
        market.play()
        replanned = market.measure()
    # Kept: in at 3, back at 6, in at 9. Replanned: the spare leaves at 1, and is in at 4.
    assert job.play(Block(0, range(1)))["lateness"] == 5
    assert (replanned["lateness"], replanned["cost"]) == (0, 2 * 27 + 9)


def test_replanning_buys_elsewhere_when_a_supplier_is_short():
    suppliers = [{"name": "yard", "stock": 10, "production": 5}, {"name": "dear", "cost": 1}]
    lanes = [{"supplier": each["name"], "site": "a", "loaded_time": 1} for each in suppliers]
    world = {"supply_factor": 0, "late_cost": 50}
    scenario = yard(suppliers=suppliers, lanes=lanes, sites__due=3, world=world)
    assert means(scenario, "optimal").cost == 4 * 50
    assert means(scenario, "replan").cost == 10


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 4, 5, 6, 8, 10, 13])
def test_replanning_loses_no_load_and_keeps_replications_apart(seed):
    scenario = rs.load(random_scenario(seed), {"world": ROUGH, "planning.replan_with": "myopic"})
    planned = make_plan(scenario, "replan")
    assert planned.solution.has_plan
    together, alone = (planned.job.play(Block(1, rows)) for rows in (range(6), range(5, 6)))
    assert all(together[metric][5] == alone[metric][0] for metric in together)
    optional = sum(site.loads for site in scenario.sites if site.shortage_cost is not None)
    assert ((together["undelivered"] >= 0) & (together["undelivered"] <= optional)).all()


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"barred": [{"vehicle": "truck", "site": "a"}]}, "Site 'a' has no lane"),
        ({"vehicles__count": 0}, "only by 'truck', with a count of 0"),
        ({"lanes__loaded_time": 4, "sites__due": 3}, "'a' cannot be reached from period 1 to 3"),
        ({"planning__due_buffer": 9}, "Lower planning.due_buffer"),
        ({"sites__max_span": 1, "sites__loads_per_period": 1}, "max_span allow 1"),
        ({"suppliers__capacity": 15}, "'yard', which can supply 15 of the 20 units"),
        ({"suppliers__closes": 1, "suppliers__loads_per_period": 1}, "lets 1 of 2 start"),
        ({"sites__loads": 4}, "1 vehicle can deliver at most 3 loads by period 6"),
        ({"sites__max_span": 2}, "one more 'truck'; no max_span at 'a'"),
        ({"suppliers__production": 4, "sites__due": 5, "lanes__empty_time": 2}, "supply at 'yard'"),
    ],
)
def test_an_infeasible_scenario_says_why(changes, words):
    assert words in notes(yard(**changes))


def test_a_failed_heuristic_does_not_blame_the_scenario():
    scenario = yard(suppliers__production=4, planning__waiting=False, sites__loads=3, periods=8)
    assert rs.solve(scenario).status == "optimal"
    assert "leaves out 1 load, for 'a'. There may still be a plan" in notes(scenario, "myopic")


def test_running_out_of_time_is_not_infeasibility(cli):
    scenario = yard(sites__max_span=2, planning__time_limit=1e-9)
    assert rs.solve(scenario).status == "timeout"
    finished = cli("solve", "sourcing-delivery", "--set", "vehicles.count=1")
    assert finished.status == 3
    assert "The fleet of 1 vehicle" in finished.out + finished.err


@pytest.mark.parametrize(
    ("plan", "changes", "words"),
    [
        (trips(1, 2), {}, "the vehicle is back in period 3"),
        (trips(1, 3), {"planning__trip_buffer": 1}, "period 4, with the buffer"),
        (trips(1, 4), {"planning__waiting": False}, "waiting is off"),
        (trips(1, 3), {"lanes__direction": "loaded"}, "come back empty from 'a'"),
        (trips(1, 3), {"lanes__direction": "empty"}, "no lane that this vehicle may drive"),
        (trips(1, 3, unit=2), {}, "the count is 1"),
        (trips(1, 7), {}, "finds the supplier closed"),
        (trips(1, 7), {"suppliers__closes": 9, "sites__due": 9}, "there are only 6"),
        (trips(1, 3), {"vehicles__first": 2}, "first period, 2"),
        (trips(1, 3), {"vehicles__last": 2}, "last period, 2"),
        (trips(1, 6), {"planning__due_buffer": 1}, "outside periods 1 to 5"),
        (trips(1, 3), {"suppliers__stock": 19}, "can supply 19 units by period 3"),
        (trips(1, 3), {"suppliers__loads_per_period": 0}, "starts more loads"),
        (trips(1, 3), {"sites__loads_per_period": 0}, "gets more loads"),
        (trips(1, 3), {"sites__max_span": 2}, "beyond its max_span"),
        (trips(1), {}, "the plan brings it 1"),
        (trips(1, 3, 5), {}, "the plan brings it 3"),
    ],
)
def test_a_given_plan_that_breaks_a_rule_is_told_which(plan, changes, words):
    assert words in notes(yard(plan={"trips": plan}, **changes), "given")


def test_a_lane_for_one_type_replaces_the_general_one_and_production_may_precede_opening():
    lanes = [
        {"supplier": "yard", "site": "a", "vehicle": "truck", "empty_time": 2, "loaded_cost": 1},
        {"supplier": "yard", "site": "a", "loaded_time": 1, "empty_cost": 50},
    ]
    production = [{"supplier": "yard", "period": 1, "value": 20}]
    result = rs.solve(yard(periods=7, lanes=lanes, production=production, suppliers__opens=2))
    assert (result.predicted["cost"], [t["start"] for t in result.plan["trips"]]) == (42, [2, 6])


@pytest.mark.parametrize("policy", [name for name in KIND.policies if name != "given"])
@pytest.mark.parametrize("changes", [{"sites__loads": 0}, {"lanes": [], "sites__shortage_cost": 0}])
def test_with_nothing_to_carry_the_plan_is_empty(policy, changes):
    result = rs.simulate(yard(**changes), policy, replications=1)
    assert (result.plan, result.metrics["cost"]["mean"]) == ({"trips": []}, 0)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"lanes__site": "b"}, "no site named 'b'"),
        ({"lanes": None}, "add a table of `lanes`"),
        ({"lanes__loaded_time": None}, "1 period or more"),
        ({"sites__earliest": 4, "sites__due": 3}, "before `earliest`"),
        ({"barred": [{"vehicle": "truck"}]}, "either a site or a supplier"),
        ({"planning__max_empty_distance": 3}, "have no distances"),
        ({"planning__solver": "abacus"}, "no such solver"),
        ({"world": {"supply_factor": -1}}, "negative on average"),
        ({"sites__loads": 900_000}, "Plan at most"),
    ],
)
def test_bad_input_is_refused_with_a_remedy(changes, words):
    with pytest.raises(rs.ScenarioError, match=words):
        yard(**changes)


def test_the_exported_model_has_the_same_optimum(tmp_path):
    result = rs.solve(yard(), export=tmp_path / "model.mps")
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(tmp_path / "model.mps"))
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(result.predicted["cost"])


def test_a_generated_region_has_a_plan_and_a_schedule_file(tmp_path):
    scenario = KIND.generate({"periods": 16, "suppliers": 3, "sites": 6}, seed=1)
    rs.solve(scenario, "local-search").save(tmp_path)
    lines = (tmp_path / "tables/schedule.csv").read_text(encoding="utf-8-sig").splitlines()
    assert lines[0] == "vehicle,unit,supplier,site,start,delivery,due"
    assert len(lines) - 1 == sum(site["loads"] for site in scenario["sites"])
