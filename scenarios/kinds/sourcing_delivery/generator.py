"""Synthetic regions of quarries and building jobs, of any size."""

import math
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from ....models.arrays import Floats
from ...keys import Keys, PositiveWhole

_SPACING = 330.0
"""Miles between neighbouring quarries."""
_SPEED = 400.0
_LOADS, _LOAD_CHANCES = (1, 2, 3, 4, 6, 9), (0.27, 0.22, 0.16, 0.14, 0.12, 0.09)
_PERIODS_PER_LOAD = 3.5
"""The fleet's time that each load is given. A round trip takes a little under three periods."""


class DeliveryGeneratorKeys(Keys):
    """The settings of the generator. The defaults are a year of half weeks."""

    periods: Annotated[PositiveWhole, Field(ge=8, le=1_000)] = 104
    """The length of the horizon."""
    suppliers: Annotated[PositiveWhole, Field(le=50)] = 12
    """How many quarries."""
    sites: Annotated[PositiveWhole, Field(le=500)] = 90
    """How many jobs. Each wants about three loads."""
    vehicles: Annotated[PositiveWhole, Field(le=1_000)] | None = None
    """How many trains; by default, few enough to be kept busy."""


def generate(region: DeliveryGeneratorKeys, seed: int) -> dict[str, Any]:
    """A scenario in miles, tons and dollars."""
    random = np.random.default_rng(seed % 2**128)
    quarries = _quarry_places(region.suppliers, random)
    sites = _sites(region, quarries, random)
    loads = sum(site["loads"] for site in sites)
    vehicles = region.vehicles or math.ceil(_PERIODS_PER_LOAD * loads / region.periods)
    automatic = int(0.3 * vehicles)
    rates = {"speed": _SPEED, "loaded_rate": 300, "empty_rate": 95}
    tons = sum(site["loads"] * site["load_size"] for site in sites)
    return {
        "kind": "sourcing-delivery",
        "name": f"Synthetic stone deliveries: {loads} loads in {region.periods} periods",
        "periods": region.periods,
        "suppliers": _suppliers(region, quarries, tons, random),
        "sites": sites,
        "vehicles": [
            {"name": "manual", "count": vehicles - automatic, "handling_time": 0.6, **rates},
            {"name": "automatic", "count": automatic, "handling_time": 0.3, **rates},
        ],
        "assignment_costs": [
            {"site": site["name"], "vehicle": name, "cost": 1000 * int(random.integers(low, high))}
            for site in sites
            for name, low, high in (("manual", 30, 61), ("automatic", 15, 31))
        ],
        "barred": [{"vehicle": "automatic", "site": site["name"]} for site in sites[3::12]],
        "planning": {
            "waiting": False,
            "max_loaded_distance": 380,
            "max_empty_distance": 500,
            "time_limit": 90,
            "gap": 0.01,
        },
    }


def _quarry_places(count: int, random: np.random.Generator) -> Floats:
    """A rough grid, so that a train can always get from one quarry's jobs to the next's."""
    rows = max(1, round(math.sqrt(0.75 * count)))
    grid = np.column_stack(np.divmod(np.arange(count), rows))
    places: Floats = (_SPACING * (grid + 0.5 + random.uniform(-0.25, 0.25, grid.shape))).round()
    return places


def _sites(
    region: DeliveryGeneratorKeys, quarries: Floats, random: np.random.Generator
) -> list[dict[str, Any]]:
    """Jobs near the quarries, due at an even pace that leaves the fleet a start."""
    count = region.sites
    places = quarries[random.integers(len(quarries), size=count)]
    places += random.uniform(-0.55, 0.55, places.shape) * _SPACING
    loads = random.choice(_LOADS, size=count, p=_LOAD_CHANCES)
    pace = loads.cumsum() / loads.sum() + random.uniform(0.08, 0.2, count)
    due = np.clip(np.ceil(pace * region.periods), 8, region.periods)
    return [
        {
            "name": f"job-{number:03}",
            "x": round(places[j, 0]),
            "y": round(places[j, 1]),
            "loads": int(loads[j]),
            "load_size": 100 * int(random.integers(38, 51)),
            "due": int(due[j]),
        }
        for number, j in enumerate(random.permutation(count), start=1)
    ]


def _suppliers(
    region: DeliveryGeneratorKeys, places: Floats, tons: float, random: np.random.Generator
) -> list[dict[str, Any]]:
    """Quarries that make about twice what is wanted. Every third is cheap, and capped."""
    share = tons / len(places)
    rows = []
    for q, (x, y) in enumerate(places.tolist()):
        capped = q % 3 == 2
        row = {
            "name": f"quarry-{q + 1:02}",
            "x": x,
            "y": y,
            "cost": round(random.uniform(6, 8) if capped else random.uniform(8, 12), 2),
            "stock": 4000 * int(random.integers(3, 7)),
            "production": math.ceil(random.uniform(1.6, 3.0) * share / region.periods),
            "loads_per_period": int(random.integers(1, 3)) + int(share / region.periods / 4000),
        }
        rows.append(row | {"capacity": round(1.3 * share)} if capped else row)
    return rows
