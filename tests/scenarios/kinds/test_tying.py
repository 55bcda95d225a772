import pytest
from scipy import stats

import retailsim as rs
from support.checks import assert_engines_agree, assert_mean, assert_validates

BASE = {
    "kind": "tying",
    "primary": {"cost": 6, "price": 11},
    "secondary": {"cost": 1.5, "price": 4},
    "customers": {
        "primary": {"arrivals": 80, "valuation": {"dist": "uniform", "low": 4, "high": 18}},
        "secondary": {"arrivals": 40, "valuation": {"dist": "uniform", "low": 0, "high": 8}},
        "both": {"arrivals": 10},
        "display": {"valuation_shift": 1},
    },
    "planning": {"objective": "exact"},
}
RISKLESS = {"planning.objective": "riskless"}
COSTS = {"primary.shortage_cost": 2, "secondary.shortage_cost": 1, "secondary.salvage": 0.5}
FRICTIONS = {"notice_probability": 0.8, "switch_probability": 0.5, "valuation_correlation": 0.4}


def simulate(changes, policy="tied"):
    return rs.simulate(rs.load(BASE, changes), policy, replications=4000, seed=1)


@pytest.mark.parametrize(
    ("policy", "changes"),
    [
        ("tied", COSTS | {"display.fixed_cost": 7, "primary.price": None}),
        ("independent", COSTS | {"customers.arrival_process": "fixed"}),
        ("add-display", {"customers.arrival_process": "fixed"}),
        ("tied", COSTS | {"customers.needs_primary": False, "secondary.price": None}),
        ("tied", RISKLESS | COSTS | {"customers.arrival_process": "fixed"}),
        ("tied", {"customers.display": {"valuation": 3.9, "valuation_shift": 0.1}}),
        ("tied", {"customers.secondary.arrivals": 0, "primary.price": 20}),
    ],
)
def test_every_prediction_is_exact_without_frictions(policy, changes):
    assert (assert_validates(rs.load(BASE, changes), policy, 20_000).basis == "exact").all()


@pytest.mark.parametrize(
    ("changes", "also_exact"),
    [
        ({"planning.objective": "normal"}, set()),
        ({"world": FRICTIONS}, {"sales.primary"}),
        ({"world.notice_probability": 0.7}, {"sales.primary", "sales.secondary"}),
        ({"world.switch_probability": 1}, {"sales.primary", "sales.display"}),
    ],
)
def test_only_what_a_friction_leaves_alone_is_exact(changes, also_exact):
    checks = assert_validates(rs.load(BASE, changes), "tied")
    exact = set(checks.index[checks.basis == "exact"])
    assert {"demand.primary", "demand.secondary"} <= exact
    assert {metric for metric in exact if metric.startswith(("sales", "profit"))} == also_exact


def test_the_engines_agree_under_all_frictions():
    assert_engines_agree(rs.load(BASE, {"world": FRICTIONS}), "tied")


def test_a_display_that_is_overlooked_sells_in_proportion():
    assert_mean(simulate(RISKLESS | {"world.notice_probability": 0.6}), "sales.display", 15)


def test_correlated_valuations_follow_the_gaussian_copula():
    both = stats.multivariate_normal(cov=[[1, 0.6], [0.6, 1]]).cdf([0, stats.norm.ppf(5 / 8)])
    result = simulate(RISKLESS | {"world.valuation_correlation": 0.6})
    assert_mean(result, "sales.display", 80 * both)


def test_customers_at_an_empty_display_switch_or_are_lost():
    plan = {"layout": "tied", "stock": {"primary": 200, "secondary": 200, "display": 0}}
    result = simulate({"plan": plan, "world.switch_probability": 0.4}, "given")
    truth = {"substitutions": 10, "lost_sales": 15, "sales.secondary": 30, "demand.secondary": 20}
    for metric, mean in truth.items():
        assert_mean(result, metric, mean)


def test_compare_measures_the_gain_from_the_display():
    result = rs.compare(BASE, ["independent", "tied"], replications=4000, seed=1).to_dict()
    (gain,) = result["differences"]
    assert gain["against"] == "independent"
    assert 0 < gain["ci_low"] < 268.51 - 227.41 < gain["ci_high"]


def test_add_display_keeps_the_primary_as_it_was_and_earns_less_than_planning_anew():
    kept, anew = rs.solve(BASE, "add-display"), rs.solve(BASE, "tied")
    assert (kept.plan["stock"]["primary"], anew.plan["stock"]["primary"]) == (39, 40)
    assert kept.predicted["profit"] < anew.predicted["profit"]


@pytest.mark.parametrize(
    "changes",
    [{"display.fixed_cost": 42}, {"customers.both.arrivals": 0, "customers.display.valuation": 0}],
)
def test_a_display_that_gains_nothing_is_left_out(changes):
    assert rs.solve(rs.load(BASE, changes)).plan["layout"] == "independent"


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"planning.objective": "normal", "primary.price": None}, "primary.price.*fixed price"),
        ({"planning.objective": "normal", "secondary.price": 1.5}, "above the cost, 1.5"),
        ({"primary.price": None, "customers.needs_primary": False}, "stock none"),
        ({"primary.salvage": 6}, "primary.salvage"),
        ({"customers.arrival_process": "fixed", "customers.both.arrivals": 0.5}, "both.arrivals"),
        ({"customers.primary.arrivals": 1e8}, "Use 'normal' or 'riskless'"),
        ({"world.valuation_correlation": 1}, "valuation_correlation"),
        ({"plan": {"layout": "tied", "stock": {"primary": 3}}}, "every place, or of none"),
        ({"plan": {"layout": "independent", "stock": {"display": 3}}}, "has no display"),
        ({"plan": {"layout": "tied"}, "primary.price": None}, "plan.price.primary"),
        (
            RISKLESS | {"plan": {"layout": "independent", "stock": {"primary": 1, "secondary": 1}}},
            "unlimited",
        ),
    ],
)
def test_bad_input_is_refused(changes, message):
    with pytest.raises(rs.ScenarioError, match=message):
        rs.load(BASE, changes)
