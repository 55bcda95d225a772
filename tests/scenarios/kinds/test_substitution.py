import pytest

import retailsim as rs
from retailsim.analysis.planning import make_plan
from support.checks import assert_engines_agree, assert_mean, assert_validates

# At these prices, a has exactly 10 buyers and b has 6.
SHOP = {
    "kind": "substitution",
    "products": [
        {"name": "a", "arrivals": 20, "price_sensitivity": 1, "cost": 4, "switch_probability": 1},
        {"name": "b", "arrivals": 42, "price_sensitivity": 2, "cost": 2, "shortage_cost": 5},
    ],
    "plan": {"price": {"a": 10, "b": 18}, "stock": {"a": 0, "b": 8}},
}
NOISY = {"customers.demand_error": {"dist": "uniform", "low": -5, "high": 5}}


def simulate(changes, replications=4000):
    return rs.simulate(rs.load(SHOP, changes), "given", replications=replications, seed=2)


def test_demand_is_exact_and_the_rest_has_a_bias():
    checks = assert_validates(rs.load(SHOP, NOISY), "given", replications=10_000)
    assert set(checks[checks.basis == "exact"].index) == {"demand.a", "demand.b"}
    assert checks.verdict["profit"] == "bias"


def test_the_engines_agree_with_every_friction():
    world = {"switchers_check_price": True, "demand_correlation": 0.5, "arrival_lead": -0.3}
    assert_engines_agree(rs.load(SHOP, NOISY | {"world": world}), "given", replications=20)


def test_in_a_random_order_own_buyers_get_their_share_of_the_stock():
    result = simulate({})
    assert_mean(result, "cannibalized.b", 6 - 8 * 6 / 16)
    variance = 8 * (6 / 16) * (10 / 16) * (8 / 15)  # hypergeometric
    assert result.samples()["cannibalized.b"].var() == pytest.approx(variance, rel=0.08)


@pytest.mark.parametrize(("lead", "cannibalized"), [(1, 6), (-1, 0)])
def test_whoever_comes_a_season_earlier_is_served_first(lead, cannibalized):
    samples = simulate({"world.arrival_lead": lead}, 50).samples()
    assert (samples["cannibalized.b"] == cannibalized).all()


def test_switchers_who_check_the_price_need_the_valuation_for_it():
    samples = simulate({"world.switchers_check_price": True}, 50).samples()
    assert (samples.substitutions == 2).all()
    assert (samples.lost_sales == 8).all()


def test_the_shortage_cost_is_due_even_for_a_buyer_who_switches():
    samples = simulate({"products.a.shortage_cost": 3, "plan.stock.b": 16}, 20).samples()
    assert (samples.profit == 16 * (18 - 2) - 3 * 10).all()


def test_opposed_errors_leave_the_total_demand_nearly_fixed():
    samples = simulate(NOISY | {"world.demand_correlation": -1}, 200).samples()
    assert (samples["demand.a"] + samples["demand.b"]).between(15, 17).all()


def test_a_product_without_price_sensitivity_sells_to_its_whole_market():
    changes = {"products.a.price_sensitivity": 0, "products.a.price": 10, "plan.stock.a": 20.5}
    result = simulate(changes | {"products.a.arrivals": 7.25})
    assert_mean(result, "sales.a", 7.25)
    assert_mean(result, "leftover.a", 13.25)


def test_compare_shows_the_cost_of_ignoring_substitution():
    result = rs.compare("substitution", replications=1500, seed=1).to_dict()
    (loss,) = (d for d in result["differences"] if d["policy"] == "ignore-substitution")
    assert loss["ci_high"] < 0


def test_a_plan_that_stocks_below_the_lowest_demand_gets_a_warning():
    (note,) = make_plan(rs.load(SHOP), "given").solution.notes
    assert "less of 'a' than its lowest demand" in note
    assert not make_plan(rs.load(SHOP)).solution.notes


def test_crossed_limits_are_infeasible_unless_the_price_is_fixed():
    crossed = rs.load(SHOP, {"products.a.min_price": 21})
    assert rs.solve(crossed).status == "infeasible"
    assert rs.solve(rs.load(crossed, {"products.a.price": 9})).plan["price"]["a"] == 9


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"products": SHOP["products"][:1]}, "two rows, not 1"),
        ({"products.a.price_sensitivity": 0}, "or a price"),
        ({"products.a.salvage": 4}, "below the cost"),
        ({"plan.stock": {"a": 1}}, "missing"),
        ({"plan.price": {"a": 1, "c": 1}}, "no product named 'c'"),
    ],
)
def test_bad_input_is_refused_with_a_remedy(changes, message):
    with pytest.raises(rs.ScenarioError, match=message):
        rs.load(SHOP, changes)
