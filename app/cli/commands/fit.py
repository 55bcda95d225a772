"""`retailsim fit`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from ..parameters import JsonOption, OverwriteOption


def fit(
    data: Annotated[
        str, Argument(metavar="FILE", help="Purchases, or sales by period: CSV, TSV or xlsx.")
    ],
    costs: Annotated[
        str | None, Option(metavar="FILE", help="A table with the columns name and cost.")
    ] = None,
    market_share: Annotated[
        float | None,
        Option(metavar="SHARE", help="The share of customers who buy, if the data do not show it."),
    ] = None,
    features: Annotated[
        str | None, Option(metavar="A,B", help="Further columns that customers care about.")
    ] = None,
    sheet: Annotated[str | None, Option(metavar="NAME", help="The sheet of a workbook.")] = None,
    decimal: Annotated[
        str | None, Option(metavar=".|,", help="The decimal mark, if it is ambiguous.")
    ] = None,
    encoding: Annotated[
        str | None, Option(metavar="NAME", help="The file's code page, such as cp1251.")
    ] = None,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Write the fitted scenario and a report.")
    ] = None,
    overwrite: OverwriteOption = False,
    as_json: JsonOption = False,
) -> None:
    """Estimate customers from purchases or sales, and write a scenario."""
    from ...analysis.verbs.fit import fit
    from ..output import answer

    columns = None if features is None else [name for name in features.split(",") if name.strip()]
    options: dict[str, Any] = {"costs": costs, "market_share": market_share, "features": columns}
    options |= {"sheet": sheet, "decimal": decimal, "encoding": encoding}
    answer(lambda: fit(data, out=out, overwrite=overwrite, **options), as_json)
