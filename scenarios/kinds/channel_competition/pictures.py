"""The charts of `channel-competition`."""

from collections.abc import Mapping

import numpy as np

from ....models.channel_competition.equilibria import equilibria
from ....models.channel_competition.game import Game
from ....models.channel_competition.prediction import route_shares
from ....models.channel_competition.regime_map import NO_EQUILIBRIUM, SEVERAL, regime_stretches
from ....models.channel_competition.terms import FIRMS, ONLINE, ROUTES, STORE, ByFirm
from ....sim.arrays import Floats
from ...display import COLORS, GREY, Axes, Picture
from ...solution import Solution
from .alternatives import learning_is_quick
from .game import game_of, position_of
from .keys import ChannelCompetition
from .tables import REGIME_KEY

_ROUTE_COLORS = (COLORS[0], COLORS[4], COLORS[2], COLORS[7], COLORS[1], COLORS[3], GREY)
_REGIME_COLORS = {
    "B-R": COLORS[4],
    "E-B-R": COLORS[2],
    "boundary": COLORS[7],
    "E-R": COLORS[1],
    SEVERAL: COLORS[3],
    NO_EQUILIBRIUM: "#30343A",
    "E": COLORS[5],
    "R": COLORS[0],
    "B": "#B8E0D2",
    "E-B": "#8C6D31",
    "none": GREY,
}
_MAP_ROWS = 14
_MAP_HALVINGS = 3  # each point of the map is a search for equilibria


def pictures(
    scenario: ChannelCompetition, solution: Solution, policy: str, metrics: Mapping[str, Floats]
) -> list[Picture]:
    """Routes, best replies and regimes; and learning, once there is any simulating to do."""
    game, prices = position_of(scenario, solution.plan)
    charts = [_routes(game, prices), _best_replies(game, prices), _regimes(game)]
    if policy == "adaptive" or (metrics and learning_is_quick(scenario)):
        charts.append(_learning(scenario))
    return charts


def _routes(game: Game, prices: ByFirm) -> Picture:
    def draw(axes: Axes) -> None:
        first, last = game.order_cost.quantile([0.001, 0.995]).tolist()
        edges = np.linspace(first, last, 401)
        density = 100 * np.diff(route_shares(game, prices, edges)) / np.diff(edges)
        tops, shares = density.cumsum(axis=0), route_shares(game, prices)
        for route in np.flatnonzero(shares > 5e-4):
            label = f"{ROUTES[route]}, {shares[route]:.1%}"
            below, color = tops[route] - density[route], _ROUTE_COLORS[route]
            axes.stairs(tops[route], edges, baseline=below, fill=True, color=color, label=label)
        axes.set_xlabel("a customer's hassle cost of ordering online (money)")
        axes.set(ylabel="customers (% per unit of money)", ylim=(0, None))

    caption = "The area of a colour is the share of customers who take that route at these prices."
    return Picture("Who takes which route", draw, caption)


def _best_replies(game: Game, prices: ByFirm) -> Picture:
    def draw(axes: Axes) -> None:
        found = equilibria(game)
        points = np.array([prices, game.best_responses(prices), *found])
        reach = np.maximum(np.abs(points - game.break_even).max(axis=0), game.scale / 4)
        low, high = np.maximum(points.min(axis=0) - reach, 0.0), points.max(axis=0) + reach
        store, online = np.linspace(low, high, 601).T
        axes.plot(*_curve(game, STORE, online), label="the store's best reply")
        axes.plot(*_curve(game, ONLINE, store)[::-1], label="the e-tailer's best reply")
        if found:
            ring = {"s": 130, "facecolors": "none", "edgecolors": "black", "zorder": 3}
            axes.scatter(*np.transpose(found)[::-1], label="equilibrium", **ring)  # type: ignore[arg-type]
        axes.plot(prices.online, prices.store, "o", color="black", markersize=4, label="plan")
        axes.set(xlabel="online price (money)", xlim=online[[0, -1]])
        axes.set(ylabel="store price (money)", ylim=store[[0, -1]])

    caption = "An equilibrium is where the curves cross. At a gap, a firm's best price jumps."
    return Picture("Best replies", draw, caption, height=4.4)


def _curve(game: Game, firm: int, rival_prices: Floats) -> tuple[Floats, Floats]:
    """The rival's prices and the replies to them, with a gap at each jump."""
    replies = game.respond(firm, rival_prices).price
    steps = np.abs(np.diff(replies))
    around = np.pad(steps, 1, mode="edge")
    jumps = np.flatnonzero(steps > 3 * np.maximum(around[:-2], around[2:]) + 1e-3 * game.scale) + 1
    return np.insert(rival_prices, jumps, np.nan), np.insert(replies, jumps, np.nan)


def _regimes(game: Game) -> Picture:
    def draw(axes: Axes) -> None:
        trip, height = game.terms.store_visit_cost, 1 / _MAP_ROWS
        highest = max(1.25 * trip, 2 * game.order_cost.expectation)
        bars = [
            (fit, stretch)
            for fit in np.arange(height / 2, 1, height)
            for stretch in regime_stretches(
                game.changed(fit_probability=fit), highest, halvings=_MAP_HALVINGS
            )
        ]
        for name, color in _REGIME_COLORS.items():
            if own := [(fit, s.start, s.end) for fit, s in bars if s.regime == name]:
                fits, starts, ends = np.transpose(own)
                axes.barh(fits, ends - starts, height, starts, color=color, ec=color, label=name)
        star = {"color": "white", "markeredgecolor": "black", "markersize": 14, "clip_on": False}
        axes.plot(trip, game.terms.fit_probability, "*", label="this market", **star)  # type: ignore[arg-type]
        axes.set(xlabel="hassle cost of a trip to the store (money)", xlim=(0, highest))
        axes.set(ylabel="chance of liking the product", ylim=(0, 1))

    caption = f"The equilibrium of markets that differ from this one in two numbers. {REGIME_KEY}"
    return Picture("Map of regimes", draw, caption, height=4.4)


def _learning(scenario: ChannelCompetition) -> Picture:
    def draw(axes: Axes) -> None:
        from .learning import learn

        learned, found = learn(scenario), equilibria(game_of(scenario))
        periods = np.linspace(0, learned.periods, learned.path.shape[1])
        for firm, name in enumerate(FIRMS):
            axes.plot(periods, learned.path[firm], color=COLORS[firm], label=f"{name} price")
        for number, price in enumerate(np.ravel(found)):
            label = None if number else "equilibrium without frictions"
            axes.axhline(price, color="black", linestyle=":", linewidth=1, label=label)
        axes.set(xlabel="period", ylabel="price believed best (money)")

    caption = "Each firm tries a higher and a lower price in turn, and sees only its own books."
    return Picture("How the firms learn their prices", draw, caption)
