"""`retailsim simulate`."""

from typing import Annotated, Any

from typer import Option

from ..parameters import MetricOption, PolicyOption
from ..scenario_commands import Answer, simulating


@simulating
def simulate(
    policy: PolicyOption = "optimal",
    precision: Annotated[
        str | None,
        Option(metavar="X|P%", help="Sample until the 95% interval of the mean is ± this."),
    ] = None,
    metric: MetricOption = None,
    **shared: Any,
) -> Answer:
    """See what happens to a plan under randomness."""
    from ...analysis.verbs.simulate import simulate

    return simulate(policy=policy, precision=precision, metric=metric, **shared)
