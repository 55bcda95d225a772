from itertools import product

import numpy as np
import pytest

import retailsim as rs
from retailsim.models.market import ruled_line

PRICES = [whole + 0.99 for whole in range(15)]


def line(seed=0, objective="exact", **planning):
    rng = np.random.default_rng(seed)
    products = [
        {
            "name": k,
            "cost": (cost := rng.uniform(2, 6)),
            "mean_valuation": cost + rng.uniform(1, 4),
            "current_price": cost + 2.5,
            "fixed_cost": rng.uniform(0, 6),
            "space": int(rng.integers(1, 4)),
            "required": k == seed % 6,
        }
        for k in range(3)
    ]
    planning["objective"] = objective
    return {
        "kind": "product-line",
        "customers": {"arrivals": 60},
        "products": products,
        "planning": planning,
    }


def ruled(seed, objective="exact"):
    return line(seed, objective, shelf_space=4, price_endings=[0.99], max_price_change=0.15)


@pytest.mark.parametrize("enumerates", [True, False])
@pytest.mark.parametrize(
    ("seed", "objective"), [(0, "exact"), (1, "normal"), (2, "riskless"), (3, "exact")]
)
def test_the_plan_is_the_best_of_those_that_keep_the_rules(
    seed, objective, enumerates, monkeypatch
):
    keys, most = ruled(seed, objective), 0.0
    near = [
        [None, *(p for p in PRICES if abs(p - x["current_price"]) < 1.4)] for x in keys["products"]
    ]
    for prices in product(*near):
        given = rs.solve(keys, {"price": {k: p for k, p in enumerate(prices) if p}}).to_dict()
        most = max(most, 0 if "broken_rules" in given else given["predicted"]["profit"])
    if not enumerates:
        monkeypatch.setattr(ruled_line, "_MOST_ENUMERATED", 1)
    result = rs.solve(keys)
    assert result.predicted["profit"] == pytest.approx(most)
    assert result.status == "optimal" or not enumerates


@pytest.mark.parametrize("policy", ["optimal", "equal-margins", "riskless-prices"])
@pytest.mark.parametrize("keys", [ruled(1), line(2, min_margin=0.5, shelf_space=3)])
def test_every_policy_keeps_the_rules(policy, keys):
    plan = rs.solve(keys, policy).plan
    assert plan["size"] > 0
    assert "broken_rules" not in rs.solve(keys, plan).to_dict()


def test_a_bound_on_price_costs_what_lifting_it_gains_and_that_bounds_the_gap():
    free, bound = rs.solve(line(5)), rs.solve(line(5, min_margin=0.55))
    lost, data = free.predicted["profit"] - bound.predicted["profit"], bound.to_dict()
    assert lost > 1
    assert data["rule_costs"] == {"min_margin": pytest.approx(lost)}
    assert 0 < data["gap"] <= lost / bound.predicted["profit"]


def test_identical_products_keep_the_rules():
    keys = line(price_endings=[0.99], shelf_space=5) | {"products": None}
    keys["identical"] = {"cost": 4, "mean_valuation": 6, "space": 2}
    assert rs.solve(keys).plan["price"] == {"1": 5.99, "2": 5.99}
    keys["identical"] |= {"mean_valuation": -5, "required": True}
    assert rs.solve(keys).plan["size"] == 1
    keys["identical"]["count"] = 3
    assert rs.solve(keys).status == "infeasible"


def test_rules_that_conflict_leave_no_plan():
    result = rs.solve(line(shelf_space=0.5))
    assert result.status == "infeasible"
    assert "shelf_space is 0.5" in str(result)
