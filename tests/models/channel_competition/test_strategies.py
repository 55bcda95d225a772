"""What each strategy does to the equilibrium, as the thesis and its corrections have it."""

import math
from typing import NamedTuple

import numpy as np
import pytest

from retailsim.models.channel_competition.equilibria import equilibria
from retailsim.models.channel_competition.game import Game, survival_table
from retailsim.models.channel_competition.prediction import consumer_surplus, regime
from retailsim.models.channel_competition.terms import GameTerms
from retailsim.models.distributions import Beta, Gamma, Lognormal, Normal, Uniform, Weibull

VISIT_COST = {"B-R": 0.2, "E-B-R": 0.7, "boundary": 1.2, "E-R": 2.0}


class Outcome(NamedTuple):
    regime: str
    prices: np.ndarray
    profits: np.ndarray
    surplus: float


def outcome(visit_cost, fit=0.5, which=0, **terms):
    game = Game(GameTerms(fit, visit_cost, valuation=50, **terms), Uniform(0, 3))
    prices = equilibria(game, points=48)[which]
    amounts = np.array(prices), np.array(game.profits(prices)), consumer_surplus(game, prices)
    return Outcome(regime(game, prices), *amounts)


def test_of_two_equilibria_both_firms_prefer_the_one_without_direct_orders():
    first, second = outcome(0.39), outcome(0.39, which=1)
    assert (first.regime, second.regime) == ("B-R", "E-B-R")
    assert (first.profits > second.profits).all()


@pytest.mark.parametrize("name", ["B-R", "E-B-R", "boundary"])
def test_blocking_browsers_raises_prices_and_profits_at_the_customers_expense(name):
    free, blocked = outcome(VISIT_COST[name]), outcome(VISIT_COST[name], block_browsing=True)
    assert free.regime == name
    assert (blocked.prices > free.prices).all()
    assert (blocked.profits > free.profits).all()
    assert blocked.surplus < free.surplus


@pytest.mark.parametrize("visit_cost", VISIT_COST.values())
def test_refunding_the_fee_only_adds_it_to_the_stores_price(visit_cost):
    kept, refunded = (outcome(visit_cost, visit_fee=0.1, refund_fee=each) for each in (False, True))
    assert refunded.prices - kept.prices == pytest.approx([0.1, 0], abs=1e-7)
    assert [*refunded.profits, refunded.surplus] == pytest.approx([*kept.profits, kept.surplus])


def test_a_fee_changes_no_profit_where_nobody_browses():
    assert outcome(2.0, visit_fee=0.2).profits == pytest.approx(outcome(2.0).profits)


@pytest.mark.parametrize("name", ["B-R", "E-B-R"])
def test_traffic_cost_moves_no_price_while_there_are_browsers(name):
    visit_cost = VISIT_COST[name]
    assert outcome(visit_cost, traffic_cost=0.1).prices == pytest.approx(outcome(visit_cost).prices)


def test_with_all_three_routes_a_dearer_trip_helps_both_firms():
    assert (outcome(0.8).profits > outcome(0.7).profits).all()


def test_a_showroom_helps_the_etailer_in_b_r_and_hurts_both_firms_in_e_b_r():
    assert outcome(0.3, showroom_visit_cost=0.18).profits[1] > outcome(0.3).profits[1]
    assert (outcome(0.9, showroom_visit_cost=0.72).profits < outcome(0.9).profits).all()


@pytest.mark.parametrize("firm", [0, 1])
def test_full_information_pays_a_firm_only_below_its_threshold(firm):
    fit, k = 0.5, math.sqrt(0.5) * 3.5
    threshold = 3 * (2 * (1 - fit) / (7 - fit), (k - 3 * fit) / (6 - k))[firm]
    for side in (-0.01, 0.01):
        usual, informed = outcome(threshold + side), outcome(threshold + side, informed_share=1)
        assert usual.regime == "E-B-R"
        assert (informed.profits[firm] > usual.profits[firm]) == (side < 0)


def test_on_the_boundary_full_information_pays_neither_firm():
    assert (outcome(1.2, informed_share=1).profits < outcome(1.2).profits).all()


@pytest.mark.parametrize(
    "law", [Gamma(1, 2), Lognormal(1, 3), Beta(0.5, 0.5), Normal(1, 2, 0), Weibull(9, 1e-4)]
)
def test_the_table_of_cubics_matches_its_distribution_between_the_knots(law):
    knots, *powers = survival_table(law)
    x = np.diff(knots) / 2
    between = sum(power[:-1] * x**degree for degree, power in enumerate(powers))
    np.testing.assert_allclose(between, law.at_least(knots[:-1] + x), rtol=0, atol=1e-7)
