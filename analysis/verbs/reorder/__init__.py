"""The verb `reorder`."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path

from ....scenarios.buying.inputs import BuyingInputs
from ....scenarios.buying.tables import MOST_WAIT
from ....scenarios.buying.terms import ByProduct
from ....scenarios.reading.sales import SalesOptions
from ....scenarios.reading.tables import TableSource
from ...options import whole_option
from ...progress import tracking
from ...results.buying import request_of, saved
from .result import FILE_TYPES, OrderList


def reorder(
    sales: TableSource,
    stock: "TableSource | None" = None,
    *,
    lead_time: ByProduct = None,
    holding_cost: ByProduct = None,
    shortage_cost: ByProduct = None,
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
) -> OrderList:
    """Work out what to order in the period after the last in the sales.

    Each term, from `lead_time` to `min_fill_rate`, is a number, a dict by product, or a table.

    Args:
        sales: A table's path, a DataFrame, or "corner-shops" for the bundled synthetic history.
        stock: A table of store, product, units and due: the periods until those units can be
            sold, 0 by default. It may have life_left, the periods in which they still can be.
        lead_time: The periods until an order that is placed now can be sold.
        holding_cost: What a unit costs if it is left at the end of a period.
        shortage_cost: What a lost sale costs, its margin included.
        order_cost: Paid for each order of one product by one store.
        case_size: Orders come in whole cases of so many units.
        shelf_life: The periods in which a unit can be sold, counting that of its arrival.
        waste_cost: All that is lost with a unit that expires, what was paid for it included.
        min_fill_rate: The least share of demand to plan to serve.
        order_every: The periods from one order to the next.
        products: One table with a column for any of the terms.
        calendar: The prices and promotions that are planned.
        new_products: Whether `stock` may name products and stores that the sales do not.
        columns: The table's heading for any of our names, as in `{"product": "SKU"}`.
        period: What to sum till lines to: "day", "week" or "month".
        availability: A second table, wide or long, of when each product was on the shelf.
        features: The further columns that sales depend on; by default, the numeric ones.
        day_first: Whether 01/02/2024 is in February, where the dates do not show it.
        sheet: Which sheet of a workbook holds the sales.
        decimal: The files' decimal mark, if it is ambiguous.
        encoding: The files' code page, if it is neither Unicode nor Windows-1252.
        out: A folder for the orders and a report, or one .csv or .xlsx file for the orders.
        overwrite: Whether `out` may be taken over from a different run, or edits in it replaced.

    Raises:
        ScenarioError: The input is bad.
    """
    options = SalesOptions(
        columns, period, availability, features, day_first, sheet, decimal, encoding
    )
    with tracking("Ordering"):
        inputs = BuyingInputs(
            options,
            needs_stock=True,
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
        if isinstance(out, str | os.PathLike) and Path(out).suffix.lower() in FILE_TYPES:
            (result := OrderList(inputs)).export(out, overwrite=overwrite)
            return result
        return saved(
            lambda: OrderList(inputs), lambda: request_of("reorder", inputs, []), out, overwrite
        )
