"""The picker's and the sliders' choices, and the plans that they lead to."""

import pytest

import retailsim as rs
from retailsim.analysis.view.dials import dials_of
from retailsim.analysis.view.stage import Stage
from retailsim.scenarios.keys import LARGEST
from retailsim.scenarios.variants import Variants
from support.deliveries import yard
from support.shops import sure_shop, tea, watch_policy


def at_the_top(stage, key):
    positions = [len(d.levels) - 1 if d.axis.key == key else d.start for d in stage.dials]
    return stage.opening._replace(positions=tuple(positions))


def test_a_slider_starts_at_the_scenarios_own_value_even_outside_its_range():
    (dial,) = dials_of(Variants(rs.load(sure_shop())), {"customers.arrivals": (110, 114)})
    assert dial.levels == (100, 110, 111, 112, 113, 114)
    assert dial.caption(dial.start) == "customers.arrivals = 100"
    assert dial.changes(dial.start) == {}


def test_a_slider_multiplies_a_distribution_and_leaves_an_unset_key_alone():
    variants = Variants(yard(world__travel_delay={"dist": "exponential", "mean": 2}))
    delay, bays = dials_of(variants, {"world.travel_delay": (0, 1), "world.loading_bays": (1, 3)})
    assert delay.caption(0) == "world.travel_delay × 0.50"
    assert variants.make(delay.changes(0)).world.travel_delay.expectation == 1
    assert bays.caption(bays.start) == "world.loading_bays is not set"
    assert variants.make(bays.changes(2)).world.loading_bays == 2


def test_the_policy_plans_for_the_sliders_values():
    stage = Stage(rs.load(sure_shop()))
    busier = stage.plan(at_the_top(stage, "customers.arrivals"))
    assert busier.solution.plan["stock"] == {"Tea": 130}
    dearer = stage.plan(at_the_top(stage, "products.cost"))
    assert dearer.solution.predicted["profit"] == pytest.approx(100 * (10 - 6.6))


def test_a_choice_is_planned_once(monkeypatch):
    asked, stage = watch_policy(monkeypatch), Stage(rs.load(sure_shop()))
    for choice in [stage.opening, at_the_top(stage, "customers.arrivals")] * 2:
        stage.plan(choice)
    assert [scenario.customers.arrivals for scenario in asked] == [100, 130]


def test_the_picker_has_the_kinds_policies_and_alternatives_and_the_users_own():
    class Cautious:
        def plan(self, scenario):
            return tea(scenario.customers.arrivals // 2)

    stage = Stage(rs.load(sure_shop()), Cautious)
    assert {"optimal", "Cautious"} <= stage.policies.keys()
    assert "given" not in stage.policies
    assert stage.plan(at_the_top(stage, "customers.arrivals")).solution.plan["stock"] == {"Tea": 65}

    stage = Stage(rs.load("channel-competition"))
    blocked = stage.plan(stage.opening._replace(policy="browsing blocked"))
    assert blocked.solution.plan != stage.plan(stage.opening).solution.plan


def test_a_choice_without_a_plan_gives_the_reason(monkeypatch):
    watch_policy(monkeypatch, infeasible=lambda scenario: scenario.customers.arrivals > 100)
    stage = Stage(rs.load(sure_shop(), {"products.cost": LARGEST}))
    reason = stage.plan(at_the_top(stage, "customers.arrivals"))
    assert reason == "No feasible plan was found. No room."
    assert "cost" in stage.plan(at_the_top(stage, "products.cost"))
