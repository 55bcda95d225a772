"""Segments whose `choice` is `quality`."""

import numpy as np

from .....agents.customers.rule import CustomerRule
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

    def rule(self, sight: Sight) -> CustomerRule:
        quality, cost = sight.of_products("quality", 0.0), sight.offers.cost[sight.seen]
        if self.taste_noise:
            return self._probit(sight, self.valuation, quality, np.where(quality > 0, 0.0, -np.inf))
        return QualityTaste(
            self.valuation,
            quality,
            cost,
            substitution=self.substitution,
            bonus=sight.preference,
            offers=sight.seen,
        )
