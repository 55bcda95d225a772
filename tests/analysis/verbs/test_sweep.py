"""`sweep`, and the ways to say what varies, which it shares with `stress`."""

import numpy as np
import pytest

import retailsim as rs
from retailsim.scenarios.variants import Variants
from support.shops import sure_shop, three_shelves, watch_policy

ARRIVALS = "customers.arrivals"


def test_the_plan_the_prediction_and_the_result_move_together():
    result = rs.sweep(
        sure_shop(), vary={ARRIVALS: [50, 70], "products.cost": [6, 9]}, replications=2
    )
    frame = result.to_frame()
    assert frame["plan.stock.Tea"].tolist() == [50, 50, 70, 70]
    assert frame["mean"].tolist() == [200, 50, 280, 70]
    assert frame["predicted"].tolist() == pytest.approx([200, 50, 280, 70])
    assert {"How profit moves", "How the plan's stock moves"} <= set(result.figures())


def test_an_infeasible_point_is_shown_and_does_not_end_the_sweep(monkeypatch, cli):
    watch_policy(monkeypatch, infeasible=lambda scenario: scenario.customers.arrivals < 60)
    result = rs.sweep(sure_shop(), vary={ARRIVALS: [0, 50, 70]}, replications=2)
    assert [point["status"] for point in result.points] == ["invalid", "infeasible", "optimal"]
    assert "No room." in repr(result)
    assert cli("sweep", "product-line", "--vary", f"{ARRIVALS}=10,20").status == 3


def test_a_metric_may_turn_up_only_at_later_values():
    vary = {"products.C.fixed_cost": [1000, 0]}
    frame = rs.sweep(three_shelves(), vary=vary, metric="sales.C", replications=5).to_frame()
    assert frame["mean"][0] == 0 < frame["mean"][1]


@pytest.mark.parametrize(
    ("key", "given", "values"),
    [
        (ARRIVALS, "60, 80", [60, 80]),
        (ARRIVALS, np.array([60, 80]), [60, 80]),
        (ARRIVALS, range(60, 90, 10), [60, 70, 80]),
        (ARRIVALS, 60, [60]),
        ("world.substitution", "True,FALSE", [True, False]),
        (ARRIVALS, (60, 63), [60, 61, 62, 63]),  # whole, as their number is fixed
        ("planning.max_products", "0.5:3", [1, 2, 3]),
        ("customers.noise_scale", ".1:.3:3", [0.1, 0.2, 0.3]),
        ("products.cost", "0.5x:1x:2", [0.5, 1]),
        ("planning.objective", "exact,normal", ["exact", "normal"]),
        ("world.substitution", "true,false", [True, False]),
        (
            "world.demand_factor",
            '1, {dist = "gamma", mean = 1, sd = 0.1}',
            [1, {"dist": "gamma", "mean": 1, "sd": 0.1}],
        ),
    ],
)
def test_values_can_be_written_in_many_ways(key, given, values):
    points = rs.sweep(sure_shop(), vary={key: given}, replications=1).points
    assert [point["values"][key] for point in points] == values
    assert all(point["metrics"] for point in points)


def test_a_factor_multiplies_defaults_columns_and_parameters_and_rounds_what_is_whole():
    world = {"demand_factor": {"dist": "gamma", "mean": 1, "sd": 0.2}}
    scenario = three_shelves(world=world, planning={"max_products": 3})
    keys = (
        "products.cost",
        "customers.noise_scale",
        "world.demand_factor.sd",
        "planning.max_products",
    )
    variant = Variants(rs.load(scenario)).make(dict.fromkeys(keys, "0.5x"))
    assert [product.cost for product in variant.products] == [4.5, 4, 3.5]
    assert variant.customers.noise_scale == 0.5
    assert variant.world.demand_factor.sd == 0.1
    assert variant.planning.max_products == 2


@pytest.mark.parametrize(
    "law",
    [
        {"dist": "beta", "a": 2, "b": 5},
        {"dist": "weibull", "shape": 2, "scale": 1},
        {"dist": "normal", "mean": 1, "sd": 2, "low": 0.5},
        {"dist": "empirical", "values": [0.5, 2]},
    ],
)
def test_a_factor_on_a_distribution_multiplies_its_draws(law):
    scenario = rs.load(sure_shop(world={"demand_factor": law}))
    tripled = Variants(scenario).make({"world.demand_factor": "3x"}).world.demand_factor
    assert tripled.expectation == pytest.approx(3 * scenario.world.demand_factor.expectation)


@pytest.mark.parametrize("verb", [rs.sweep, rs.stress])
@pytest.mark.parametrize(
    ("vary", "message"),
    [
        ({}, "give values by key"),
        ({"customers.arival": [1]}, "Did you mean 'arrivals'"),
        ({"customers.arival": "1x,2x"}, "Did you mean 'arrivals'"),
        ({"products.Tee.cost": [1]}, "Did you mean 'Tea'"),
        ({ARRIVALS: []}, "no values"),
        ({ARRIVALS: ""}, "no values"),
        ({ARRIVALS: (90, 80)}, "range is empty"),
        ({ARRIVALS: "80:80"}, "range is empty"),
        ({ARRIVALS: "80.2:80.7"}, "whole numbers"),
        ({ARRIVALS: "80:"}, "finite number"),
        ({ARRIVALS: [80, float("nan")]}, "finite number"),
        ({ARRIVALS: "80,9O"}, "'9O': this is not a number"),
        ({ARRIVALS: [80, object()]}, "Use numbers, text"),
        ({ARRIVALS: [-1, -2]}, "too low"),
        ({ARRIVALS: "80,1.1x"}, "mixes factors"),
        ({"world.substitution": "2x"}, "no number"),
        ({ARRIVALS: "1:9:1000000000"}, "the count"),
        ({ARRIVALS: range(1, 10**12)}, "over 10,000 values"),
        ({ARRIVALS: range(1, 1001), "products.cost": "1:9:1000"}, "1,000,000 points"),
    ],
)
def test_what_cannot_vary_is_refused_before_any_planning(monkeypatch, verb, vary, message):
    asked = watch_policy(monkeypatch)
    with pytest.raises(rs.ScenarioError, match=message):
        verb(sure_shop(), vary=vary)
    assert not asked
