"""The charts of `network-design`."""

from collections.abc import Mapping

import numpy as np

from ....sim.arrays import Floats
from ...display import COLORS, Axes, Picture, short
from ...solution import Solution
from .keys import NetworkDesign
from .maps import NetworkMap

_MOST_BARS = 25


def pictures(
    scenario: NetworkDesign, solution: Solution, metrics: Mapping[str, Floats]
) -> list[Picture]:
    """The network, its routes, and how well each commodity's promise is kept."""
    if not solution.plan["routes"]:
        return [_promises(scenario, solution, metrics)]
    on_time = {c.name: _on_time(c.name, solution, metrics) for c in scenario.commodities}
    basis = "simulated" if metrics else "predicted"
    network = NetworkMap(scenario, solution.plan, on_time)
    return [
        network.of_arcs(basis),
        network.of_routes(basis),
        _promises(scenario, solution, metrics),
        *_times(scenario, solution, metrics),
    ]


def _on_time(name: str, solution: Solution, metrics: Mapping[str, Floats]) -> float:
    metric = f"on_time.{name}"
    return float(metrics[metric].mean()) if metrics else solution.predicted[metric]


def _promises(
    scenario: NetworkDesign, solution: Solution, metrics: Mapping[str, Floats]
) -> Picture:
    on_time = {c.name: 100 * _on_time(c.name, solution, metrics) for c in scenario.commodities}
    names = sorted(on_time, key=on_time.__getitem__)[:_MOST_BARS][::-1]
    places = np.arange(len(names))

    def draw(axes: Axes) -> None:
        if metrics:
            kept = np.array([on_time[name] for name in names])
            arrived = np.array([100 * metrics[f"delivered.{name}"].mean() for name in names])
            axes.barh(places, kept, color=COLORS[4], label="on time")
            axes.barh(places, arrived - kept, left=kept, color=COLORS[1], label="late")
            axes.barh(places, 100 - arrived, left=arrived, color=COLORS[5], label="lost")
        predicted = [100 * solution.predicted[f"on_time.{name}"] for name in names]
        axes.plot(predicted, places, "o", color="black", label="predicted on time")
        axes.set_yticks(places, [short(name) for name in names])
        axes.set_xlabel("share of shipments (%)")
        axes.use_sticky_edges = False

    caption = "The planner allows for the arcs' own reliability, and for no other friction."
    if len(on_time) > len(names):
        caption += f" These are the {len(names)} least punctual of {len(on_time):,} commodities."
    return Picture("Promises kept", draw, caption, height=1.4 + 0.26 * len(names))


def _times(
    scenario: NetworkDesign, solution: Solution, metrics: Mapping[str, Floats]
) -> list[Picture]:
    routes = solution.plan["routes"]
    limit = {c.name: c.max_time for c in scenario.commodities if c.max_time and c.name in routes}
    planned = {name: 100 * solution.predicted[f"time.{name}"] / limit[name] for name in limit}
    names = sorted(planned, key=planned.__getitem__)[-_MOST_BARS:]
    places = np.arange(len(names))

    def draw(axes: Axes) -> None:
        if metrics:
            taken = [100 * metrics[f"time.{name}"] / limit[name] for name in names]
            low, high = np.quantile(taken, [0.05, 0.95], axis=1)
            if (high > low).any():
                axes.hlines(places, low, high, color=COLORS[4], lw=5, label="90% of periods")
        axes.plot([planned[name] for name in names], places, "o", color="black", label="planned")
        axes.axvline(100, color=COLORS[5], linestyle="--", label="promise")
        axes.set_yticks(places, [short(name) for name in names])
        axes.set_xlabel("time on the route (% of max_time)")

    caption = "A route that is planned close to its promise has no room for delays."
    if len(planned) > len(names):
        caption += f" These are the {len(names)} tightest of {len(planned):,} routes."
    height = 1.4 + 0.26 * len(names)
    return [Picture("Time against the promise", draw, caption, height)] if names else []
