"""The rows that describe nested-logit customers, and those of a plan's calendar."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ...errors import BadKeyError
from ...keys import Name, NonNegative, Number, Positive, PositiveWhole, Probability, Row

Utility = Annotated[Number, Field(ge=-100, le=100)]
_Spread = Annotated[NonNegative, Field(le=5)]


class TasteRow(Row):
    """How one nested-logit segment sees a product."""

    identity = ("segment", "product")

    segment: Name
    """The segment's name."""
    product: Name
    """The product's name."""
    appeal: Utility | None = None
    """In place of the product's."""
    price_sensitivity: Utility | None = None
    """In place of the product's."""
    usual_price: Positive | None = None
    """In place of the product's."""


class EffectRow(Row):
    """What a feature, such as an advertisement, does for a product."""

    identity = ("feature", "product")

    feature: Name
    """What the feature is called."""
    effect: Number
    """What each unit of it adds to utility."""
    product: Name | None = None
    """The product that it applies to; without one, all that have no row of their own."""
    usual: Number = 0.0
    """Its value wherever `plan.promotions` gives none. That value adds nothing."""


class ShockRow(Row):
    """The standard deviations of a normal shock to nested-logit utility. Planners know them."""

    identity = ("on", "local", "segment", "product")

    on: Literal["category", "product"]
    """Whether it moves all products against buying nothing, or each product by its own draw."""
    local: bool = False
    """Whether each segment has its own draw. Otherwise all share one."""
    segment: Name | None = None
    """The segment that has these sizes; without one, all that have no row of their own."""
    product: Name | None = None
    """The product that has these sizes; without one, all that have no row of their own."""
    sd: _Spread = 0.0
    """Of a draw in each period."""
    drift_sd: _Spread = 0.0
    """Of a step in each period. The steps add up."""
    level_sd: _Spread = 0.0
    """Of one draw for the whole horizon."""
    lift_sd: Annotated[NonNegative, Field(le=0.5)] = 0.0
    """Of a draw in each period that multiplies what price and features add to utility."""

    @model_validator(mode="after")
    def _check_scope(self) -> Self:
        for key in ("product", "lift_sd") if self.on == "category" else ():
            if getattr(self, key):
                raise BadKeyError(key, "a shock on the category has none. Set on = 'product'.")
        return self


class _Dated(Row):
    period: PositiveWhole
    """The period, counted from 1."""
    product: Name
    """The product's name."""
    seller: Name | None = None
    """The seller that it applies to; without one, all that have no row of their own."""


class CalendarRow(_Dated):
    """A product's price in one period."""

    identity = ("period", "product", "seller")

    price: NonNegative | None = None
    """In place of the seller's own."""
    available: Probability | None = None
    """0 takes it off sale. Nested-logit customers also take account of part of a period."""


class PromotionRow(_Dated):
    """A product's feature in one period."""

    identity = ("period", "product", "seller", "feature")

    feature: Name
    """One of `effects`."""
    value: Number = 1.0
    """How much of it there is."""
