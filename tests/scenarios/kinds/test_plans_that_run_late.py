"""A shock that only delays a plan is simulated, whether it changes a table or `[world]`."""

import pytest

import retailsim as rs
from support.deliveries import trips, yard
from support.networks import freight

NETWORK = rs.load(freight(), {"commodities.min_reliability": 0.8, "commodities.max_hops": 2})
DELIVERY = yard(
    suppliers__production=10,
    sites__due=3,
    world__late_cost=5,
    plan={"trips": trips(1, 3)},
)


def point(scenario, key, value, policy="optimal"):
    options = {"vary": {key: [value]}, "replications": 50, "regret": False}
    (only,) = rs.stress(scenario, policy, **options).to_dict()["points"]
    return only


@pytest.mark.parametrize(
    ("scenario", "policy", "in_table", "in_world"),
    [
        (NETWORK, "optimal", ("arcs.time", "2x"), ("world.time_factor", 2)),
        (NETWORK, "optimal", ("arcs.reliability", "0.5x"), ("world.failure_probability", 0.5)),
        (DELIVERY, "given", ("lanes.loaded_time", 2), ("world.travel_delay", 1)),
        *[
            (DELIVERY, policy, ("suppliers.production", "0.5x"), ("world.supply_factor", 0.5))
            for policy in ("given", "myopic")
        ],
    ],
)
def test_both_ways_of_writing_a_shock_agree(scenario, policy, in_table, in_world):
    metrics = point(scenario, *in_table, policy)["metrics"]
    assert metrics == point(scenario, *in_world, policy)["metrics"]
    assert metrics["on_time_share"]["mean"] <= 0.5


def test_a_plan_with_a_buffer_is_simulated_once_the_buffer_is_used_up():
    scenario = rs.load(freight(), {"planning.time_buffer": 0.2})
    assert point(scenario, "arcs.time", "1.1x")["metrics"]["on_time_share"]["mean"] > 0.8


@pytest.mark.parametrize(
    ("scenario", "key", "value"),
    [
        (NETWORK, "commodities.max_hops", 1),
        (NETWORK, "commodities.min_reliability", 0.99),
        (DELIVERY, "suppliers.capacity", 15),
        (DELIVERY, "suppliers.closes", 2),
        (DELIVERY, "sites.earliest", 2),
        (DELIVERY, "sites.loads", 3),
        (DELIVERY, "vehicles.last", 2),
        (yard(suppliers__stock=20, plan={"trips": trips(1, 3)}), "suppliers.stock", 15),
    ],
)
def test_a_rule_that_no_delay_can_mend_still_makes_the_plan_infeasible(scenario, key, value):
    policy = "given" if scenario.plan else "optimal"
    assert point(scenario, key, value, policy)["status"] == "infeasible"
