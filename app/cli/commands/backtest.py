"""`retailsim backtest`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Option

from ..history_commands import SalesArgument, on_a_history
from ..parameters import JsonOption, SeedOption, count, number


@on_a_history
def backtest(
    sales: SalesArgument,
    start: Annotated[
        str | None,
        Option(metavar="PERIOD", help="The first date or number to play; else the last third."),
    ] = None,
    end: Annotated[str | None, Option(metavar="PERIOD", help="The last one to play.")] = None,
    stock: Annotated[str | None, Option(metavar="FILE", help="The stock at the start.")] = None,
    policy: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="optimal, weeks-of-cover or FILE.py:CLASS. Repeat for each."),
    ] = None,
    cover: Annotated[
        float | None,
        Option(parser=number, metavar="X", help="The periods that weeks-of-cover orders up to."),
    ] = None,
    warm_up: Annotated[
        int | None,
        Option(parser=count, metavar="N", help="Periods not to score; by default, the lead time."),
    ] = None,
    seed: SeedOption = 0,
    out: Annotated[Path | None, Option(metavar="DIR", help="Write a report and tables.")] = None,
    as_json: JsonOption = False,
    **shared: Any,
) -> None:
    """Find what ordering policies would have cost on your own sales."""
    from ...analysis.verbs.backtest import backtest
    from ..output import answer

    shared |= {"end": end, "stock": stock, "policies": policy or None, "cover": cover}
    answer(lambda: backtest(sales, start, warm_up=warm_up, seed=seed, out=out, **shared), as_json)
