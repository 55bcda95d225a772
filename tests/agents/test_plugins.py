"""Users' own policies and customer rules."""

import math

import pandas as pd
import pytest

import retailsim as rs
from support.checks import assert_engines_agree, assert_mean
from support.product_lines import BASE_PLAN, base_case

SCENARIO = base_case(plan=BASE_PLAN, world={"substitution": True})


class CostPlus:
    def plan(self, scenario):
        self.saw_frictions = scenario.world.substitution
        return {"price": {product.name: product.cost + 2.5 for product in scenario.products}}


class ByHand:
    def orders(self, view):
        return BASE_PLAN["stock"]

    def prices(self, view):
        assert view.stock == BASE_PLAN["stock"]
        return BASE_PLAN["price"]


class Logit:
    def draw(self, rng, products):
        return dict(zip([None, *products], rng.gumbel(size=len(products) + 1), strict=True))

    def choose(self, noise, offers):
        def utility(offer):
            return offer.features["mean_valuation"] - offer.price + noise[offer.name]

        best = max(offers, key=utility)
        return best if utility(best) >= noise[None] else None


def test_a_planning_policy_is_predicted_like_any_other_and_cannot_see_frictions():
    policy = CostPlus()
    result = rs.solve(base_case(world={"substitution": True}), policy)
    given = rs.solve(base_case(), {"price": BASE_PLAN["price"]})
    assert (result.policy, result.plan, result.predicted) == (
        "CostPlus",
        given.plan,
        given.predicted,
    )
    assert policy.saw_frictions is False


def test_a_policy_that_acts_in_the_market_meets_the_same_customers():
    own, given = (rs.simulate(SCENARIO, policy, replications=30) for policy in (ByHand, "given"))
    pd.testing.assert_frame_equal(own.samples(), given.samples())
    assert_engines_agree(SCENARIO, ByHand())


def test_a_policy_cannot_carry_what_it_learns_into_another_replication():
    class Creeping:
        asked = 0

        def prices(self, view):
            self.asked += 1
            return {"1": 10 + self.asked}

    samples = rs.simulate(SCENARIO, Creeping(), replications=5).samples()
    assert (samples["revenue"] == 11 * samples["sales.1"]).all()


def test_the_planner_is_not_blamed_for_a_users_code():
    checks = rs.validate(base_case(), ByHand(), replications=20).to_frame()
    assert set(checks.verdict) == {"bias"}


def test_a_logit_rule_in_python_gives_the_known_means():
    result = rs.simulate(SCENARIO, "given", customer_rule=Logit(), replications=150, seed=1)
    assert_mean(result, "profit", 128.706978)
    assert_mean(result, "substitutions", 2.816176)


def test_a_python_rule_is_refused_on_the_fast_engine():
    with pytest.raises(rs.ScenarioError, match="needs the engine 'agents'"):
        rs.simulate(SCENARIO, customer_rule=Logit(), engine="fast")


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (lambda: 1 / 0, r"Faulty.prices failed at .*test_plugins.py, line \d+, with ZeroDivision"),
        (lambda: [11.5], "return a dict"),
        (lambda: {"4": 11.5}, "the name '4'"),
        (lambda: {"1": math.nan}, "nan for '1'"),
    ],
)
def test_a_faulty_policy_gets_one_message(answer, message):
    class Faulty:
        def prices(self, view):
            return answer()

    with pytest.raises(rs.ScenarioError, match=message):
        rs.simulate(SCENARIO, Faulty(), replications=2)


def test_a_rule_must_choose_among_the_offers():
    class Inventive(Logit):
        def choose(self, noise, offers):
            return "tea"

    with pytest.raises(rs.ScenarioError, match="returned 'tea'"):
        rs.simulate(SCENARIO, "given", customer_rule=Inventive, replications=1)
