"""A seller that takes returns."""

from collections.abc import Sequence
from typing import Any

from ...sim.ledger import OUTSIDE
from ...sim.market import Market
from .catalogue import Offer
from .seller import Seller


class Etailer(Seller):
    """A seller that loses a share of each restocking fee in handling the return.

    A return is a sale of the offer named `RETURN`, whose `cost_per_sale` is any further cost.
    """

    RETURN = "return"

    def __init__(
        self, market: Market, name: str, offers: Sequence[Offer], *, fee_kept: float, **rest: Any
    ) -> None:
        super().__init__(market, name, offers, **rest)
        self.fee_kept = fee_kept

    def close_period(self) -> None:
        """Pay for the handling first, so that the period's profit includes it."""
        if self.RETURN in self.catalogue.names:
            fees = self.till.takings[:, self.catalogue.names.index(self.RETURN)]
            self.market.ledger.pay(self.name, OUTSIDE, (1 - self.fee_kept) * fees, "handling")
        super().close_period()
