"""Sellers whose `pricing` is `optimal`."""

import numpy as np

from .....models.market.demand import LogitDemand, QualityDemand
from .....models.market.equilibrium import (
    BEST_RESPONSE,
    LOGIT_OPTIMUM,
    QUALITY_OPTIMUM,
    PricePlanner,
)
from .....models.market.game import PriceGame
from ..offers import Offers
from .base import PricingChoice


class OptimalPricing(PricingChoice):
    """List prices where given. The rest by an exact planner if one fits, else a best response."""

    name = "optimal"

    def planner(self, offers: Offers, game: PriceGame, seller: int) -> PricePlanner | None:
        free = np.isnan(offers.list_price[offers.of(seller)])
        if not free.any():
            return None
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
        return BEST_RESPONSE
