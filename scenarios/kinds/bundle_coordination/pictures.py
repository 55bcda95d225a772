"""The charts of `bundle-coordination`."""

import numpy as np

from ...display import COLORS, GREY, Axes, Picture, short
from ...solution import Solution
from .keys import BundleCoordination
from .policies import prices_of


def pictures(scenario: BundleCoordination, solution: Solution) -> list[Picture]:
    """Who buys what, and who gains by it."""
    return [_choices(scenario, solution), _shares(solution)]


def _choices(scenario: BundleCoordination, solution: Solution) -> Picture:
    a, b = scenario.products
    price_a, price_b, bundle = prices_of(scenario, solution.plan["price"])

    def draw(axes: Axes) -> None:
        # Strips of valuations for A; in each, those above one valuation for B take B as well.
        edges = np.linspace(a.min_valuation, a.max_valuation, 601)
        value = np.sort(np.clip([*edges, price_a - 1e-9, price_a], edges[0], edges[-1]))
        apart = -price_b
        together = np.minimum(value, price_a) - bundle
        line = np.clip(-np.maximum(apart, together), b.min_valuation, b.max_valuation)
        wants_a, bundled = value >= price_a, together >= apart - 1e-9
        low, high = b.min_valuation, b.max_valuation
        for label, color, where, bottom, top in (
            ("nothing", GREY, ~wants_a, low, line),
            (short(a.name), COLORS[4], wants_a, low, line),
            (short(b.name), COLORS[1], ~bundled & ~wants_a, line, high),
            ("both, apart", COLORS[3], ~bundled & wants_a, line, high),
            ("bundle", COLORS[2], bundled, line, high),
        ):
            if (where & (top > bottom)).any():
                axes.fill_between(value, bottom, top, where, color=color, alpha=0.7, label=label)
        axes.set_xlabel(f"valuation of {short(a.name)} (money)")
        axes.set_ylabel(f"valuation of {short(b.name)} (money)")
        axes.margins(0)

    caption = "Each point is a customer, coloured by what they buy at the plan's prices."
    return Picture("Who buys what", draw, caption, height=4.4)


def _shares(solution: Solution) -> Picture:
    parts = {"supplier": "profit.supplier", "retailer": "profit.retailer"}
    parts["customers"] = "consumer_surplus"

    def draw(axes: Axes) -> None:
        gains = [solution.predicted[metric] for metric in parts.values()]
        axes.bar_label(axes.barh(list(parts), gains), fmt="{:,.1f}", padding=3)
        axes.invert_yaxis()
        axes.margins(x=0.1)
        axes.set_xlabel("expected profit or surplus (money)")

    return Picture("Who gains", draw, "The firms' profits are those after any fee.", height=2.2)
