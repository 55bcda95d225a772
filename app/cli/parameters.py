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
ColumnOption = Annotated[
    list[str] | None,
    Option("--column", metavar="NAME=HEADING", help="Which column is which, as in product=SKU."),
]
PeriodOption = Annotated[
    str | None, Option(metavar="day|week|month", help="What to sum till lines to.")
]
AvailabilityOption = Annotated[
    str | None, Option(metavar="FILE", help="A second table: when each product was on the shelf.")
]
FeaturesOption = Annotated[
    str | None, Option(metavar="A,B", help="Further columns that customers care about.")
]
DayFirstOption = Annotated[
    bool | None,
    Option("--day-first/--month-first", help="How to read 01/02/2024, if the dates do not show."),
]
SheetOption = Annotated[str | None, Option(metavar="NAME", help="The sheet of a workbook.")]
DecimalOption = Annotated[
    str | None, Option(metavar=".|,", help="The decimal mark, if it is ambiguous.")
]
EncodingOption = Annotated[
    str | None, Option(metavar="NAME", help="The file's code page, such as cp1251.")
]
VaryOption = Annotated[
    list[str] | None,
    Option(
        metavar="KEY=VALUES",
        help="A,B,C or LOW:HIGH or LOW:HIGH:COUNT. 1.1x is a factor. Repeat for more keys.",
    ),
]
