"""The arguments and options that commands share."""

import re
from pathlib import Path
from typing import Annotated

from typer import Argument, BadParameter, Option

from ..scenarios.numerals import typed_number


def number(text: str | float) -> float:
    """An option's number, which may be written as 5% or $4.50."""
    try:
        value = typed_number(text) if isinstance(text, str) else text
    except ValueError as error:
        raise BadParameter(f"{text!r}: {error}") from None
    if value is None:
        raise BadParameter(f"{text!r} is not a number. Write one such as 0.05, 5% or $4.50.")
    return value


def count(text: str | int) -> int:
    """An option's whole number, which may be written as 10,000 or 1e4."""
    plain = re.sub(r"(?<=\d)[,_](?=\d{3}(?!\d))", "", str(text))
    if not (value := number(plain)).is_integer():
        raise BadParameter(f"{text!r} is not a whole number.")
    return int(value)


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
