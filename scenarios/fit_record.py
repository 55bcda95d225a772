"""What a fitted scenario remembers of its data, so that every result on it can say so."""

from collections.abc import Iterator, Mapping

from pydantic import Field

from .errors import shown
from .keys import Keys, Name, NonNegative
from .scenario import Scenario
from .solution import Plan

_ROUNDING = 1e-6


class FitRecord(Keys):
    """Written by `fit`. It changes no plan and no simulation."""

    warnings: list[str] = Field(default_factory=list)
    """Notes that every result repeats, such as that the fit was poor."""
    price_range: dict[Name, tuple[NonNegative, NonNegative]] = Field(default_factory=dict)
    """By product: the lowest and the highest price in the data. A plan beyond them says so."""


def fit_record(scenario: Scenario) -> FitRecord:
    """That of a scenario. It is empty if the scenario was not fitted."""
    return vars(scenario).get("fit") or FitRecord()


def extrapolation(scenario: Scenario, plan: Plan) -> str | None:
    """That a plan has prices which the data never showed, if it has."""
    seen = fit_record(scenario).price_range
    outside = {
        name: price
        for name, price in (_prices(plan) if seen else ())
        if name in seen
        and not seen[name][0] * (1 - _ROUNDING) <= price <= seen[name][1] * (1 + _ROUNDING)
    }
    if not outside:
        return None
    name, price = next(iter(outside.items()))
    others = f" So are {len(outside) - 1:,} more." if len(outside) > 1 else ""
    return (
        f"At {price:,.2f}, {shown(name)} is priced outside the range seen in the data, "
        f"{seen[name][0]:,.2f} to {seen[name][1]:,.2f}.{others} Demand there is extrapolated, and "
        "may be far off."
    )


def _prices(plan: Plan) -> Iterator[tuple[str, float]]:
    """Each product and price, whether they are a seller's or a calendar's."""
    for name, price in plan.get("price", {}).items():
        yield from price.items() if isinstance(price, Mapping) else [(name, price)]
    yield from (
        (row["product"], row["price"]) for row in plan.get("calendar", ()) if "price" in row
    )
