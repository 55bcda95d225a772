"""The plan of `channel-competition` as it is printed."""

from ....models.channel_competition.terms import FIRMS
from ...display import Cell, Table
from ...solution import Solution
from .keys import ChannelCompetition

REGIME_KEY = "E stands for customers who order untried, B for browsers and R for store customers."


def tables(scenario: ChannelCompetition, solution: Solution) -> list[Table]:
    """Each firm's position, and the equilibria if there are several."""
    plan, predicted, details = solution.plan, solution.predicted, solution.details
    rows: list[list[Cell]] = [
        [
            firm,
            getattr(scenario, firm).cost,
            plan["price"][firm],
            plan["visit_fee"] if firm == "store" else None,
            predicted[f"sales.{firm}"],
            predicted[f"profit.{firm}"],
            _without_noise(details["regret"][firm], predicted["profit"]),
        ]
        for firm in FIRMS
    ]
    columns = ["firm", "cost", "price", "visit fee", "sales", "profit", "regret"]
    caption = (
        "A firm's regret is what it would gain by its best reply. "
        f"The regime is {details['regime']}. {REGIME_KEY}"
    )
    found = [Table("Plan", columns, rows, caption)]
    if details.get("equilibrium_count", 0) > 1:
        rows = [
            [number, each["regime"], *each["price"].values(), *each["profit"].values()]
            for number, each in details["equilibria"].items()
        ]
        by_firm = [f"{amount}.{firm}" for amount in ("price", "profit") for firm in FIRMS]
        found.append(Table("Equilibria", ["equilibrium", "regime", *by_firm], rows))
    return found


def _without_noise(regret: float, profit: float) -> float:
    return regret if regret > 1e-7 * abs(profit) else 0.0
