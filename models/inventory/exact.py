"""The best order in every state of a small perishable item, by relative value iteration.

A state is the shelf, by the life that its units have left, and the orders on their way. With the
period's cost c and the chances P of the next shelf,

    V(shelf, a_0 ... a_(L-1)) = min over a_L of c(shelf, a_0) + Σ P(next) V(next, a_1 ... a_L)

where a_k arrives in k periods, and a_L is the order. Demand is alike in all periods.
"""

from functools import lru_cache

import numpy as np
from scipy import sparse, special

from ..arrays import Bools, Floats, Ints
from .demand import FittedCount
from .records import Record, Records, items_of

_FACTS = (
    "mean",
    "variance",
    "freshest_share",
    "lead_time",
    "shelf_life",
    "holding_cost",
    "waste_loss",
)
_MOST_STATES, _STATES_PER_PERIOD = 2_000_000, 1_000
_MOST_ORDER, _MOST_LIFE = 40, 8
_MOST_ROUNDS, _TOLERANCE = 150, 1e-3
_DAMPING = 0.8  # some best policies are periodic, and plain iteration would not settle on them


def is_affordable(items: Records, periods: int) -> Bools:
    """The items to solve exactly: the smallest first, while the horizon earns the work."""
    life, sizes = items["shelf_life"], _sizes(items["mean"], items["variance"])
    plain = (life > 1) & (life <= _MOST_LIFE) & (sizes <= _MOST_ORDER) & (items["variance"] > 0)
    for name, value in ("review_period", 1), ("case_size", 1), ("good_share", 1):
        plain &= items[name] == value
    plain &= (items["capacity"] == np.inf) & (items["min_value"] == 0)
    plain &= (items["order_cost"] == 0) & (items["min_quantity"] == 0)
    states = np.where(plain, sizes ** np.minimum(life + items["lead_time"] - 1, 20), np.inf)
    work, order = np.maximum(states, 20_000), np.argsort(states, kind="stable")
    work[order] = np.cumsum(work[order])
    return np.asarray(work <= min(_MOST_STATES, _STATES_PER_PERIOD * periods))


def is_solvable(items: Records) -> Bools:
    """Whether each item, taken alone, is small enough."""
    return np.array([is_affordable(item[None], _MOST_STATES)[0] for item in items], dtype=bool)


def best_orders(item: Record, underage: float) -> Ints:
    """The order, by the units that expire in 1, 2, ... periods and those due in 0, ..., L - 1."""
    return _solved(tuple(item[name].item() for name in _FACTS), underage)


def looked_up(table: Ints, item: Record, stock: Floats, expiring: Floats, due: Floats) -> Floats:
    """Each row's order from that table. It is NaN beyond it, as on a large opening stock."""
    lead_time, aged = item["lead_time"], expiring[:, : item["shelf_life"] - 1]
    state = [np.diff(aged, prepend=0.0), due[:, :lead_time].copy()]
    state[-1 if lead_time else 0][:, 0 if lead_time else -1] += stock - aged[:, -1]
    state[-1 if lead_time else 0][:, -1] += due[:, lead_time]
    places = np.round(np.hstack(state)).astype(np.int64)
    orders = table[tuple(places.clip(0, len(table) - 1).T)]
    return np.where(places.max(axis=1) < len(table), orders, np.nan)


def _sizes(mean: Floats, variance: Floats) -> Floats:
    """How many sizes of order are tried, from 0."""
    return np.asarray(np.ceil(mean + 3 * np.sqrt(variance)) + 1)


@lru_cache(maxsize=256)
def _solved(facts: tuple[float, ...], underage: float) -> Ints:
    item = items_of(1, underage=underage, **dict(zip(_FACTS, facts, strict=True)))[0]
    size, life = int(_sizes(item["mean"], item["variance"])), int(item["shelf_life"])
    every = np.indices((size,) * (life - 1)).reshape(life - 1, -1).T
    most = size + 2 * np.sqrt(item["variance"]) + item["mean"] * (life - 2) / 4
    shelves = every[every.sum(axis=1) <= most]
    nearest = _nearest(every, shelves, most, size)
    cost, chances = _period(item, shelves, nearest, size)
    value = np.zeros((len(shelves), size ** int(item["lead_time"])), dtype=np.float32)
    for _ in range(_MOST_ROUNDS):
        by_order = (cost[:, None] + chances @ value).reshape(len(shelves), -1, size)
        change = by_order.min(axis=2) - value
        value += _DAMPING * (change - change[0, 0])
        if np.ptp(change) <= _TOLERANCE * abs(change[0, 0]):
            break
    table = by_order.argmin(axis=2).astype(np.int8)[nearest]
    return np.asarray(table.reshape((size,) * (life - 1 + int(item["lead_time"]))))


def _nearest(every: Ints, shelves: Ints, most: float, size: int) -> Ints:
    """For any shelf, its place among those that are kept, once its oldest units are left out."""
    surplus = np.ceil(every.sum(axis=1, keepdims=True) - most).clip(0).astype(np.int64)
    trimmed = np.diff((every.cumsum(axis=1) - surplus).clip(0), prepend=0)
    digits = size ** np.arange(every.shape[1])[::-1]
    return np.asarray(np.searchsorted(shelves @ digits, trimmed @ digits))


def _period(
    item: Record, shelves: Ints, nearest: Ints, size: int
) -> tuple[Floats, sparse.csr_array]:
    """By shelf and delivery: the expected cost, and the chance of each shelf to follow."""
    arriving = np.tile(np.arange(size), len(shelves))
    expiring = np.column_stack([np.repeat(shelves, size, axis=0), arriving]).cumsum(axis=1)
    law, stock = FittedCount(item["mean"], item["variance"]), expiring[:, -1]
    cost = item["underage"] * law.excess(np.arange(stock.max() + 1.0))[stock]
    digits, moves = size ** np.arange(shelves.shape[1])[::-1], []
    each = np.diff(np.append(law.cdf(np.arange(stock.max())), 1.0), prepend=0.0)
    for demand in np.flatnonzero(each > 1e-7).tolist():
        taken, share = np.arange(demand + 1), item["freshest_share"]
        split = special.comb(demand, taken) * (1 - share) ** taken * share ** (demand - taken)
        for oldest in np.flatnonzero(each[demand] * split > 1e-7).tolist():
            left = np.minimum((expiring - oldest).clip(0), (stock - demand).clip(0)[:, None])
            chance, waste = each[demand] * split[oldest], left[:, 0]
            cost += chance * (
                item["waste_loss"] * waste + item["holding_cost"] * (left[:, -1] - waste)
            )
            following = nearest[np.diff(left) @ digits]
            # What is trimmed off would hardly sell.
            cost += (
                chance * item["waste_loss"] * (left[:, -1] - waste - shelves.sum(axis=1)[following])
            )
            moves.append((np.full(len(stock), chance), np.arange(len(stock)), following))
    weights, rows, columns = map(np.concatenate, zip(*moves, strict=True))
    weights /= weights.sum() / len(stock)
    chances = sparse.csr_array(
        (weights.astype(np.float32), (rows, columns)), (len(stock), len(shelves))
    )
    return cost.astype(np.float32), chances
