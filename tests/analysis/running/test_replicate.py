import tracemalloc

import pandas as pd
import pytest

import retailsim as rs
from support.product_lines import BASE_PLAN, base_case

SCENARIO = base_case(plan=BASE_PLAN, world={"substitution": True, "spoilage_probability": 0.1})


def samples(**options):
    return rs.simulate(SCENARIO, "given", **options).samples()


def peak_bytes(scenario, replications):
    tracemalloc.start()
    try:
        rs.simulate(scenario, "given", replications=replications, workers=1)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("workers", [2, 7])
def test_any_number_of_workers_gives_the_same_numbers(workers):
    alone = samples(replications=9001, workers=1)
    pd.testing.assert_frame_equal(
        samples(replications=9001, workers=workers), alone, check_exact=True
    )


def test_a_longer_run_begins_with_the_shorter_one_and_another_seed_does_not():
    short = samples(replications=20, seed=4)
    assert samples(replications=50, seed=4).head(20).equals(short)
    assert not samples(replications=20, seed=5).equals(short)


def test_the_trace_of_one_replication_adds_up_to_its_metrics():
    metrics = samples(replications=9, seed=4).loc[7]
    events = rs.trace(SCENARIO, "given", replication=7, seed=4)
    assert events.time.is_monotonic_increasing
    assert events.money[events.event == "buys"].sum() == pytest.approx(metrics["revenue"])
    assert (events.event == "wants nothing").sum() == metrics["no_purchase"]
    turned_away = metrics["lost_sales"] + metrics["substitutions"]
    assert (events.event == "finds sold out").sum() == turned_away > 0


def test_memory_does_not_grow_with_customers():
    few, many = (base_case(arrivals, plan=BASE_PLAN) for arrivals in (1e3, 3e6))
    peak_bytes(few, 2)
    assert peak_bytes(many, 2) < 1.5 * peak_bytes(few, 2)


def test_memory_grows_with_replications_only_by_the_results():
    scenario = base_case(5, plan=BASE_PLAN)
    metrics = len(rs.simulate(scenario, "given", replications=1).metrics)
    growth = peak_bytes(scenario, 105_000) - peak_bytes(scenario, 5_000)
    assert growth < 1.2 * 100_000 * metrics * 8


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"replications": 0}, "replications = 0: use a whole number from 1"),
        ({"replications": 10**12}, "replications = 1000000000000"),
        ({"workers": 1.5}, "workers = 1.5"),
        ({"seed": "one"}, "seed = 'one'"),
        ({"engine": "slow"}, "Use 'fast' or 'agents'"),
        ({"replicatons": 5}, "Did you mean 'replications'"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(rs.ScenarioError, match=message):
        samples(**options)
