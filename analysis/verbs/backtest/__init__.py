"""The verb `backtest`."""

import os
from collections.abc import Mapping, Sequence

from ....scenarios.buying.inputs import BuyingInputs
from ....scenarios.buying.tables import MOST_WAIT
from ....scenarios.buying.terms import ByProduct
from ....scenarios.reading.sales import SalesOptions
from ....scenarios.reading.tables import TableSource
from ...options import whole_option
from ...results.buying import request_of, saved
from .design import BacktestDesign
from .policies import Policies
from .result import BacktestResult


def backtest(
    sales: TableSource,
    start: object = None,
    *,
    lead_time: ByProduct = None,
    holding_cost: ByProduct = None,
    shortage_cost: ByProduct = None,
    stock: "TableSource | None" = None,
    policies: Policies = None,
    end: object = None,
    warm_up: int | None = None,
    cover: float | None = None,
    seed: int = 0,
    order_cost: ByProduct = None,
    case_size: ByProduct = None,
    shelf_life: ByProduct = None,
    waste_cost: ByProduct = None,
    min_fill_rate: ByProduct = None,
    order_every: int = 1,
    products: "TableSource | None" = None,
    calendar: "TableSource | None" = None,
    new_products: bool = False,
    columns: Mapping[str, str] | None = None,
    period: str | None = None,
    availability: "TableSource | None" = None,
    features: Sequence[str] | None = None,
    day_first: bool | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    out: str | os.PathLike[str] | None = None,
    overwrite: bool = False,
) -> BacktestResult:
    """Find what each ordering policy would have cost, had it run on the recorded sales.

    Each term, such as `lead_time` or `case_size`, is a number, a dict by product, or a table.

    Args:
        sales: A table's path, a DataFrame, or "corner-shops" for the bundled synthetic history.
        start: The date or the number of the first period to play. By default the last third of
            the history is played, and at most a year.
        lead_time: The periods until an order can be sold.
        holding_cost: What a unit costs if it is left at the end of a period.
        shortage_cost: What a lost sale costs, its margin included.
        stock: The stock at the start, as `reorder` takes it. By default there is a period's
            forecast on hand, and another for each period of the lead time.
        policies: A list, or a dict by label, of "optimal", "weeks-of-cover" and objects with a
            method `orders(view)`. Those two are added unless one of them is named.
        end: The last period to play; by default, the last of the sales.
        warm_up: The first periods, which are played and not scored. By default these are the
            shortest lead time, in which no order can come.
        cover: The periods of sales that "weeks-of-cover" orders up to; by default one more than
            the lead time and the time between orders.
        seed: That of the simulation which makes the promise. Nothing else is random.
        order_cost: Paid for each order of one product by one store, when it arrives.
        case_size: Orders come in whole cases of so many units.
        shelf_life: The periods in which a unit can be sold, counting that of its arrival.
        waste_cost: All that is lost with a unit that expires, what was paid for it included.
        min_fill_rate: The least share of demand that `optimal` plans to serve.
        order_every: The periods from one order to the next, counted from `start`.
        products: One table with a column for any of the terms.
        calendar: The prices and promotions that were known ahead. It may be the sales themselves.
        new_products: Whether `stock` may name products and stores that the sales do not.
        columns: The table's heading for any of our names, as in `{"product": "SKU"}`.
        period: What to sum till lines to: "day", "week" or "month".
        availability: A second table, wide or long, of when each product was on the shelf.
        features: The further columns that sales depend on; by default, the numeric ones.
        day_first: Whether 01/02/2024 is in February, where the dates do not show it.
        sheet: Which sheet of a workbook holds the sales.
        decimal: The files' decimal mark, if it is ambiguous.
        encoding: The files' code page, if it is neither Unicode nor Windows-1252.
        out: A folder for the report and its tables.
        overwrite: Whether `out` may be taken over from a different run.

    Raises:
        ScenarioError: The input is bad, or a policy of the user's failed.
    """
    inputs = BuyingInputs(
        SalesOptions(columns, period, availability, features, day_first, sheet, decimal, encoding),
        sales=sales,
        stock=stock,
        products=products,
        calendar=calendar,
        lead_time=lead_time,
        holding_cost=holding_cost,
        shortage_cost=shortage_cost,
        order_cost=order_cost,
        case_size=case_size,
        shelf_life=shelf_life,
        waste_cost=waste_cost,
        min_fill_rate=min_fill_rate,
        order_every=whole_option("order_every", order_every, 1, MOST_WAIT),
        new_products=bool(new_products),
    )
    design = BacktestDesign(inputs, start, end, warm_up, policies, cover, seed)
    return saved(
        lambda: BacktestResult(design),
        lambda: request_of("backtest", inputs, design.flags),
        out,
        overwrite,
    )
