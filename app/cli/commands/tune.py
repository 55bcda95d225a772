"""`retailsim tune`."""

from typing import Annotated, Any

from typer import Option

from ..parameters import MetricOption, PolicyOption
from ..scenario_commands import Answer, simulating


@simulating
def tune(
    policy: PolicyOption = "optimal",
    metric: MetricOption = None,
    measure: Annotated[
        str, Option(metavar="NAME", help="mean, tail_mean, tail_quantile or loss_probability.")
    ] = "mean",
    trials: Annotated[
        int | None, Option(metavar="N", help="The most plans to try; up to 500 by default.")
    ] = None,
    **shared: Any,
) -> Answer:
    """Search for the plan that does best in the simulated world, frictions included."""
    from ...analysis.verbs.tune import tune

    return tune(policy=policy, metric=metric, measure=measure, trials=trials, **shared)
