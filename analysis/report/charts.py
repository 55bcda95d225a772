"""The charts that any kind's results have."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from ...scenarios.display import COLORS, GREY, Picture, short
from ...sim.arrays import Floats
from ..estimates import Estimate

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def distribution(metric: str, values: Floats, predicted: float | None) -> Picture:
    """How a metric varies from one replication to the next."""

    def draw(axes: "Axes") -> None:
        shares = np.full(len(values), 100 / len(values))
        axes.hist(values, bins=_bins(values), weights=shares, color=COLORS[4])
        axes.axvline(values.mean(), color=COLORS[0], label="simulated mean")
        if predicted is not None:
            axes.axvline(predicted, color=COLORS[5], linestyle="--", label="predicted")
        for share, label in (0.05, "5th and 95th percentiles"), (0.95, None):
            axes.axvline(float(np.quantile(values, share)), color=GREY, linestyle=":", label=label)
        axes.set(xlabel=f"{metric} in one replication", ylabel="share of replications (%)")

    return Picture(f"Distribution of {metric}", draw, height=3.2)


def _bins(values: Floats) -> Sequence[float]:
    low, high = float(values.min()), float(values.max())
    pad = max(1e-3 * abs(low), 1e-3) if np.isclose(low, high, rtol=1e-9) else 0.0
    edges: list[float] = np.linspace(low - pad, high + pad, 42).tolist()
    return edges


def intervals(title: str, axis: str, estimates: Mapping[str, Estimate], caption: str) -> Picture:
    """Differences from zero, each with its interval."""

    def draw(axes: "Axes") -> None:
        mean, _, low, high = np.array(list(estimates.values())).T
        places = -np.arange(len(estimates))
        axes.axvline(0, color=GREY)
        axes.hlines(places, low, high, color=COLORS[0], linewidth=2)
        axes.plot(mean, places, "o", color=COLORS[0])
        axes.set_yticks(places, [short(label) for label in estimates])
        axes.set(xlabel=axis, ylim=(places[-1] - 0.6, 0.6))

    return Picture(title, draw, caption, height=1.3 + 0.3 * len(estimates))
