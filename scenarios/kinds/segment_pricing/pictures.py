"""The charts of `segment-pricing`."""

from collections.abc import Mapping

import numpy as np

from ....sim.arrays import Floats
from ...display import COLORS, GREY, Axes, Picture, short
from ...solution import Solution
from .keys import SegmentPricing
from .rows import NO_PRODUCT
from .tables import surpluses

_MOST_ROWS = 25
_BAR_COLORS = (COLORS[4], *COLORS[1:4], COLORS[7], GREY)  # black marks show on these


def pictures(
    scenario: SegmentPricing, solution: Solution, metrics: Mapping[str, Floats]
) -> list[Picture]:
    """Each segment's surplus and choice, and each product's stock and sales."""
    if not solution.plan["assortment"]:
        return []
    return [_choices(scenario, solution), _stock(solution, metrics)]


def _choices(scenario: SegmentPricing, solution: Solution) -> Picture:
    choice, surplus = solution.plan["choice"], surpluses(scenario, solution)
    names = [s.name for s in sorted(scenario.segments, key=lambda s: s.arrivals)[-_MOST_ROWS:]]
    chosen = [surplus[name][choice[name]] for name in names]
    others = [
        (amount, row)
        for row, name in enumerate(names)
        for product, amount in surplus[name].items()
        if product not in (choice[name], NO_PRODUCT)
    ]

    def draw(axes: Axes) -> None:
        axes.axvline(0, color="black", linewidth=0.8)
        axes.scatter(chosen, range(len(names)), 90, color=COLORS[4], label="its choice")
        if others:
            amounts, rows = zip(*others, strict=True)
            axes.scatter(amounts, rows, 24, "black", marker="x", label="another listed product")
        for row, (name, amount) in enumerate(zip(names, chosen, strict=True)):
            label = "buys nothing" if choice[name] == NO_PRODUCT else short(choice[name], 20)
            axes.annotate(label, (amount, row), (9, 0), textcoords="offset points", va="center")
        low, high = axes.get_xlim()
        axes.set_yticks(range(len(names)), [short(name) for name in names])
        axes.set(xlim=(low, high + (high - low) / 4), ylim=(-0.6, len(names) - 0.4))
        axes.set_xlabel("surplus of one customer: value less price (money)")

    caption = (
        "A choice that touches a cross, or a purchase on the line at 0, is a tie: the least noise "
        "in valuations sends half of that segment elsewhere."
    )
    if len(names) < len(choice):
        caption += f" These are the {len(names)} largest of {len(choice)} segments."
    return Picture("Each segment's surplus and choice", draw, caption, 1.5 + 0.3 * len(names))


def _stock(solution: Solution, metrics: Mapping[str, Floats]) -> Picture:
    stock = solution.plan["stock"]
    names = sorted(stock, key=stock.get)[-_MOST_ROWS:]
    orders = solution.plan.get("order", {})
    sources = orders if 0 < len(orders) <= len(_BAR_COLORS) else {"stock": stock}

    def draw(axes: Axes) -> None:
        rows, start = np.arange(len(names)), np.zeros(len(names))
        for (source, units), color in zip(sources.items(), _BAR_COLORS, strict=False):
            width = np.array([units.get(name, 0) for name in names])
            label = f"from {short(source)}" if sources is orders else source
            axes.barh(rows, width, left=start, color=color, label=label)
            start += width
        sales = [solution.predicted[f"sales.{name}"] for name in names]
        axes.plot(sales, rows, "o", color="black", label="predicted sales")
        if all(f"sales.{name}" in metrics for name in names):
            means = [metrics[f"sales.{name}"].mean() for name in names]
            axes.plot(
                means, rows, "k|", markersize=16, markeredgewidth=2, label="mean simulated sales"
            )
        axes.set_yticks(rows, [short(name) for name in names])
        axes.set(xlabel="units", xlim=(0, 1.04 * max(start.max(), 1)))

    caption = "Stock beyond the predicted sales reaches a discount or fills a truck."
    if len(names) < len(stock):
        caption += f" These are the {len(names)} most stocked of {len(stock)} listed products."
    return Picture("Stock and sales", draw, caption, 1.6 + 0.3 * len(names))
