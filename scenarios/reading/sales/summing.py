"""From lines to one row for each store, product and period."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ....models.arrays import Bools, Floats, Ints
from ...errors import ScenarioError
from ...limits import MOST_CELLS


@dataclass(frozen=True)
class Panel:
    """Rows as arrays. A series is one product in one store."""

    store: Ints
    product: Ints
    position: Ints
    """Of the period, on the timeline."""
    line: Ints
    """The first line of the table behind each row, for messages."""
    figures: dict[str, Floats]
    omits_zeros: bool = False
    """Whether it comes from till lines, where a product with no line sold nothing."""

    def take(self, rows: Ints | Bools) -> "Panel":
        """Some of the rows."""
        figures = {key: values[rows] for key, values in self.figures.items()}
        labels = self.store[rows], self.product[rows], self.position[rows], self.line[rows]
        return Panel(*labels, figures)

    def series(self) -> Ints:
        """A code for each row's series, in order of first appearance."""
        return combined(self.store, self.product)


def combined(first: Ints, second: Ints) -> Ints:
    """A code from 0 for each pair of codes, in order of first appearance."""
    if not len(first):
        return first
    if second.max() >= 2**31:
        second = pd.factorize(second)[0]
    return pd.factorize(first * (int(second.max()) + 1) + second)[0]


def is_in_order(panel: Panel) -> bool:
    """Whether periods rise strictly within each series."""
    series = panel.series()
    order = np.argsort(series, kind="stable")
    return bool(((np.diff(series[order]) > 0) | (np.diff(panel.position[order]) > 0)).all())


def summed(lines: Panel, moment: Ints) -> Panel:
    """One row for each series and period, in that order. `moment` is each line's own day."""
    figures = dict(lines.figures)
    if "visitors" in figures:
        figures["visitors"] = _visitors(lines, moment)
    series = lines.series()
    span = int(lines.position.max()) + 1
    if span < 2**31:
        order = np.argsort(series * span + lines.position, kind="stable")
    else:
        order = np.lexsort((lines.position, series))
    is_new = np.r_[True, (np.diff(series[order]) != 0) | (np.diff(lines.position[order]) != 0)]
    first = order[is_new]
    labels = lines.store[first], lines.product[first], lines.position[first], lines.line[first]
    if is_new.all():
        return Panel(*labels, {key: values[first] for key, values in figures.items()})
    group = np.empty_like(order)
    group[order] = np.cumsum(is_new) - 1
    units = figures["units"]
    totals = {
        key: _mean(values, group, units if key in ("price", "cost") else None)
        for key, values in figures.items()
        if key != "units"
    }
    return Panel(*labels, {"units": np.bincount(group, units).astype(np.float64), **totals})


def with_zeros(panel: Panel, source: str) -> Panel:
    """Add a row of 0 units wherever a store was open between two rows of a series.

    The rows must be in order. A new row has the last price and cost, and no feature.
    """
    span = int(panel.position.max()) + 1
    opened, opening = np.unique(panel.store * span + panel.position, return_inverse=True)
    goes_on = np.r_[np.diff(panel.series()) == 0, False]
    copies = np.where(goes_on, np.diff(opening, append=0), 1)
    if copies.sum() > MOST_CELLS // 4:
        raise ScenarioError(
            f"{source}: with the periods that sold nothing, it is over the limit of "
            f"{MOST_CELLS // 4:,} rows. Sum it to longer periods, with the option `period`."
        )
    row = np.repeat(np.arange(len(copies)), copies)
    later = np.arange(len(row)) - (np.cumsum(copies) - copies)[row]
    full, now = panel.take(row), opening[row] + later
    for key, values in full.figures.items():
        if key == "visitors" or _is_storewide(key, panel.figures[key], opening):
            values[:] = _mean(panel.figures[key], opening, None)[now]
        elif key not in ("price", "cost"):
            values[later > 0] = 1 if key == "available" else 0
    return Panel(full.store, full.product, opened[now] % span, full.line, full.figures)


def carried(values: Floats, series: Ints) -> Floats:
    """Values in order of period, with each gap filled by the series' last one, or its first."""
    earlier = pd.Series(values).groupby(series).ffill()
    return np.array(earlier.groupby(series).bfill(), dtype=np.float64)


def _is_storewide(key: str, values: Floats, opening: Ints) -> bool:
    """Whether a feature, as a holiday is, is always the same for all that a store sold."""
    if key in ("units", "price", "cost", "available") or np.bincount(opening).mean() < 2:
        return False
    return bool((values == _mean(values, opening, None)[opening]).all())


def _visitors(lines: Panel, moment: Ints) -> Floats:
    """The visitors to each line's store in its period. Every line of a day may repeat the day's."""
    day, opening = combined(lines.store, moment), combined(lines.store, lines.position)
    of_day, opening_of_day = np.full(day.max() + 1, np.nan), np.zeros(day.max() + 1, np.int64)
    np.fmax.at(of_day, day, lines.figures["visitors"])
    opening_of_day[day] = opening
    return np.bincount(opening_of_day, of_day).astype(np.float64)[opening]


def _mean(values: Floats, group: Ints, weights: Floats | None) -> Floats:
    """Each group's mean of the values that are known: weighted, unless they have no weight."""
    known, count = ~np.isnan(values), int(group.max()) + 1
    weight = known.astype(np.float64)
    if weights is not None:
        weight *= np.where(np.bincount(group, weight * weights)[group] > 0, weights, 1)
    # Measured from one of the group's values, so that equal prices give that very price.
    base = np.full(count, np.nan)
    base[group[known]] = values[known]
    excess = np.bincount(group, np.where(known, values - base[group], 0) * weight)
    return np.asarray(base + excess / np.maximum(np.bincount(group, weight), 1e-300))
