"""The charts of `tying`."""

from collections.abc import Mapping

import numpy as np

from ....models.tying.prediction import predict
from ....models.tying.shop import PricePair
from ....sim.arrays import Floats
from ...display import COLORS, Axes, Picture
from ...solution import Solution
from .keys import PLACES, Tying
from .policies import shop_of


def pictures(scenario: Tying, solution: Solution, metrics: Mapping[str, Floats]) -> list[Picture]:
    """Stock against demand in each place, and what the display is worth at other prices."""
    return [_places(solution, metrics), _layouts(scenario, solution)]


def _places(solution: Solution, metrics: Mapping[str, Floats]) -> Picture:
    names, stock = PLACES[solution.plan["layout"]][::-1], solution.plan.get("stock")
    demands = [f"demand.{name}" for name in names]

    def draw(axes: Axes) -> None:
        rows = np.arange(len(names))
        if stock:
            axes.barh(rows, [stock[name] for name in names], color=COLORS[4], label="stock")
        if all(demand in metrics for demand in demands):
            low, high = np.quantile([metrics[demand] for demand in demands], [0.05, 0.95], axis=1)
            axes.hlines(rows, low, high, color="black", label="demand in 90% of periods")
        means = [solution.predicted[demand] for demand in demands]
        axes.plot(means, rows, "o", color="black", label="mean demand")
        axes.set_yticks(rows, names)
        axes.set(xlabel="units", xlim=(0, None), ylim=(-0.6, len(names) - 0.4))

    if not stock:
        return Picture("Demand in each place", draw, "Stock is unlimited.", height=2.4)
    caption = "Where demand passes the end of a bar, customers find that place empty."
    return Picture("Stock against demand", draw, caption, height=2.4)


def _layouts(scenario: Tying, solution: Solution) -> Picture:
    shop, planned = shop_of(scenario), PricePair(**solution.plan["price"])

    def draw(axes: Axes) -> None:
        valuations = shop.secondary.valuation, shop.display_valuation
        marks = [shop.secondary.cost, planned.secondary]
        top = max(1.2 * max(marks), *(float(each.quantile(0.98)) for each in valuations))
        prices = np.union1d(np.linspace(min(marks), top, 60), marks)
        for layout in PLACES:
            outlooks = (
                predict(shop, PricePair(planned.primary, price), tied=layout == "tied")
                for price in prices.tolist()
            )
            axes.plot(prices, [outlook.profit for outlook in outlooks], label=layout)
        axes.plot(planned.secondary, solution.predicted["profit"], "ko", label="this plan")
        axes.set(xlabel="price of the secondary (money)", ylabel="predicted profit (money)")

    caption = (
        "The display pays where the tied curve is the higher. The primary stays at the plan's "
        "price, and any stock is the best for each point."
    )
    return Picture("What the display is worth", draw, caption)
