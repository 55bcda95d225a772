"""What is known of each item, and the rule by which it is ordered.

Both are NumPy record arrays, so that compiled loops can read one item and planners a whole column.
"""

from enum import IntEnum
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..arrays import Bools

Records: TypeAlias = NDArray[Any]
Record: TypeAlias = Any


class Family(IntEnum):
    """The policies among which an item's rule is chosen."""

    BEST = 0
    BASE_STOCK = 1
    CAPPED = 2
    REORDER_POINT = 3
    PROJECTED = 4
    STANDING = 5


_ITEM = {
    # Demand in an average period.
    "mean": 0.0,
    "variance": 0.0,
    "freshest_share": 0.0,  # of the customers, who take the freshest unit and not the oldest
    # Supply.
    "lead_time": 0,
    "review_period": 1,  # the least number of periods from one order to the next
    "case_size": 1.0,
    "shelf_life": 0,  # 0 if it keeps
    "good_share": 1.0,  # the mean share of an order that is fit to sell
    "good_share_sd": 0.0,
    "capacity": np.inf,  # the most that an order can be counted on to bring
    "weight": 1.0,
    "group": 0,  # items that share an order have the same number
    # Money, for one unit.
    "cost": 0.0,
    "underage": 0.0,  # lost with a sale: the margin and any penalty
    "holding_cost": 0.0,
    "waste_loss": 0.0,  # lost if it expires: its cost and that of disposal
    "leftover_loss": 0.0,  # lost if it is left after the last period: its cost less salvage
    # Its orders.
    "order_cost": 0.0,  # the least that an order with it costs to place and carry
    "min_value": 0.0,  # of its group's orders, at `cost`
    "min_quantity": 0.0,  # of the orders that are being planned
    "family": Family.BEST.value,
}

_RULE = {
    "level": 0.0,  # the order-up-to level S, at an average time
    "reorder_point": np.inf,  # s: it orders only at or below this position
    "closing_level": np.inf,  # the level for the last order of the horizon
    "cap": np.inf,  # on one order
    "min_quantity": 0.0,  # of one order
    "review_period": 1,
    "first_review": 1,
    "proportional": False,  # whether safety stock follows mean demand, and not its sd
    "projected": False,  # whether the position allows for lost sales and waste to come
    "response": 1.0,  # the share of a surplus or a shortfall that one order makes good
    "age_weight": 0.0,  # how much more a unit counts as it ages
    "shortage_value": 0.0,  # if positive, it follows the exact policy for this underage
    "full_load": 0.0,  # the weight to whose multiples its group's orders are raised
    "steady_supply": np.inf,  # a period; stock is built ahead of demand above it
}


def items_of(count: int, **columns: ArrayLike) -> Records:
    """So many items, with these facts and defaults for the rest."""
    return _records(_ITEM, count, columns)


def rules_of(count: int, **columns: ArrayLike) -> Records:
    """So many rules. With a `level` alone, each is a base-stock policy."""
    return _records(_RULE, count, columns)


def changed(records: Records, **columns: ArrayLike) -> Records:
    """A copy, with these columns replaced."""
    copy = records.copy()
    for name, values in columns.items():
        copy[name] = values
    return copy


def keeping(items: Records) -> Bools:
    """Which items have no shelf life."""
    return np.asarray(items["shelf_life"] == 0)


def _records(defaults: dict[str, Any], count: int, columns: dict[str, ArrayLike]) -> Records:
    fields = np.dtype([(name, type(value)) for name, value in defaults.items()], align=True)
    return changed(np.repeat(np.array([tuple(defaults.values())], fields), count), **columns)
