"""Sampling until the interval of a mean is as narrow as asked."""

import math
from dataclasses import dataclass

from ....sim.arrays import Floats
from ...options import Tolerance
from ...planning import Planned
from ...running.sampling import Sample, most_replications
from ...running.settings import Settings
from ...statistics.estimates import FIRST_SAMPLE, critical_value, estimate
from ...statistics.metrics import Outcomes, values_of

_MOST_GROWTH = 10


@dataclass(frozen=True)
class PrecisionReport:
    """How narrow an interval was asked to be, and how narrow it became."""

    metric: str
    target: float
    half_width: float
    needed: float
    """About how many replications the target takes."""

    @property
    def reached(self) -> bool:
        """Whether the interval is narrow enough."""
        return self.half_width <= self.target


def sample_to_precision(
    planned: Planned, settings: Settings, metric: str, tolerance: Tolerance
) -> tuple[Outcomes, PrecisionReport]:
    """Play until half the metric's 95% interval is within the tolerance, or that is hopeless."""
    job = planned.job
    sample, most = Sample(job, settings), most_replications(settings, [job])
    swing = job.kind.swing(job.scenario, planned.solution, metric)
    count = min(FIRST_SAMPLE, most)
    while True:
        precision = _precision(metric, values_of(metric, sample.grow(count)), tolerance, swing)
        hopeless = count >= settings.replications_for(job) and precision.needed > 2 * most
        if precision.reached or count >= most or hopeless:
            return sample.outcomes, precision
        count = math.ceil(min(1.1 * precision.needed, _MOST_GROWTH * count, most))


def _precision(metric: str, values: Floats, tolerance: Tolerance, swing: float) -> PrecisionReport:
    """Student's half-width t √(s²/n + h²/n²), with room for one unseen event of size h.

    Without that room, a sample that has missed the rare events would stop early, and too sure.
    """
    mean, se, _, _ = estimate(values)
    count, target = len(values), tolerance.around(mean)
    t = critical_value(count, 0.05)
    half_width = t * math.hypot(se, swing / count)
    if count < 2 or not target:
        return PrecisionReport(metric, target, half_width, math.inf if half_width else count)
    seen, unseen = t * se / target, t * swing / target
    plain = count * seen * seen
    return PrecisionReport(metric, target, half_width, plain / 2 + math.hypot(plain / 2, unseen))
