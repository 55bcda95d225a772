"""What a segment's `choice` gives the market."""

import math
from abc import abstractmethod
from typing import ClassVar, Literal, NamedTuple

import numpy as np

from .....agents.customers import shelves
from .....agents.customers.rule import CustomerRule
from .....agents.customers.rules.quality_probit import QualityProbit
from .....models.arrays import Bools, Floats
from .....models.distributions import Distribution
from .....models.market.demand import SegmentDemand
from ....errors import BadKeyError
from ....keys import NonNegative
from ..choices import NamedChoice
from ..sight import Sight

GIVE_VALUES = "Give the products a `mean_valuation`, or add `values`."
_SUBSTITUTION = {
    "leave": shelves.LEAVE,
    "other-product": shelves.SAME_SELLER,
    "rival": shelves.SAME_PRODUCT,
    "next-best": shelves.NEXT_BEST,
}


class SegmentForecast(NamedTuple):
    """What sellers expect of one segment, by offer in its sight, or by period and offer."""

    shares: Floats
    """The mean number of units that one of its customers asks for."""
    extra_variance: Floats | float = 0.0
    """The squared coefficient of variation of any known shocks that multiply that mean."""

    @property
    def is_steady(self) -> bool:
        """Whether it is the same in all periods."""
        return max(np.ndim(self.shares), np.ndim(self.extra_variance)) < 2


class CustomerChoice(NamedChoice):
    """One rule of choice. Arrays are for the offers in the segment's sight."""

    ignored_tables: ClassVar[tuple[str, ...]] = ()
    """Those whose rows cannot name such a segment."""
    own_tables: ClassVar[tuple[str, ...]] = ()
    """Those that no other choice reads."""
    sees_stock: ClassVar[bool] = False
    """Whether what is sold out can change a customer's first choice."""

    @property
    def substitution(self) -> int:
        """Where a customer turns at an empty shelf."""
        return shelves.LEAVE

    def check(self, sight: Sight, free: Bools) -> None:
        """Refuse a segment that cannot shop here. `free` marks the prices that sellers choose."""
        if (sight.value == -np.inf).all():
            raise BadKeyError("name", f"no product on offer is worth anything to it. {GIVE_VALUES}")

    def seconds_per_customer(self, offers: int) -> float:
        """A rough cost on the fast engine, where she sees so many offers."""
        return 5e-8 + 4e-9 * offers

    @abstractmethod
    def demand(self, sight: Sight) -> SegmentDemand:
        """What planners expect of the segment, in an average period."""

    def forecast(self, sight: Sight, demand: SegmentDemand, price: Floats) -> SegmentForecast:
        """What orders are planned on. `price` is by offer, or by period and offer."""
        if price.ndim == 1:
            return SegmentForecast(demand.shares(price))
        distinct, place = np.unique(price, axis=0, return_inverse=True)
        return SegmentForecast(np.array(list(map(demand.shares, distinct)))[place.ravel()])

    @abstractmethod
    def rule(self, sight: Sight) -> CustomerRule:
        """How each of its customers chooses, by her own draws."""


class SubstitutingChoice(CustomerChoice):
    """Customers who may take a second choice."""

    at_empty_shelf: Literal["leave", "other-product", "rival", "next-best"] = "leave"
    """Where they turn: nowhere, to that seller's other products, to its rivals, or anywhere."""

    @property
    def substitution(self) -> int:
        return _SUBSTITUTION[self.at_empty_shelf]


class ProbitChoice(SubstitutingChoice):
    """Customers who may add a normal term to each offer."""

    taste_noise: NonNegative = 0.0
    """Quality and reservation: the sd, in money, of a normal term for each offer."""

    def seconds_per_customer(self, offers: int) -> float:
        return super().seconds_per_customer(2 * math.isqrt(offers) if self.taste_noise else offers)

    def _probit(
        self, sight: Sight, valuation: Distribution, quality: Floats, worth: Floats
    ) -> QualityProbit:
        bonus = worth + sight.preference
        return QualityProbit(
            valuation, quality, bonus, self.taste_noise, self.substitution, sight.seen
        )
