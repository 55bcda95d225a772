"""The rules for range and prices that a `product-line` states."""

from collections.abc import Sequence

import numpy as np

from ....models.arrays import Floats
from ....models.assortment.rules import Endings
from ...common.columns import column
from ...common.rules.stated import StatedRules
from ...solution import Plan
from .keys import LineProduct, ProductLine


def stated_rules(scenario: ProductLine, products: Sequence[LineProduct]) -> StatedRules:
    """Those of these products."""
    planning, everything = scenario.planning, np.ones(len(products), dtype=np.bool_)

    def for_all(key: str, missing: float) -> Floats:
        return np.full(
            len(products), missing if (x := getattr(planning, key)) is None else float(x)
        )

    return StatedRules(
        names=[product.name for product in products],
        sellers=(),
        shelf=np.zeros(len(products), dtype=np.int64),
        price_zone=np.zeros(len(products), dtype=np.int64),
        cost=column(products, "cost"),
        list_price=column(products, "price"),
        is_planned=everything,
        may_drop=everything,
        is_kept=~everything,
        required=column(products, "required") > 0,
        space=column(products, "space"),
        max_products=for_all("max_products", np.inf),
        shelf_space=for_all("shelf_space", np.inf),
        min_price=column(products, "min_price", 0.0),
        max_price=column(products, "max_price", np.inf),
        current_price=column(products, "current_price"),
        max_price_change=for_all("max_price_change", np.nan),
        min_margin=for_all("min_margin", np.nan),
        price_endings=Endings.of(planning.price_endings),
    )


def prices_in(plan: Plan, rules: StatedRules) -> Floats:
    """Each product's price in a plan; infinite if it is not listed."""
    return np.array([plan["price"].get(name, np.inf) for name in rules.names], dtype=np.float64)
