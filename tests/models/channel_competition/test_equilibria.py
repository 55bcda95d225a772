import numpy as np
import pytest

from retailsim.models.channel_competition.best_fee import best_fee
from retailsim.models.channel_competition.equilibria import equilibria, is_equilibrium, least_regret
from retailsim.models.channel_competition.game import Game
from retailsim.models.channel_competition.prediction import regime
from retailsim.models.channel_competition.regime_map import SEVERAL, regime_stretches
from retailsim.models.channel_competition.terms import ByFirm, GameTerms
from retailsim.models.distributions import Gamma, Uniform
from support import channel_formulas as formulas
from support import channel_oracle as oracle

B = 3.0
RETURNS = {"takes_returns": True, "restocking_fee": 0.3, "fee_kept": 0.5}
COSTS = {"store_cost": 0.4, "online_cost": 0.2, "traffic_cost": 0.1, "visit_fee": 0.05}


def market(visit_cost, fit=0.5, **terms):
    return Game(GameTerms(fit, visit_cost, **terms), Uniform(0, B))


@pytest.mark.parametrize("fit", [0.05, 0.3, 0.5, 0.7, 0.9])
def test_the_general_method_gives_the_regime_table_on_both_sides_of_every_edge(fit):
    edges = {high for _, high in formulas.base_ranges(fit).values() if high < np.inf}
    edges.add(formulas.base_ranges(fit)["E-B-R"][0])
    for visit_cost in (B * edge * side for edge in edges for side in (0.999, 1.001)):
        expected = formulas.base_equilibria(fit, visit_cost, B)
        found = equilibria(market(visit_cost, fit))
        np.testing.assert_allclose(found, list(expected.values()), rtol=0, atol=1e-7)


@pytest.mark.parametrize(
    ("formulas", "name", "visit_cost", "terms"),
    [
        (formulas.with_costs, "B-R", 0.1, COSTS),
        (formulas.with_costs, "E-B-R", 0.8, COSTS),
        (formulas.with_costs, "E-R", 2.2, COSTS),
        (formulas.with_costs, "E-R", 0.2, COSTS | {"block_browsing": True}),
        (formulas.with_showroom, "B-R", 0.3, {"showroom_visit_cost": 0.18}),
        (formulas.with_showroom, "B-R", 0.6, {"showroom_visit_cost": 0.12}),
        (formulas.with_showroom, "E-B-R", 0.9, {"showroom_visit_cost": 0.72}),
        (formulas.with_showroom, "E-B-R", 1.6, {"showroom_visit_cost": 0.72}),
        (formulas.with_returns, "E-B-R", 0.5, RETURNS),
        (formulas.with_returns, "E-R", 2.0, RETURNS),
        (formulas.with_informed, "B-R", 0.2, {"informed_share": 0.4}),
        (formulas.with_informed, "E-R", 2.0, {"informed_share": 0.25}),
    ],
)
def test_the_general_method_gives_each_extensions_closed_form(formulas, name, visit_cost, terms):
    game = market(visit_cost, **terms)
    (found,) = equilibria(game)
    assert regime(game, found) == name
    assert found == pytest.approx(formulas(game.terms, B)[name], abs=1e-7)


@pytest.mark.parametrize("seed", range(25))
def test_no_price_beats_a_best_reply_in_a_random_market(seed):
    game = oracle.random_game(seed)
    found = equilibria(game, points=48)
    for prices in found or [least_regret(game)]:
        profits = np.ravel(oracle.profits(game, *prices))
        assert game.profits(prices) == pytest.approx(profits, abs=1e-7 * game.scale)
        allowed = np.zeros(2) if found else game.regrets(prices)
        for firm in (0, 1):
            best = oracle.best_on_grid(game, firm, prices[1 - firm], points=600)
            assert best <= profits[firm] + allowed[firm] + 1e-6 * game.scale


@pytest.mark.parametrize(("visit_cost", "count"), [(0.6, 1), (0.64, 0), (0.98, 0), (1.02, 1)])
def test_returns_leave_a_range_with_no_equilibrium(visit_cost, count):
    assert len(equilibria(market(visit_cost, **RETURNS))) == count


def test_without_an_equilibrium_no_pair_on_a_grid_has_less_regret():
    game = market(0.8, **RETURNS)
    prices, grid = least_regret(game), np.linspace(0, 5, 251)
    assert not is_equilibrium(game, prices)
    assert max(game.regrets(prices)) <= game.regret_grid(grid, grid).max(axis=0).min()


@pytest.mark.parametrize(("unit", "cost"), [(1e-6, 0), (1e6, 0), (1, 30), (1, 1e4)])
def test_both_equilibria_are_found_in_any_unit_of_money_and_above_any_cost(unit, cost):
    # A cost c adds c to both prices, and (1 - ρ) c to the risk of an untried order. A fee as high,
    # which the traffic cost eats up, restores the balance of the routes.
    costs = {"store_cost": cost, "online_cost": cost, "visit_fee": cost / 2}
    game = Game(GameTerms(0.5, 0.39 * unit, traffic_cost=cost / 2, **costs), Uniform(0, B * unit))
    found = (np.array(equilibria(game)) - cost) / unit
    expected = list(formulas.base_equilibria(0.5, 0.39, B).values())
    np.testing.assert_allclose(found, expected, atol=1e-5)


def test_free_returns_and_little_bother_online_drive_the_store_to_its_cost():
    """All try the product at home, so the firms undercut each other as in Bertrand's model."""
    game = Game(GameTerms(0.5, 8, store_cost=1, takes_returns=True), Uniform(0, B))
    assert equilibria(game) == [pytest.approx(ByFirm(1, 1 + 8), abs=1e-6)]


def test_a_market_in_which_nothing_can_sell_leaves_both_at_cost():
    game = Game(GameTerms(0.5, 1, valuation=2, store_cost=5, online_cost=4), Gamma(1, 1))
    assert equilibria(game) == [(5, 4)]
    assert regime(game, ByFirm(5, 4)) == "none"


@pytest.mark.parametrize(("visit_cost", "fit"), [(0.2, 0.5), (1.5, 0.9)])
def test_the_best_fee_is_the_least_that_earns_what_blocking_would(visit_cost, fit):
    game, blocked = market(visit_cost, fit), market(visit_cost, fit, block_browsing=True)
    fee = best_fee(game, 100 * B)
    assert fee == pytest.approx(formulas.base_best_fee(fit, visit_cost, B), abs=1e-3)
    charging = game.changed(visit_fee=fee)
    assert charging.profits(equilibria(charging)[0]) == pytest.approx(
        blocked.profits(equilibria(blocked)[0]), rel=1e-3
    )


def test_the_map_has_the_edges_of_the_regime_table():
    stretches, ranges = regime_stretches(market(0), 2.0, halvings=8), formulas.base_ranges(0.5)
    assert [each.regime for each in stretches] == ["B-R", SEVERAL, "E-B-R", "boundary", "E-R"]
    edges = [ranges["E-B-R"][0], ranges["B-R"][1], *ranges["boundary"]]
    assert [each.start / B for each in stretches[1:]] == pytest.approx(edges, abs=2e-3)
