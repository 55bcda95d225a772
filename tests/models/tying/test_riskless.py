"""Unlimited stock: the source's closed forms and lemmas, and its corrections."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from retailsim.models.distributions import Constant, Empirical, Lognormal, Normal, Uniform
from retailsim.models.distributions.shifted import shifted
from retailsim.models.mip import Deadline
from retailsim.models.tying.prediction import predict
from retailsim.models.tying.pricing import independent_prices, tied_prices
from retailsim.models.tying.shop import Item, Shop

UNIT = Uniform(0.0, 1.0)


def shop(
    shift=0.0, low=1.0, high=4.0, costs=(2.0, 0.3), arrivals=(100, 50, 10), prices=(None,) * 2
):
    primary, secondary = (
        Item(costs[0], Uniform(low, high), prices[0]),
        Item(costs[1], UNIT, prices[1]),
    )
    return Shop(primary, secondary, *arrivals, shifted(UNIT, shift))


def tied(shop):
    return predict(shop, tied_prices(shop, 0.0, Deadline())[0], tied=True)


def gain(shop):
    return tied(shop).profit - predict(shop, independent_prices(shop), tied=False).profit


shifts = st.floats(-0.3, 0.29)
streams = st.tuples(st.floats(10, 500), st.floats(1, 500), st.floats(0, 100))


@given(shifts, st.floats(0.5, 1.99), st.floats(2.05, 6), streams)
def test_the_search_finds_the_closed_forms(shift, low, high, arrivals):
    case = shop(shift, low, high, arrivals=arrivals)
    primary, secondary = low, 0.65
    for _ in range(200):
        sold = arrivals[0] * (high - primary) / (high - low)
        secondary = 0.65 + shift * sold / (2 * (sold + arrivals[1]))
        primary = max(low, (high + 2 - (secondary - 0.3) * (1 + shift - secondary)) / 2)
    assert tied(case).prices == pytest.approx((primary, secondary), rel=1e-6)
    assert independent_prices(case) == pytest.approx(((high + 2) / 2, 0.65), rel=1e-6)
    assert primary < (high + 2) / 2
    assert (secondary - 0.65) * shift >= 0


@given(shifts, st.floats(1, 3.9), streams)
def test_the_gain_at_a_fixed_primary_price_is_g1(shift, price, arrivals):
    sold, (_, alone, both), h = arrivals[0] * (4 - price) / 3, arrivals, 0.35
    g1 = (sold - both) * h**2 + sold * shift * h + (shift * sold) ** 2 / (4 * (sold + alone))
    assert gain(shop(shift, arrivals=arrivals, prices=(price, None))) == pytest.approx(g1, abs=1e-9)
    if shift > 0:
        assert g1 > 0 or sold <= alone + both
    else:
        assert g1 > 0 or sold * (1 + shift / h) <= alone / 4 + both


@given(shifts, st.floats(0.31, 0.7), streams)
def test_the_gain_at_a_fixed_secondary_price_is_g2(shift, price, arrivals):
    g = (price - 0.3) * (1 + shift - price)
    g2 = arrivals[0] * g * (2 + g / 2) / 6 - arrivals[2] * (1 - price) * (price - 0.3)
    assert gain(shop(shift, arrivals=arrivals, prices=(None, price))) == pytest.approx(g2, abs=1e-9)


@pytest.mark.parametrize("shift", [0.2, -0.2])
@pytest.mark.parametrize(
    ("change", "primary_moves"),
    [
        ({"arrivals": (100, 80, 10)}, 1),
        ({"costs": (2.2, 0.3)}, 1),
        ({"arrivals": (150, 50, 10)}, -1),
        ({"low": 1.5}, -1),
    ],
)
def test_prices_move_as_the_lemmas_say(shift, change, primary_moves):
    moves = np.sign(np.subtract(tied(shop(shift, **change)).prices, tied(shop(shift)).prices))
    assert moves.tolist() == [primary_moves, -np.sign(shift) * primary_moves]


def test_a_larger_shift_makes_the_secondary_dearer_and_the_primary_cheaper():
    before, after = tied(shop(0.1)).prices, tied(shop(0.2)).prices
    assert after.primary < before.primary
    assert after.secondary > before.secondary


def test_the_primary_can_be_a_loss_leader():
    assert tied(shop(low=1.5, high=2.1, costs=(2.0, 0.2))).prices.primary < 2.0


@pytest.mark.parametrize(
    ("case", "truth"),
    [
        (shop(costs=(2.0, 0.2), arrivals=(100, 50, 25), prices=(None, 0.6)), 1.547),
        (shop(0.25, arrivals=(100, 5, 95), prices=(2.5, None)), -0.427),
        (shop(arrivals=(100, 50, 60), prices=(3.0, None)), -3.267),
        (shop(arrivals=(100, 50, 60)), -3.142),
        (shop(0.25, arrivals=(100, 1, 80)), -1.870),
    ],
)
def test_the_corrected_gains(case, truth):
    assert gain(case) == pytest.approx(truth, abs=1e-3)


@pytest.mark.parametrize(
    ("primary", "shelf", "display"),
    [
        (Uniform(1.0, 4.0), UNIT, Uniform(5.0, 9.0)),
        (Normal(1.0, 2.0), Lognormal(1.0, 1.0), Constant(6.0)),
        (Empirical((1.0, 2.5, 2.5, 6.0)), Empirical((0.5, 1.0)), Normal(0.6, 0.1)),
        (Uniform(0.0, 1.0), Uniform(0.0, 0.2), Uniform(0.0, 0.2)),
    ],
)
def test_no_point_of_a_fine_grid_beats_the_search(primary, shelf, display):
    case = replace(
        shop(), primary=Item(2.0, primary), secondary=Item(0.3, shelf), display_valuation=display
    )
    first, second = np.meshgrid(np.arange(1001) / 100, np.arange(1001) / 100)
    per_sale = first - 2 + (second - 0.3) * display.at_least(second)
    grid = 100 * primary.at_least(first) * per_sale + 50 * (second - 0.3) * shelf.at_least(second)
    assert grid.max() - 1e-9 <= tied(case).profit <= grid.max() * 1.001 + 1e-9


def test_a_shifted_atom_ties_with_the_price_that_it_adds_up_to():
    assert shifted(Constant(0.7), 0.1).at_least(0.8) == 1
