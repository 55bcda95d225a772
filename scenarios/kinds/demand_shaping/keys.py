"""The tables of a `demand-shaping` scenario."""

from typing import Annotated, Any

from pydantic import Discriminator, Field, Tag

from ....models.distributions import Constant, Uniform
from ...common.quality.keys import QualityProduct
from ...distributions import CONTINUOUS, AnyDistribution, NonNegativeDistribution, ShareDistribution
from ...keys import (
    ArrivalProcess,
    Keys,
    Name,
    NonNegative,
    Number,
    Positive,
    PositiveWhole,
    Probability,
    Row,
    Rows,
)


def _form(value: Any) -> str:
    return "(several)" if isinstance(value, dict | list | tuple) else "(one)"


_ONE = Annotated[NonNegative, Tag("(one)")]


class ShapingProduct(QualityProduct):
    """One level of quality. No two products may have the same."""

    stock: NonNegative = 0.0
    """Its kits at the start, if it has no `usage` rows."""
    salvage: NonNegative = 0.0
    """What each of those kits earns if it is left at the end."""


class ShapingComponent(Row):
    """A part, which products may share."""

    name: Name
    """What the component is called."""
    stock: NonNegative = 0.0
    """Units at the start."""
    salvage: NonNegative = 0.0
    """What each unit earns if it is left at the end."""


class Usage(Row):
    """A component that a product takes."""

    identity = ("product", "component")

    product: Name
    """The product's name."""
    component: Name
    """The component's name."""
    value: Positive
    """The units that go into one product."""


class ItemInPeriod(Row):
    """A row about one item in one period."""

    identity = ("item", "period")

    item: Name
    """A component, or a product that has no `usage` rows."""
    period: PositiveWhole
    """The period, counted from 1."""


class ReplenishmentRow(ItemInPeriod):
    """A delivery, which is due as its period starts."""

    value: NonNegative
    """How many units."""


class Expediting(ItemInPeriod):
    """An option to expedite: to receive later supply by the end of a period."""

    cost: Positive
    """Paid for each unit that is pulled across."""


class PeriodArrivals(Row):
    """The customers of one period."""

    identity = ("period",)

    period: PositiveWhole
    """The period, counted from 1."""
    value: NonNegative
    """The mean number of customers."""


class ShapingCustomers(Keys):
    """How customers arrive, and what they will pay for quality."""

    arrivals: Annotated[
        _ONE | Annotated[Rows[PeriodArrivals], Tag("(several)")], Discriminator(_form)
    ]
    """The mean number in each period, or a table with a `period` and a `value` for each."""
    arrival_process: ArrivalProcess = "poisson"
    """Whether their number is Poisson, or `arrivals` rounded up or down at random."""
    valuation: Annotated[AnyDistribution, CONTINUOUS] = Uniform(0.0, 1.0)
    """What one unit of quality is worth to a customer, as a continuous distribution."""


class ShapingWorld(Keys):
    """Frictions that only the simulation has."""

    substitution: bool = False
    """At an empty shelf, a customer takes the best option still in stock."""
    delay_probability: Probability = 0.0
    """The chance that a delivery is late."""
    delay_periods: PositiveWhole = 1
    """How late it is then. One that is pushed past the last period never comes."""
    supply_factor: ShareDistribution = Constant(1.0)
    """Drawn for each delivery, it is the share that comes."""
    demand_factor: NonNegativeDistribution = Constant(1.0)
    """Drawn for each period, it multiplies the arrivals."""


_Prices = Annotated[
    _ONE | Annotated[dict[Name, NonNegative], Tag("(several)")], Discriminator(_form)
]


class ShapingPlan(Keys):
    """The user's own plan."""

    price: dict[Name, _Prices] = Field(default_factory=dict)
    """By product: one price for all periods, or a price for each period in which it is on sale."""
    expedite: dict[Name, dict[Name, NonNegative]] = Field(default_factory=dict)
    """By item and period: the units of later supply that are pulled across the period's end."""
    sales: dict[Name, dict[Name, Number]] | None = None
    """Accepted so that a printed plan can be pasted, and worked out again."""
