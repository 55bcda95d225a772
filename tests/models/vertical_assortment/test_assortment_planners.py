from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from retailsim.models import distributions as laws
from retailsim.models.vertical_assortment import planners
from retailsim.models.vertical_assortment.ladder import Ladder
from support.quality import VALUATIONS, family, menu_shares, step_profit


def random_ladder(random, valuation, size=6, *, free, fixed_costs="unequal"):
    quality = random.integers(1, 3 * size, size) / size * 4  # some are the same
    cost = (0.03 * quality + 0.03 * quality**2) * random.uniform(0.5, 1.5, size)
    fixed = {"none": 0, "equal": random.uniform(0, 0.5), "unequal": random.uniform(0, 0.6, size)}
    price = None if free else cost * random.uniform(0.9, 1.6, size) + 0.15 * quality
    return Ladder(valuation, 20.0, quality, cost, np.zeros(size) + fixed[fixed_costs], price)


def subset_profit(ladder, subset):
    quality, cost = ladder.quality[subset], ladder.cost[subset]
    if ladder.list_price is not None:
        price = ladder.list_price[subset]
        margin = menu_shares(ladder.valuation, quality, price) @ (price - cost)
    else:
        rise = np.diff(quality, prepend=0)
        slopes = np.diff(cost, prepend=0) / np.maximum(rise, 1e-12)
        if (rise == 0).any() or (np.diff(slopes) < 0).any():
            return -np.inf
        margin = rise @ [step_profit(ladder.valuation, slope) for slope in slopes]
    return ladder.arrivals * margin - ladder.fixed_cost[subset].sum()


def best_by_size(ladder):
    """The best profit of at most 0, 1, 2, ... products."""
    order = np.argsort(ladder.quality)
    best = [
        max(subset_profit(ladder, list(subset)) for subset in combinations(order, size))
        for size in range(1, len(ladder) + 1)
    ]
    return np.maximum.accumulate([0, *best])


@pytest.mark.parametrize("valuation", VALUATIONS, ids=family)
@pytest.mark.parametrize("fixed_costs", ["none", "equal", "unequal"])
@pytest.mark.parametrize("free", [False, True])
@pytest.mark.parametrize("seed", range(2))
def test_the_exact_planners_equal_enumeration(valuation, fixed_costs, free, seed):
    random = np.random.default_rng(seed)
    ladder = random_ladder(random, valuation, free=free, fixed_costs=fixed_costs)
    best = best_by_size(ladder)
    assert ladder.profit(planners.best_single(ladder)) == pytest.approx(best[1], rel=1e-5)
    for planner in (planners.optimal, planners.shortest_path):
        for cap in (2, None):
            price = planner(ladder, cap)
            assert ladder.profit(price) == pytest.approx(best[cap or -1], rel=1e-5)
            assert np.isfinite(price).sum() <= (cap or len(ladder))
            assert (ladder.shares(price)[np.isfinite(price)] > 1e-12).all()


@pytest.mark.parametrize("fixed_costs", ["equal", "unequal"])
@pytest.mark.parametrize(("free", "cap"), [(False, None), (False, 2), (True, None), (True, 2)])
def test_the_fast_methods_equal_the_network_of_pairs_on_a_long_ladder(fixed_costs, free, cap):
    random = np.random.default_rng(3)
    ladder = random_ladder(random, VALUATIONS[5], 120, free=free, fixed_costs=fixed_costs)
    ladder = replace(ladder, arrivals=2000.0)
    fast, slow = planners.optimal(ladder, cap), planners.shortest_path(ladder, cap)
    assert np.isfinite(fast).sum() >= 2
    assert ladder.profit(fast) == pytest.approx(ladder.profit(slow), rel=1e-6)


@given(st.integers(0, 10**6), st.sampled_from(VALUATIONS), st.booleans())
def test_prices_and_margins_rise_with_quality_in_a_best_assortment(seed, valuation, free):
    ladder = random_ladder(np.random.default_rng(seed), valuation, 10, free=free)
    price = planners.optimal(ladder)
    chain = [k for k in np.argsort(ladder.quality) if price[k] < np.inf]
    quality, cost, price = ladder.quality[chain], ladder.cost[chain], price[chain]
    for rising in (quality, price, price / quality, price - cost):
        assert (np.diff(rising) > 0).all()
    if free:
        assert (np.diff(np.diff(cost, prepend=0) / np.diff(quality, prepend=0)) > 0).all()


def test_a_product_off_the_hull_wins_if_it_is_cheap_to_carry():
    quality, cost = np.array([10.0, 10.0]), np.array([2.0, 2.5])
    ladder = Ladder(laws.Uniform(0, 1), 1.0, quality, cost, np.array([1.0, 0.0]))
    np.testing.assert_allclose(planners.optimal(ladder), [np.inf, 6.25])
    np.testing.assert_allclose(planners.zero_fixed_cost(ladder), [6, np.inf])


@pytest.mark.parametrize(("low", "high", "carried"), [(0.9, 1, [2]), (0, 0.7, [1]), (0, 1, [1, 2])])
def test_the_best_assortment_depends_on_the_ends_of_the_support(low, high, carried):
    quality, cost = np.array([30.0, 36, 100]), np.array([5, 4.5, 50])
    price = planners.optimal(Ladder(laws.Uniform(low, high), 1.0, quality, cost, np.zeros(3)))
    assert np.flatnonzero(price < np.inf).tolist() == carried


@pytest.mark.parametrize("scale", [1e-4, 1e10])
def test_customers_at_an_atom_buy_whatever_the_size_of_the_prices(scale):
    ladder = random_ladder(np.random.default_rng(0), VALUATIONS[7], 10, free=True)
    scaled = replace(
        ladder,
        quality=ladder.quality * scale,
        cost=ladder.cost * scale,
        fixed_cost=ladder.fixed_cost * scale,
    )
    expected = scale * ladder.profit(planners.optimal(ladder))
    assert scaled.profit(planners.optimal(scaled)) == pytest.approx(expected)
