"""Holding a scenario of any kind to the limits on periods and customers.

One idea has one name in every kind, so `periods`, `arrivals` and `demand_factor` are found by name.
"""

from collections.abc import Iterator

from ..models.distributions import Distribution
from .errors import BadKeyError, KeyPath
from .keys import Keys
from .limits import MOST_CUSTOMERS, MOST_PERIODS


def check_size(scenario: Keys) -> None:
    """Raise `BadKeyError` if there are too many periods, or customers in a replication."""
    periods, factor, arrivals = 1.0, 1.0, {}
    for path, value, owner in _counts(scenario, ()):
        if path[-1] == "arrivals":
            arrivals[path] = value, getattr(owner, "period", None) is None
        elif path[-1] == "demand_factor":
            factor = max(factor, value)
        elif value > MOST_PERIODS:
            raise BadKeyError(path, f"this is over the limit. Use {MOST_PERIODS:,} or fewer.")
        else:
            periods = max(periods, value)
    customers = {
        path: mean * factor * (periods if every_period else 1)
        for path, (mean, every_period) in arrivals.items()
    }
    if customers:
        busiest = max(customers, key=customers.__getitem__)
        remedy = "fewer arrivals or periods, or a lower demand_factor"
        check_customers(sum(customers.values()), busiest, remedy)


def check_customers(total: float, path: KeyPath, remedy: str) -> None:
    """Raise `BadKeyError` at `path` if this mean number in a replication is over the limit."""
    if total > MOST_CUSTOMERS:
        problem = f"would have {total:,.0f} customers, over the limit of {MOST_CUSTOMERS:,}"
        raise BadKeyError(path, f"a replication {problem}. Use {remedy}.")


def _counts(keys: Keys, path: KeyPath) -> Iterator[tuple[KeyPath, float, Keys]]:
    """Each number that scales a replication, with its place and the table that holds it."""
    for key, value in vars(keys).items():
        if key in ("periods", "arrivals") and isinstance(value, int | float):
            yield (*path, key), value, keys
        elif key == "demand_factor" and isinstance(value, Distribution):
            yield (*path, key), value.expectation, keys
        elif isinstance(value, Keys):
            yield from _counts(value, (*path, key))
        elif isinstance(value, tuple) and value and isinstance(value[0], Keys):
            for position, row in enumerate(value):
                yield from _counts(row, (*path, key, position))
