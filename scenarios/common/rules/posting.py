"""The rules, as sellers keep them during a run."""

from collections.abc import Sequence

import numpy as np

from ....agents.sellers.price_rules import PostingRules, ZonePrices
from ....agents.sellers.seller import Seller
from ....models.arrays import Floats
from .stated import StatedRules


def bind_sellers(sellers: Sequence[Seller], stated: StatedRules, opening: Floats) -> None:
    """Hold the sellers to the rules, whatever policy moves their prices from `opening`."""
    if not set(stated.in_force) - {"max_products", "shelf_space", "required"}:
        return
    moving, zone, place = stated.while_running, None, stated.price_group
    otherwise = np.where(moving.has_no_price, opening, np.nan)
    if "price_zone" in stated.in_force:  # prices that a given plan sets apart stay apart
        place = np.unique([stated.price_group, opening], axis=1, return_inverse=True)[1].ravel()
        zone = ZonePrices(sellers[0].market.rows, int(place.max()) + 1)
    ends = np.searchsorted(stated.shelf, np.arange(len(sellers) + 1))
    for seller, own in zip(sellers, map(np.arange, ends[:-1], ends[1:]), strict=True):
        if stated.is_planned[own].any():
            rules = moving.for_planners.only(own)
            seller.rules = PostingRules(rules, opening[own], otherwise[own], zone, place[own])
