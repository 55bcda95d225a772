"""The chart of utility lines, which shows who buys what."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ....models.distributions import Distribution
from ...display import COLORS, GREY, Axes, Picture, short

_MOST_LINES = 200


class UtilityLine(NamedTuple):
    """Something that is a customer's best from one valuation up to that of the next choice."""

    name: str
    quality: float
    price: float
    threshold: float
    share: float


def utility_lines(
    valuation: Distribution,
    choices: Sequence[UtilityLine],
    idle: Sequence[tuple[float, float]] = (),
) -> Picture:
    """The utility of each choice by valuation. `idle` has the quality and price of other offers."""
    starts = [choice.threshold for choice in choices]
    low, high = valuation.quantile([0.002, 0.995]).tolist()
    seen = [starts[0], *(choice.threshold for choice in choices if choice.share > 0.001)]
    right = 1.05 * max(high, *seen) or 1.0
    left = max(1.1 * min(low, starts[0]) - 0.1 * right, 0.0)
    top = max(choice.quality * right - choice.price for choice in choices) or 1.0
    named = sorted(choices, key=lambda choice: -choice.share)[: len(COLORS)]
    across = np.array([left, right])

    def draw(axes: Axes) -> None:
        _draw_customers(axes, valuation, left, right)
        for count, (quality, price) in enumerate(idle[:_MOST_LINES]):
            label = "" if count else "on sale, but not bought"
            axes.plot(across, quality * across - price, ":", color=GREY, lw=0.9, label=label)
        colors = iter(COLORS)
        for choice, end in zip(choices, [*starts[1:], right], strict=True):
            own = np.array([choice.threshold, end])
            color, label = GREY, ""
            if choice in named:
                color, label = next(colors), f"{short(choice.name)}: {choice.share:.1%}"
                axes.plot(across, choice.quality * across - choice.price, color=color, lw=0.7)
                axes.axvspan(choice.threshold, end, color=color, alpha=0.1, lw=0)
            axes.plot(own, choice.quality * own - choice.price, color=color, lw=3, label=label)
        axes.axhline(0, color="black", lw=0.8)
        axes.set(xlim=(left, right), ylim=(-0.3 * top, 1.05 * top))
        axes.set(xlabel="valuation (money per unit of quality)", ylabel="utility (money)")

    caption = (
        "A customer takes the highest line at their valuation, or nothing if all are below 0. "
        "The legend has each one's share of customers, whose spread is drawn in grey at the foot."
    )
    if len(choices) > len(named):
        caption += f" The {len(named)} most bought of {len(choices):,} are named."
    return Picture("Who buys what", draw, caption, height=4.4)


def _draw_customers(axes: Axes, valuation: Distribution, left: float, right: float) -> None:
    edges = np.linspace(left, right, 161)
    mass = -np.diff(valuation.at_least(edges))
    height = 0.2 * mass / (mass.max() or 1.0)
    foot = axes.get_xaxis_transform()
    axes.stairs(height, edges, fill=True, color=GREY, alpha=0.35, transform=foot)
