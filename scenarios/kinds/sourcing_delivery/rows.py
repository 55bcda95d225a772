"""The rows of a `sourcing-delivery` scenario's tables."""

from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from ...errors import BadKeyError
from ...keys import Name, NonNegative, Number, Positive, PositiveWhole, Row, Whole

MOST_COUNT = 1_000_000

Count = Annotated[Whole, Field(le=MOST_COUNT)]
Period = Annotated[PositiveWhole, Field(le=MOST_COUNT)]


class DatedRow(Row):
    """A row with a first and a last period, which must be in that order."""

    dates: ClassVar[tuple[str, str]]

    @model_validator(mode="after")
    def _check_dates(self) -> Self:
        low, high = self.dates
        first, last = getattr(self, low), getattr(self, high)
        if last is not None and last < first:
            raise BadKeyError(high, f"this is before `{low}`. Use {first} or later.")
        return self


class DeliveryPlace(DatedRow):
    """Somewhere that vehicles go."""

    name: Name
    """What it is called."""
    x: Number | None = None
    """Where it lies, from west to east. Needed unless there are `lanes`."""
    y: Number | None = None
    """Where it lies, from south to north."""


class DeliverySupplier(DeliveryPlace):
    """Where loads start. Without `stock` or any production it never runs out."""

    cost: NonNegative = 0.0
    """The price of a unit of material."""
    opens: Period = 1
    """The first period in which a load may start."""
    closes: Period | None = None
    """The last period in which a load may start."""
    stock: NonNegative | None = None
    """Units at the start."""
    production: NonNegative | None = None
    """Units made in each open period."""
    capacity: NonNegative | None = None
    """The most units that it sells in all."""
    loads_per_period: Count | None = None
    """The most loads that may start in a period."""

    dates = ("opens", "closes")


class Production(Row):
    """A supplier's output in one period, in place of its usual."""

    identity = ("supplier", "period")

    supplier: Name
    """The supplier's name."""
    period: Period
    """The period, which may be one in which the supplier is closed."""
    value: NonNegative
    """The units made."""


class Site(DeliveryPlace):
    """Where loads go."""

    loads: Count
    """How many full loads it wants."""
    load_size: Positive = 1.0
    """The units in each."""
    earliest: Period = 1
    """The first period for a delivery."""
    due: Period | None = None
    """The last period for a delivery."""
    shortage_cost: NonNegative | None = None
    """The cost of each load not delivered. Without it, all must arrive."""
    loads_per_period: Count | None = None
    """The most deliveries in a period."""
    max_span: Period | None = None
    """All its deliveries fall within this many consecutive periods."""
    group: Name | None = None
    """Sites with the same label are all served by one type of vehicle."""

    dates = ("earliest", "due")


class VehicleType(DatedRow):
    """Some like vehicles."""

    name: Name
    """What the type is called."""
    count: Count
    """How many there are."""
    fixed_cost: NonNegative = 0.0
    """The cost of each one that is used."""
    first: Period = 1
    """The first period in which a trip may start."""
    last: Period | None = None
    """The last period for a delivery."""
    speed: Positive | None = None
    """The distance driven in a period. Needed unless there are `lanes`."""
    handling_time: NonNegative = 0.0
    """The periods that loading and unloading add to a trip, without `lanes`."""
    loaded_rate: NonNegative = 0.0
    """The cost of a unit of distance when loaded, without `lanes`."""
    empty_rate: NonNegative = 0.0
    """The cost of a unit of distance when empty, without `lanes`."""

    dates = ("first", "last")


class DeliveryLane(Row):
    """A pair of places that may be driven between."""

    identity = ("supplier", "site", "vehicle")

    supplier: Name
    """The supplier's name."""
    site: Name
    """The site's name."""
    vehicle: Name | None = None
    """The row is for this type alone, and wholly replaces the pair's general row."""
    loaded_time: Period | None = None
    """The periods to load, drive and unload; by default, `empty_time`."""
    empty_time: Count | None = None
    """The periods to return; by default, `loaded_time`."""
    loaded_cost: NonNegative = 0.0
    """The cost of a loaded trip."""
    empty_cost: NonNegative = 0.0
    """The cost of an empty return."""
    direction: Literal["loaded", "empty", "both"] = "both"
    """Which of the two moves may be made."""

    @model_validator(mode="after")
    def _check_times(self) -> Self:
        if self.loaded_time or self.empty_time:
            return self
        if self.direction != "empty" or self.empty_time is None:
            raise BadKeyError("loaded_time", "this key is missing. Add it: 1 period or more.")
        return self


class AssignmentCost(Row):
    """What it costs to serve a site with one type of vehicle."""

    identity = ("site", "vehicle")

    site: Name
    """The site's name."""
    vehicle: Name
    """The type's name."""
    cost: NonNegative = 0.0
    """The cost of each delivery."""


class Barred(Row):
    """A place at which one type of vehicle may not deliver, or may not load."""

    identity = ()

    vehicle: Name
    """The type's name."""
    site: Name | None = None
    """The site at which it may not deliver."""
    supplier: Name | None = None
    """The supplier at which it may not load."""

    @model_validator(mode="after")
    def _check_place(self) -> Self:
        if (self.site is None) == (self.supplier is None):
            raise BadKeyError((), "a row bars one place. Give either a site or a supplier.")
        return self


class PlannedTrip(Row):
    """One load of a plan."""

    identity = ()

    vehicle: Name
    """The type's name."""
    unit: Period = 1
    """The vehicle's number within its type, from 1."""
    supplier: Name
    """Where it loads."""
    site: Name
    """Where it delivers."""
    start: Period
    """The period in which it loads."""
