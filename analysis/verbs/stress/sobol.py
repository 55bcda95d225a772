"""Sobol indices: how much of the variance between worlds is due to each key."""

from typing import NamedTuple

import numpy as np

from ...progress import tracking
from ...worlds.designs import Design, unit_cube
from .trials import StressRunner

FEWEST_SAMPLES = 8


class SobolIndex(NamedTuple):
    """A key's share of the variance, alone and in all. A margin is half a 95% interval."""

    first_order: float
    first_order_margin: float
    total: float
    total_margin: float


def sobol_indices(design: Design, runner: StressRunner, seed: int) -> dict[str, SobolIndex] | str:
    """Each key's indices, largest first, or else the reason that there are none."""
    if len(design.worlds) < FEWEST_SAMPLES:
        return f"they take at least {FEWEST_SAMPLES} samples."
    means = []
    with tracking("Ranking the keys", len(design.saltelli)) as advance:
        for world in design.saltelli:
            if (result := runner.point(world).result) is None:
                return "the plan has no result in some worlds. Narrow the ranges."
            means.append(result.mean)
            advance(1)
    if np.ptp(means) <= 1e-9 * np.abs(means).max():
        return f"the mean {runner.criterion.metric} is the same in every world."
    from SALib.analyze import sobol

    # SALib takes a seed of 0 as none.
    found = sobol.analyze(
        unit_cube(design.axes), np.array(means), calc_second_order=False, seed=seed % 2**32 + 1
    )
    rows = np.column_stack([found[name] for name in ("S1", "S1_conf", "ST", "ST_conf")]).tolist()
    indices = {axis.key: SobolIndex(*row) for axis, row in zip(design.axes, rows, strict=True)}
    return dict(sorted(indices.items(), key=lambda item: -item[1].total))
