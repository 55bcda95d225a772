"""Sampling until the interval of a mean is as narrow as asked."""

import math
from dataclasses import dataclass

from .estimates import estimate
from .metrics import values_of
from .planning import Planned
from .running.outcomes import Outcomes
from .running.settings import Settings
from .sampling import FIRST_SAMPLE, Sample, most_replications
from .tolerances import Tolerance

_MOST_GROWTH = 10


@dataclass(frozen=True)
class Precision:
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
) -> tuple[Outcomes, Precision]:
    """Play until half the metric's 95% interval is within the tolerance, or that is hopeless."""
    job = planned.job
    sample, most = Sample(job, settings), most_replications(settings, [job])
    swing = job.kind.swing(job.scenario, planned.solution, metric)
    count = min(FIRST_SAMPLE, most)
    while True:
        mean, se, _, high = estimate(values_of(metric, sample.grow(count)))
        target = tolerance.around(mean)
        # An event that was never seen may still have a chance of 3/n, so no variance is no proof.
        half_width, power = (high - mean, 2) if se else (3 * swing / count, 1)
        ratio = min(half_width / target, 1e50) if target else math.inf
        precision = Precision(metric, target, half_width, count * ratio**power)
        hopeless = count >= settings.replications_for(job) and precision.needed > 2 * most
        if precision.reached or count >= most or hopeless:
            return sample.outcomes, precision
        count = math.ceil(min(1.1 * precision.needed, _MOST_GROWTH * count, most))
