"""Sellers whose `pricing` is `quality`."""

from .....models.market.equilibrium import QUALITY_OPTIMUM, PricePlanner
from .....models.market.game import PriceGame
from ..offers import Offers
from .base import PricingChoice


class QualityPricing(PricingChoice):
    """The `vertical-assortment` optimum for the largest quality segment."""

    name = "quality"

    def check(self, offers: Offers, seller: int) -> None:
        self._require_segment_of_same_name(offers, seller)

    def planner(self, offers: Offers, game: PriceGame, seller: int) -> PricePlanner:
        return QUALITY_OPTIMUM
