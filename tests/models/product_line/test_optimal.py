import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import retailsim as rs
from support.product_lines import base_case, enumerated_optimum, line, random_line, true_profit

OBJECTIVES = ["exact", "normal", "quadratic", "riskless"]


def identical(arrivals, objective="exact", **terms):
    scenario = {"kind": "product-line", "customers": {"arrivals": arrivals}, "identical": terms}
    return rs.solve(scenario | {"planning": {"objective": objective}})


def wide_line(size, seed, **keys):
    rng = np.random.default_rng(seed)
    costs = rng.uniform(2, 20, size)
    return line(list(zip(costs, costs + rng.uniform(0, 3, size), strict=True)), 15 * size, **keys)


@pytest.mark.parametrize(("objective", "seed"), list(itertools.product(OBJECTIVES, range(20, 24))))
def test_no_enumerated_plan_or_heuristic_beats_the_optimum(objective, seed):
    scenario = random_line(seed, objective=objective)
    result = rs.solve(scenario)
    rows = [row for row in scenario["products"] if row["name"] in result.plan["price"]]
    truth = true_profit(scenario, rows, np.array(list(result.plan["price"].values())))
    rivals = [
        rs.solve(scenario, name).predicted["profit"]
        for name in ("equal-margins", "riskless-prices")
    ]
    assert result.status == "optimal"
    assert result.predicted["profit"] == pytest.approx(truth)
    assert truth * (1 + 1e-6) >= max(enumerated_optimum(scenario), *rivals)


def test_fixed_prices_give_the_best_of_all_ranges():
    scenario = wide_line(8, seed=1)
    for row, margin in zip(scenario["products"], np.linspace(1.5, 4, 8), strict=True):
        row["price"] = row["cost"] + margin
    ranges = (rows for k in range(1, 9) for rows in itertools.combinations(scenario["products"], k))
    best = max(true_profit(scenario, rows, np.array([r["price"] for r in rows])) for rows in ranges)
    assert rs.solve(scenario).predicted["profit"] == pytest.approx(best)


def test_a_search_that_is_cut_short_reports_a_gap_that_holds():
    best = rs.solve(wide_line(60, seed=2))
    hurried = rs.solve(wide_line(60, seed=2, planning={"time_limit": 1e-9})).to_dict()
    assert (best.status, hurried["status"]) == ("optimal", "feasible")
    assert hurried["predicted"]["profit"] * (1 + hurried["gap"]) >= best.predicted["profit"]


@settings(max_examples=20)
@given(seed=st.integers(0, 10_000), objective=st.sampled_from(OBJECTIVES[:3]))
def test_a_better_and_cheaper_product_is_listed_first(seed, objective):
    scenario = wide_line(6, seed, planning={"objective": objective})
    listed = rs.solve(scenario).plan["assortment"]
    for better, worse in itertools.permutations(scenario["products"], 2):
        gain = better["mean_valuation"] - better["cost"] - worse["mean_valuation"] + worse["cost"]
        if gain >= 0 and better["cost"] <= worse["cost"] and worse["name"] in listed:
            assert better["name"] in listed


def test_riskless_margins_are_equal_but_whole_stocks_can_price_twins_apart():
    prices = rs.solve(base_case(planning={"objective": "riskless"})).plan["price"]
    assert prices["1"] - 9 == pytest.approx(prices["3"] - 7)
    twins = rs.solve(line([(4, 7), (4, 7)], 9)).plan["price"]
    assert sorted(twins.values()) == pytest.approx([6.815, 7.167], abs=1e-3)


def test_equal_margins_can_lose_two_thirds():
    scenario = line([(60, 62.2), (1, 3)], 5, planning={"objective": "quadratic"})
    profits = [
        rs.solve(scenario, name).predicted["profit"] for name in ("equal-margins", "optimal")
    ]
    assert profits == pytest.approx([1.102, 3.255], abs=1e-3)


def test_equal_margins_stocks_a_losing_product_that_its_ranking_forces_in():
    scenario = line([(60, 64), *[(0.1, 4)] * 8], 20)
    result = rs.solve(scenario, "equal-margins")
    unstocked = rs.solve(scenario | {"plan": {"price": result.plan["price"]}}, "given")
    assert (result.plan["stock"]["1"], unstocked.plan["stock"]["1"]) == (1, 0)
    assert result.predicted["profit"] < unstocked.predicted["profit"]


def test_the_higher_of_two_peaks_in_size_is_found():
    result = identical(70, cost=5, mean_valuation=6, price=8.5)
    assert (result.plan["size"], round(result.predicted["profit"], 2)) == (17, 61.26)


def test_identical_prices_rise_with_size_and_sizes_with_arrivals():
    terms = {"objective": "quadratic", "cost": 2, "mean_valuation": 5}
    prices = [identical(100, count=k, **terms).plan["price"]["1"] for k in (2, 4, 8)]
    sizes = [identical(n, price=4.5, **terms).plan["size"] for n in (50, 200, 800)]
    assert prices[0] < prices[1] < prices[2]
    assert sizes[0] < sizes[1] < sizes[2]


def test_nothing_is_listed_if_nothing_pays():
    for result in rs.solve(line([(9, -1000)])), identical(3, cost=9, mean_valuation=5, count=4):
        assert (result.status, result.plan["size"], result.predicted["profit"]) == ("optimal", 0, 0)


def test_a_plan_in_cents_is_the_plan_in_dollars():
    dollars = rs.solve(base_case())
    cents = rs.solve(line([(900, 1100), (800, 1000), (700, 900)], customers={"noise_scale": 100}))
    assert cents.plan["stock"] == dollars.plan["stock"]
    assert cents.plan["price"]["1"] == pytest.approx(100 * dollars.plan["price"]["1"], abs=0.01)
