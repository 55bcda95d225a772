"""The charts of `sourcing-delivery`."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from ....models.sourcing_delivery.problem import Schedule
from ....sim.arrays import Floats
from ....sim.block import Block
from ...display import COLORS, GREY, Axes, Picture, short
from ...scenario import without_world
from ...solution import Solution
from .arrays import problem_of, schedule_of
from .keys import SourcingDelivery
from .rows import DeliveryPlace

if TYPE_CHECKING:
    from .market import DrivenTrip

_MOST_ROWS = 25


def pictures(
    scenario: SourcingDelivery,
    solution: Solution,
    policy: str,
    metrics: Mapping[str, Floats],
    seed: int,
) -> list[Picture]:
    """The timetable and the flows; and lateness, once there is any simulating to do."""
    if not (schedule := schedule_of(scenario, solution.plan)):
        return []
    if not metrics:
        return [timetable(scenario, schedule, None), flow_map(scenario, schedule)]
    from .cast import cast

    block = Block(seed, range(1))
    with cast(block, scenario, solution.plan, policy, without_world(scenario)) as market:
        market.play()
        gantt = timetable(scenario, schedule, market.firm.journeys[0])
    return [gantt, flow_map(scenario, schedule), risk_of_lateness(scenario, metrics)]


def timetable(
    scenario: SourcingDelivery, schedule: Schedule, journeys: Sequence["DrivenTrip"] | None
) -> Picture:
    """A Gantt chart of the planned trips, over those of one replication if there is one."""
    loaded_time = problem_of(scenario).lanes.loaded_time
    planned = [(t, t.start - 1.0, loaded_time[t.pool, t.supplier, t.site]) for t in schedule]
    layers = [("planned", GREY if journeys else COLORS[0], -0.2 if journeys else 0.0, planned)]
    for label, color, late in ("on time", COLORS[0], False), ("late", COLORS[5], True):
        driven = [j for j in journeys or () if bool(j.lateness) == late]
        layers.append((label, color, 0.2, [(j.trip, j.left, j.arrived - j.left) for j in driven]))
    vehicles = sorted({trip[:2] for *_, bars in layers for trip, _, _ in bars})
    row = {vehicle: k for k, vehicle in enumerate(vehicles[:_MOST_ROWS])}

    def draw(axes: Axes) -> None:
        for label, color, shift, bars in layers:
            shown = [(row[t[:2]] + shift, span, left) for t, left, span in bars if t[:2] in row]
            if shown:
                y, width, left = np.transpose(shown)
                axes.barh(y, width, 0.36, left, color=color, label=label, ec="white", lw=0.4)
        names = [f"{short(scenario.vehicles[v].name)} {unit + 1}" for v, unit in row]
        axes.set_yticks(range(len(row)), names)
        axes.set(xlabel="time (periods)", xlim=(0, None), ylim=(len(row) - 0.4, -0.6))

    caption = "Each bar is a loaded trip; between bars the vehicle returns empty, or waits."
    if journeys:
        caption += " Under each plan is what was driven in the first replication."
    if len(vehicles) > len(row):
        caption += f" These are the first {len(row)} of {len(vehicles)} vehicles."
    title = "Planned and simulated trips" if journeys else "Planned trips"
    return Picture(title, draw, caption, height=1.6 + 0.36 * len(row))


def flow_map(scenario: SourcingDelivery, schedule: Schedule) -> Picture:
    """The loads on each lane: on a map, or between two columns if places have no coordinates."""
    on_map = all(None not in (p.x, p.y) for p in (*scenario.suppliers, *scenario.sites))
    loads = Counter((trip.supplier, trip.site) for trip in schedule)

    def points(places: Sequence[DeliveryPlace], column: int) -> Floats:
        if on_map:
            return np.array([(place.x, place.y) for place in places], dtype=np.float64)
        return np.column_stack((np.full(len(places), column), -np.linspace(0, 1, len(places))))

    def draw(axes: Axes) -> None:
        sources, sites = points(scenario.suppliers, 0), points(scenario.sites, 1)
        most = max(loads.values())
        for (q, j), count in loads.items():
            line = np.transpose([sources[q], sites[j]])
            axes.plot(*line, color=COLORS[4], linewidth=0.6 + 3.4 * count / most, zorder=1)
        for label, places, xy, marker, size, color in (
            ("site", scenario.sites, sites, "o", 16, COLORS[0]),
            ("supplier", scenario.suppliers, sources, "s", 50, COLORS[1]),
        ):
            axes.scatter(
                xy[:, 0], xy[:, 1], s=size, marker=marker, color=color, label=label, zorder=2
            )
            for place, point in zip(places, xy, strict=True) if len(places) <= _MOST_ROWS else ():
                axes.annotate(short(place.name), point, (6, 4), textcoords="offset points", size=8)
        axes.margins(0.12)
        if on_map:
            axes.set(xlabel="x (distance)", ylabel="y (distance)")
            axes.set_aspect("equal", adjustable="datalim")
        else:
            axes.set_axis_off()

    caption = f"A line's width shows its loads; the widest carries {max(loads.values())}."
    return Picture("Flows of loads", draw, caption, height=5.0)


def risk_of_lateness(scenario: SourcingDelivery, metrics: Mapping[str, Floats]) -> Picture:
    """For each site, the chance that any load is late and the share of its loads that are."""
    late = {site: metrics[f"late_loads.{site.name}"] for site in scenario.sites if site.loads}
    sites = sorted(late, key=lambda site: (late[site] > 0).mean())[-_MOST_ROWS:]

    def draw(axes: Axes) -> None:
        places = np.arange(len(sites))
        chances = [100 * (late[site] > 0).mean() for site in sites]
        shares = [100 * late[site].mean() / site.loads for site in sites]
        axes.barh(places, chances, color=COLORS[5], label="chance that a load is late")
        axes.plot(shares, places, "o", color="black", clip_on=False, label="share of loads late")
        axes.set_yticks(places, [short(site.name) for site in sites])
        axes.set(xlabel="percent", xlim=(0, 100))

    caption = "Sites at the top gain most from a buffer or an earlier slot."
    if len(late) > len(sites):
        caption += f" These are the {len(sites)} most exposed of {len(late)} sites."
    return Picture("Risk of lateness by site", draw, caption, height=1.5 + 0.24 * len(sites))
