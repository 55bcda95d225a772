"""Segments whose `choice` is `reservation`."""

from .....agents.customers.rules.reservation import ReservationPrices
from .....models.market.demand import ReservationDemand
from .....models.quality.choice import TIE
from ..offers import Offers
from .base import ProbitChoice


class ReservationSegment(ProbitChoice):
    """Reservation prices: worth - price, and perhaps a normal term."""

    name = "reservation"

    def demand(self, offers: Offers, segment: int) -> ReservationDemand:
        value = offers.value_to(segment) + offers.preference_of(segment)
        return ReservationDemand(float(offers.arrivals[segment].mean()), value, self.taste_noise)

    def rule(self, offers: Offers, segment: int) -> ReservationPrices:
        value = offers.value_to(segment) + offers.preference_of(segment)
        return ReservationPrices(
            value[None], tie=TIE, taste_noise=self.taste_noise, substitution=self.substitution
        )
