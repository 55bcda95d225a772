"""`retailsim view`."""

from typing import Annotated

from typer import Option

from ..parameters import PolicyOption, ScenarioArgument, SeedOption, SetOption


def view(
    scenario: ScenarioArgument,
    policy: PolicyOption = "optimal",
    seed: SeedOption = 0,
    port: Annotated[int, Option(metavar="N", help="On 127.0.0.1; 0 takes any free one.")] = 8765,
    changes: SetOption = None,
) -> None:
    """Watch the market in a browser, period by period."""
    from ...analysis.verbs.view.controls import ViewControls
    from ...analysis.verbs.view.server import listen, require_extra, serve
    from ..inputs import policy_from, scenario_from

    require_extra()
    loaded = scenario_from(scenario, changes)
    with listen(port) as listener:
        serve(ViewControls(loaded, policy_from(policy), seed), listener, _announce)


def _announce(address: str) -> None:
    print(f"The market is live at {address} (Ctrl-C ends it).", flush=True)
