"""What holds for the default ordering in any lone seller's market."""

import numpy as np
import pytest

import retailsim as rs
from support.markets import market

SEEDS = range(4)


def random_shop(seed, name="tea", *, per=1, **farm):
    """A product with its own customers and supplier. A period is cut into `per` shorter ones."""
    rng = np.random.default_rng(seed)
    cost, life, phase = rng.uniform(2, 6), (None, 4)[rng.integers(2)], rng.uniform(0, 6)
    product = {"name": name, "cost": cost, "salvage": cost / 2, "supplier": f"{name} farm"}
    product |= {"price": 1.6 * cost, "case_size": int(rng.choice([1, 4]))}
    terms = {"lead_time": per * int(rng.integers(2)), "fixed_cost": float(rng.choice([0, 25]))}
    seller = {"name": "shop", "pricing": "fixed", "holding_cost": 0.1 / per, "order_every": per}
    return market(
        periods=24 * per,
        products=[product | {"shelf_life": life and life * per}],
        sellers=[seller],
        segments=[{"name": name, "arrivals": rng.uniform(20, 60) / per}],
        values=[{"segment": name, "product": name, "value": 1.6 * cost + 1}],
        suppliers=[{"name": f"{name} farm", **terms, **farm}],
        season=[
            {"period": t + 1, "segment": name, "factor": 1 + 0.5 * np.sin(t // per / 4 + phase)}
            for t in range(24 * per)
        ],
    )


def profit(scenario, policy="optimal", replications=60):
    result = rs.simulate(scenario, policy, replications=replications, seed=1, workers=1)
    return result.metrics["profit"]["mean"]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("key", "values"), [("lead_time", (0, 1, 3)), ("capacity", (90, 30, 12))])
def test_worse_supply_never_raises_the_profit(seed, key, values):
    profits = np.array([profit(random_shop(seed, **{key: value})) for value in values])
    assert (np.diff(profits) < 0.015 * profits[0]).all(), profits


@pytest.mark.parametrize("seed", SEEDS)
def test_unrelated_products_earn_together_what_they_earn_apart(seed):
    ice, soup = random_shop(seed, "ice"), random_shop(seed + 50, "soup")
    tables = "products", "segments", "values", "suppliers", "season"
    both = ice | {table: ice[table] + soup[table] for table in tables}
    # The three meet different customers, so it takes many replications to be within 1%.
    together, *apart = (profit(each, replications=3000) for each in (both, ice, soup))
    assert together == pytest.approx(sum(apart), rel=0.01)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_period_split_in_two_changes_little(seed):
    assert profit(random_shop(seed, per=2)) == pytest.approx(profit(random_shop(seed)), rel=0.05)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_plan_is_accepted_back_with_the_same_result(seed):
    scenario = random_shop(seed)
    solved = rs.solve(scenario)
    again = rs.solve(scenario | {"plan": solved.plan}, "given")
    assert (again.plan, again.predicted) == (solved.plan, solved.predicted)
