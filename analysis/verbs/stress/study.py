"""A whole stress test, from the design to the findings."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Self

from ...progress import tracking
from ...replanning import Planner
from ...worlds.designs import Design, World, levels_of
from ...worlds.points import DesignPoint
from .region import FailingRegion, failing_region
from .scans import BreakEven, Effect, FailingRange, scan
from .sobol import SobolIndex, sobol_indices
from .trials import StressRunner, Trial


@dataclass(frozen=True)
class Study:
    """All that a stress test found. Without a plan there is nothing."""

    as_written: DesignPoint | None = None
    trials: Sequence[Trial] = ()
    effects: Sequence[Effect] = ()
    """The largest first."""
    break_evens: Sequence[BreakEven] = ()
    failing: Sequence[FailingRange] = ()
    region: FailingRegion | None = None
    sobol: Mapping[str, SobolIndex] = field(default_factory=dict)
    notes: Sequence[str] = ()

    @classmethod
    def of(cls, design: Design, runner: StressRunner, planner: Planner | None, seed: int) -> Self:
        """Try the plan in each world of the design, and then along each axis alone."""
        tried, scans = [], []
        with tracking("Trying other worlds", len(design.worlds) + len(design.axes)) as advance:
            as_written = runner.trial(World({}, {}), None).point
            for world in design.worlds:
                tried.append(runner.trial(world, planner))
                advance(1)
            for axis, levels in zip(design.axes, levels_of(design.axes), strict=True):
                scans.append(scan(axis, levels, runner))
                advance(1)
        sobol = sobol_indices(design, runner, seed) if design.saltelli else {}
        return cls(
            as_written,
            tried,
            sorted((x.effect for x in scans if x.effect), key=lambda effect: -effect.swing),
            [each for x in scans for each in x.break_evens],
            [each for x in scans for each in x.failing],
            _region(design, tried, runner),
            {} if isinstance(sobol, str) else sobol,
            [f"There are no Sobol indices, as {sobol}"] if isinstance(sobol, str) else [],
        )


def runs_in(design: Design, *, regret: bool) -> int:
    """About how many simulations a study takes."""
    along_axes = sum(map(len, levels_of(design.axes)))
    return 1 + (2 if regret else 1) * len(design.worlds) + along_axes + len(design.saltelli)


def _region(design: Design, tried: Sequence[Trial], runner: StressRunner) -> FailingRegion | None:
    if design.name == "shocks" or (len(design.axes) == 1 and design.axes[0].is_numeric):
        return None  # no two keys move together, so the failing ranges say it all
    verdicts = [(each.point.values, runner.criterion.fails(each.point)) for each in tried]
    known = [(values, fails) for values, fails in verdicts if fails is not None]
    return failing_region([values for values, _ in known], [fails for _, fails in known])
