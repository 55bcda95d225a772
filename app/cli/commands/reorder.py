"""`retailsim reorder`."""

import sys
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from ...scenarios.errors import ScenarioError
from ..history_commands import SalesArgument, on_a_history
from ..parameters import JsonOption


@on_a_history
def reorder(
    sales: SalesArgument,
    stock: Annotated[
        str | None, Argument(metavar="STOCK", help="A table of store, product, units and due.")
    ] = None,
    stock_option: Annotated[
        str | None, Option("--stock", metavar="FILE", help="The same as STOCK.")
    ] = None,
    out: Annotated[
        Path | None,
        Option(metavar="DIR|FILE", help="A folder for orders and report, or a .csv or .xlsx file."),
    ] = None,
    as_csv: Annotated[bool, Option("--csv", help="Print every order as CSV.")] = False,
    as_json: JsonOption = False,
    **shared: Any,
) -> None:
    """Work out what to order now, from your sales and stock."""
    from ...analysis.report.wording import printable
    from ...analysis.verbs.reorder import reorder
    from ..output import answer, print_csv

    if (as_csv and as_json) or (stock and stock_option):
        twice = "--csv and --json" if as_csv and as_json else "STOCK and --stock"
        raise ScenarioError(f"Both {twice} are given. Leave out one of them.")
    shared |= {"stock": stock or stock_option, "out": out}
    if as_csv:
        result = reorder(sales, **shared)
        print_csv(result.to_csv().removeprefix("\ufeff"))
        for note in result._notes():
            print(f"Note: {printable(note)}", file=sys.stderr)
    else:
        answer(lambda: reorder(sales, **shared), as_json)
