"""Segments whose `choice` is `logit`."""

from .....agents.customers.rules.logit import Logit
from .....models.market.demand import LogitDemand
from ....keys import Number, Positive
from ..offers import Offers
from .base import SubstitutingChoice


class LogitSegment(SubstitutingChoice):
    """The multinomial logit: worth - price + a Gumbel term."""

    name = "logit"

    noise_scale: Positive = 1.0
    """Logit: the scale, in money, of a Gumbel term for each offer."""
    no_purchase_utility: Number = 0.0
    """Logit: what the outside option, buying nothing, is worth."""

    def demand(self, offers: Offers, segment: int) -> LogitDemand:
        value = offers.value_to(segment) + offers.preference_of(segment)
        arrivals = float(offers.arrivals[segment].mean())
        return LogitDemand(arrivals, value, self.noise_scale, self.no_purchase_utility)

    def rule(self, offers: Offers, segment: int) -> Logit:
        value = offers.value_to(segment) + offers.preference_of(segment)
        return Logit(value, self.noise_scale, self.no_purchase_utility, self.substitution)
