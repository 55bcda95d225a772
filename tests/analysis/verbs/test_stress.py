import json

import pandas as pd
import pytest

import retailsim as rs
from support.shops import sure_shop, tea, tea_stall, watch_policy

ARRIVALS, COST = "customers.arrivals", "products.Tea.cost"
UNLIMITED = {"objective": "riskless"}


def stressed(scenario, *policy, **arguments):
    return rs.stress(scenario, *policy, **{"replications": 2} | arguments).to_dict()


def profits(data):
    return [point["metrics"].get("profit", {}).get("mean") for point in data["points"]]


def test_the_same_plan_runs_in_each_world_and_regret_is_against_a_new_one():
    data = stressed(sure_shop(), vary={ARRIVALS: [80, 100, 120]})
    assert data["plan"]["stock"] == {"Tea": 100}
    assert [point["values"] for point in data["points"]] == [{ARRIVALS: n} for n in (80, 100, 120)]
    assert profits(data) == [200, 400, 400]
    assert [point["regret"]["mean"] for point in data["points"]] == [120, 0, 80]


def test_regret_is_positive_where_less_is_better_and_a_given_plan_is_set_against_the_best():
    data = stressed(sure_shop(), tea(90), vary={ARRIVALS: [120]}, metric="lost_sales")
    assert data["points"][0]["regret"]["mean"] == 30
    assert data["threshold"] is None


def test_a_policy_that_decides_as_the_market_runs_goes_on_doing_so():
    class Discounter:
        def prices(self, view):
            return {"Tea": 9}

    assert profits(stressed(sure_shop(), Discounter, vary={ARRIVALS: [80]})) == [9 * 80 - 600]


def test_sobol_indices_match_those_of_a_product_of_two_uniforms():
    # Profit is A M, with A whole from 20 to 180 and the margin M uniform from 1 to 7.
    alone = {ARRIVALS: (161**2 - 1) / 12 * 4**2, COST: 3 * 100**2}
    jointly = (161**2 - 1) / 12 * 3
    variance = sum(alone.values()) + jointly
    vary = {ARRIVALS: (20, 180), COST: (3, 9)}
    data = stressed(sure_shop(planning=UNLIMITED), vary=vary, samples=128, regret=False)
    assert len(data["points"]) == 128
    for key, part in alone.items():
        assert data["sobol"][key]["first_order"] == pytest.approx(part / variance, abs=0.03)
        assert data["sobol"][key]["total"] == pytest.approx((part + jointly) / variance, abs=0.03)


def test_break_even_points_and_the_tornado_match_the_arithmetic():
    # Profit is 10 min(A, 100) - 100 c - f.
    vary = {"products.fixed_cost": [0, 333], COST: [5, 13], ARRIVALS: [7, 150]}
    data = stressed(sure_shop(), vary=vary, threshold=125, regret=False)
    assert {each["key"]: (each["value"], each["fails"]) for each in data["break_even"]} == {
        "products.fixed_cost": (pytest.approx(275), "above"),
        COST: (pytest.approx(8.75), "above"),
        ARRIVALS: (72, "below"),
    }
    assert {"key": ARRIVALS, "low": 7, "high": 72} in data["failing_ranges"]
    swings = [(each["key"], each["swing"]) for each in data["tornado"]]
    assert swings == [(ARRIVALS, 930), (COST, 800), ("products.fixed_cost", 333)]


def test_a_random_break_even_is_within_its_error_of_the_truth():
    scenario = rs.load(tea_stall(planning=UNLIMITED), {"products.fixed_cost": 200})
    (found,) = stressed(scenario, vary={ARRIVALS: (20, 90)}, replications=400)["break_even"]
    assert found["se"] == pytest.approx(50**0.5 / 20, rel=0.15)
    assert found["value"] == pytest.approx(200 / 4, abs=4 * found["se"])


