"""The keys of a `market` scenario: its tables, with the keys of every choice."""

from typing import Annotated, Any, Self

from pydantic import Field, create_model, model_validator

from ...keys import Name, Number, SomeRows
from .checks import check
from .choices import with_choices
from .customers import CUSTOMER_CHOICES
from .ordering import ORDERING_CHOICES, PLAN_PARTS
from .pricing import PRICING_CHOICES
from .rows import MarketSegmentRow, SellerRow
from .tables import MarketTables, PlanKeys


def _table_of(least: float) -> Any:
    number: Any = Annotated[Number, Field(ge=least)]
    return dict[Name, dict[Name, number]]


MarketSeller = with_choices("MarketSeller", __name__, SellerRow, PRICING_CHOICES, ORDERING_CHOICES)
MarketSegment = with_choices("MarketSegment", __name__, MarketSegmentRow, CUSTOMER_CHOICES)
MarketPlan = create_model(  # type: ignore[call-overload]
    "MarketPlan",
    __base__=PlanKeys,
    __doc__=PlanKeys.__doc__,
    **{
        name: (_table_of(part.least), Field(default_factory=dict, description=part.meaning))
        for name, part in PLAN_PARTS.items()
    },
)


class MarketScenario(MarketTables):
    """Customers, rival sellers, suppliers and vehicles, over many periods."""

    sellers: SomeRows[MarketSeller]  # type: ignore[valid-type]
    """The stores and e-tailers, each with a name."""
    segments: SomeRows[MarketSegment]  # type: ignore[valid-type]
    """The customers, each segment with a name and its arrivals."""
    plan: MarketPlan | None = None  # type: ignore[valid-type]

    @model_validator(mode="after")
    def _check_tables(self) -> Self:
        check(self)
        return self
