"""Limited stock, against enumeration with SciPy's laws."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from retailsim.models.distributions import Empirical, Uniform
from retailsim.models.mip import Deadline
from retailsim.models.tying.prediction import predict
from retailsim.models.tying.pricing import tied_prices
from retailsim.models.tying.shop import Item, PricePair, Shop

SHOP = Shop(
    Item(6.0, Uniform(4.0, 18.0)),
    Item(1.5, Uniform(0.0, 8.0)),
    80,
    40,
    10,
    Uniform(1.0, 9.0),
    objective="exact",
)


def enumerated(shop, prices, most=45):
    """The best tied profit of all triples of stocks below `most`."""
    n = np.arange(most)
    sold = np.minimum.outer(n, n)

    def law(arrivals, share):
        if shop.fixed_arrivals:
            return stats.binom.pmf(n, arrivals, share)
        return stats.poisson.pmf(n, arrivals * share)

    def profits(item, price, chances):
        income = price * sold + item.salvage * (n - sold) - item.shortage_cost * (n[:, None] - sold)
        return chances @ income - item.cost * n

    primary = law(shop.primary_arrivals, shop.primary.valuation.at_least(prices[0]))
    shelf = law(shop.secondary_arrivals, shop.secondary.valuation.at_least(prices[1]))
    thinned = stats.binom.pmf(n, n[:, None], shop.display_valuation.at_least(prices[1]))
    display = profits(shop.secondary, prices[1], primary @ thinned[sold]).max(axis=1)
    joint = profits(shop.primary, prices[0], primary) + display
    return joint.max() + profits(shop.secondary, prices[1], shelf).max()


def small(fixed=False, salvage=0.0, shortage=0.0):
    terms = {"salvage": salvage, "shortage_cost": shortage}
    return replace(
        SHOP,
        primary=replace(SHOP.primary, **terms),
        secondary=replace(SHOP.secondary, **terms),
        primary_arrivals=10,
        secondary_arrivals=5,
        fixed_arrivals=fixed,
    )


@given(
    st.builds(small, st.booleans(), st.floats(-1, 1.4), st.sampled_from([0.0, 0.5, 6.0])),
    st.builds(PricePair, st.integers(0, 19).map(float), st.integers(0, 10).map(float)),
)
def test_the_stocks_are_the_best_of_all_triples(shop, prices):
    assert predict(shop, prices, tied=True).profit == pytest.approx(enumerated(shop, prices))


@pytest.mark.parametrize("prices", [PricePair(11.0, 4.0), PricePair(5.2, 4.0), PricePair(4.0, 5.0)])
def test_the_sweep_finds_the_best_primary_stock_far_from_zero(prices):
    shop = replace(SHOP, primary_arrivals=400)
    best = predict(shop, prices, tied=True)
    found = int(best.places["primary"].stock)
    for stock in {*range(0, 450, 50), *range(max(found - 3, 0), found + 4)}:
        assert predict(shop, prices, tied=True, stock={"primary": stock}).profit <= best.profit


def test_free_prices_are_the_best_of_all_pairs_of_atoms():
    first, second = (5.0, 7.5, 9.0, 12.0, 16.0), (1.0, 3.0, 4.5, 7.0)
    shop = replace(
        small(),
        primary=Item(6.0, Empirical(first)),
        secondary=Item(1.5, Empirical(second[:3])),
        display_valuation=Empirical(second[1:]),
    )
    prices, _ = tied_prices(shop, 1e-6, Deadline())
    best = max(enumerated(shop, (p, s)) for p in first for s in second)
    assert predict(shop, prices, tied=True).profit == pytest.approx(best)


@pytest.mark.parametrize("shop", [small(), small(True, 0.5, 1.0)])
def test_no_other_prices_beat_the_free_ones(shop):
    prices, finished = tied_prices(shop, 1e-6, Deadline())
    rng = np.random.default_rng(1)
    trials = prices * (1 + rng.uniform(-1, 1, (150, 2)) * np.geomspace(1e-3, 0.5, 150)[:, None])
    assert finished
    assert max(enumerated(shop, trial) for trial in trials) <= enumerated(shop, prices)


def test_a_search_that_runs_out_of_time_says_so_and_has_prices():
    prices, finished = tied_prices(SHOP, 1e-6, Deadline(0))
    assert not finished
    assert predict(SHOP, prices, tied=True).profit > 250


def test_the_normal_plan_is_predicted_a_little_below_what_it_earns():
    normal = predict(replace(SHOP, objective="normal"), PricePair(11.0, 4.0), tied=True)
    stock = {name: round(float(place.stock)) for name, place in normal.places.items()}
    assert normal.profit == pytest.approx(266.71, abs=0.005)
    true = predict(SHOP, normal.prices, tied=True, stock=stock)
    assert true.profit == pytest.approx(268.51, abs=0.005)


def test_the_corrected_extra_stock_of_the_secondary():
    shop = replace(SHOP, objective="normal", needs_primary=False)
    tied, apart = (predict(shop, PricePair(11.0, 4.0), tied=each).places for each in (True, False))
    extra = tied["display"].stock + tied["secondary"].stock - apart["secondary"].stock
    assert extra == pytest.approx(21.425, abs=1e-3)


def test_a_place_with_too_little_normal_demand_gets_no_stock():
    shop = replace(SHOP, objective="normal", secondary_arrivals=0.2)
    place = predict(shop, PricePair(11.0, 4.0), tied=True).places["secondary"]
    assert (place.stock, place.sales, place.profit) == (0, 0, 0)
