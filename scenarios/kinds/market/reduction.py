"""A `market` scenario as its planners see it: one average period, without frictions."""

import numpy as np

from ....models.arrays import Floats
from ....models.market.channel import ChannelShoppers, Errand
from ....models.market.rivalry import Rivalry
from ....models.market.shoppers import LogitShoppers, QualityShoppers, ReservationShoppers
from ....models.market.stocking import Stocking
from ....models.market.types import nodes_of
from .arrays import Offers, vendor_of
from .rows import Segment

AnyShoppers = LogitShoppers | QualityShoppers | ReservationShoppers | ChannelShoppers

_LEAST_OVERAGE = 1e-6  # as a share of the cost: stock that is free to hold still needs a level


def rivalry_of(offers: Offers) -> Rivalry:
    """The market as the price planners take it. A best response pays no heed to list prices."""
    rate = np.array([vendor_of(each).freight.least_rate for each in offers.suppliers])
    on_demand = offers.where("ordering", "on-demand")
    cost = offers.cost + rate[offers.supplier] * offers.of_products("weight") * ~on_demand
    # A unit too many is held until the next order, and is written off only at the very end.
    every = np.minimum(offers.of_sellers("order_every"), offers.scenario.periods)
    write_off = (cost - offers.of_products("salvage")) / offers.scenario.periods
    overage = np.maximum(every * (offers.holding_cost + write_off), _LEAST_OVERAGE * (cost + 1e-3))
    return Rivalry(
        segments=shoppers_of(offers),
        seller=offers.seller,
        cost=cost,
        overage=np.where(on_demand, np.nan, overage),
        shortage_cost=offers.of_products("shortage_cost"),
        fixed_cost=offers.of_products("fixed_cost"),
        list_price=np.where(offers.where("pricing", "best-response"), np.nan, offers.list_price),
        fixed_arrivals=fixed_arrivals(offers),
    )


def fixed_arrivals(offers: Offers) -> float | None:
    """The number of customers in each period, if they are one segment and it never varies."""
    segments, count = offers.scenario.segments, float(offers.arrivals[0, 0])
    fixed = len(segments) == 1 and segments[0].arrival_process == "fixed"
    return count if fixed and count and not count % 1 and (offers.arrivals == count).all() else None


def stocking_of(offers: Offers, demand: Floats) -> Stocking:
    """The shelves as the stock planner takes them."""
    shares = [nodes_of(each.good_share, 200) for each in offers.suppliers]
    return Stocking(
        offers.scenario.periods,
        demand,
        offers.lead_time,
        offers.of_sellers("order_every").astype(np.int64),
        np.array([share.std() for share in shares])[offers.supplier] / offers.good_share,
        fixed_arrivals(offers),
    )


def shoppers_of(offers: Offers) -> list[AnyShoppers]:
    """Each segment's tastes for the offers."""
    pairs = zip(offers.scenario.segments, offers.arrivals.mean(axis=1).tolist(), strict=True)
    return [_shoppers(offers, segment, arrivals) for segment, arrivals in pairs]


def _shoppers(offers: Offers, segment: Segment, arrivals: float) -> AnyShoppers:
    scenario = offers.scenario
    values = {row.product: row.value for row in scenario.values if row.segment == segment.name}
    likes = {row.seller: row.value for row in scenario.preferences if row.segment == segment.name}
    own = np.array([values.get(each.product, np.nan) for each in offers.listings])
    value = np.where(np.isnan(own), offers.of_products("mean_valuation", -np.inf), own)
    bonus = np.array([likes.get(each.seller, 0.0) for each in offers.listings])
    if segment.valuation is not None:
        quality = offers.of_products("quality", 0.0)
        return QualityShoppers(
            arrivals, segment.valuation, quality, bonus, offers.cost, segment.taste_noise
        )
    if segment.online_order_cost is not None:
        return ChannelShoppers(
            arrivals,
            _errands(offers, value if (value > -np.inf).any() else np.full(len(value), np.inf)),
            segment.fit_probability,
            segment.store_visit_cost,
            segment.online_order_cost,
            segment.informed_share,
            segment.choice_noise,
        )
    if segment.choice == "reservation":
        return ReservationShoppers(arrivals, value + bonus, segment.taste_noise)
    return LogitShoppers(arrivals, value + bonus, segment.noise_scale, segment.no_purchase_utility)


def _errands(offers: Offers, value: Floats) -> tuple[Errand, ...]:
    online = offers.where("channel", "online")
    wanted = np.unique(offers.product[value > -np.inf])
    return tuple(
        Errand(float(value[same[0]]), same[~online[same]], same[online[same]])
        for same in (np.flatnonzero(offers.product == product) for product in wanted)
    )
