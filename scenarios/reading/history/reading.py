"""From a table of purchases or sales to choices."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ....models.arrays import Bools, Floats, Ints
from ....models.estimation.choices import Choices
from ...errors import ScenarioError
from ...limits import MOST_FITTED_PRODUCTS
from ..sales.features import as_keys
from ..sales.options import SalesOptions
from ..sales.records import Records
from ..tables import Columns
from ..tables.header import listed, plain
from .doubts import few_leavers, without_copies_of_price
from .layouts import PURCHASES, SALES, Layout
from .sources import OfferRows, read_offers

_NOTHING = {"none", "nothing", "nopurchase", "outside", "outsideoption"}


@dataclass(frozen=True)
class History:
    """Choices, with the names that go with them."""

    source: str
    layout: Layout
    choices: Choices
    products: list[str]
    features: list[str]
    customers: float
    """How many were seen: in the mean period of sales, or on all occasions together."""
    costs: dict[str, float]
    """The latest cost that is given for each product."""
    notes: list[str]
    stores: int


def read_history(data: Any, options: SalesOptions, customer: str | None = None) -> History:
    """Read purchases or sales. Products that were never bought are left out, with a note."""
    offers = read_offers(data, options, customer)
    layout, records, (product, names) = offers.layout, offers.records, offers.product
    table = records.table
    choices, customers = _choices(offers)
    if (
        layout is SALES
        and "available" not in records
        and len(product) < len(names) * len(customers)
    ):
        table.notes.append(
            "A product with no row in a period is taken to have been off the shelf. "
            "If it was there and sold nothing, add a row with 0 units."
        )
    choices, bought = _only_bought(table, choices, names)
    choices, features = without_copies_of_price(
        choices, offers.features, table.notes, were_named=options.features is not None
    )
    table.notes.extend(few_leavers(choices))
    seen = customers.sum() if layout is PURCHASES else customers.mean()
    costs, notes = _latest_costs(offers), list(dict.fromkeys(table.notes))
    return History(
        table.source,
        layout,
        choices,
        bought,
        as_keys(features),
        float(seen),
        costs,
        notes,
        offers.stores,
    )


def _choices(offers: OfferRows) -> tuple[Choices, Floats]:
    """The offers in order of situation, and how many customers each situation had."""
    records, situation, (product, names) = offers.records, offers.situation, offers.product
    availability = _availability(records)
    outside = _is_outside_option(records, product, names)
    offered = (availability > 0) & ~outside
    taken, customers = offers.layout.count(records, situation, offered)
    problem = "something was bought of a product that was not available. Correct one of the two."
    records.refuse((taken > 0) & (availability == 0), "available", problem)
    attributes = np.column_stack(
        [records.numbers(key, offered) for key in ("price", *offers.features)]
    )
    records.refuse(offered & (attributes[:, 0] < 0), "price", "this is negative. Use 0 or more.")
    purchases = np.bincount(situation, taken * offered).astype(np.float64)
    if customers is None:
        customers = np.bincount(situation, taken).astype(np.float64)
    order = np.argsort(situation, kind="stable")
    rows = product[order], situation[order], taken[order], attributes[order], availability[order]
    firsts = np.unique(situation, return_index=True)[1]
    whose = None if offers.customer is None else offers.customer[firsts]
    choices = Choices(len(names), *rows, np.maximum(customers - purchases, 0), whose)
    return choices.only(offered[order]), customers


def _availability(records: Records) -> Floats:
    if "available" not in records:
        return np.ones(len(records.table.row_numbers))
    share = records.numbers("available", needed=True)
    problem = (
        "use yes or no, or the share of the period for which it was on the shelf, from 0 to 1."
    )
    records.refuse((share < 0) | (share > 1), "available", problem)
    return share


def _is_outside_option(records: Records, product: Ints, names: list[str]) -> Bools:
    """The rows that stand for buying nothing: a product named so, that never has a price."""
    priced = np.bincount(product, records.numbers("price") > 0) > 0
    outside: Bools = np.array([plain(name) in _NOTHING for name in names]) & ~priced
    return outside[product]


def _only_bought(table: Columns, choices: Choices, names: list[str]) -> tuple[Choices, list[str]]:
    bought = choices.by_product(choices.taken) > 0
    if not bought.any():
        raise ScenarioError(f"{table.source}: nothing was ever bought. Check what was counted.")
    if bought.sum() > MOST_FITTED_PRODUCTS:
        raise ScenarioError(
            f"{table.source}: it has {bought.sum():,} products, over the limit of "
            f"{MOST_FITTED_PRODUCTS:,}. Fit one category of substitutes at a time."
        )
    unsold = [names[each] for each in np.flatnonzero(~bought) if plain(names[each]) not in _NOTHING]
    if unsold:
        table.notes.append(
            f"What was never bought cannot be valued, and is left out: {listed(unsold)}."
        )
    choices = choices.only(bought[choices.product])
    has_outside_option = (
        choices.no_purchases is not None and choices.no_purchases.sum() > 1e-9 * choices.taken.sum()
    )
    choices = replace(
        choices,
        products=int(bought.sum()),
        product=(np.cumsum(bought) - 1)[choices.product],
        no_purchases=choices.no_purchases if has_outside_option else None,
    )
    return choices, [names[each] for each in np.flatnonzero(bought)]


def _latest_costs(offers: OfferRows) -> dict[str, float]:
    if "cost" not in offers.records:
        return {}
    cost, (product, names) = offers.records.numbers("cost"), offers.product
    rows = np.argsort(offers.time, kind="stable")
    rows = rows[~np.isnan(cost[rows])]
    latest = dict(zip(product[rows].tolist(), cost[rows].tolist(), strict=True))
    return {names[each]: value for each, value in latest.items()}
