"""`retailsim validate`."""

from typing import Annotated, Any

from typer import Option

from ..parameters import (
    JsonOption,
    PolicyOption,
    ScenarioArgument,
    SetOption,
    simulating,
)


@simulating
def validate(
    scenario: ScenarioArgument,
    policy: PolicyOption = "optimal",
    predicted: Annotated[
        list[str] | None,
        Option(metavar="METRIC=MEAN", help="Check your own prediction, or FILE.py:FUNCTION's."),
    ] = None,
    error_rate: Annotated[
        float, Option(metavar="P", help="The most chance of any false mismatch.")
    ] = 0.001,
    changes: SetOption = None,
    as_json: JsonOption = False,
    **options: Any,
) -> None:
    """Check whether the predictions agree with the simulation."""
    from ...analysis.validating import validate
    from ...scenarios.plugins import python_object
    from ..inputs import assignments, policy_from, scenario_from
    from ..output import answer

    loaded = scenario_from(scenario, changes)
    if predicted and len(predicted) == 1 and ".py:" in predicted[0]:
        options["predicted"] = python_object(predicted[0])
    elif predicted:
        options["predicted"] = assignments(predicted, "--predicted")
    answer(
        lambda: validate(loaded, policy_from(policy), error_rate=error_rate, **options),
        as_json,
    )
