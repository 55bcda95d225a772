"""The rows of a `segment-pricing` scenario's tables."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from ...errors import BadKeyError
from ...keys import Name, NonNegative, Positive, PositiveWhole, Row

NO_PRODUCT = "none"
"""The choice of a segment that buys nothing."""

MOST_UNITS = 10**9


class SegmentRow(Row):
    """Customers who value the products alike."""

    name: Name
    """What the segment is called."""
    arrivals: Annotated[PositiveWhole, Field(le=MOST_UNITS)]
    """How many customers it has. Each wants one unit."""


class SegmentProduct(Row):
    """One product that could be listed."""

    name: Name
    """What the product is called."""
    cost: NonNegative | None = None
    """What a unit costs to buy, if there are no `suppliers`."""
    fixed_cost: NonNegative = 0.0
    """The cost of listing the product."""
    weight: Positive = 1.0
    """The weight of a unit, for freight."""
    salvage: NonNegative = 0.0
    """What a unit left over earns."""

    @model_validator(mode="after")
    def _check_name(self) -> Self:
        if self.name == NO_PRODUCT:
            raise BadKeyError("name", "in a plan this means buying nothing. Use another name.")
        return self


class SegmentValuation(Row):
    """A reservation price. A segment never buys a product for which it has none."""

    identity = ("segment", "product")

    segment: Name
    """The segment's name."""
    product: Name
    """The product's name."""
    value: NonNegative
    """The most that a customer of the segment would pay for a unit."""


class SegmentSupplier(Row):
    """One supplier, and its freight."""

    name: Name
    """What the supplier is called."""
    fixed_cost: NonNegative = 0.0
    """Paid if anything is ordered there."""
    truck_capacity: Positive | None = None
    """The weight that a truck carries."""
    truck_cost: Positive | None = None
    """The price of a truck."""
    ltl_rate: NonNegative | None = None
    """The price of a unit of weight that goes as less than a truckload."""
    part_loads: bool = True
    """Whether a truck may leave part full."""

    @model_validator(mode="after")
    def _check_freight(self) -> Self:
        if (self.truck_capacity is None) != (self.truck_cost is None):
            missing = "truck_cost" if self.truck_cost is None else "truck_capacity"
            raise BadKeyError(missing, "trucks need a capacity and a cost. Give both, or neither.")
        if not self.part_loads and self.ltl_rate is None:
            problem = "what does not fill a truck could not be sent. Add an ltl_rate, or use true."
            raise BadKeyError("part_loads", problem)
        return self


class SegmentOffer(Row):
    """A supplier's terms for a product."""

    identity = ("supplier", "product")

    supplier: Name
    """The supplier's name."""
    product: Name
    """The product's name."""
    cost: NonNegative
    """What a unit costs there before any discount."""
    fixed_cost: NonNegative = 0.0
    """Paid if any of the product is ordered there."""


class SegmentDiscount(Row):
    """One tier of an all-units quantity discount."""

    identity = ("supplier", "product", "min_quantity")

    supplier: Name | None = None
    """The supplier's name, if there are `suppliers`."""
    product: Name
    """The product's name."""
    min_quantity: Annotated[NonNegative, Field(le=MOST_UNITS)]
    """The least order that gets the discount."""
    cost: NonNegative
    """What every unit of such an order costs."""