def test_failures_that_take_two_keys_are_stated_in_plain_ranges():
    vary = {ARRIVALS: [70, 80, 100, 120], COST: [5, 6, 8.5, 9]}
    result = rs.stress(sure_shop(), vary=vary, replications=2, regret=False)
    assert result.to_frame().fails.sum() == 4
    assert not result.to_dict()["failing_ranges"]
    where = f"in 4 of the 4 where {ARRIVALS} is at most 80 and {COST} is at least 8.50"
    assert where in " ".join(repr(result).split())


def test_without_arguments_each_shock_of_the_kind_is_applied_alone():
    data = stressed(sure_shop())
    by_world = {
        json.dumps(p["values"]): x for p, x in zip(data["points"], profits(data), strict=True)
    }
    assert by_world['{"customers.arrivals": 70}'] == 100
    assert by_world['{"products.cost": 1.1}'] == pytest.approx(340)
    assert data["factors"] == ["products.cost"]


def test_a_world_in_which_the_plan_is_infeasible_is_shown_and_its_edge_is_found(monkeypatch):
    watch_policy(monkeypatch, "given", infeasible=lambda scenario: scenario.products[0].cost > 7.3)
    data = stressed(sure_shop(), vary={COST: [8, 6]})
    assert [(p["status"], p["fails"]) for p in data["points"]] == [
        ("infeasible", True),
        ("evaluated", False),
    ]
    assert data["points"][0]["replanned"]["mean"] == 200
    assert data["break_even"][0]["value"] == pytest.approx(7.3, abs=1e-3)
    assert data["break_even"][0]["cause"] == "infeasible"


def test_worlds_that_are_invalid_or_do_not_fit_the_plan_do_not_end_the_study():
    worlds = [{"products.salvage": 7}, {"products.Tea.name": "Chai"}, {"products.salvage": 1}]
    data = stressed(sure_shop(), worlds=worlds)
    assert [(p["status"], p["fails"]) for p in data["points"]] == [
        ("invalid", None),
        ("unfit", True),
        ("evaluated", False),
    ]
    assert "salvage below the cost" in data["points"][0]["reason"]


def test_frictions_need_no_new_plan(monkeypatch):
    asked = watch_policy(monkeypatch)
    data = stressed(sure_shop(), vary={"world.demand_factor": [0.5, 0.9]})
    assert profits(data) == [-100, 300]
    assert len(asked) == 1


def test_worlds_come_from_a_file_or_a_frame_and_an_empty_cell_changes_nothing(cli, tmp_path):
    (tmp_path / "shop.json").write_text(json.dumps(sure_shop()))
    frame = pd.DataFrame(
        {ARRIVALS: [90, None], COST: [5.5, 7], "world.substitution": [True, False]}
    )
    frame.to_csv(tmp_path / "worlds.csv", index=False)
    from_file = cli("stress", "shop.json", "--worlds", "worlds.csv", "--replications", 2, "--json")
    assert profits(from_file.json) == [350, 300]
    assert from_file.json["points"] == stressed(sure_shop(), worlds=frame)["points"]


def test_a_sample_depends_on_the_seed_alone():
    arguments = {"vary": {ARRIVALS: (80, 120), COST: (5, 7)}, "samples": 3, "regret": False}
    first, again, other = (stressed(tea_stall(), seed=seed, **arguments) for seed in (0, 0, -1))
    assert first == again
    assert first["points"][0]["values"] != other["points"][0]["values"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"samples": 10**9}, "samples = "),
        ({"threshold": float("inf")}, "finite number"),
        ({"vary": {"plan.stock.Tea": [1]}}, "plan"),
        ({"worlds": []}, "no worlds"),
        ({"worlds": [80]}, "80 is no world"),
        ({"worlds": [{ARRIVALS: 80}, {"customers.arival": 80}]}, "Did you mean 'arrivals'"),
        ({"worlds": [{ARRIVALS: 80}], "samples": 8}, "Leave out"),
        ({"worlds": "missing.csv"}, "missing.csv"),
    ],
)
def test_bad_input_is_refused_before_any_planning(monkeypatch, arguments, message):
    asked = watch_policy(monkeypatch)
    with pytest.raises(rs.ScenarioError, match=message):
        rs.stress(sure_shop(), **arguments)
    assert not asked
