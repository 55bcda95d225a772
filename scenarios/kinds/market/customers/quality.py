"""Segments whose `choice` is `quality`."""

from .....agents.customers.rules.quality import QualityTaste
from .....models.arrays import Bools
from .....models.market.demand import QualityDemand
from ....distributions import AnyDistribution
from ....errors import BadKeyError
from ..sight import Sight
from .base import ProbitChoice


class QualitySegment(ProbitChoice):
    """Vertical differentiation: valuation × quality - price, and perhaps a normal term."""

    name = "quality"
    ignored_tables = ("values",)

    valuation: AnyDistribution
    """Quality: what one unit of quality is worth to a customer, as a distribution."""

    def check(self, sight: Sight, free: Bools) -> None:
        if not sight.of_products("quality", 0.0).any():
            raise BadKeyError("name", "no product on offer has a `quality`. Add that column.")

    def demand(self, sight: Sight) -> QualityDemand:
        quality, bonus = sight.of_products("quality", 0.0), sight.preference
        return QualityDemand(
            sight.arrivals,
            self.valuation,
            quality,
            bonus,
            sight.offers.cost[sight.seen],
            self.taste_noise,
        )

    def rule(self, sight: Sight) -> QualityTaste:
        return QualityTaste(
            self.valuation,
            sight.of_products("quality", 0.0),
            sight.offers.cost[sight.seen],
            taste_noise=self.taste_noise,
            substitution=self.substitution,
            bonus=sight.preference,
            offers=sight.seen,
        )
