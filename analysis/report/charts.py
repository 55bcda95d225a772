"""The charts that any kind's results have."""

import math
from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ...scenarios.display import COLORS, GREY, Picture, short
from ...sim.arrays import Floats
from ..statistics.estimates import Estimate
from .metric_text import metric_words, with_unit

if TYPE_CHECKING:
    from matplotlib.axes import Axes


_BINS = 40
_MOST_ROWS = 25
_MARKS = "osD^vPX*"
_LINE_COLORS = (*COLORS[:-1], GREY)  # a thin yellow line cannot be seen
_LINE_STYLES = ("-", "--", "-.", ":")


def distribution(metric: str, values: Floats, predicted: float | None) -> Picture:
    """How a metric varies from one replication to the next. It must not be constant."""

    def draw(axes: "Axes") -> None:
        counts, edges = np.histogram(values, _bins(values))
        axes.stairs(100 * counts / len(values), edges, fill=True, color=COLORS[4])
        axes.axvline(values.mean(), color=COLORS[0], label="simulated mean")
        if predicted is not None:
            axes.axvline(predicted, color=COLORS[5], linestyle="--", label="predicted")
        for share, label in (0.05, "5th and 95th percentiles"), (0.95, None):
            axes.axvline(float(np.quantile(values, share)), color="black", ls=":", label=label)
        axes.set_xlabel(with_unit(metric, f"{metric_words(metric)} in one replication"))
        axes.set_ylabel("share of replications (%)")

    return Picture(f"Distribution of {metric_words(metric)}", draw, height=3.2)


def _bins(values: Floats) -> Floats:
    """Edges. Values that come in steps get whole steps in each bin, or they would draw a comb."""
    low, span = float(values.min()), float(np.ptp(values))
    count = min(_BINS, math.isqrt(len(values)) + 4)
    places = np.unique(np.round((values - low) / span, 9))
    step = float(np.diff(places).min())
    if step > 1e-3 and np.allclose(places / step, np.round(places / step), rtol=0, atol=1e-2):
        step = min(step, 1 / 8) if len(places) == 2 else step
        width = math.ceil(1 / (count * step)) * step
        return low + span * np.arange(-step / 2, 1 + width, width)
    return np.linspace(low, low + span, count + 1)


def intervals(
    title: str, axis: str, series: Mapping[str, Mapping[str, Estimate]], caption: str
) -> Picture:
    """Differences from zero with their intervals: a row for each name, a mark for each series."""
    every = list(dict.fromkeys(name for estimates in series.values() for name in estimates))
    row = {name: -place for place, name in enumerate(every[:_MOST_ROWS])}

    def draw(axes: "Axes") -> None:
        axes.axvline(0, color=GREY)
        for index, (label, estimates) in enumerate(list(series.items())[: len(COLORS)]):
            if shown := [(row[name], *each) for name, each in estimates.items() if name in row]:
                places, mean, _, low, high = np.array(shown).T
                places += 0.7 * (0.5 - (index + 0.5) / len(series))
                axes.hlines(places, low, high, color=COLORS[index], linewidth=2)
                name = short(label) if len(series) > 1 else None
                axes.plot(mean, places, _MARKS[index], color=COLORS[index], ms=5, label=name)
        if len(series) > 1:  # rule between the rows, and not through the middle series
            axes.grid(axis="y", visible=False)
            axes.hlines(
                0.5 - np.arange(1, len(row)),
                0,
                1,
                GREY,
                lw=0.3,
                transform=axes.get_yaxis_transform(),
            )
        axes.set_yticks(list(row.values()), [short(name, 44) for name in row])
        axes.set(xlabel=axis, ylim=(0.4 - len(row), 0.6))

    height = 1.1 + 0.3 * (len(series) > 1) + (0.2 + 0.1 * len(series)) * len(row)
    return Picture(title, draw, f"{caption} {_first_of(len(every), _MOST_ROWS)}".strip(), height)


def cumulative(metric: str, samples: Mapping[str, Floats]) -> Picture:
    """The distributions of a metric under several plans, on one scale."""

    def draw(axes: "Axes") -> None:
        shares = np.linspace(0.002, 0.998, 250)
        for (label, values), color, style in zip(
            samples.items(), _LINE_COLORS, cycle(_LINE_STYLES)
        ):
            line = np.quantile(values, shares), 100 * shares
            axes.plot(*line, color=color, linestyle=style, label=short(label))
        axes.set_xlabel(with_unit(metric, f"{metric_words(metric)} in one replication"))
        axes.set_ylabel("replications at or below (%)")

    return Picture(f"Spread of {metric_words(metric)}", draw, _first_of(len(samples)))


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
            axes.plot(places, values, marker=marker, ms=4, color=color, label=short(line.label))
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


def _first_of(count: int, most: int = len(COLORS)) -> str:
    return f"These are the first {most} of {count:,}." if count > most else ""
