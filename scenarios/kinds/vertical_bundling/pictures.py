"""The chart of `vertical-bundling`."""

import numpy as np

from ...common.quality.pictures import UtilityLine, utility_lines
from ...display import Picture, short
from ...solution import Solution
from .keys import BUNDLE, VerticalBundling
from .policies import menu_of, suite_of


def pictures(scenario: VerticalBundling, solution: Solution) -> list[Picture]:
    """Who buys what: a line for each basket that some customers fill, and one for the bundle."""
    suite, menu = suite_of(scenario), menu_of(scenario, solution.plan["price"])
    outlook, thresholds = suite.predict(menu), menu.price / suite.quality
    bought = np.flatnonzero(outlook.sales > 0)
    bought = bought[np.argsort(thresholds[bought], kind="stable")]
    quality, price = np.cumsum(suite.quality[bought]), np.cumsum(menu.price[bought])
    shares = -np.diff(outlook.sales[bought], append=0.0)
    choices, first = [], 0
    for last in np.flatnonzero(shares > 1e-12).tolist():
        name = short(scenario.products[bought[first]].name, 14)
        label = (
            f"{'+ ' if first else ''}{name}{f' and {last - first} more' if last > first else ''}"
        )
        threshold = thresholds[bought[last]]
        choices.append(UtilityLine(label, quality[last], price[last], threshold, shares[last]))
        first = last + 1
    bundle, idle = (suite.bundle_quality, menu.bundle_price), []
    if outlook.bundle_sales > 0:
        choices.append(UtilityLine(BUNDLE, *bundle, outlook.bundle_threshold, outlook.bundle_sales))
    elif menu.bundle_price < np.inf:
        idle.append(bundle)
    return [utility_lines(suite.valuation, choices, idle)] if choices else []
