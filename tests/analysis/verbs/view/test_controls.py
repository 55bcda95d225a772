"""The picker's and the sliders' choices, and the plans that they lead to."""

import pytest

import retailsim as rs
from retailsim.analysis.verbs.view.controls import ViewControls
from retailsim.analysis.verbs.view.sliders import sliders_of
from retailsim.scenarios.keys import LARGEST
from retailsim.scenarios.variants import Variants
from support.deliveries import yard
from support.shops import sure_shop, tea, watch_policy


def at_the_top(controls, key):
    positions = [len(d.levels) - 1 if d.axis.key == key else d.start for d in controls.sliders]
    return controls.initial._replace(positions=tuple(positions))


def test_a_slider_starts_at_the_scenarios_own_value_even_outside_its_range():
    (slider,) = sliders_of(Variants(rs.load(sure_shop())), {"customers.arrivals": (110, 114)})
    assert slider.levels == (100, 110, 111, 112, 113, 114)
    assert slider.caption(slider.start) == "customers.arrivals = 100"
    assert slider.changes(slider.start) == {}


def test_a_slider_multiplies_a_distribution_and_leaves_an_unset_key_alone():
    variants = Variants(yard(world__travel_delay={"dist": "exponential", "mean": 2}))
    delay, bays = sliders_of(variants, {"world.travel_delay": (0, 1), "world.loading_bays": (1, 3)})
    assert delay.caption(0) == "world.travel_delay × 0.50"
    assert variants.make(delay.changes(0)).world.travel_delay.expectation == 1
    assert bays.caption(bays.start) == "world.loading_bays is not set"
    assert variants.make(bays.changes(2)).world.loading_bays == 2


def test_the_policy_plans_for_the_sliders_values():
    controls = ViewControls(rs.load(sure_shop()))
    busier = controls.plan(at_the_top(controls, "customers.arrivals"))
    assert busier.solution.plan["stock"] == {"Tea": 130}
    dearer = controls.plan(at_the_top(controls, "products.cost"))
    assert dearer.solution.predicted["profit"] == pytest.approx(100 * (10 - 6.6))


def test_a_choice_is_planned_once(monkeypatch):
    asked, controls = watch_policy(monkeypatch), ViewControls(rs.load(sure_shop()))
    for choice in [controls.initial, at_the_top(controls, "customers.arrivals")] * 2:
        controls.plan(choice)
    assert [scenario.customers.arrivals for scenario in asked] == [100, 130]


def test_the_picker_has_the_kinds_policies_and_alternatives_and_the_users_own():
    class Cautious:
        def plan(self, scenario):
            return tea(scenario.customers.arrivals // 2)

    controls = ViewControls(rs.load(sure_shop()), Cautious)
    assert {"optimal", "Cautious"} <= controls.policies.keys()
    assert "given" not in controls.policies
    assert controls.plan(at_the_top(controls, "customers.arrivals")).solution.plan["stock"] == {
        "Tea": 65
    }

    controls = ViewControls(rs.load("channel-competition"))
    blocked = controls.plan(controls.initial._replace(policy="browsing blocked"))
    assert blocked.solution.plan != controls.plan(controls.initial).solution.plan


def test_a_choice_without_a_plan_gives_the_reason(monkeypatch):
    watch_policy(monkeypatch, infeasible=lambda scenario: scenario.customers.arrivals > 100)
    controls = ViewControls(rs.load(sure_shop(), {"products.cost": LARGEST}))
    reason = controls.plan(at_the_top(controls, "customers.arrivals"))
    assert reason == "No feasible plan was found. No room."
    assert "cost" in controls.plan(at_the_top(controls, "products.cost"))
