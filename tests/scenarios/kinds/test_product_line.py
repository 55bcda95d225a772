import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import retailsim as rs
from support.checks import assert_engines_agree, assert_mean, assert_validates
from support.product_lines import BASE_PLAN, base_case, line, random_line

SURGES = {"dist": "gamma", "mean": 1, "sd": 0.4}
FRICTIONS = {"substitution": True, "demand_factor": SURGES, "spoilage_probability": 0.2}


@pytest.mark.parametrize("objective", ["exact", "riskless"])
@pytest.mark.parametrize("seed", range(3))
def test_every_prediction_is_exact_without_frictions(objective, seed):
    checks = assert_validates(random_line(seed, objective=objective), replications=20_000)
    assert set(checks.basis) == {"exact"}


def test_under_frictions_only_first_choices_stay_exact():
    checks = assert_validates(base_case(world=FRICTIONS), replications=20_000)
    exact = checks.index[checks.basis == "exact"]
    assert list(exact) == ["no_purchase", "demand.1", "demand.2", "demand.3"]


def test_the_engines_agree_under_all_frictions():
    assert_engines_agree(base_case(world=FRICTIONS), replications=20)


@settings(max_examples=15)
@given(seed=st.integers(0, 10_000), substitution=st.booleans())
def test_units_customers_and_money_balance_in_every_replication(seed, substitution):
    scenario = random_line(seed) | {"world": {"substitution": substitution}}
    scenario["customers"]["arrival_process"] = "fixed"
    for row in scenario["products"]:
        row["shortage_cost"] = 0.5
    result = rs.simulate(scenario, replications=50, seed=seed)
    got, plan = result.samples(), result.plan
    served, profit = got["no_purchase"] + got["lost_sales"], -0.5 * got["lost_sales"]
    for product in (each for each in result.scenario.products if each.name in plan["price"]):
        sales, left = got[f"sales.{product.name}"], got[f"leftover.{product.name}"]
        assert (sales + left == plan["stock"][product.name]).all()
        served += sales
        profit += plan["price"][product.name] * sales + product.salvage * left
        profit -= product.cost * plan["stock"][product.name] + product.fixed_cost
    assert (served == scenario["customers"]["arrivals"]).all()
    np.testing.assert_allclose(got["profit"], profit, atol=1e-9)


def test_spoiled_units_neither_sell_nor_earn_salvage():
    unwanted = [{"cost": 2, "mean_valuation": -50, "salvage": 1}]
    plan = {"price": {"1": 3}, "stock": {"1": 39.5}}
    result = rs.simulate(line(unwanted, plan=plan, world={"spoilage_probability": 0.25}), "given")
    assert_mean(result, "leftover.1", 30)
    assert_mean(result, "profit", 30 - 80)


def test_a_plan_with_stock_can_be_valued_without_risk():
    stocked, unstocked = (
        rs.solve(base_case(plan=plan, planning={"objective": "riskless"}), "given")
        for plan in (BASE_PLAN, {"price": BASE_PLAN["price"]})
    )
    assert (stocked.plan, stocked.predicted) == (unstocked.plan, unstocked.predicted)
    assert "plan.stock is ignored" in str(stocked)


def test_a_customer_is_the_same_person_whatever_else_is_listed():
    wide, narrow = (
        rs.simulate(base_case(), {"price": price}, replications=200).samples()
        for price in (BASE_PLAN["price"], {"1": 11.5, "3": 9.5})
    )
    assert (narrow["demand.3"] >= wide["demand.3"]).all()


def test_utilities_of_a_thousand_keep_their_order_down_to_the_last_shelf():
    products = [(1, 1000), (1, -1000), (1, 100), (1, 200)]
    plan = {"price": dict.fromkeys("1234", 2), "stock": {"1": 2, "2": 9, "3": 9, "4": 3}}
    fixed = {"arrival_process": "fixed"}
    scenario = line(products, 8, fixed, plan=plan, world={"substitution": True})
    got = rs.simulate(scenario, "given", replications=20).samples()
    assert (got[["sales.1", "sales.2", "sales.3", "sales.4"]] == [2, 0, 3, 3]).all(axis=None)
    assert_validates(line(products))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"products.2.salvage": 8}, r"row 2 \('2'\), salvage = 8: .* below the cost, 8"),
        ({"customers": {"arrivals": 2.5, "arrival_process": "fixed"}}, "arrivals = 2.5: .* whole"),
        ({"products": None}, "products: this table is missing"),
        ({"identical": {"cost": 1, "mean_valuation": 2}}, "Keep only one"),
        ({"plan.price.tea": 3}, "no product named 'tea'"),
        ({"plan": {"price": {}, "stock": {"1": 3}}}, "plan.stock.1 = 3: it has no price"),
        ({"world.demand_factor": {"dist": "normal", "mean": 1, "sd": 1}}, "of 0 or more"),
    ],
)
def test_bad_keys_are_named(changes, message):
    with pytest.raises(rs.ScenarioError, match=message):
        rs.load(base_case(), changes)
