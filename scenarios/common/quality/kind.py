"""What the kinds of one period without stock have in common."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TypeVar

from ....models.errors import TooLargeError
from ...errors import ScenarioError
from ...kind import Alternative, Lever
from ...scenario import Provenance, Scenario
from ...solution import Plan, Solution
from ..kind import PackagedKind
from ..variation import MONEY_METRICS, count_swing
from .keys import MenuScenario

ScenarioType = TypeVar("ScenarioType", bound=MenuScenario)


class MenuKind(PackagedKind[ScenarioType]):
    """A kind whose plan is a menu of prices, from which nothing runs out."""

    metrics = ("profit", "revenue", "sales", "no_purchase")
    headlines = ("profit", "revenue", "no_purchase")

    def swing(self, scenario: ScenarioType, solution: Solution, metric: str) -> float:
        """What the usual swing in the number of customers can buy."""
        if concerns_nothing_on_sale(solution, metric):
            return 0.0
        customers = count_swing(scenario.customers.arrivals)
        if metric not in MONEY_METRICS:
            return customers
        return customers * float(max(solution.plan["price"].values(), default=0.0))

    def alternatives(self, scenario: ScenarioType) -> Mapping[str, Alternative]:
        """All but `shortest-path`, which is a slower way to another policy's plan."""
        return self.alternatives_but(scenario, "shortest-path")


def concerns_nothing_on_sale(solution: Solution, metric: str) -> bool:
    """Whether the metric is the sales of something that the plan leaves out, and so is always 0."""
    family, _, name = metric.partition(".")
    return family == "sales" and name not in solution.plan["price"]


def price_levers(plan: Plan, names: Sequence[str]) -> list[Lever]:
    """Let `tune` move each of these prices by a fiftieth at a time."""
    price = plan["price"]
    return [Lever(("plan", "price", name), price[name] / 50) for name in names if price[name] > 0]


@contextmanager
def refusing_too_large(scenario: Scenario) -> Iterator[None]:
    """Report a search that is too large as bad input."""
    try:
        yield
    except TooLargeError as error:
        place = f"{Provenance.of(scenario).source}, products"
        raise ScenarioError(f"{place}: {error}. Use fewer, or another policy.") from None
