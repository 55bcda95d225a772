"""The options that `backtest` and `reorder` share."""

import inspect
import os
from collections.abc import Callable
from typing import Annotated, Any

from typer import Argument, Option

from ..scenarios.errors import ScenarioError, shown
from ..scenarios.numerals import typed_number
from . import parameters
from .parameters import count

SalesArgument = Annotated[
    str,
    Argument(metavar="SALES", help="A table of till lines or sales, or corner-shops (synthetic)."),
]

_TERMS = {
    "lead_time": "The periods until an order can be sold.",
    "holding_cost": "For a unit left at the end of a period.",
    "shortage_cost": "For a lost sale, its margin included.",
    "order_cost": "For each order of one product by one store.",
    "case_size": "Orders come in whole cases of so many units.",
    "shelf_life": "The periods in which a unit can be sold.",
    "waste_cost": "For a unit that expires, its purchase included.",
    "min_fill_rate": "The least share of demand to plan to serve.",
}


def _file(text: str) -> Any:
    return Annotated[str | None, Option(metavar="FILE", help=text)]


def _term(text: str) -> Any:
    return Annotated[str | None, Option(metavar="X|FILE", help=text)]


_SHARED: dict[str, tuple[Any, Any]] = {
    **{name: (_term(text), None) for name, text in _TERMS.items()},
    "products": (_file("One table by product, with a column for any of the above."), None),
    "order_every": (
        Annotated[int, Option(parser=count, metavar="N", help="The periods between orders.")],
        1,
    ),
    "calendar": (_file("The prices and promotions that are known ahead."), None),
    "new_products": (
        Annotated[bool, Option("--new-products", help="Let the stock name what never sold.")],
        False,
    ),
    "column": (parameters.ColumnOption, None),
    "period": (parameters.PeriodOption, None),
    "availability": (parameters.AvailabilityOption, None),
    "features": (parameters.FeaturesOption, None),
    "day_first": (parameters.DayFirstOption, None),
    "sheet": (parameters.SheetOption, None),
    "decimal": (parameters.DecimalOption, None),
    "encoding": (parameters.EncodingOption, None),
    "overwrite": (parameters.OverwriteOption, False),
}


def on_a_history(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the shared options in place of its `**shared`, as the verbs take them."""

    def run(**typed: Any) -> None:
        from .inputs import columns_from, features_from

        typed |= {name: _number_or_file(name, typed[name]) for name in _TERMS}
        typed["columns"] = columns_from(typed.pop("column"))
        command(**typed | {"features": features_from(typed["features"])})

    *own, _ = inspect.signature(command).parameters.values()
    shared = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, annotation=kind, default=default)
        for name, (kind, default) in _SHARED.items()
    ]
    run.__doc__ = command.__doc__
    run.__annotations__ = {each.name: each.annotation for each in (*own, *shared)}
    vars(run)["__signature__"] = inspect.Signature([*own, *shared])
    return run


def _number_or_file(name: str, text: str | None) -> float | str | None:
    if text is None or os.path.isfile(text):  # noqa: PTH113 (it never raises)
        return text
    try:
        number, problem = typed_number(text), "this is neither a number nor a file. Give either."
    except ValueError as error:
        number, problem = None, str(error)
    if number is None:
        raise ScenarioError(f"--{name.replace('_', '-')} {shown(text)}: {problem}")
    return int(number) if float(number).is_integer() else number
