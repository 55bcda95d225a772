"""The level for an order that nothing before it and nothing after it bears on.

It must last n periods, and is on the shelf for the last r of them. With D(t) the demand of t
periods, unit y + 1 gains u P(D(n) > y), costs h Σ P(D(t) ≤ y) over those r periods, and loses
o P(D(n) ≤ y) if what is left is written off.
"""

import numpy as np

from ..arrays import Floats, Ints
from .demand import demand_over
from .long_run import HELD, LOST, ORDERS, WASTE
from .records import Records

_MOST_TERMS = 6


def newsvendor_level(items: Records, span: Ints, on_shelf: Ints, overage: Floats) -> Floats:
    """The best level. It rounds to the best whole one, and moves smoothly between them."""
    law, terms = demand_over(items, span), _terms(span, on_shelf)

    def gain(units: Floats) -> Floats:
        held = np.mean([demand_over(items, periods).cdf(units) for periods in terms], axis=0)
        left = law.cdf(units) if len(terms) > 1 else held
        holding = items["holding_cost"] * on_shelf * held
        return np.asarray(items["underage"] * (1 - left) - overage * left - holding)

    low, high = np.full(len(items), -1.0), law.bounds[1]
    while (high - low > 1).any():
        middle = np.floor((low + high) / 2)
        pays = (gain(middle) > 0) | (middle < 0)
        low, high = np.where(pays, middle, low), np.where(pays, high, middle)
    before, after = gain(low), np.minimum(gain(high), 0.0)
    fraction = np.clip(before / np.maximum(before - after, 1e-300), 0.02, 0.98)
    level = high + (fraction - 0.5) * (items["variance"] > 0)
    return np.asarray(np.where((items["underage"] > 0) & (items["mean"] > 0), level, 0.0).clip(0))


def newsvendor_flows(items: Records, level: Floats, span: Ints) -> Floats:
    """The flows of a shelf that is raised to a level every `span` periods.

    What is left then stands as waste, for the caller to price or to drop.
    """
    units, flows = np.floor(level + 0.5), np.zeros((len(items), 4))
    laws = [demand_over(items, periods) for periods in _terms(span, span)]
    flows[:, HELD] = np.mean([units - law.mean + law.excess(units) for law in laws], axis=0)
    flows[:, LOST] = demand_over(items, span).excess(units) / span
    flows[:, WASTE] = units / span - items["mean"] + flows[:, LOST]
    flows[:, ORDERS] = (units > 0) / span
    return flows


def _terms(span: Ints, on_shelf: Ints) -> list[Floats]:
    """Ends of periods that stand evenly for the last `on_shelf` of `span`."""
    count = 1 if on_shelf.max(initial=1) == 1 else _MOST_TERMS
    return list(span - np.floor(np.outer(np.arange(count) + 0.5, on_shelf) / count))
