"""Sharing a supplier's capacity among items, and among the periods in which buyers order."""

import numpy as np

from ..arrays import Floats, Ints
from .demand import Forecast
from .records import Family, Records
from .terms import OrderTerms

_AMPLE = 4.0  # so many sd of slack are as good as no limit
_CYCLE = 120  # periods over which loads are balanced: most review periods divide it


def item_capacity(items: Records, terms: OrderTerms, allowance: Floats) -> Floats:
    """Each item's part of its group's allowance for one order.

    Slack is pooled, so each item has as many sd of it as the group. Where there is none, the items
    that lose most by a lost sale are served first.
    """
    group, good = items["group"], items["good_share"]
    need = items["mean"] * items["review_period"] / good
    variance = items["variance"] * items["review_period"] / good**2
    variance += (need * items["good_share_sd"] / good) ** 2
    slack, sd = allowance - terms.total(items, need), np.sqrt(terms.total(items, variance))
    pooled = need + np.clip(slack / np.maximum(sd, 1e-9), 0, _AMPLE)[group] * np.sqrt(variance)
    order = np.lexsort((-items["underage"] * good, group))
    before = np.empty(len(items))
    before[order] = np.cumsum(need[order]) - need[order]
    before -= (np.cumsum(total := terms.total(items, need)) - total)[group]
    ranked = np.clip(allowance[group] - before, 0.0, need)
    is_free = (items["family"] == Family.BEST) & (allowance[group] < np.inf)
    alike = need * np.minimum(allowance / np.maximum(total, 1e-300), 1.0)[group]
    shared = np.where(slack[group] >= 0, pooled, np.where(is_free, ranked, alike))
    lot = np.sqrt(2 * items["order_cost"] * items["mean"] / items["holding_cost"].clip(1e-9))
    alone = np.bincount(group)[group] == 1
    ample = slack[group] > _AMPLE * sd[group] + 2 * lot
    return np.asarray(np.where(ample, np.inf, np.where(alone, allowance[group], shared)))


def steady_supply(items: Records, terms: OrderTerms, forecast: Forecast) -> Floats:
    """By item: the good units a period that it can count on, where it pays to build stock ahead."""
    supply, need = np.full(len(items), np.inf), terms.needs(items)
    every = np.bincount(terms.supplier, need)[terms.supplier]
    share = terms.capacity[terms.supplier] / np.maximum(every, 1e-9)
    ratio = np.minimum(share, terms.fleet_limit(items) / np.maximum(need, 1e-9))
    peak = terms.total(items, forecast.mean.max(axis=0)) / terms.total(items, items["mean"]).clip(
        1e-9
    )
    for group in np.flatnonzero(peak > np.maximum(ratio, 1 + 1e-9)).tolist():
        own = np.flatnonzero((items["group"] == group) & (items["shelf_life"] == 0))
        mean = items["mean"][own]
        unmet = np.cumsum(forecast.mean[:, own].sum(axis=1) - ratio[group] * mean.sum())
        ahead = np.maximum.accumulate(unmet[::-1])[::-1] - unmet
        holding = ahead.sum() * (items["holding_cost"][own] @ mean)
        if holding < np.diff(ahead, prepend=0).clip(0).sum() * (items["underage"][own] @ mean):
            supply[own] = ratio[group] * mean
    return supply


def staggered(terms: OrderTerms, rate: Floats, base: Ints, review: Ints) -> tuple[Ints, Ints]:
    """Each group's review period and first review, so that large orders take turns.

    `rate` is the units that it orders for one period. A review period is shortened, by its `base`
    at a time, until its orders fit beside those that are placed already.
    """
    review, first = review.copy(), np.ones(len(review), dtype=np.int64)
    limited = (terms.capacity[terms.supplier] < np.inf) & (np.bincount(terms.supplier) > 1)[
        terms.supplier
    ]
    for supplier in np.unique(terms.supplier[limited & (review > base)]).tolist():
        groups, load = np.flatnonzero(terms.supplier == supplier), np.zeros(_CYCLE)
        for group in groups.tolist():
            load[:: base[group]] += rate[group] * base[group]
        for group in groups[np.argsort(rate[groups], kind="stable")].tolist():
            step = base[group]
            load[::step] -= rate[group] * step
            for every in range(review[group], 0, -step):
                starts = range(0, min(every, _CYCLE), step)
                peak, start = min((load[start::every].max(), start) for start in starts)
                if peak + rate[group] * every <= terms.capacity[supplier]:
                    break
            load[start::every] += rate[group] * every
            review[group], first[group] = every, start + 1
    return review, first
