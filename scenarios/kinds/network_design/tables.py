"""The tables of a `network-design` plan."""

from collections import defaultdict
from collections.abc import Mapping

from ...display import Cell, Table
from ...solution import Plan, Solution
from .keys import NetworkDesign
from .rows import Arc, NetworkCommodity


def stops(commodity: NetworkCommodity, plan: Plan, arcs: Mapping[str, Arc]) -> list[str]:
    """The nodes of a commodity's route. An outsourced one has only its origin."""
    nodes = [commodity.origin]
    for arc in map(arcs.__getitem__, plan["routes"].get(commodity.name, ())):
        nodes.append(arc.destination if arc.origin == nodes[-1] else arc.origin)
    return nodes


def users_of_arcs(scenario: NetworkDesign, plan: Plan) -> Mapping[str, list[NetworkCommodity]]:
    """The commodities that travel each arc."""
    users = defaultdict(list)
    for commodity in scenario.commodities:
        for name in plan["routes"].get(commodity.name, ()):
            users[name].append(commodity)
    return users


def routes_table(scenario: NetworkDesign, solution: Solution) -> Table:
    """Each commodity's way, with its time beside its promise."""
    plan, predicted, arcs = solution.plan, solution.predicted, scenario.arc_named
    rows: list[list[Cell]] = []
    for each in scenario.commodities:
        is_own = each.name in plan["routes"]
        way = " > ".join(stops(each, plan, arcs)) if is_own else "outsourced"
        time = predicted[f"time.{each.name}"] if is_own else None
        reliability = predicted[f"delivered.{each.name}"]
        rows.append([each.name, each.quantity, way, time, each.max_time, reliability])
    return Table(
        "Routes", ["commodity", "quantity", "route", "time", "max_time", "reliability"], rows
    )


def arcs_table(scenario: NetworkDesign, plan: Plan) -> Table:
    """The open arcs, and what each carries."""
    arcs, users = scenario.arc_named, users_of_arcs(scenario, plan)
    rows = [
        (name, arcs[name].fixed_cost, len(users[name]), sum(c.quantity for c in users[name]))
        for name in plan["arcs"]
    ]
    return Table("Open arcs", ["arc", "fixed_cost", "commodities", "quantity"], rows)
