"""The keys that describe customers who pay for quality, and how `stress` varies them."""

import math

from ...distributions import AnyDistribution
from ...keys import Name, NonNegative, Positive, Row
from ...scenario import Scenario
from ..customers import WholeCustomers

_SHOCK = 0.15


class QualityProduct(Row):
    """One level of quality."""

    name: Name
    """What the product is called."""
    quality: Positive
    """How good it is, in any unit: gigabytes, inches, a test score."""
    cost: NonNegative = 0.0
    """What each unit sold costs."""


class QualityCustomers(WholeCustomers):
    """How customers arrive, and what they will pay for quality."""

    arrivals: Positive = 1.0
    """The mean number of customers in the period."""
    valuation: AnyDistribution
    """What one unit of quality is worth to a customer, as a distribution."""


class MenuScenario(Scenario):
    """One period in which a store posts a menu, and nothing runs out."""

    customers: QualityCustomers
    """A table with their `valuation` of quality."""


def valuation_shock(scenario: Scenario) -> dict[str, tuple[float, float]]:
    """Lower and higher valuations, by the parameter that moves them, if the scenario has one."""
    key, given = "customers.valuation", scenario.to_dict()["customers"].get("valuation", {})
    if not isinstance(given, dict):
        return {key: ((1 - _SHOCK) * given, (1 + _SHOCK) * given)} if given > 0 else {}
    for name in ("mean", "scale"):
        if given.get(name, 0) > 0:
            return {f"{key}.{name}": ((1 - _SHOCK) * given[name], (1 + _SHOCK) * given[name])}
    if not {"low", "high"} <= given.keys():
        return {}
    high, change = given["high"], _SHOCK * (given["high"] - given["low"])
    return {f"{key}.high": (max(high - change, given.get("mode", -math.inf)), high + change)}
