"""The keys of the rules."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from ...keys import Keys, NonNegative, Positive, PositiveWhole

NO_CURRENT_PRICE = "there is no price to count from. Give the products a `current_price`."
_MOST_ENDINGS = 100
Fraction = Annotated[NonNegative, Field(lt=1)]


def _as_list(value: Any) -> Any:
    return [value] if isinstance(value, int | float) else value


class ProductRuleKeys(Keys):
    """The rules that a product states."""

    required: bool = False
    """Whether it must stay in the range."""
    space: NonNegative = 1.0
    """What it takes of `shelf_space` if it is listed."""
    min_price: NonNegative | None = None
    """The lowest price that may be posted."""
    max_price: NonNegative | None = None
    """The highest price that may be posted."""
    current_price: Positive | None = None
    """Today's price, from which `planning.max_price_change` counts."""


class RangeLimitKeys(Keys):
    """The limits of one seller's range."""

    max_products: PositiveWhole | None = None
    """The most products that may be listed."""
    shelf_space: NonNegative | None = None
    """The most `space` that the listed products may take together."""


class PriceRuleKeys(Keys):
    """The rules for all prices that are chosen."""

    price_endings: Annotated[
        tuple[Fraction, ...], Field(max_length=_MOST_ENDINGS), BeforeValidator(_as_list)
    ] = ()
    """The fractions that prices end in, such as [0.49, 0.99]."""
    max_price_change: NonNegative | None = None
    """The largest move from a product's `current_price`, as a share of it."""
    min_margin: Fraction | None = None
    """The least that price less cost may be, as a share of the price."""
