from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import minimize

from retailsim.models import distributions as laws
from retailsim.models.demand_shaping import planners
from retailsim.models.demand_shaping.fluid import predict
from retailsim.models.demand_shaping.program import Program
from retailsim.models.demand_shaping.season import Schedule, ShapingSeason
from support.quality import family

UNIFORM = laws.Uniform(0, 1)
CONCAVE = [
    UNIFORM,
    laws.Uniform(0.7, 1),
    laws.Beta(2, 5),
    laws.Triangular(0, 0.2, 1.5),
    laws.Normal(0.5, 0.2),
    laws.Exponential(0.4),
    laws.Lognormal(0.6, 0.3),
]
SEEDS = st.integers(0, 10**6)


def kits(deliveries, quality=(1, 2), arrivals=100, valuation=UNIFORM):
    """Products that each have their own kit, with no cost or salvage."""
    deliveries, none = np.array(deliveries, dtype=float), np.zeros(len(quality))
    arrivals = np.full(len(deliveries), float(arrivals))
    quality = np.array(quality, dtype=float)
    return ShapingSeason(
        valuation, arrivals, quality, none, np.eye(len(none)), none, deliveries, none
    )


def random_season(seed, valuation, periods=4, products=3, items=3):
    """Shared parts, costs, salvage, expediting, and periods without customers or deliveries."""
    random, shape = np.random.default_rng(seed), (periods, items)
    quality = random.permutation(np.cumsum(random.uniform(0.1, 1, products)))
    usage = random.choice([0, 0, 1, 2], (products, items)) + np.eye(products, items)
    expediting = np.where(random.random(shape) < 0.5, random.uniform(0.01, 0.2, shape), np.inf)
    expediting[-1] = np.inf
    return ShapingSeason(
        valuation,
        arrivals=random.uniform(0.3, 2, periods) * (random.random(periods) < 0.85),
        quality=quality,
        cost=quality * random.uniform(0, 0.3, products),
        usage=usage,
        stock=random.uniform(0, 0.2, items),
        deliveries=random.uniform(0, 0.6, shape) * (random.random(shape) < 0.6),
        salvage=random.uniform(0, 0.03, items),
        expediting_cost=expediting,
    )


def best_by_slsqp(season):
    """The program as it is stated, in shares and expedited units."""
    order, periods = np.argsort(season.quality), len(season.arrivals)
    rise, allowed = np.diff(season.quality[order], prepend=0), np.isfinite(season.expediting_cost)
    size = periods * len(order)

    def parts(x):
        shares, pulled = x[:size].reshape(periods, -1), np.zeros(allowed.shape)
        pulled[allowed] = x[size:]
        used = np.cumsum(season.arrivals[:, None] * shares, axis=0) @ season.usage[order]
        return shares, pulled, season.supply - used

    def loss(x):
        shares, pulled, left = parts(x)
        y = np.clip(np.cumsum(shares[:, ::-1], axis=1)[:, ::-1], 1e-12, 1 - 1e-12)
        margin = y * season.valuation.quantile(1 - y) @ rise - shares @ season.cost[order]
        bills = season.expediting_cost[allowed] @ pulled[allowed]
        return bills - season.arrivals @ margin - left[-1] @ season.salvage

    def room(x):
        shares, pulled, left = parts(x)
        return np.append(left + pulled, 1 - shares.sum(axis=1))

    start = np.full(size + allowed.sum(), 0.01)
    bounds, limits = [(0, None)] * len(start), {"type": "ineq", "fun": room}
    found = minimize(loss, start, bounds=bounds, constraints=limits, tol=1e-11, method="SLSQP")
    return -found.fun


def best_flow(season):
    return predict(season, planners.optimal(season)[0])


@pytest.mark.parametrize("valuation", CONCAVE, ids=family)
@pytest.mark.parametrize("seed", range(3))
def test_the_plan_equals_that_of_a_general_solver_and_meets_its_bound(valuation, seed):
    season = random_season(seed, valuation)
    schedule, bound = planners.optimal(season)
    flow = predict(season, schedule)
    assert flow.profit == pytest.approx(best_by_slsqp(season), rel=1e-6)
    assert flow.profit == pytest.approx(bound, rel=1e-6)
    assert flow.lost_sales == 0


@pytest.mark.parametrize("valuation", CONCAVE, ids=family)
@pytest.mark.parametrize(("seed", "scale"), [(4, 1e-3), (5, 1e7)])
def test_a_long_season_at_any_scale_meets_its_bound_and_no_heuristic_passes_it(
    seed, valuation, scale
):
    season = random_season(seed, valuation, periods=12, products=5, items=5)
    season = replace(
        season,
        arrivals=season.arrivals * scale,
        stock=season.stock * scale * (seed % 2),
        deliveries=season.deliveries * scale,
    )
    schedule, bound = planners.optimal(season)
    assert predict(season, schedule).profit == pytest.approx(bound, rel=1e-6)
    for heuristic in (planners.myopic, planners.constant_prices, planners.sequential):
        assert predict(season, heuristic(season)).profit <= bound * (1 + 1e-9)


