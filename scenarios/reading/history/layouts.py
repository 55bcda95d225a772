"""The two layouts of a history, and how each tells who took what."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ....models.arrays import Bools, Floats, Ints
from ..sales.records import Records, repeats

Counts = tuple[Floats, Floats | None]
"""How many took each row's product, and if it is known how many came in each situation."""


@dataclass(frozen=True)
class Layout:
    """One way to set out a history."""

    name: str
    situation: str
    """What one set of offers is called."""
    count: Callable[[Records, Ints, Bools], Counts]
    """Takes the records, each row's situation, and whether its product was on offer."""


def _count_purchases(records: Records, occasion: Ints, _: Bools) -> Counts:
    chosen = np.nan_to_num(records.numbers("chosen"))
    records.refuse((chosen != 0) & (chosen != 1), "chosen", "use 1 or 0, or yes or no.")
    second = repeats(np.where(chosen == 1, occasion, -1)) & (chosen == 1)
    problem = "this occasion has a choice already. Give each purchase an occasion of its own."
    records.refuse(second, "chosen", problem)
    return chosen, np.ones(occasion.max() + 1)


def _count_sales(records: Records, period: Ints, offered: Bools) -> Counts:
    units = np.nan_to_num(records.numbers("units", offered))
    problem = "give the price on the shelf, or if the product was not there set `available` to 0."
    records.refuse(offered & ~(records.numbers("price") > 0), "price", problem)
    if "visitors" not in records:
        return units, None
    stated, visitors = records.numbers("visitors"), np.full(period.max() + 1, np.nan)
    np.fmax.at(visitors, period, stated)
    records.refuse(np.isnan(visitors)[period], "visitors", "this period has none. Fill it in.")
    problem = "another row of this period has more. Give all its rows the same number."
    records.refuse(stated < visitors[period], "visitors", problem)
    too_few = visitors < np.bincount(period, units) * (1 - 1e-12)
    problem = (
        "more units were sold in this period, and a visitor buys at most one. Count purchases in "
        "place of units, or leave out the visitors and give a market share."
    )
    records.refuse(too_few[period] & ~np.isnan(stated), "visitors", problem)
    return units, visitors


PURCHASES = Layout("purchases", "occasion", _count_purchases)
SALES = Layout("sales", "period", _count_sales)
