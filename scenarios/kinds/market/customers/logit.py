"""Segments whose `choice` is `logit`."""

import math

from .....agents.customers.rules.logit import Logit
from .....models.market.demand import LogitDemand
from ....keys import Number, Positive
from ..sight import Sight
from .base import SubstitutingChoice


class LogitSegment(SubstitutingChoice):
    """The multinomial logit: worth - price + a Gumbel term."""

    name = "logit"

    noise_scale: Positive = 1.0
    """Logit: the scale, in money, of a Gumbel term for each offer."""
    no_purchase_utility: Number = 0.0
    """Logit: what the outside option, buying nothing, is worth."""

    def seconds_per_customer(self, offers: int) -> float:
        return 3e-8 + 2e-9 * math.sqrt(offers)

    def demand(self, sight: Sight) -> LogitDemand:
        value = sight.value + sight.preference
        return LogitDemand(sight.arrivals, value, self.noise_scale, self.no_purchase_utility)

    def rule(self, sight: Sight) -> Logit:
        value = sight.value + sight.preference
        return Logit(
            value, self.noise_scale, self.no_purchase_utility, self.substitution, sight.seen
        )
