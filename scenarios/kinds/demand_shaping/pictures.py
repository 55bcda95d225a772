"""The charts of `demand-shaping`: prices and stock over time."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ....models.arrays import Floats, Ints
from ....models.demand_shaping.fluid import predict
from ....sim.block import Block
from ...display import COLORS, Axes, Picture, counted, short
from ...scenario import without_world
from ...solution import Plan, Solution
from .arrays import schedule_of, season_of, seconds_per_replication
from .scenario import DemandShaping

_BAND_REPLICATIONS = 200
_BAND_SECONDS = 3.0
_MOST_ITEMS = 4  # bands of stock overlap far more than those of prices


def pictures(
    scenario: DemandShaping,
    solution: Solution,
    policy: str,
    metrics: Mapping[str, Floats],
    seed: int,
) -> list[Picture]:
    """The plan's paths, with bands from playing some of the replications again."""
    affordable = max(int(_BAND_SECONDS / seconds_per_replication(scenario, policy)), 20)
    replications = min(len(metrics.get("profit", ())), _BAND_REPLICATIONS, affordable)
    plan = solution.plan
    season, schedule = season_of(scenario), schedule_of(scenario, plan)
    flow = predict(season, schedule)
    prices = stock = None
    if replications:
        prices, stock = _replay(scenario, plan, policy, Block(seed, range(replications)))
    bands = f" Bands hold 90% of {counted(replications, 'replication')}." if replications else ""
    sold = flow.sales.sum(axis=0)
    return [
        _over_time(
            "Prices over time",
            "price (money)",
            [product.name for product in scenario.products],
            _Paths(schedule.price, prices, _highest(sold, len(COLORS))),
            "Lines are the plan, and break off where a product is not on sale."
            + bands * (policy == "replan"),
        ),
        _over_time(
            "Stock over time",
            "units left as the period ends",
            list(scenario.items),
            _Paths(flow.stock, stock, _highest(sold @ season.usage, _MOST_ITEMS)),
            f"Lines are the plan, with customers as a steady flow.{bands}",
        ),
    ]


class _Paths(NamedTuple):
    planned: Floats
    """By period and name."""
    simulated: Floats | None
    """By period, replication and name."""
    shown: Ints


def _highest(values: Floats, count: int) -> Ints:
    return np.sort(np.argsort(-values, kind="stable")[:count])


def _replay(
    scenario: DemandShaping, plan: Plan, policy: str, block: Block
) -> tuple[Floats, Floats]:
    """The prices and closing stock of each period, which as metrics would swamp every table."""
    from .cast import DemandShapingMarket

    prices, stock = [], []
    with DemandShapingMarket(block, scenario, plan, policy, without_world(scenario)) as market:
        for _ in range(scenario.periods):
            market.step()
            prices.append(market.store.prices)
            stock.append(market.store.stock + market.store.leftover)
    return np.array(prices), np.array(stock)


def _band(values: Floats) -> Floats:
    """By period, the 5th and 95th percentiles of the finite values, or NaN if there are none."""
    finite = (row[row < np.inf] for row in values)
    return np.array(
        [np.quantile(row, [0.05, 0.95]) if row.size else [np.nan] * 2 for row in finite]
    )


def _over_time(title: str, unit: str, names: Sequence[str], paths: _Paths, caption: str) -> Picture:
    shown, periods = paths.shown, len(paths.planned)
    steps = np.repeat(np.arange(periods + 1) + 0.5, 2)[1:-1]

    def draw(axes: Axes) -> None:
        from matplotlib.ticker import MaxNLocator

        for column, color in zip(shown, COLORS, strict=False):
            planned = np.where(paths.planned[:, column] < np.inf, paths.planned[:, column], np.nan)
            axes.plot(steps, np.repeat(planned, 2), color=color, label=short(names[column]))
            if paths.simulated is not None:
                low, high = np.repeat(_band(paths.simulated[:, :, column]), 2, axis=0).T
                axes.fill_between(steps, low, high, color=color, alpha=0.2, lw=0)
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        axes.set(xlabel="period", ylabel=unit, xlim=(0.5, periods + 0.5))

    if len(names) > len(shown):
        caption += f" These are the {len(shown)} of {len(names):,} that move most."
    return Picture(title, draw, caption, height=4.0)
