"""`retailsim trace`."""

from typing import Annotated

from typer import Option

from ..parameters import (
    JsonOption,
    PolicyOption,
    RuleOption,
    ScenarioArgument,
    SeedOption,
    SetOption,
)


def trace(
    scenario: ScenarioArgument,
    policy: PolicyOption = "optimal",
    replication: Annotated[int, Option(metavar="N", help="Which one, counted from 1.")] = 1,
    seed: SeedOption = 0,
    customer_rule: RuleOption = None,
    changes: SetOption = None,
    as_json: JsonOption = False,
) -> None:
    """Replay one replication, and print its events as CSV."""
    from ...analysis.verbs.trace import trace
    from ...scenarios.writing import csv_text
    from ..inputs import python_objects, scenario_from
    from ..output import print_csv, print_json

    given = python_objects({"policy": policy, "customer_rule": customer_rule})
    events = trace(scenario_from(scenario, changes), replication=replication, seed=seed, **given)
    cells = events.astype(object).where(events.notna(), None)
    if as_json:
        print_json(cells.to_dict("records"))
    else:
        print_csv(csv_text(list(cells.columns), cells.to_numpy().tolist()))
