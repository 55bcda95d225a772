"""What a seller's `ordering` gives the market."""

from abc import abstractmethod
from collections.abc import Mapping
from typing import ClassVar, NamedTuple

from .....agents.policies.ordering import ReviewSchedule
from .....agents.policies.policy import Ordering
from .....models.arrays import Floats
from .....models.market.stocking import Stocking, Turnover
from ....kind import Lever
from ....solution import Plan
from ..choices import NamedChoice
from ..offers import Offers

Parameters = Mapping[str, Floats]
"""A seller's numbers for each of its listings, by the part of the plan in which they stand."""


class PlanPart(NamedTuple):
    """A table of `[plan]`, by seller and product."""

    title: str
    meaning: str


class OrderingChoice(NamedChoice):
    """One way to order. `seller` is a place in the table of sellers, and arrays are by listing."""

    parts: ClassVar[Mapping[str, PlanPart]] = {}
    """Where the plan keeps its parameters."""
    follows_plan: ClassVar[bool] = False
    """Whether it takes them from `[plan]` under the policy `optimal` too."""
    holds_stock: ClassVar[bool] = True
    refills_shelves: ClassVar[bool] = True
    """Whether an order that comes at once and in full makes good all that has sold."""
    has_safety_stock: ClassVar[bool] = False

    @abstractmethod
    def plan(self, stocking: Stocking) -> Parameters:
        """Its best parameters."""

    @abstractmethod
    def opening_stock(self, offers: Offers, seller: int, parameters: Parameters) -> Floats:
        """Enough to last until its orders come."""

    @abstractmethod
    def predict(self, stocking: Stocking, parameters: Parameters, opening: Floats) -> Turnover:
        """What comes of these parameters, if the supplier fills every order."""

    @abstractmethod
    def agent(self, offers: Offers, seller: int, parameters: Parameters) -> Ordering:
        """The policy that it asks in each period."""

    def levers(self, name: str, plan: Plan) -> list[Lever]:
        """What `tune` may move for the seller of that name."""
        return [
            Lever(("plan", part, name, product), 1, whole=True)
            for part in self.parts
            for product in plan.get(part, {}).get(name, ())
        ]


def review_schedule(offers: Offers, seller: int) -> ReviewSchedule:
    """When a seller orders, and how long it expects each order to take."""
    lead_time = offers.listings.lead_time[offers.listings.of(seller)]
    review_period = offers.scenario.sellers[seller].order_every
    return ReviewSchedule(lead_time, review_period, offers.arrivals.sum(axis=0))
