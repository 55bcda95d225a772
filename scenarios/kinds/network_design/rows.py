"""The rows of a `network-design` scenario's tables."""

from typing import Annotated, ClassVar, Self

from pydantic import Field, model_validator

from ...errors import BadKeyError
from ...keys import Name, NonNegative, Positive, Probability, Row, Whole

Reliability = Annotated[Probability, Field(gt=0)]


class Ends(Row):
    """Something that leads from one node to another."""

    origin: Name
    """The node where it starts."""
    destination: Name
    """The node where it ends."""

    @model_validator(mode="after")
    def _check_ends(self) -> Self:
        if self.origin == self.destination:
            raise BadKeyError("destination", "this is also the origin. Use another node.")
        return self


class Arc(Ends):
    """A link that could be opened."""

    identity: ClassVar[tuple[str, ...]] = ()

    given_name: Name | None = Field(None, alias="name")
    """What the arc is called; by default ORIGIN>DESTINATION. Parallel arcs need one."""
    fixed_cost: NonNegative = 0.0
    """The cost of opening it; 0 if it exists."""
    cost: NonNegative = 0.0
    """The cost of each unit that it carries."""
    time: NonNegative = 0.0
    """How long it takes to cross."""
    reliability: Reliability = 1.0
    """The chance that it works in a period."""
    two_way: bool = False
    """Whether the one fixed cost opens both directions."""

    @property
    def name(self) -> str:
        """What the arc is called."""
        return self.given_name or f"{self.origin}>{self.destination}"


class NetworkCommodity(Ends):
    """A stream of shipments that all take one route."""

    name: Name
    """What the stream is called."""
    quantity: Positive = 1.0
    """Its units in a period."""
    max_time: NonNegative | None = None
    """The most time that its route may take."""
    max_hops: Whole | None = None
    """The most arcs on its route."""
    min_reliability: Reliability | None = None
    """The least chance that every arc on its route works."""
    outsource_cost: NonNegative | None = None
    """The total cost of handing it to another carrier. Without one, that is not allowed."""


class Weight(Row):
    """An arc's part in any other sum along a route, such as carbon."""

    identity: ClassVar[tuple[str, ...]] = ("arc", "metric", "commodity")

    arc: Name
    """The arc's name."""
    metric: Name
    """What is measured."""
    value: NonNegative
    """How much the arc adds."""
    commodity: Name | None = None
    """The one commodity for which this row replaces the general one."""


class Limit(Row):
    """A limit on a sum of `weights` along a commodity's route."""

    identity: ClassVar[tuple[str, ...]] = ("commodity", "metric")

    commodity: Name
    """The commodity's name."""
    metric: Name
    """A metric of `weights`."""
    value: NonNegative
    """The most that the route may have."""


class RoutingCost(Row):
    """An arc's cost for one commodity."""

    identity: ClassVar[tuple[str, ...]] = ("arc", "commodity")

    arc: Name
    """The arc's name."""
    commodity: Name
    """The commodity's name."""
    value: NonNegative
    """The cost of each unit, in place of the arc's `cost`."""
