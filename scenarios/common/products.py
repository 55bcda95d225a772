"""The keys of a product that is stocked once, before its demand is known."""

from typing import Self

from pydantic import model_validator

from ..errors import BadKeyError
from ..keys import Keys, NonNegative, Number, Positive


class NewsvendorTerms(Keys):
    """What a product costs and earns."""

    cost: Positive
    """What a unit costs to buy."""
    price: NonNegative | None = None
    """Fixes the price; without it the planner chooses."""
    salvage: Number = 0.0
    """What a unit left over earns, if stock is limited."""
    shortage_cost: NonNegative = 0.0
    """The cost of each lost sale, if stock is limited."""

    @model_validator(mode="after")
    def _check_salvage(self) -> Self:
        if self.salvage >= self.cost:
            problem = f"endless stock would pay. Use a salvage below the cost, {self.cost:g}."
            raise BadKeyError("salvage", problem)
        return self
