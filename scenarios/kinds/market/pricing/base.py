"""What a seller's `pricing` gives the market."""

from abc import abstractmethod
from collections.abc import Mapping
from typing import ClassVar

import numpy as np

from .....agents.policies.policy import Pricing
from .....agents.policies.pricing import FixedPrices
from .....models.arrays import Floats
from .....models.market.equilibrium import PricePlanner
from .....models.market.game import PriceGame
from ....errors import BadKeyError
from ....kind import Lever
from ....solution import Plan
from ..choices import NamedChoice
from ..offers import Offers


class PricingChoice(NamedChoice):
    """One way to set a range and prices. `seller` is a place in the table of sellers.

    Arrays of prices are for all sellers' offers.
    """

    follows_plan: ClassVar[bool] = False
    """Whether it posts its prices in `[plan]` under the policy `optimal` too."""
    keeps_list_prices: ClassVar[bool] = True
    chooses_range: ClassVar[bool] = True

    def check(self, offers: Offers, seller: int) -> None:
        """Refuse a seller who cannot price in this way."""

    @abstractmethod
    def planner(self, offers: Offers, game: PriceGame, seller: int) -> PricePlanner | None:
        """How it finds its opening prices; None if they are its list prices."""

    def agent(self, offers: Offers, game: PriceGame, seller: int, price: Floats) -> Pricing:
        """The policy that it asks in each period."""
        return FixedPrices(price[offers.of(seller)])

    def stays(self, offers: Offers, game: PriceGame, seller: int, price: Floats) -> bool:
        """Whether it keeps its opening prices as long as its rivals do, as predictions assume."""
        return True

    def levers(self, offers: Offers, seller: int, plan: Plan) -> list[Lever]:
        """What `tune` may move: the prices that the seller chose."""
        own, name = offers.of(seller), offers.scenario.sellers[seller].name
        free = offers.written(seller, offers.list_price[own], np.isnan(offers.list_price[own]))
        prices = plan["price"][name].items()
        return [Lever(("plan", "price", name, each), p / 50) for each, p in prices if each in free]

    @classmethod
    def alternatives(cls, offers: Offers) -> Mapping[str, Mapping[str, object]]:
        """Changes of keys, by label, that `compare` should try in any market."""
        return {}

    def _require_segment_of_same_name(self, offers: Offers, seller: int) -> None:
        scenario = offers.scenario
        visitors = {x.segment for x in scenario.visits if x.seller == scenario.sellers[seller].name}
        elsewhere = {row.segment for row in scenario.visits} - visitors
        if all(row.choice != self.name or row.name in elsewhere for row in scenario.segments):
            among = " among those that visit it" if elsewhere else ""
            problem = f"no segment's choice is {self.name}{among}. Add one, or use 'optimal'."
            raise BadKeyError("pricing", problem)
