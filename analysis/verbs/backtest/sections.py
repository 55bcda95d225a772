"""The tables and the pictures of a backtest."""

from collections.abc import Callable, Mapping, Sequence
from itertools import cycle
from typing import Any

import numpy as np

from ....scenarios.display import COLORS, Axes, Cell, Picture, Table, short
from ....sim.arrays import Floats
from ...report.over_time import label_periods
from ...results.result import Section
from .design import BacktestDesign
from .promise import SimulatedPromise
from .runs import PolicyRun

LEAD = ("Policies", "Series that cost most")
DETAILS = ("By period", "By series")

_SHOWN = 10
_OVER_TIME: dict[str, tuple[str, Callable[[PolicyRun], Floats]]] = {
    "Cost": ("cost", lambda run: run.scored(run.booked)),
    "Fill rate": ("demand served (%)", lambda run: 100 * run.fill_rate(axis=1)),
    "Stock": ("units left at its end", lambda run: run.scored(run.flows.stock).sum(axis=1)),
}
_PARTS = {
    "holding_cost": "holding",
    "shortage_cost": "shortage",
    "order_cost": "ordering",
    "waste_cost": "waste",
}
_PROMISED = {"cost": "cost", "fill_rate": "fill rate (%)", "stock": "stock", "demand": "demand"}

Runs = Mapping[str, PolicyRun]


def sections_of(
    runs: Runs,
    against: str,
    differences: Sequence[Mapping[str, Any]],
    promise: SimulatedPromise | None,
) -> list[Section]:
    """The totals, the course over time, the promise and the series."""
    by_series, design = _by_series(runs, against), runs[against].design
    caption = f"By their cost under {against}, whose fill rate and mean stock these are."
    promised: list[Section] = []
    if promise is not None:
        promised = [_promised(promise, against), _promised_cost(promise, design)]
    return [
        _totals(runs),
        _differences(differences),
        *(_over_time(title, runs, design) for title in _OVER_TIME),
        *promised,
        Table("Series that cost most", by_series.columns, by_series.rows[:_SHOWN], caption),
        _by_period(runs, design),
        by_series,
    ]


def _totals(runs: Runs) -> Table:
    totals = {label: run.totals() for label, run in runs.items()}
    parts = [name for name in _PARTS if any(each[name] for each in totals.values())]
    rows = [
        [
            label,
            x["cost"],
            *(x[name] for name in parts),
            *_known([100 * x["fill_rate"], x["stock"]]),
        ]
        for label, x in totals.items()
    ]
    columns = ["policy", "cost", *map(_PARTS.__getitem__, parts), "fill rate (%)", "mean stock"]
    return Table("Policies", columns, rows)


def _differences(differences: Sequence[Mapping[str, Any]]) -> Table:
    rows = [
        [each["policy"], each["against"], *_known([each[k] for k in ("mean", "ci_low", "ci_high")])]
        for each in differences
    ]
    caption = (
        "The 95% intervals count a period of all series as one observation, and allow for one "
        "period's bearing on the next."
    )
    columns = ["policy", "against", "extra cost", "from", "to"]
    return Table("Differences in cost", columns, rows, caption, "table")


def _over_time(title: str, runs: Runs, design: BacktestDesign) -> Picture:
    (axis, values_of), dates, unit = _OVER_TIME[title], _dates(design), design.inputs.history.unit

    def draw(axes: Axes) -> None:
        for (label, run), style in zip(runs.items(), cycle(["-", "--", "-.", ":"])):
            marker = "o" if len(dates) < 15 else ""
            axes.plot(dates, values_of(run), style, marker=marker, ms=4, label=short(label))
        axes.set(ylabel=axis, ylim=(None if "%" in axis else 0, None))
        label_periods(axes, dates, unit)

    return Picture(f"{title} by {unit}", draw, height=3.0)


def _promised(promise: SimulatedPromise, label: str) -> Table:
    rows: list[list[Cell]] = [
        [_PROMISED[name], *(x * (100 if name == "fill_rate" else 1) for x in figures.values())]
        for name, figures in promise.figures().items()
    ]
    caption = (
        f"For {label}, in the {promise.series:,} series that were carried at the start. Its "
        f"{promise.simulated.cost.shape[1]:,} runs drew demand from the forecast made then, with a "
        "shock that all series share in a period. The gap is what that model did not foresee."
    )
    columns = ["", "promised", "5th percentile", "95th", "happened"]
    return Table("Promised and happened", columns, rows, caption, "row")


def _promised_cost(promise: SimulatedPromise, design: BacktestDesign) -> Picture:
    dates, cost, unit = _dates(design), promise.simulated.cost, design.inputs.history.unit

    def draw(axes: Axes) -> None:
        band = np.quantile(cost, [0.05, 0.95], axis=1)
        axes.fill_between(dates, *band, color=COLORS[4], alpha=0.3, lw=0, label="90% of runs")
        axes.plot(dates, cost.mean(axis=1), "--", color=COLORS[5], label="promised")
        axes.plot(dates, promise.happened.cost, ".-", color=COLORS[0], label="happened")
        axes.set(ylabel="cost", ylim=(0, None))
        label_periods(axes, dates, unit)

    return Picture("Cost as promised and as it happened", draw, height=3.0)


def _by_period(runs: Runs, design: BacktestDesign) -> Table:
    first, rows = design.first + design.warm_up, []
    for label, run in runs.items():
        figures = np.column_stack([values_of(run) for _, values_of in _OVER_TIME.values()])
        for period, values in enumerate(figures, first):
            rows.append([label, str(design.inputs.history.label(period)), *_known(values)])
    return Table("By period", ["policy", "period", "cost", "fill rate (%)", "stock"], rows)


def _by_series(runs: Runs, against: str) -> Table:
    run, keys = runs[against], runs[against].design.inputs.history.keys
    costs = {label: each.scored(each.cost).sum(axis=0) for label, each in runs.items()}
    others = run.scored(run.flows.demand).sum(0), 100 * run.fill_rate(0)
    figures = np.column_stack([*costs.values(), *others, run.scored(run.flows.stock).mean(0)])
    rows = [[*keys[k], *_known(figures[k])] for k in np.argsort(-costs[against], kind="stable")]
    columns = ["store", "product", *costs, "demand", "fill rate (%)", "mean stock"]
    return Table("By series", columns, rows)


def _dates(design: BacktestDesign) -> Any:
    first = design.first + design.warm_up
    return design.inputs.history.dates(first, design.periods - design.warm_up)


def _known(values: Sequence[float] | Floats) -> list[Cell]:
    return [round(x, 6) if np.isfinite(x) else None for x in np.asarray(values).tolist()]
