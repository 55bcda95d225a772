"""The column of purchases that says whose they are."""

import numpy as np

from ....models.arrays import Ints
from ...errors import ScenarioError, shown, suggest
from ..sales.records import Records
from ..tables import Columns
from ..tables.header import plain

CUSTOMER = "customer"
_USUAL = ("customer", "household", "shopper", "panelist", "member", "client", "card", "hh", "user")
_SUFFIXES = ("", "id", "key", "no", "number")


def claim_customers(table: Columns, heading: str) -> None:
    """Take this column as the customers'. Our own name for it stands for any usual heading."""
    known = {plain(each): each for each in table.extra}
    usual = (name + end for name in _USUAL for end in _SUFFIXES)
    for wanted in usual if heading == CUSTOMER else [plain(heading)]:
        if wanted in known:
            table.assign(known[wanted], CUSTOMER)
            return
    if heading != CUSTOMER:
        remedy = suggest(heading, table.extra)
        raise ScenarioError(f"{table.source}: it has no column {shown(heading)}. {remedy}")
    raise ScenarioError(
        f"{table.source}: classes need a column `customer` that says whose each occasion is. "
        "Add one, or name it, as in --column customer=HEADING."
    )


def customers_and_occasions(records: Records, occasion: Ints) -> tuple[Ints, Ints]:
    """Each row's customer, and its occasion. Each customer may number hers from 1."""
    customer = records.labels(CUSTOMER)[0]
    return customer, np.unique(customer * len(occasion) + occasion, return_inverse=True)[1]
