"""The charts of `vertical-assortment`."""

import numpy as np

from ....models.arrays import Floats
from ....models.quality.choice import envelope
from ...common.quality.pictures import UtilityLine, utility_lines
from ...display import COLORS, GREY, Axes, Picture, short
from ...solution import Solution
from .keys import VerticalAssortment
from .policies import ladder_of

_MOST_NAMES = 12


def pictures(scenario: VerticalAssortment, solution: Solution) -> list[Picture]:
    """Who buys what, and which products are carried."""
    ladder, names = ladder_of(scenario), [product.name for product in scenario.products]
    price = np.array([solution.plan["price"].get(name, np.inf) for name in names])
    share = ladder.shares(price)
    choices = [
        UtilityLine(names[k], ladder.quality[k], price[k], threshold, share[k])
        for k, threshold in zip(*envelope(ladder.quality, price, ladder.cost), strict=True)
        if share[k] > 0
    ]
    idle = [(ladder.quality[k], price[k]) for k in np.flatnonzero((price < np.inf) & (share == 0))]
    lines = [utility_lines(ladder.valuation, choices, idle)] if choices else []
    return [*lines, _catalogue(names, ladder.quality, ladder.cost, price)]


def _catalogue(names: list[str], quality: Floats, cost: Floats, price: Floats) -> Picture:
    listed = price < np.inf

    def draw(axes: Axes) -> None:
        if not listed.all():
            size = 25 if len(names) < 200 else 6
            label = "cost, left out"
            axes.scatter(quality[~listed], cost[~listed], size, GREY, marker="x", label=label)
        if listed.any():
            axes.vlines(quality[listed], cost[listed], price[listed], color=COLORS[0], lw=1)
            axes.scatter(quality[listed], cost[listed], color=COLORS[0], label="cost, carried")
            axes.scatter(quality[listed], price[listed], color=COLORS[1], label="price", zorder=3)
        for k in np.flatnonzero(listed) if listed.sum() <= _MOST_NAMES else ():
            place, offset = (quality[k], price[k]), (-5, 5)
            axes.annotate(
                short(names[k]), place, offset, textcoords="offset points", size=8, ha="right"
            )
        axes.margins(0.12)
        axes.set(xlabel="quality", ylabel="money per unit")

    caption = "The line from a carried product's cost up to its price is its margin."
    return Picture("Which products are carried", draw, caption)