def test_each_supply_is_solved_by_itself():
    season = random_season(1, laws.Beta(2, 5))
    supplies = season.supply * np.array([1, 0, 0.3, 1e12])[:, None, None]
    together = Program(season).solve(supplies).shares
    for supply, shares in zip(supplies, together, strict=True):
        np.testing.assert_array_equal(Program(season).solve(supply[None]).shares[0], shares)


@pytest.mark.parametrize("step", [1, 0.01])
def test_with_endless_supply_and_no_costs_only_the_best_product_is_on_sale(step):
    season = kits(np.full((6, 3), 1e12), quality=(1, 1 + step, 1 + 2 * step))
    price = planners.optimal(season)[0].price
    np.testing.assert_allclose(price, np.tile([np.inf, np.inf, 0.5 + step], (6, 1)), rtol=1e-5)


@given(SEEDS, st.sampled_from([(UNIFORM, 0.5), (laws.Exponential(1), np.exp(-1))]))
def test_one_product_is_sold_in_blocks_of_the_lowest_supply_per_customer(seed, law):
    valuation, peak = law
    deliveries = np.random.default_rng(seed).exponential(35, 8)
    rates = []
    while (rest := deliveries[len(rates) :]).size:
        means = np.cumsum(rest) / np.arange(1, len(rest) + 1)
        rates += [min(means.min(), 100 * peak)] * (means.argmin() + 1)
    sales = best_flow(kits(deliveries[:, None], [3], valuation=valuation)).sales
    np.testing.assert_allclose(sales[:, 0], rates, atol=1e-3)


@given(SEEDS, st.booleans())
def test_prices_never_rise_and_hold_while_a_kit_is_carried(seed, common_part):
    random = np.random.default_rng(seed)
    season = kits(random.exponential(15, (6, 2)))
    if common_part:
        season = replace(
            season,
            usage=np.array([[1.0, 0, 1], [0, 1, 1]]),
            deliveries=np.column_stack([season.deliveries, random.exponential(25, 6)]),
            stock=np.zeros(3),
            salvage=np.zeros(3),
        )
    flow = best_flow(season)
    regular = 1 - flow.sales.sum(axis=1) / 100
    change = np.diff(np.column_stack([regular, regular + 1 - flow.sales[:, 1] / 100]), axis=0)
    assert flow.lost_sales == 0
    assert (change <= 1e-5).all()
    if not common_part:
        np.testing.assert_allclose(change[flow.stock[:-1] > 0.01], 0, atol=1e-5)


@settings(max_examples=15)
@given(SEEDS)
def test_each_heuristic_is_optimal_under_its_own_profile_of_supply(seed):
    deliveries = np.random.default_rng(seed).uniform(0, 22, (5, 2))
    rising = np.sort(deliveries, axis=0)
    for heuristic, supply in (
        (planners.myopic, rising),
        (planners.constant_prices, rising[::-1]),
        (planners.sequential, np.column_stack([deliveries[:, 0], rising[:, 1]])),
    ):
        season = kits(supply)
        assert predict(season, heuristic(season)).profit == pytest.approx(best_flow(season).profit)


@given(SEEDS)
def test_the_stock_carried_between_two_periods_follows_the_closed_forms(seed):
    (a, b), (c, d) = np.sort(np.random.default_rng(seed).uniform(1, 20, (2, 2)))
    premium = best_flow(kits([[a, d], [b, c]])).stock[0, 1]
    assert premium == pytest.approx(max(0, d - c + (a - b) / 2) / 2, abs=1e-3)
    regular = best_flow(kits([[b, c], [a, d]])).stock[0, 0]
    assert regular == pytest.approx(max(0, c + b - d - a) / 2, abs=1e-3)


@pytest.mark.parametrize(
    ("heuristic", "deliveries", "ratio"),
    [(planners.myopic, [50, 0, 0, 0], 4 / 7), (planners.constant_prices, [0, 0, 0, 0.01], 1 / 4)],
)
def test_the_heuristics_reach_their_worst_ratios(heuristic, deliveries, ratio):
    season = kits(np.array(deliveries)[:, None], [1])
    profit = predict(season, heuristic(season)).profit
    assert profit / best_flow(season).profit == pytest.approx(ratio, rel=1e-3)


def test_in_the_flow_a_product_goes_on_selling_after_another_has_run_out():
    season = replace(kits([[40, 5]]), usage=np.array([[1.0, 0], [1, 1]]))
    flow = predict(season, Schedule(np.array([[0.3, 1.1]]), np.zeros((1, 2))))
    # Demand is 50 and 20. The premium's own part lasts a quarter, and the shared one until 0.7.
    np.testing.assert_allclose(flow.sales, [[35, 5]])
    assert flow.lost_sales == pytest.approx(30)
