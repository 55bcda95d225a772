"""The charts of `product-line`."""

from collections.abc import Mapping

import numpy as np

from ....sim.arrays import Floats
from ...display import COLORS, GREY, Axes, Picture, name_points, short
from ...solution import Solution
from .keys import ProductLine

_MOST_SHELVES = 25
_MOST_NAMES = 15


def pictures(
    scenario: ProductLine, solution: Solution, metrics: Mapping[str, Floats]
) -> list[Picture]:
    """Stock against demand, and which products are listed."""
    charts = [_shelves(solution, metrics)] if solution.plan["size"] else []
    return [*charts, _range(scenario, solution)] if scenario.products else charts


def _shelves(solution: Solution, metrics: Mapping[str, Floats]) -> Picture:
    mean = {name: solution.predicted[f"demand.{name}"] for name in solution.plan["assortment"]}
    names = sorted(mean, key=mean.__getitem__)[-_MOST_SHELVES:]
    places = np.arange(len(names))

    def draw(axes: Axes) -> None:
        if stock := solution.plan.get("stock"):
            axes.barh(places, [stock[name] for name in names], color=COLORS[4], label="stock")
        if all(f"demand.{name}" in metrics for name in names):
            low, high = np.quantile([metrics[f"demand.{n}"] for n in names], [0.05, 0.95], axis=1)
            axes.hlines(places, low, high, color="black", label="demand in 90% of periods")
        axes.plot([mean[name] for name in names], places, "o", color="black", label="mean demand")
        axes.set_yticks(places, [short(name) for name in names])
        axes.set_xlabel("units")

    caption = "Where demand passes the end of a bar, customers find that shelf empty."
    if len(mean) > len(names):
        caption += f" These are the {len(names)} most wanted of {len(mean)} listed products."
    return Picture("Stock against demand", draw, caption, height=1.4 + 0.26 * len(names))


def _range(scenario: ProductLine, solution: Solution) -> Picture:
    products, price = scenario.products or (), solution.plan["price"]

    def draw(axes: Axes) -> None:
        for label, listed, color, marker in (
            ("left out", False, GREY, "x"),
            ("listed", True, COLORS[0], "o"),
        ):
            points = [
                (p.cost, p.mean_valuation - p.cost) for p in products if (p.name in price) == listed
            ]
            if points:
                axes.scatter(*np.transpose(points), color=color, marker=marker, label=label)
        if len(products) <= _MOST_NAMES:
            name_points(axes, {p.name: (p.cost, p.mean_valuation - p.cost) for p in products})
        axes.margins(0.12)
        axes.set(xlabel="cost of a unit (money)", ylabel="mean valuation less cost (money)")

    caption = "Products higher up draw more profit, and those to the left are cheaper to overstock."
    return Picture("Which products are listed", draw, caption)
