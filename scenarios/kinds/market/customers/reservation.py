"""Segments whose `choice` is `reservation`."""

import numpy as np

from .....agents.customers.rule import CustomerRule
from .....agents.customers.rules.reservation import ReservationPrices
from .....models.distributions import Constant
from .....models.market.demand import ReservationDemand
from .....models.quality.choice import TIE
from ..sight import Sight
from .base import ProbitChoice


class ReservationSegment(ProbitChoice):
    """Reservation prices: worth - price, and perhaps a normal term."""

    name = "reservation"

    def demand(self, sight: Sight) -> ReservationDemand:
        value = sight.value + sight.preference
        return ReservationDemand(
            sight.arrivals, value, self.taste_noise, sight.offers.cost[sight.seen]
        )

    def rule(self, sight: Sight) -> CustomerRule:
        if self.taste_noise:
            return self._probit(sight, Constant(0.0), np.zeros(len(sight.seen)), sight.value)
        value = sight.value + sight.preference
        return ReservationPrices(
            value[None], tie=TIE, substitution=self.substitution, offers=sight.seen
        )
