"""Rules for many items from few searches.

Items whose demand and ratios of costs round to the same point of a logarithmic grid share a search.
Each then takes the same safety stock, in its own standard deviations. The grid is the finest that
the work allows, and a few items are searched as they are.
"""

from functools import lru_cache

import numpy as np

from ..arrays import Floats
from .long_run import HELD, LOST, ORDERS, WASTE
from .records import Records, changed, items_of, rules_of
from .search import PARAMETERS, best_rule, is_projected

_FEW = 8
_GRIDS = (1 / 8, 1 / 4, 1 / 2, 1.0, 2.0)  # in octaves
_LEAST_CELLS, _ITEMS_PER_CELL = 300, 150
_WORK = 400_000  # periods, over one trial in every cell
_SHORTEST, _LONGEST, _PER_PERIOD = 1024, 65_536, 40


def searched_rules(items: Records, periods: int) -> tuple[Records, Floats]:
    """Each item's rule and flows. A longer horizon earns a longer search."""
    for grid in (0.0,) if len(items) <= _FEW else _GRIDS:
        points = _rounded(items, grid)
        _, firsts, cell = np.unique(_keys(points), return_index=True, return_inverse=True)
        if len(firsts) <= max(_LEAST_CELLS, len(items) / _ITEMS_PER_CELL):
            break
    length = np.clip(min(_PER_PERIOD * periods, _WORK / len(firsts)), _SHORTEST, _LONGEST)
    length = 2 ** int(np.log2(length))
    found = [_search(each, length) for each in points[firsts].tolist()]
    parameters, flows = (np.array(each)[cell] for each in zip(*found, strict=True))
    return _moved(items, points, parameters, flows)


@lru_cache(maxsize=20_000)
def _search(item: tuple[float, ...], periods: int) -> tuple[Floats, Floats]:
    return best_rule(np.array([item], dtype=items_of(0).dtype), periods)


def _keys(points: Records) -> Records:
    columns = np.column_stack([points[name] for name in points.dtype.names or ()])
    return columns.view(f"V{columns.shape[1] * columns.itemsize}").ravel()


def _rounded(items: Records, grid: float) -> Records:
    """Only what the search reads, with money in lost sales."""

    def near(values: Floats, coarser: float = 1.0) -> Floats:
        size = np.log2(np.maximum(abs(values), 1e-300))
        step = grid * coarser or 2.0**-20
        return np.asarray(np.sign(values) * 2 ** (np.round(size / step) * step))

    mean, review = near(items["mean"]) if grid else items["mean"], items["review_period"]
    scale, dispersion = mean / items["mean"], items["variance"] / items["mean"]
    variance = mean * near(dispersion)
    good = np.minimum(near(items["good_share"], 1 / 4), 1.0)
    spread = np.sqrt(review * (items["variance"] + 1e-3 * items["mean"]))
    slack = near((items["capacity"] * items["good_share"] - review * items["mean"]) / spread)
    capacity = (review * mean + slack * np.sqrt(review * (variance + 1e-3 * mean))) / good
    case = near(items["case_size"] * scale)
    return items_of(
        len(items),
        **{name: items[name] for name in ("lead_time", "review_period", "shelf_life", "family")},
        mean=mean,
        variance=variance,
        freshest_share=np.minimum(near(items["freshest_share"]), 1.0),
        case_size=np.where(items["case_size"] > 1, np.maximum(np.round(case), 1), 1),
        good_share=good,
        good_share_sd=near(items["good_share_sd"]),
        capacity=np.round(np.maximum(capacity, 0.0), 1),
        min_quantity=np.round(near(items["min_quantity"] * scale)),
        underage=1.0,
        holding_cost=near(items["holding_cost"] / items["underage"], 2),
        waste_loss=near(items["waste_loss"] * (items["shelf_life"] > 0) / items["underage"], 2),
        order_cost=near(items["order_cost"] * scale / items["underage"], 2),
    )


def _moved(
    items: Records, points: Records, parameters: Floats, flows: Floats
) -> tuple[Records, Floats]:
    """From each item's point of the grid back to the item."""
    rules = rules_of(len(items), **dict(zip(PARAMETERS, parameters.T, strict=True)))
    size, cover = items["mean"] / points["mean"], items["lead_time"] + items["review_period"]
    spread = np.sqrt(
        (items["variance"] + 1e-3 * items["mean"]) / (points["variance"] + 1e-3 * points["mean"])
    )
    is_stocked = rules["level"] > 0
    for name in ("level", "reorder_point"):
        moved = cover * items["mean"] + (rules[name] - cover * points["mean"]) * spread
        rules[name] = np.maximum(moved, 0.0) * (is_stocked | (name != "level"))
    flows[:, [LOST, WASTE]] *= np.where(is_stocked, spread, size)[:, None]
    flows[:, HELD] *= np.sqrt(size * spread)
    flows[:, ORDERS] = np.minimum(flows[:, ORDERS], 1 / items["review_period"])
    return changed(rules, cap=rules["cap"] * size, projected=is_projected(items)), flows
