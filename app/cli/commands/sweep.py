"""`retailsim sweep`."""

from typing import Any

from ..parameters import MetricOption, PolicyOption, VaryOption
from ..scenario_commands import Answer, simulating


@simulating
def sweep(
    vary: VaryOption, policy: PolicyOption = "optimal", metric: MetricOption = None, **shared: Any
) -> Answer:
    """Solve again at each value of a key, and see how the plan and its result move."""
    from ...analysis.verbs.sweep import sweep
    from ..inputs import vary_from

    return sweep(policy=policy, vary=vary_from(vary) or {}, metric=metric, **shared)
