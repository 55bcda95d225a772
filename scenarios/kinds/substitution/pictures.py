"""The charts of `substitution`."""

import numpy as np

from ....models.quadrature import Resolution
from ....models.substitution.optimal import demand_range
from ...display import COLORS, GREY, Axes, Picture, short
from ...solution import Solution
from .keys import Substitution
from .policies import pair_of

_DRAWING = Resolution(nodes=8, atoms=32)


def pictures(scenario: Substitution, solution: Solution) -> list[Picture]:
    """How the two stocks stand in for each other, and whom they fail."""
    return [_stocks(scenario, solution), _turned_away(scenario, solution)]


def _stocks(scenario: Substitution, solution: Solution) -> Picture:
    pair, names = pair_of(scenario), list(solution.plan["stock"])
    price, stock = (np.array(list(solution.plan[key].values())) for key in ("price", "stock"))

    def around(k: int) -> np.ndarray:
        low, high = demand_range(pair.products[k], price[k])
        reach = max(float(high - low) / 2, stock[k] / 10, 1.0)
        return np.linspace(max(stock[k] - reach, 0.0), stock[k] + reach, 25)

    def draw(axes: Axes) -> None:
        stocks = np.stack(np.meshgrid(around(0), around(1)))
        profit = pair.profit(np.broadcast_to(price[:, None, None], stocks.shape), stocks, _DRAWING)
        shading = axes.contourf(*stocks, profit, levels=14, cmap="Blues")
        axes.figure.colorbar(shading, label="expected profit (money)")
        (left, right), (bottom, top) = map(demand_range, pair.products, price)
        corners = [left, right, right, left, left], [bottom, bottom, top, top, bottom]
        axes.autoscale(False)
        axes.plot(*corners, "--", color=COLORS[5], label="ranges of own demand")
        axes.plot(*stock, "o", color=COLORS[1], label="the plan", clip_on=False)
        axes.set_xlabel(f"stock of {short(names[0])} (units)")
        axes.set_ylabel(f"stock of {short(names[1])} (units)")

    caption = "At the plan's prices. A tilted ridge means that one stock stands in for the other."
    return Picture("Profit against the two stocks", draw, caption, height=4.4)


def _turned_away(scenario: Substitution, solution: Solution) -> Picture:
    names = [product.name for product in scenario.products]
    turned_away, cannibalized = (
        np.array([solution.predicted[f"{metric}.{name}"] for name in names])
        for metric in ("turned_away", "cannibalized")
    )

    def draw(axes: Axes) -> None:
        places, beyond = [1, 0], turned_away - cannibalized
        axes.barh(places, beyond, color=GREY, label="own demand exceeded the stock")
        axes.barh(places, cannibalized, left=beyond, color=COLORS[5], label="a switcher came first")
        axes.set_yticks(places, [short(name) for name in names])
        axes.set_xlabel("customers who find it sold out, on average")
        axes.set_xlim(0, 1.05 * turned_away.max() or 1)

    caption = "Cannibalization is the part that the other product's customers cause."
    return Picture("Why customers are turned away", draw, caption, height=2.2)
