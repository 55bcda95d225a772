"""The channel game worked out route by route, apart from the planner; and random games."""

import math
from itertools import combinations

import numpy as np

from retailsim.models.channel_competition.game import Game
from retailsim.models.channel_competition.terms import GameTerms
from retailsim.models.distributions import Beta, Exponential, Gamma, Lognormal, Triangular, Uniform


def profits(game, store_price, online_price):
    """Both firms' profits per customer, for arrays of prices."""
    t = game.terms
    pr, pe = np.broadcast_arrays(np.atleast_1d(store_price), online_price)
    rho, g, showroom = t.fit_probability, t.restocking_fee, t.showroom_visit_cost
    v, home = (t.valuation, 0.0) if t.valuation < math.inf else (0.0, -math.inf)
    n, trip = pr - t.visit_fee * t.refund_fee, t.store_visit_cost + t.visit_fee
    # Surplus at an order cost of 0, its slope, store sales, online sales, visits, returns.
    uninformed = [
        (rho * (v - n) - trip, 0, rho, 0, 1, 0),
        (rho * (v - n - trip) - showroom, 0, rho, 0, rho, 0),
        (rho * (v - pe) - (math.inf if t.block_browsing else trip), rho, 0, rho, 1, 0),
        (rho * (v - pe) - showroom, rho, 0, rho, 0, 0),
    ]
    if t.takes_returns:
        uninformed.append((rho * (v - pe) - (1 - rho) * g * pe, 1, 0, rho, 0, 1 - rho))
        uninformed.append((rho * (v - n - trip) - g * pe, 1, rho, 0, rho, 1))
    else:
        uninformed.append((rho * v - pe, 1, 0, 1, 0, 0))
    informed = [(v - n - trip, 0, 1, 0, 1, 0), (v - pe, 1, 0, 1, 0, 0)]
    nothing = (home + 0 * pr, 0, 0, 0, 0, 0)
    totals = (1 - t.informed_share) * _totals(game, [*uninformed, nothing])
    totals += t.informed_share * rho * _totals(game, [*informed, nothing])
    in_store, online, visits, returns = totals.T
    return (
        (n - t.store_cost) * in_store + (t.visit_fee - t.traffic_cost) * visits,
        (pe - t.online_cost) * online + (t.fee_kept * g * pe - t.return_cost) * returns,
    )


def _totals(game, routes):
    """Cut the order costs wherever two routes cross, and find the best route on each piece."""
    routes = [route for route in routes if np.isfinite(route[0]).all()]
    cuts = [(a[0] - b[0]) / (a[1] - b[1]) for a, b in combinations(routes, 2) if a[1] != b[1]]
    edges = np.sort(np.maximum([0 * cuts[0], *cuts], 0), axis=0)
    inside = np.vstack([(edges[:-1] + edges[1:]) / 2, edges[-1:] + game.scale])
    shares = np.diff(game.order_cost.cdf(edges), axis=0, append=1.0)
    surplus = np.array([route[0] - route[1] * inside for route in routes])
    chosen = (surplus >= surplus.max(axis=0) - 1e-9 * game.scale).argmax(axis=0)
    return (shares[..., None] * np.array([route[2:] for route in routes])[chosen]).sum(axis=0)


def best_on_grid(game, firm, rival_price, points=2000):
    """The most that a firm can earn at any of many prices."""
    top = rival_price + game.terms.visit_fee + 4 * game.scale / game.terms.fit_probability
    grid = np.concatenate([np.linspace(0, top, points), np.geomspace(top, 100 * top, points // 10)])
    prices = (grid, rival_price) if firm == 0 else (rival_price, grid)
    return profits(game, *prices)[firm].max()


def random_game(seed):
    """A market with any shape of order cost, and each extension on or off."""
    rng = np.random.default_rng(seed)
    unit = 10 ** rng.uniform(-2, 3)

    def maybe(high, otherwise=0.0, low=0.0):
        return rng.uniform(low, high) if rng.random() < 0.4 else otherwise

    shapes = [
        Uniform(maybe(unit), 2 * unit),
        Gamma(unit, rng.uniform(0.1, 1.5) * unit),
        Lognormal(unit, rng.uniform(0.1, 2) * unit),
        Exponential(unit),
        Triangular(0.0, rng.uniform(0, 2) * unit, 2 * unit),
        Beta(rng.uniform(0.5, 4), rng.uniform(0.5, 4), 0.0, 2 * unit),
    ]
    trip, cost = rng.uniform(0, 1.2) ** 2 * unit, maybe(5 * unit)
    terms = GameTerms(
        fit_probability=min(rng.uniform(0.05, 1.05), 1.0),
        store_visit_cost=trip,
        valuation=cost + maybe(8 * unit, math.inf, unit),
        informed_share=min(maybe(1.1), 1.0),
        store_cost=cost + maybe(unit),
        online_cost=cost + maybe(unit),
        traffic_cost=maybe(0.3 * unit),
        visit_fee=maybe(0.5 * unit),
        refund_fee=bool(rng.random() < 0.3),
        block_browsing=bool(rng.random() < 0.2),
        showroom_visit_cost=maybe(1.2 * trip, math.inf),
        takes_returns=bool(rng.random() < 0.4),
        restocking_fee=max(rng.uniform(-0.1, 0.6), 0.0),
        fee_kept=maybe(1.0, 1.0),
        return_cost=maybe(0.3 * unit),
    )
    return Game(terms, shapes[rng.integers(len(shapes))])
