"""The charts of `market`. Those of the simulation replay its first few replications."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from ....models.distributions import Constant
from ....sim.arrays import Floats
from ....sim.block import Block
from ...display import COLORS, Picture, short
from ...scenario import without_world
from ...solution import Plan
from .arrays import MarketArrays
from .exactness import prices_stay
from .tables import MarketTables

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from .cast import PeriodEnd

_MOST_PRODUCTS = 30
_MARKERS = "osD^vP*X"


class _Replay:
    """A few replications with their history, played when a chart first asks."""

    def __init__(self, scenario: MarketTables, plan: Plan, block: Block) -> None:
        self._cast = block, scenario, plan, without_world(scenario)

    @cached_property
    def played(self) -> tuple["PeriodEnd", Mapping[str, Floats]]:
        """The history, by period, replication and seller; and the metrics."""
        from .cast import PeriodEnd, WholeMarket

        with WholeMarket(*self._cast, recording=True) as market:
            market.play()
            return PeriodEnd(*np.stack(market.history, axis=1)), market.measure()


def pictures(scenario: MarketTables, plan: Plan, seed: int, replications: int) -> list[Picture]:
    """The prices; and from that many replications, what delays cost and how the periods go."""
    charts = [_prices(scenario, plan)]
    if not replications or scenario.periods == 1:
        return charts
    block, sellers = Block(seed, range(replications)), [s.name for s in scenario.sellers]
    replay, sellers = _Replay(scenario, plan, block), sellers[: len(COLORS)]
    if scenario.fleet and scenario.world.can_delay:
        calm = scenario.world.model_copy(
            update={"travel_delay": Constant(0.0), "breakdown_rate": 0}
        )
        on_time = _Replay(scenario.model_copy(update={"world": calm}), plan, block)
        charts += [_delays(sellers, replay, on_time, replications), _fill(sellers, replay, on_time)]
    charts += [_stock(sellers, replay), _turned_away(sellers, replay)]
    market = MarketArrays(scenario)
    if not prices_stay(market, market.offers.read(plan["price"], np.inf)):
        charts.append(_price_paths(sellers, replay))
    return charts


def _prices(scenario: MarketTables, plan: Plan) -> Picture:
    products = sorted(scenario.products[:_MOST_PRODUCTS], key=lambda product: product.cost)
    places = np.arange(len(products))

    def draw(axes: "Axes") -> None:
        axes.plot([p.cost for p in products], places, "k|", markersize=10, label="cost")
        for (seller, price), marker in zip(plan["price"].items(), _MARKERS, strict=False):
            prices = [price.get(product.name, np.nan) for product in products]
            axes.plot(prices, places, marker, alpha=0.8, label=short(seller))
        axes.set_yticks(places, [short(product.name) for product in products])
        axes.set_xlabel("opening price (money)")

    caption = "A seller has no mark beside a product that it does not list."
    if len(scenario.products) > len(products):
        caption += f" These are the first {len(products)} of {len(scenario.products):,} products."
    return Picture("Who charges what", draw, caption, height=1.8 + 0.22 * len(products))


def _delays(sellers: Sequence[str], replay: _Replay, on_time: _Replay, count: int) -> Picture:
    def draw(axes: "Axes") -> None:
        change = replay.played[0].profit - on_time.played[0].profit
        _lines(axes, sellers, change.mean(axis=1), "change in profit so far (money)")
        axes.axhline(0, color="black", linewidth=0.8)

    caption = (
        f"The same customers, with and without delays: the mean of {count} replications. A seller "
        "above the line gains more from its rivals' empty shelves than it loses by its own."
    )
    return Picture("What delivery delays cost each seller", draw, caption)


def _fill(sellers: Sequence[str], replay: _Replay, on_time: _Replay) -> Picture:
    def draw(axes: "Axes") -> None:
        places = np.arange(len(sellers))
        for shift, label, each in (-0.2, "no delays", on_time), (0.2, "with delays", replay):
            rates = [100 * each.played[1][f"fill_rate.{name}"].mean() for name in sellers]
            axes.bar_label(axes.barh(places + shift, rates, 0.4, label=label), fmt=" %.1f%%")
        axes.set_yticks(places, [short(name) for name in sellers])
        axes.invert_yaxis()
        axes.set(xlabel="first choices that were in stock (%)", xlim=(0, 110))

    return Picture("Fill rates", draw, height=1.6 + 0.5 * len(sellers))


def _stock(sellers: Sequence[str], replay: _Replay) -> Picture:
    def draw(axes: "Axes") -> None:
        history = replay.played[0]
        stock, late = history.stock[:, 0], np.diff(history.late_loads[:, 0], axis=0, prepend=0)
        _lines(axes, sellers, stock, "units left at the period's end")
        period, seller = np.nonzero(late[:, : len(sellers)])
        if len(period):
            axes.plot(period + 1, stock[period, seller], "kx", label="a load comes late")

    return Picture("Stock in one replication", draw, "This is replication 1.")


def _turned_away(sellers: Sequence[str], replay: _Replay) -> Picture:
    def draw(axes: "Axes") -> None:
        _lines(axes, sellers, replay.played[0].turned_away[:, 0], "customers")

    caption = "Customers whose first choice was sold out, in replication 1."
    return Picture("Empty shelves in one replication", draw, caption)


def _price_paths(sellers: Sequence[str], replay: _Replay) -> Picture:
    def draw(axes: "Axes") -> None:
        _lines(axes, sellers, replay.played[0].price[:, 0], "mean posted price (money)")

    return Picture("Prices in one replication", draw, "This is replication 1.")


def _lines(axes: "Axes", sellers: Sequence[str], by_period: Floats, label: str) -> None:
    for name, values in zip(sellers, by_period.T, strict=False):
        axes.plot(np.arange(1, len(values) + 1), values, label=short(name))
    axes.set(xlabel="period", ylabel=label)
