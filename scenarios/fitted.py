"""The `product-line` scenario of a fitted demand."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ..models.estimation.demand import Demand
from .errors import ScenarioError, shown, suggest
from .keys import Keys, Name, NonNegative, Number, Positive, Row, Rows
from .reading.messages import Tables, check_keys
from .reading.sales.names import spelt_as
from .reading.tables import TableSource, is_table_source, read_table
from .reading.tables.header import listed

Costs = Mapping[str, Mapping[str, float]]
"""For some products, the `cost` and any other terms that a history of sales does not show."""

NO_OUTSIDE_OPTION = (
    "There is no scenario, as the data have no record of those who bought nothing. Give the market "
    "share, which is the share of customers who buy: --market-share 0.3, or market_share=0.3 in "
    "Python."
)


class ProductCosts(Row):
    """What a product costs."""

    name: Name
    """What the product is called in the history."""
    cost: Positive
    """What a unit costs to buy."""
    salvage: Number | None = None
    shortage_cost: NonNegative | None = None
    fixed_cost: NonNegative | None = None
    space: NonNegative | None = None
    min_price: NonNegative | None = None
    max_price: NonNegative | None = None


class _CostTable(Keys):
    costs: Rows[ProductCosts]


def read_costs(source: "TableSource | Mapping[str, float]") -> tuple[Costs, list[str]]:
    """The costs in a table, or in a dict by product's name, and notes on the reading."""
    tables: Tables = {}
    if isinstance(source, Mapping):
        rows = [{"name": name, "cost": cost} for name, cost in source.items()]
    elif is_table_source(source):
        table = read_table(source, ProductCosts, Path(), "costs", {"product": "name"})
        rows, tables = table.rows, {("costs",): table}
    else:
        raise ScenarioError("costs: give a table's path, a DataFrame, or a dict of costs by name.")
    checked = check_keys(_CostTable, {"costs": rows}, "fit", tables).costs
    costs = {row.name: row.model_dump(exclude={"name"}, exclude_none=True) for row in checked}
    return costs, [note for table in tables.values() for note in table.notes]


def matched_costs(costs: Costs, products: Sequence[str]) -> tuple[Costs, list[str]]:
    """Costs under the names that the sales use, and notes on those that match no product."""
    names = spelt_as(list(costs), products)
    for name, written in zip(names, costs, strict=True):
        if name != written and names.count(name) > 1:
            raise ScenarioError(f"costs: {shown(written)} is {shown(name)} again. Keep one row.")
    notes, known = [], set(products)
    if unknown := [name for name in names if name not in known]:
        notes.append(
            f"The costs of {listed(unknown)} match no product that was sold, and play no part. "
            f"{suggest(unknown[0], products)}"
        )
    return dict(zip(names, costs.values(), strict=True)), notes


def missing_costs(products: Sequence[str], costs: Costs) -> str | None:
    """That the scenario lacks some products' costs, if it does."""
    if missing := [name for name in products if name not in costs]:
        return (
            f"The scenario needs the cost of {listed(missing)}. Give the option `costs`, "
            "or save the result with --out and fill in its products.csv."
        )
    return None


def fitted_scenario(
    names: Sequence[str], demand: Demand, arrivals: float, costs: Costs, record: Mapping[str, Any]
) -> dict[str, Any]:
    """The scenario's keys, with None for a cost that is not known. Its plan is the mean prices."""
    products = [
        {"name": name, "cost": None, "mean_valuation": valuation, **costs.get(name, {})}
        for name, valuation in zip(names, demand.mean_valuation.tolist(), strict=True)
    ]
    prices = (float(f"{price:.6g}") for price in demand.price)
    return {
        "kind": "product-line",
        "products": products,
        "customers": {"arrivals": arrivals, "noise_scale": demand.noise_scale},
        "plan": {"price": dict(zip(names, prices, strict=True))},
        "fit": record,
    }


def fitted_world(names: Sequence[str], demand: Demand) -> dict[str, float]:
    """The changes, by dotted key, that give a fitted scenario this demand."""
    valuations = zip(names, demand.mean_valuation.tolist(), strict=True)
    return {
        "customers.noise_scale": demand.noise_scale,
        **{f"products.{name}.mean_valuation": value for name, value in valuations},
    }
