"""Identical products at one price, within a retailer's rules."""

from dataclasses import replace

import numpy as np

from ..assortment.rules import RetailRules
from ..product_line.assortment import Assortment
from ..product_line.common_margin import each_alone, identical_products
from ..product_line.line import Line
from ..product_line.shelf import Rules, profits

_NEARBY = np.arange(-3, 4)


def identical_within_rules(
    product: Line, objective: Rules, sizes: range, rules: RetailRules
) -> tuple[Assortment, float]:
    """The best plan found, and a profit that none exceeds.

    If the best price is not allowed, those near it are tried, each with its best size.
    """
    best = identical_products(product, objective, sizes)
    bound, free = best.profit, np.isnan(product.list_price)
    price = best.price[:1] if len(best.listed) else each_alone(product, objective)[0]
    if not np.array_equal(allowed := rules.allowed(price, free), price):
        if rules.endings.fractions:
            allowed = rules.allowed(
                rules.endings.price(rules.endings.rank(allowed) + _NEARBY), free
            )
        priced = (replace(product, list_price=np.array([each])) for each in np.unique(allowed))
        best = max(
            (identical_products(each, objective, sizes) for each in priced), key=lambda x: x.profit
        )
    if len(best.listed) or not rules.required[0]:
        return best, bound
    fewest, price = (
        np.zeros(sizes.start, dtype=np.int64),
        rules.allowed(price, free).repeat(sizes.start),
    )
    line = product.only(fewest)
    profit = float(profits(line, objective, price, line.demand(price)[0]).sum())
    return Assortment(np.arange(sizes.start), price, profit), bound
