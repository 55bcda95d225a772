"""`retailsim validate`."""

from typing import Annotated, Any

from typer import Option

from ..parameters import PolicyOption, number
from ..scenario_commands import Answer, simulating


@simulating
def validate(
    policy: PolicyOption = "optimal",
    predicted: Annotated[
        list[str] | None,
        Option(metavar="METRIC=MEAN", help="Check your own prediction, or FILE.py:FUNCTION's."),
    ] = None,
    error_rate: Annotated[
        float, Option(parser=number, metavar="P", help="The most chance of any false mismatch.")
    ] = 0.001,
    **shared: Any,
) -> Answer:
    """Check whether the predictions agree with the simulation."""
    from ...analysis.verbs.validate import validate
    from ...scenarios.plugins import python_object
    from ..inputs import assignments

    if predicted and len(predicted) == 1 and ".py:" in predicted[0]:
        shared["predicted"] = python_object(predicted[0])
    elif predicted:
        claims = assignments(predicted, "--predicted").items()
        shared["predicted"] = {k: number(v) if isinstance(v, str) else v for k, v in claims}
    return validate(policy=policy, error_rate=error_rate, **shared)
