"""The arguments and options that commands share."""

import functools
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

ScenarioArgument = Annotated[
    str,
    Argument(metavar="SCENARIO", help="A TOML or JSON file, or the name of a bundled example."),
]
PolicyOption = Annotated[
    str,
    Option(metavar="NAME", help="A policy of the kind, a saved plan's file, or FILE.py:CLASS."),
]
SetOption = Annotated[
    list[str] | None,
    Option("--set", metavar="KEY=VALUE", help="Change a key, as in customers.arrivals=80."),
]
OutOption = Annotated[
    Path | None,
    Option(metavar="DIR", help="A results folder: the report, and progress to resume from."),
]
OverwriteOption = Annotated[bool, Option("--overwrite", help="Let --out replace a different run.")]
JsonOption = Annotated[bool, Option("--json", help="Print one JSON document and nothing else.")]
SeedOption = Annotated[int, Option(metavar="N", help="The same seed gives the same results.")]
RuleOption = Annotated[
    str | None, Option(metavar="FILE.py:CLASS", help="Your own rule by which customers choose.")
]


def _simulation_options(
    replications: Annotated[
        int | None, Option(metavar="N", help="How many; by default, a few seconds' worth.")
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
    out: OutOption = None,
    overwrite: OverwriteOption = False,
) -> None: ...


def simulating(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the simulation options, which reach it as its `**options`."""

    @functools.wraps(command)
    def with_options(*, customer_rule: str | None, **arguments: Any) -> None:
        from ..scenarios.plugins import python_object

        command(customer_rule=customer_rule and python_object(customer_rule), **arguments)

    own = list(inspect.signature(command).parameters.values())[:-1]
    every = [*own, *inspect.signature(_simulation_options).parameters.values()]
    with_options.__signature__ = inspect.Signature(every)  # type: ignore[attr-defined]
    with_options.__annotations__ = {each.name: each.annotation for each in every}
    return with_options
