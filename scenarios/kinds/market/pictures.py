"""The charts of `market`. Those of the simulation replay its first few replications."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from ....models.distributions import Constant
from ....sim.arrays import Floats
from ....sim.block import Block
from ...display import COLORS, Picture, counted, short
from ...scenario import without_world
from ...solution import Plan
from .arrays import MarketArrays
from .exactness import prices_stay
from .tables import MarketTables
from .waste_picture import waste_against_availability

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
    replay = _Replay(scenario, plan, block)
    if len(sellers) > len(COLORS):
        charts.insert(0, _profits(sellers, replay, replications))
    if scenario.fleet and scenario.world.can_delay:
        calm = scenario.world.model_copy(
            update={"travel_delay": Constant(0.0), "breakdown_rate": 0}
        )
        on_time = _Replay(scenario.model_copy(update={"world": calm}), plan, block)
        charts += [_delays(sellers, replay, on_time, replications), _fill(sellers, replay, on_time)]
    charts += [_stock(sellers, replay), _turned_away(sellers, replay)]
    market = MarketArrays(scenario, plan)
    if market.listings.shelf_life.any():
        charts.insert(
            0,
            waste_against_availability(
                scenario, plan, lambda p: _Replay(scenario, p, block).played[1]
            ),
        )
    if not prices_stay(market, market.offers.read(plan["price"], np.inf), plan):
        charts.append(_price_paths(sellers, replay))
    return charts


def _prices(scenario: MarketTables, plan: Plan) -> Picture:
    products = sorted(scenario.products[:_MOST_PRODUCTS], key=lambda product: product.cost)
    places = np.arange(len(products))

    def draw(axes: "Axes") -> None:
        axes.plot([p.cost for p in products], places, "k|", markersize=10, label="cost")
        prices = [[own.get(p.name, np.nan) for p in products] for own in plan["price"].values()]
        if len(prices) > len(_MARKERS):
            ends = np.fmin.reduce(prices), np.fmax.reduce(prices)
            axes.hlines(places, *ends, label=f"the range over {len(prices):,} sellers")
            axes.plot(np.ravel(ends), np.tile(places, 2), ".", color=COLORS[0])
        else:
            for seller, own, marker in zip(plan["price"], prices, _MARKERS, strict=False):
                axes.plot(own, places, marker, alpha=0.8, label=short(seller))
        axes.set_yticks(places, [short(product.name) for product in products])
        axes.set_xlabel("opening price (money)")

    caption = "A seller has no mark beside a product that it does not list."
    if len(scenario.products) > len(products):
        caption += f" These are the first {len(products)} of {len(scenario.products):,} products."
    return Picture("Who charges what", draw, caption, height=1.8 + 0.22 * len(products))


def _profits(sellers: Sequence[str], replay: _Replay, count: int) -> Picture:
    def draw(axes: "Axes") -> None:
        axes.hist([replay.played[1][f"profit.{name}"].mean() for name in sellers], bins=20)
        axes.set(xlabel="mean profit (money)", ylabel="sellers")

    caption = f"Each seller's mean over {counted(count, 'replication')}."
    return Picture("How the sellers' profits differ", draw, caption, height=2.8)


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
        places, what = np.arange(len(sellers)), "first choices that were in stock (%)"
        rates = {
            label: [100 * each.played[1][f"fill_rate.{name}"].mean() for name in sellers]
            for label, each in (("no delays", on_time), ("with delays", replay))
        }
        if len(sellers) > len(COLORS):
            axes.hist(list(rates.values()), bins=20, label=list(rates))
            axes.set(xlabel=what, ylabel="sellers")
            return
        for shift, (label, each) in zip((-0.2, 0.2), rates.items(), strict=True):
            axes.bar_label(axes.barh(places + shift, each, 0.4, label=label), fmt=" %.1f%%")
        axes.set_yticks(places, [short(name) for name in sellers])
        axes.invert_yaxis()
        axes.set(xlabel=what, xlim=(0, 110))

    return Picture("Fill rates", draw, height=1.6 + 0.4 * min(len(sellers), len(COLORS)))


def _stock(sellers: Sequence[str], replay: _Replay) -> Picture:
    def draw(axes: "Axes") -> None:
        history = replay.played[0]
        stock, late = history.stock[:, 0], np.diff(history.late_loads[:, 0], axis=0, prepend=0)
        _lines(axes, sellers, stock, "units left at the period's end")
        period, seller = np.nonzero(late)
        if len(period) and len(sellers) <= len(COLORS):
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
    """A line for each seller, or the spread of too many to tell apart."""
    periods = np.arange(1, len(by_period) + 1)
    if len(sellers) > len(COLORS):
        low, median, high = np.quantile(by_period, [0.1, 0.5, 0.9], axis=1)
        axes.plot(periods, median, label=f"the median of {len(sellers):,} sellers")
        axes.fill_between(periods, low, high, alpha=0.2, label="the middle 80% of them")
    else:
        for name, values in zip(sellers, by_period.T, strict=True):
            axes.plot(periods, values, label=short(name))
    axes.locator_params(axis="x", integer=True)
    axes.set(xlabel="period", ylabel=label)
