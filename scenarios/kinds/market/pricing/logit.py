"""Sellers whose `pricing` is `logit`."""

from .....models.market.equilibrium import LOGIT_OPTIMUM, PricePlanner
from .....models.market.game import PriceGame
from ..offers import Offers
from .base import PricingChoice


class LogitPricing(PricingChoice):
    """The `product-line` optimum for the largest logit segment."""

    name = "logit"

    def check(self, offers: Offers, seller: int) -> None:
        self._require_segment_of_same_name(offers, seller)

    def planner(self, offers: Offers, game: PriceGame, seller: int) -> PricePlanner:
        return LOGIT_OPTIMUM
