"""The arguments and options that commands share."""

from pathlib import Path
from typing import Annotated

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
MetricOption = Annotated[
    str | None, Option(metavar="NAME", help="What to judge by; the kind's objective by default.")
]
VaryOption = Annotated[
    list[str] | None,
    Option(
        metavar="KEY=VALUES",
        help="A,B,C or LOW:HIGH or LOW:HIGH:COUNT. 1.1x is a factor. Repeat for more keys.",
    ),
]
