"""What the commands share that run a verb on a scenario."""

import functools
import inspect
from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated, Any, TypeAlias

from typer import Option

from .parameters import (
    JsonOption,
    OutOption,
    OverwriteOption,
    RuleOption,
    ScenarioArgument,
    SeedOption,
    SetOption,
    count,
)

if TYPE_CHECKING:
    from ..analysis.results.result import Result

Answer: TypeAlias = "Result"


def _scenario_options(
    scenario: ScenarioArgument,
    changes: SetOption = None,
    as_json: JsonOption = False,
    out: OutOption = None,
    overwrite: OverwriteOption = False,
) -> None: ...


def _simulation_options(
    replications: Annotated[
        int | None,
        Option(parser=count, metavar="N", help="How many; by default, a few seconds' worth."),
    ] = None,
    seed: SeedOption = 0,
    workers: Annotated[
        int | None, Option(metavar="N", help="Cores to use; all by default.")
    ] = None,
    engine: Annotated[str | None, Option(metavar="fast|agents", help="Both agree exactly.")] = None,
    customer_rule: RuleOption = None,
    cluster: Annotated[
        str | None, Option(metavar="ADDRESS", help="A Dask scheduler to simulate on.")
    ] = None,
) -> None: ...


def on_scenario(command: Callable[..., Answer], *more: Callable[..., None]) -> Callable[..., None]:
    """Give a command the scenario's options and those of `more`, and show what it returns.

    They reach it as its `**shared`, with the scenario, the policy and the customer rule loaded.
    """

    @functools.wraps(command)
    def wrapped(*, scenario: str, changes: list[str] | None, as_json: bool, **given: Any) -> None:
        from .inputs import python_objects, scenario_from
        from .output import answer

        loaded = scenario_from(scenario, changes)
        answer(lambda: command(scenario=loaded, **python_objects(given)), as_json)

    every = [
        each.replace(kind=each.KEYWORD_ONLY)
        for function in (command, *more, _scenario_options)
        for each in inspect.signature(function).parameters.values()
        if each.kind != each.VAR_KEYWORD
    ]
    wrapped.__signature__ = inspect.Signature(every)  # type: ignore[attr-defined]
    wrapped.__annotations__ = {each.name: each.annotation for each in every}
    return wrapped


def simulating(command: Callable[..., Answer]) -> Callable[..., None]:
    """`on_scenario`, with the options of a simulation too."""
    return on_scenario(command, _simulation_options)
