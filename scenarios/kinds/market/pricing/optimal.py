"""Sellers whose `pricing` is `optimal`."""

import numpy as np

from .....models.market.demand import LogitDemand, QualityDemand
from .....models.market.equilibrium import (
    BEST_RANGE,
    BEST_RESPONSE,
    LOGIT_OPTIMUM,
    QUALITY_OPTIMUM,
    PricePlanner,
)
from .....models.market.game import PriceGame
from ..offers import Offers
from .base import PricingChoice


class OptimalPricing(PricingChoice):
    """Chooses its range, and its prices where it has no list price."""

    name = "optimal"

    def planner(self, offers: Offers, game: PriceGame, seller: int) -> PricePlanner:
        own = offers.of(seller)
        free = np.isnan(game.list_price[own])
        is_finite = bool(game.rules.endings.fractions) or not free.any()
        # The user's class may list anything, and would find no stock of what the plan left out.
        keeps_range = offers.scenario.sellers[seller].policy is not None
        if is_finite and (keeps_range or np.isnan(game.overage[own]).all()):
            return BEST_RESPONSE if keeps_range else BEST_RANGE
        part = game.around(seller).game
        if len(part.segments) == 1 and len(part.cost) == len(free):
            (segment,) = part.segments
            if isinstance(segment, LogitDemand):
                return LOGIT_OPTIMUM
            if (
                isinstance(segment, QualityDemand)
                and free.all()
                and not (segment.taste_noise or segment.bonus.any())
            ):
                return QUALITY_OPTIMUM
        return BEST_RESPONSE if keeps_range else BEST_RANGE
