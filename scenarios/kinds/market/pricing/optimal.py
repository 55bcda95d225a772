"""Sellers whose `pricing` is `optimal`."""

import numpy as np

from .....models.market.demand import LogitDemand, QualityDemand
from .....models.market.equilibrium import (
    BEST_RESPONSE,
    LOGIT_OPTIMUM,
    QUALITY_OPTIMUM,
    PriceGame,
    PricePlanner,
)
from ..offers import Offers
from .base import PricingChoice


class OptimalPricing(PricingChoice):
    """List prices where given. The rest by an exact planner if one fits, else a best response."""

    name = "optimal"

    def planner(self, offers: Offers, game: PriceGame, seller: int) -> PricePlanner | None:
        free = np.isnan(offers.list_price[offers.of(seller)])
        if not free.any():
            return None
        if len(offers.scenario.sellers) == len(game.segments) == 1:
            (segment,) = game.segments
            if isinstance(segment, LogitDemand):
                return LOGIT_OPTIMUM
            plain = free.all() and not offers.scenario.preferences
            if plain and isinstance(segment, QualityDemand) and not segment.taste_noise:
                return QUALITY_OPTIMUM
        return BEST_RESPONSE
