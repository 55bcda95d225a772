"""Segments whose `choice` is `reservation`."""

from .....agents.customers.rules.reservation import ReservationPrices
from .....models.market.demand import ReservationDemand
from .....models.quality.choice import TIE
from ..sight import Sight
from .base import ProbitChoice


class ReservationSegment(ProbitChoice):
    """Reservation prices: worth - price, and perhaps a normal term."""

    name = "reservation"

    def demand(self, sight: Sight) -> ReservationDemand:
        value = sight.value + sight.preference
        return ReservationDemand(sight.arrivals, value, self.taste_noise)

    def rule(self, sight: Sight) -> ReservationPrices:
        value = sight.value + sight.preference
        return ReservationPrices(
            value[None],
            tie=TIE,
            taste_noise=self.taste_noise,
            substitution=self.substitution,
            offers=sight.seen,
        )
