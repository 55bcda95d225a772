"""A `segment-pricing` plan as tables."""

from ...display import Cell, Table
from ...solution import Solution
from .arrays import SegmentArrays
from .keys import SegmentPricing
from .rows import NO_PRODUCT


def plan_tables(scenario: SegmentPricing, solution: Solution) -> list[Table]:
    """The range, each segment's choice, and the orders if there are suppliers."""
    plan = solution.plan
    rows = [
        (name, price, plan["stock"][name], int(solution.predicted[f"sales.{name}"]))
        for name, price in plan["price"].items()
    ]
    tables = [
        Table("Plan", ["product", "price", "stock", "sales"], rows),
        _choices(scenario, solution),
    ]
    return [*tables, _orders(scenario, solution)] if scenario.suppliers else tables


def surpluses(scenario: SegmentPricing, solution: Solution) -> dict[str, dict[str, float]]:
    """By segment: what each listed product that it considers, or nothing, leaves a customer."""
    price = solution.plan["price"]
    table = {segment.name: {NO_PRODUCT: 0.0} for segment in scenario.segments}
    for each in scenario.valuations:
        if each.product in price:
            table[each.segment][each.product] = _tidy(each.value - price[each.product])
    return table


def _choices(scenario: SegmentPricing, solution: Solution) -> Table:
    rows: list[list[Cell]] = []
    for segment, options in zip(
        scenario.segments, surpluses(scenario, solution).values(), strict=True
    ):
        choice = solution.plan["choice"][segment.name]
        surplus = options.pop(choice)
        lead = _tidy(surplus - max(options.values())) if options else None
        rows.append([segment.name, segment.arrivals, choice, surplus, lead])
    caption = "The lead is over the segment's next best option. A lead of 0 is a tie."
    return Table("Choices", ["segment", "customers", "buys", "surplus", "lead"], rows, caption)


def _orders(scenario: SegmentPricing, solution: Solution) -> Table:
    arrays = SegmentArrays(scenario)
    tariffs = arrays.problem.tariffs
    rows = []
    for supplier, order in solution.plan["order"].items():
        for name, units in order.items():
            quote = tariffs.quotes[arrays.offers[supplier, name]]
            weight = units * float(tariffs.weight[quote.product])
            cost = min(tier.cost for tier in quote.tiers if tier.min_quantity <= units)
            rows.append((supplier, name, units, cost, weight))
    return Table("Orders", ["supplier", "product", "units", "cost", "weight"], rows)


def _tidy(money: float) -> float:
    """Without the rounding error that would show a tie as 2e-15."""
    return round(money, 9) + 0.0
