"""`retailsim fit`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from ..parameters import (
    AvailabilityOption,
    ColumnOption,
    DayFirstOption,
    DecimalOption,
    EncodingOption,
    FeaturesOption,
    JsonOption,
    OverwriteOption,
    PeriodOption,
    SheetOption,
    number,
)


def fit(
    data: Annotated[
        str, Argument(metavar="FILE", help="A table of purchases, till lines or sales.")
    ],
    kind: Annotated[
        str,
        Option(
            metavar="product-line|market",
            help="What to fit: one logit, or a chain with promotions, seasons and shocks.",
        ),
    ] = "product-line",
    classes: Annotated[
        str | None,
        Option(metavar="K|auto", help="Latent classes, for purchases with a column customer."),
    ] = None,
    calendar: Annotated[
        str | None, Option(metavar="FILE", help="For a market: the prices and promotions to come.")
    ] = None,
    costs: Annotated[
        str | None, Option(metavar="FILE", help="A table with the columns name and cost.")
    ] = None,
    market_share: Annotated[
        float | None,
        Option(
            parser=number,
            metavar="SHARE",
            help="The share of customers who buy, if the data do not show it.",
        ),
    ] = None,
    features: FeaturesOption = None,
    column: ColumnOption = None,
    period: PeriodOption = None,
    availability: AvailabilityOption = None,
    day_first: DayFirstOption = None,
    sheet: SheetOption = None,
    decimal: DecimalOption = None,
    encoding: EncodingOption = None,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Write the fitted scenario and a report.")
    ] = None,
    overwrite: OverwriteOption = False,
    as_json: JsonOption = False,
) -> None:
    """Estimate customers from purchases or sales, and write a scenario."""
    from ...analysis.verbs.fit import fit
    from ..inputs import columns_from, features_from
    from ..output import answer

    options: dict[str, Any] = {"costs": costs, "market_share": market_share}
    options |= {"kind": kind, "classes": classes, "calendar": calendar}
    options |= {"features": features_from(features), "columns": columns_from(column)}
    options |= {"period": period, "availability": availability, "day_first": day_first}
    options |= {"sheet": sheet, "decimal": decimal, "encoding": encoding}
    answer(lambda: fit(data, out=out, overwrite=overwrite, **options), as_json)
