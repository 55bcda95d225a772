"""The changes of range that `tune` tries on a `product-line`."""

import numpy as np
from scipy.special import softmax

from ....models.arrays import Floats
from ...common.columns import column
from ...common.rules.range_changes import offers_to_try
from ...kind import RangeChange
from ...solution import Plan
from .keys import ProductLine
from .rules import prices_in, stated_rules


def range_changes(scenario: ProductLine, plan: Plan) -> list[RangeChange]:
    """One product more or less. A line of identical products keeps its size."""
    if not scenario.products:
        return []
    rules, customers = stated_rules(scenario, scenario.products), scenario.customers
    valuation = column(scenario.products, "mean_valuation")

    def shares(price: Floats) -> Floats:
        utility = np.append(valuation - price, customers.no_purchase_utility)
        return np.asarray(softmax(utility / customers.noise_scale)[:-1])

    changes = []
    for offer, price in offers_to_try(rules, prices_in(plan, rules), rules.may_drop, shares):
        name = rules.names[offer]
        changed = {
            part: {product: x for product, x in plan[part].items() if product != name}
            for part in ("price", "stock")
            if part in plan
        }
        if price < np.inf:
            changed["price"][name] = price
        changes.append(RangeChange(name, name, price < np.inf, changed))
    return changes
