"""Segments that see only some sellers, and sellers of one firm."""

import numpy as np
import pytest

import retailsim as rs
from support.markets import market, outcome, played

PRODUCTS = [
    {"name": "tea", "cost": 4, "mean_valuation": 7, "quality": 8},
    {"name": "mate", "cost": 3, "mean_valuation": 5, "quality": 6},
]
RULES = [
    {"at_empty_shelf": "next-best"},
    {"choice": "quality", "valuation": {"dist": "uniform", "low": 0, "high": 2}, "taste_noise": 1},
    {"choice": "reservation", "taste_noise": 1, "at_empty_shelf": "rival"},
    {"choice": "channel", "online_order_cost": 1, "choice_noise": 0.5},
]


def town(visits, rule=None, **seller):
    """`visits` names the sellers of each segment."""
    return market(
        periods=3,
        products=PRODUCTS,
        sellers=[{"name": name, **seller} for name in sorted({*"".join(visits.values())})],
        segments=[{"name": name, "arrivals": 40, **(rule or {})} for name in visits],
        visits=[{"segment": name, "seller": each} for name in visits for each in visits[name]],
    )


@pytest.mark.parametrize("pricing", ["optimal", "best-response", "follow-supply"])
@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.get("choice", "logit"))
def test_a_store_with_its_own_customers_fares_as_it_would_alone(rule, pricing):
    chain = outcome(town({"north": "a", "south": "b", "east": "bc"}, rule, pricing=pricing))
    alone = outcome(town({"north": "a"}, rule, pricing=pricing))
    assert alone["sales"] > 0
    assert (chain["profit.a"], chain["sales.a"]) == (alone["profit"], alone["sales"])


def test_overlapping_segments_are_the_same_on_both_engines():
    scenario = town({"n": "ab", "s": "bc", "e": "d", "w": "ca"}, RULES[0], safety_stock=0)
    scenario["world"] = {"supply_factor": 0.6}
    fast, agents = (played(scenario, engine=engine).measure() for engine in ("fast", "agents"))
    assert fast["substitutions"] > 0
    np.testing.assert_equal(fast, agents)


def test_predictions_for_overlapping_segments_are_exact():
    checked = rs.validate(town({"n": "ab", "s": "bc"}, ordering="on-demand"), replications=2000)
    assert checked.passed
    assert {check["basis"] for check in checked.to_dict()["checks"]} == {"exact"}


def test_one_firm_prices_for_its_joint_profit():
    rivals = rs.solve(town({"all": "ab"}, ordering="on-demand"))
    scenario = town({"all": "ab"}, ordering="on-demand", firm="Both")
    firm = rs.solve(scenario)
    cost = {product["name"]: product["cost"] for product in PRODUCTS}
    margins = [p - cost[name] for each in firm.plan["price"].values() for name, p in each.items()]
    assert margins == pytest.approx([1 + firm.predicted["profit"] / (3 * 40)] * 4)
    assert firm.predicted["profit.Both"] == pytest.approx(firm.predicted["profit"])
    assert firm.predicted["profit"] > 1.05 * rivals.predicted["profit"]
    metrics = outcome(scenario)
    assert metrics["profit.Both"] == metrics["profit.a"] + metrics["profit.b"]


@pytest.mark.parametrize("pricing", ["optimal", "best-response", "follow-supply"])
def test_a_seller_that_nobody_visits_sells_nothing(pricing):
    scenario = town({"north": "a"})
    scenario["sellers"].append({"name": "empty", "pricing": pricing})
    assert outcome(scenario)["sales.empty"] == 0


def test_a_users_rule_sees_only_the_sellers_that_her_segment_visits():
    class Last:
        def draw(self, rng, products):
            return None

        def choose(self, values, offers):
            return offers[-1]

    scenario = town({"north": "a", "south": "b"}, {"arrival_process": "fixed"})
    metrics = rs.simulate(scenario, customer_rule=Last, replications=2).metrics
    assert metrics["demand.a"]["mean"] == metrics["demand.b"]["mean"] == 120


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"visits": [{"segment": "north", "seller": "z"}]}, "no seller named 'z'"),
        ({"sellers.firm": "a"}, "profit.a would mean two things"),
    ],
)
def test_bad_input_is_refused(changes, message):
    with pytest.raises(rs.ScenarioError, match=message):
        rs.load(town({"north": "ab"}), changes)
