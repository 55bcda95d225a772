"""The charts that any kind's results have."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import TYPE_CHECKING, Any, NamedTuple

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
        axes.set_yticks(places, [short(label, 44) for label in estimates])
        axes.set(xlabel=axis, ylim=(places[-1] - 0.6, 0.6))

    return Picture(title, draw, caption, height=1.3 + 0.3 * len(estimates))


def cumulative(metric: str, samples: Mapping[str, Floats]) -> Picture:
    """The distributions of a metric under several plans, on one scale."""

    def draw(axes: "Axes") -> None:
        shares = np.linspace(0.002, 0.998, 250)
        for label, values in list(samples.items())[: len(COLORS)]:
            axes.plot(np.quantile(values, shares), 100 * shares, label=_legend(label))
        axes.set(xlabel=f"{metric} in one replication", ylabel="replications at or below (%)")

    return Picture(f"Spread of {metric}", draw, _first_of(len(samples)))


def bars(
    title: str, axis: str, series: Mapping[str, Mapping[str, float]], caption: str, start: float = 0
) -> Picture:
    """Horizontal bars from `start`: a group for each name, with a bar of each series."""
    names = list(dict.fromkeys(name for values in series.values() for name in values))

    def draw(axes: "Axes") -> None:
        places, height = -np.arange(len(names)), 0.7 / len(series)
        for index, (label, values) in enumerate(series.items()):
            lengths = [values.get(name, np.nan) - start for name in names]
            offset = 0.35 - (index + 0.5) * height
            axes.barh(places + offset, lengths, height, left=start, label=label)
        axes.axvline(start, color=GREY)
        axes.set_yticks(
            places, ["\n".join(short(x, 44) for x in name.split("\n")) for name in names]
        )
        axes.use_sticky_edges = False
        axes.set(xlabel=axis)

    return Picture(title, draw, caption, height=1.6 + 0.4 * len(names))


class Curve(NamedTuple):
    """Values along the horizontal axis, with NaN where there is none."""

    label: str
    values: Sequence[float]
    margins: Sequence[float] | None = None
    """Half the interval of each value."""
    predicted: Sequence[float] | None = None


def curves(
    title: str,
    axis_labels: tuple[str, str],
    places: Sequence[float] | Sequence[str],
    lines: Sequence[Curve],
    caption: str = "",
    threshold: float | None = None,
) -> Picture:
    """How values move with a key. A prediction is dashed, and a gap is marked on the axis."""

    def draw(axes: "Axes") -> None:
        for line, color in zip(lines, COLORS, strict=False):
            values, marker = np.array(line.values), "o" if len(places) <= 40 else ""
            axes.plot(places, values, marker=marker, ms=4, color=color, label=_legend(line.label))
            if line.margins is not None:
                low, high = values - line.margins, values + line.margins
                axes.fill_between(places, low, high, color=color, alpha=0.2, linewidth=0)
            if line.predicted is not None:
                label = "predicted" if line is lines[0] else None
                shade = COLORS[5] if len(lines) == 1 else color
                axes.plot(places, line.predicted, "--", color=shade, label=label)
        empty = np.isnan([line.values for line in lines]).all(axis=0)
        if empty.any():
            on_axis: dict[str, Any] = {"transform": axes.get_xaxis_transform(), "clip_on": False}
            gaps = np.array(places)[empty]
            axes.plot(gaps, np.zeros(len(gaps)), "x", color=COLORS[6], label="no result", **on_axis)
        if threshold is not None:
            axes.axhline(threshold, color=GREY, linestyle=":", label="threshold")
        axes.set(xlabel=axis_labels[0], ylabel=axis_labels[1])

    return Picture(title, draw, f"{caption} {_first_of(len(lines))}".strip())


def scatter(
    title: str, axis_labels: tuple[str, str], groups: Mapping[str, Sequence[tuple[float, float]]]
) -> Picture:
    """Points in groups, each of which has its own colour and mark."""

    def draw(axes: "Axes") -> None:
        for (label, points), mark in zip(groups.items(), cycle("oX^")):
            if points:
                axes.plot(*zip(*points, strict=True), mark, markersize=5, alpha=0.8, label=label)
        axes.set(xlabel=axis_labels[0], ylabel=axis_labels[1])

    return Picture(title, draw)


def _legend(label: str) -> str:
    """Matplotlib would leave a label that starts with an underscore out of the legend."""
    return f" {short(label)}" if label.startswith("_") else short(label)


def _first_of(count: int) -> str:
    return f"These are the first {len(COLORS)} of {count:,}." if count > len(COLORS) else ""
