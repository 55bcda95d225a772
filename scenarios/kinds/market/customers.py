"""The customers of a `market`: each segment with its own rule, in one crowd."""

from itertools import product

import numpy as np

from ....agents.customers.arrivals import Segment
from ....agents.customers.crowd import Crowd
from ....agents.customers.rules.channel import ChannelChoice, Frictions, Pairing
from ....agents.customers.rules.logit import Logit
from ....agents.customers.rules.mix import Member, Mix, Rule
from ....agents.customers.rules.quality import QualityTaste
from ....agents.customers.rules.segment_values import SegmentValues
from ....agents.customers.shelves import NOTHING
from ....models.distributions import Constant
from ....models.market.channel import ChannelShoppers
from ....models.market.shoppers import LogitShoppers, QualityShoppers
from ....sim.market import Market
from .arrays import Offers
from .reduction import AnyShoppers, shoppers_of


def cast_crowd(market: Market, offers: Offers) -> Crowd:
    """The crowd, once the sellers are cast."""
    rows, shock = offers.scenario.segments, offers.scenario.world.demand_factor
    segments = [
        Segment(arrivals, row.arrival_process, row.name, shock)
        for row, arrivals in zip(rows, offers.arrivals.tolist(), strict=True)
    ]
    members = [
        Member(_rule(tastes), row.at_empty_shelf)
        for row, tastes in zip(rows, shoppers_of(offers), strict=True)
    ]
    return Crowd(market, segments, Mix(members, offers.seller, offers.product, offers.cost))


def _rule(tastes: AnyShoppers) -> Rule:
    """The rule by which a customer with these tastes chooses, on her own draws."""
    if isinstance(tastes, LogitShoppers):
        return Logit(tastes.value, tastes.noise_scale, tastes.no_purchase_utility)
    if isinstance(tastes, QualityShoppers):
        noise = tastes.taste_noise
        return QualityTaste(tastes.valuation, tastes.quality, taste_noise=noise, bonus=tastes.bonus)
    if isinstance(tastes, ChannelShoppers):
        return _channel_rule(tastes)
    return SegmentValues(tastes.value[np.newaxis], taste_noise=tastes.taste_noise)


def _channel_rule(tastes: ChannelShoppers) -> ChannelChoice:
    pairings = [
        Pairing(store, web, tastes.fit_probability, valuation, errand)
        for errand, (valuation, stores, online) in enumerate(tastes.errands)
        for store, web in product(stores.tolist() or [NOTHING], online.tolist() or [NOTHING])
    ]
    return ChannelChoice(
        pairings,
        tastes.online_order_cost,
        Constant(tastes.store_visit_cost),
        tastes.informed_share,
        Frictions(choice_noise=tastes.choice_noise),
    )
