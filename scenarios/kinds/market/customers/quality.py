"""Segments whose `choice` is `quality`."""

from .....agents.customers.rules.quality import QualityTaste
from .....models.arrays import Bools
from .....models.market.demand import QualityDemand
from ....distributions import AnyDistribution
from ....errors import BadKeyError
from ..offers import Offers
from .base import ProbitChoice


class QualitySegment(ProbitChoice):
    """Vertical differentiation: valuation × quality - price, and perhaps a normal term."""

    name = "quality"
    ignored_tables = ("values",)

    valuation: AnyDistribution
    """Quality: what one unit of quality is worth to a customer, as a distribution."""

    def check(self, offers: Offers, segment: int, free: Bools) -> None:
        if not offers.of_products("quality", 0.0).any():
            raise BadKeyError("name", "no product on offer has a `quality`. Add that column.")

    def demand(self, offers: Offers, segment: int) -> QualityDemand:
        quality, bonus = offers.of_products("quality", 0.0), offers.preference_of(segment)
        arrivals = float(offers.arrivals[segment].mean())
        return QualityDemand(
            arrivals, self.valuation, quality, bonus, offers.cost, self.taste_noise
        )

    def rule(self, offers: Offers, segment: int) -> QualityTaste:
        return QualityTaste(
            self.valuation,
            offers.of_products("quality", 0.0),
            offers.cost,
            taste_noise=self.taste_noise,
            substitution=self.substitution,
            bonus=offers.preference_of(segment),
        )
