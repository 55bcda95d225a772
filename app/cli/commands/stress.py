"""`retailsim stress`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Option

from ..parameters import MetricOption, PolicyOption, VaryOption, number
from ..scenario_commands import Answer, simulating


@simulating
def stress(
    policy: PolicyOption = "optimal",
    vary: VaryOption = None,
    worlds: Annotated[
        Path | None, Option(metavar="FILE", help="A table with a column a key, and a row a world.")
    ] = None,
    samples: Annotated[
        int | None, Option(metavar="N", help="Sample this many worlds, with Sobol indices.")
    ] = None,
    metric: MetricOption = None,
    threshold: Annotated[
        float | None,
        Option(
            parser=number, metavar="X", help="The plan fails where its mean is worse than this."
        ),
    ] = None,
    regret: Annotated[bool, Option(help="Plan anew for each world, to compare.")] = True,
    **shared: Any,
) -> Answer:
    """Run one plan in worlds that it was not made for, and find where it breaks."""
    from ...analysis.verbs.stress import stress
    from ..inputs import vary_from

    shared |= {"vary": vary_from(vary), "worlds": worlds, "samples": samples}
    return stress(policy=policy, metric=metric, threshold=threshold, regret=regret, **shared)
