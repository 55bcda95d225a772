"""Which column of a retailer's table is which."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from ...errors import ScenarioError, shown, suggest
from ..tables import Columns, Wanted
from ..tables.coded import Coded
from ..tables.header import listed, plain

_USUAL = {
    "store": "store, store id, store nbr, store num, store number, store no, store code, "
    "store name, shop, shop id, shop name, branch, branch id, outlet, outlet id, location, "
    "location id, site",
    "product": "product, name, item, sku, product id, item id, sku id, item nbr, item number, "
    "item no, item code, product code, stock code, upc, ean, gtin, barcode, plu, article, "
    "product name, item name, unique id, description, brand, family, dept, department",
    "period": "period, week, week no, week number, week num, week id, wk, year week, month, "
    "year month",
    "date": "date, day, invoice date, order date, sale date, sales date, transaction date, "
    "week end date, week ending, week start, week starting, week start date, week commencing, "
    "date time, timestamp, sold at, created at, ds, time",
    "year": "year",
    # Where a table has both, as Dominick's do, `move` is what sold and `qty` the size of a bundle.
    "units": "units, units sold, unit sales, sales units, move, quantity, qty, quantity sold, "
    "qty sold, total units, total quantity, total qty, sales qty, sales quantity, "
    "order quantity, item cnt day, sold, demand, volume",
    "price": "price, unit price, sell price, selling price, sale price, sales price, item price, "
    "price per unit, price each, retail price, shelf price, average price, avg price",
    "revenue": "revenue, line total, sales value, sales amount, net sales, turnover, spend, "
    "total price, total sales, amount, total",
    "cost": "cost, unit cost, cost price, cost per unit",
    "available": "available, availability, in stock, on shelf, open",
    "visitors": "visitors, footfall, traffic",
}
HEADINGS = {key: usual.split(", ") for key, usual in _USUAL.items()}
"""The usual headings of each column, the likeliest first."""

_CHECKED_FOR_TYPOS = ("price", "available", "visitors")
_UNITS_OR_MONEY = {"sales", "weeklysales", "dailysales", "monthlysales", "y"}
_NO_FEATURE = re.compile(
    r"\b(id|no|nbr|num|number|code|key|index|row|invoice|receipt|ticket|order|basket|transactions?"
    r"|customers?|households?|hhs|visits|time|hour|day|weekday|week|wk|month|quarter|year|date"
    r"|profit|margin|revenue|sales|sold|spend|total|sum|amount|tax|vat|cogs|stock|inventory"
    r"|units|qty|quantity|price|cost|ok|upc|sku|ean|zip)\b"
)
_WORD_BREAK = re.compile(r"(?<=[a-z])(?=[A-Z])|_")


def wanted_columns(columns: Mapping[str, str], features: Sequence[str]) -> Wanted:
    """The columns of sales: under the user's headings where there are any, or the usual ones."""
    given = {str(heading): key for key, heading in columns.items()}
    taken = set(map(plain, [*given, *features]))
    usual = {
        heading: key
        for key, headings in HEADINGS.items()
        for heading in headings
        if key not in given.values() and plain(heading) not in taken
    }
    checked = [key for key in _CHECKED_FOR_TYPOS if key in usual]
    return Wanted(
        (), checked, given | usual, keeps_totals=True, telling=("period", "date", "occasion")
    )


def settle_columns(table: Columns, columns: Mapping[str, str] | None) -> None:
    """Decide between columns that say the same, and note how each heading was taken."""
    given = columns or {}
    for heading in [each for each in table.extra if plain(each) in _UNITS_OR_MONEY]:
        if "units" not in table.headings:
            table.assign(heading, "units")
            table.notes.append(f"If {shown(heading)} is money, then so are all units that follow.")
        elif "revenue" not in table.headings and plain(heading) != "y":
            table.assign(heading, "revenue")
    _join_date(table)
    for usual, other in ("price", "revenue"), ("date", "period"):
        if usual in table.headings and other in table.headings:
            prefer_other = (other in given and usual not in given) or _is_day_of(table, usual)
            table.release(usual if prefer_other else other)
    table.note_taken("To change that, use the option `columns` (--column NAME=HEADING).")


def require_given(table: Columns, columns: Mapping[str, str] | None) -> None:
    """Refuse a heading that the user named and the table does not have."""
    for key, heading in (columns or {}).items():
        if key not in table.headings:
            remedy = suggest(str(heading), [*table.headings.values(), *table.extra])
            raise ScenarioError(f"{table.source}: it has no column {shown(heading)}. {remedy}")


def lacking(table: Columns, key: str) -> ScenarioError:
    """The error for a column that was not found."""
    return ScenarioError(
        f"{table.source}: no column was found for {shown(key)}. It has "
        f"{listed([*table.headings.values(), *table.extra])}. Say which it is, with "
        f"--column {key}=HEADING or columns={{'{key}': 'HEADING'}}."
    )


def may_be_feature(heading: str) -> bool:
    """Whether a heading names neither an identifier, nor a time, nor something that sales cause."""
    return is_promotion(heading) or not _NO_FEATURE.search(_WORD_BREAK.sub(" ", heading).casefold())


def _join_date(table: Columns) -> None:
    """Make one column of the columns year, month and day."""
    keys = ["year", "period", "date"]
    if [plain(table.headings.get(key, "")) for key in keys] != ["year", "month", "day"]:
        return
    parts = [table.texts(key) for key in keys]
    if all(str(day).isdigit() for day in parts[2].values):
        code = (parts[0].codes * len(parts[1].values) + parts[1].codes) * len(parts[2].values)
        _, rows, codes = np.unique(code + parts[2].codes, return_index=True, return_inverse=True)
        dates = ["-".join(str(part[row]) for part in parts) for row in rows]
        table.cells["date"], table.headings["date"] = Coded(dates, codes), "date"
        for key in keys[:2]:
            del table.cells[key], table.headings[key]


def is_promotion(heading: str) -> bool:
    """Whether a heading names something that is done to sell more, or a holiday."""
    return bool(re.search("promo|deal|feat|display|holiday|^(on)?sale$", plain(heading)))


def _is_day_of(table: Columns, key: str) -> bool:
    """Whether a column for the date only holds a weekday or a time of day, beside the period."""
    if key != "date" or plain(table.headings[key]) not in ("day", "time"):
        return False
    return not any(re.search(r"\d[-/.]\d", str(cell)) for cell in table.cells[key].values[:10])
