"""What a kind gives the engine, so that every verb works on it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic

from .display import Picture, Table, tabulate_plan
from .errors import ScenarioError
from .scenario import ScenarioType
from .solution import Plan, Solution

if TYPE_CHECKING:
    from ..sim.arrays import Floats
    from ..sim.block import Block
    from ..sim.market import Market

STOCK_METRICS = ("profit", "revenue", "sales", "leftover", "lost_sales")
"""What every kind measures whose sellers hold stock."""


@dataclass(frozen=True)
class Alternative:
    """One side of a comparison: a policy, perhaps in a variant of the scenario."""

    policy: Any = "optimal"
    changes: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Deviation:
    """A change of plan that the model says cannot raise a metric, as in an equilibrium."""

    label: str
    metric: str
    plan: Plan


@dataclass(frozen=True)
class Lever:
    """A number that `tune` may move: a place in the plan, or a scenario key of the policy's."""

    path: tuple[str, ...]
    """From the scenario's top, such as ("plan", "stock", "Decaf") or ("planning", "due_buffer")."""
    step: float
    """A change that is small, yet worth trying."""
    low: float = 0.0
    high: float = float("inf")
    whole: bool = False
    endings: tuple[float, ...] = ()
    """If there are any, the value must end in one of these fractions, as `Endings` numbers them."""
    tied: tuple[tuple[str, ...], ...] = ()
    """Further places that must take the same value."""


@dataclass(frozen=True)
class RangeChange:
    """A plan with one product more or less on sale, which `tune` may try."""

    product: str
    """The name in which the paths of its levers end."""
    label: str
    """The product, with its seller where there are several."""
    is_added: bool
    plan: Plan
    """What it leaves out, such as the new product's stock, is planned as for `given`."""


class Kind(ABC, Generic[ScenarioType]):
    """One model: its keys, its policies and its cast of agents.

    Import agents and pictures within the methods that use them, so that `solve` starts quickly.
    """

    name: str
    question: str
    """What it decides, in a line."""
    keys: type[ScenarioType]
    policies: Mapping[str, Callable[[ScenarioType], Solution]]
    """By name, `optimal` and `given` among them. `given` runs only if there is a `[plan]`."""
    learned_policies: Collection[str] = ()
    """Those that find their plan by trial in the world. The others are not shown `[world]`."""
    metrics: Collection[str] = ()
    """What its market can measure, with `sales` for any `sales.NAME`. Empty if it does not say."""
    most_rows = 2048
    """The most replications that are worth playing side by side, in one block."""
    objective = "profit"
    optimality = "No plan does better."
    """What the status `optimal` means."""
    baseline: str | None = None
    """The alternative from which `compare` measures differences, if not from the best."""
    less_is_better: frozenset[str] = frozenset({"cost", "leftover", "lost_sales", "no_purchase"})
    """Metrics, or families such as `leftover` for `leftover.NAME`. So is any `..._cost`."""

    @abstractmethod
    def cast(
        self, block: "Block", scenario: ScenarioType, plan: Plan, policy: str, belief: ScenarioType
    ) -> "Market":
        """A market whose agents act out the plan. It is never shown a prediction.

        Customers, suppliers and roads are built from `scenario`, the world. Policies are built from
        `belief`, the scenario that was planned for, without its `[world]`. A kind whose agents
        only follow the plan may leave that argument out.
        """

    @abstractmethod
    def is_exact(
        self, scenario: ScenarioType, solution: Solution, policy: str, metric: str
    ) -> bool:
        """Whether the metric's prediction is its true mean in the simulated world."""

    @abstractmethod
    def swing(self, scenario: ScenarioType, solution: Solution, metric: str) -> float:
        """About how far a rare event would move the metric in one replication.

        It is 0 if nothing random touches the metric. Otherwise `validate` uses it to allow for
        events that the sample did not happen to hold, so the order of magnitude is enough.
        """

    @abstractmethod
    def seconds_per_replication(self, scenario: ScenarioType, policy: str) -> float:
        """A rough cost on the fast engine, which sizes blocks and the default sample."""

    def block_rows(self, scenario: ScenarioType, seconds: float) -> int:
        """How many replications of so many seconds to play side by side, at most."""
        # Each period costs a block the same overhead, however few its rows.
        return min(int(max(0.2, getattr(scenario, "periods", 1) / 20) / seconds), self.most_rows)

    def alternatives(self, scenario: ScenarioType) -> Mapping[str, Alternative]:
        """What `compare` and `run` set side by side unless told otherwise, by label."""
        has_plan = getattr(scenario, "plan", None) is not None
        return {name: Alternative(name) for name in self.policies if name != "given" or has_plan}

    def firms(self, scenario: ScenarioType) -> Sequence[str]:
        """The firms whose own objectives, such as `profit.FIRM`, add up to the kind's."""
        headlines = (name.partition(".") for name in self.headline_metrics(scenario))
        return [owner for family, _, owner in headlines if family == self.objective and owner]

    def own_alternatives(self, scenario: ScenarioType, firm: str) -> Mapping[str, Alternative]:
        """What one of the `firms` can try alone, by label. Its advice comes from these."""
        return {}

    def headline_metrics(self, scenario: ScenarioType) -> Sequence[str]:
        """The few metrics that a comparison shows, the objective first."""
        return (self.objective,)

    def deviations(
        self, scenario: ScenarioType, solution: Solution, policy: str
    ) -> Sequence[Deviation]:
        """Changes of plan that `validate` should try, to see that none of them gains."""
        return ()

    def shocks(self, scenario: ScenarioType) -> Mapping[str, tuple[float, float]]:
        """The keys that `stress` varies unless told otherwise, each with a low and a high value.

        For a column of a table, such as `products.cost`, the two are factors on every row.
        So they are for keys that are joined to move as one: `products.cost+discounts.cost`.
        """
        return {}

    def can_act_out(self, scenario: ScenarioType, belief: ScenarioType) -> bool:
        """Whether agents can follow a `[plan]` that was made for `belief`, and is infeasible here.

        If its only fault shows in the metrics, as lateness does, `stress` simulates it.
        """
        return False

    def levers(
        self, scenario: ScenarioType, plan: Plan, policy: str, metric: str
    ) -> Sequence[Lever]:
        """What `tune` may move to improve the metric.

        Prices that the scenario fixes are not among them, nor, if the metric is one firm's, is
        anything that another firm decides.
        """
        return ()

    def range_changes(
        self, scenario: ScenarioType, plan: Plan, metric: str
    ) -> Sequence[RangeChange]:
        """The few products that `tune` should try to add or drop for the sake of the metric."""
        return ()

    def plan_tables(self, scenario: ScenarioType, solution: Solution) -> Sequence[Table]:
        """The plan as it is printed, and written to CSV files."""
        return [*tabulate_plan(solution.plan), *tabulate_plan(solution.details, "Details")]

    def describe(self, scenario: ScenarioType, solution: Solution) -> str:
        """The plan in a few words that complete "The plan is to ..."."""
        return "do as the table says"

    def pictures(
        self,
        scenario: ScenarioType,
        solution: Solution,
        policy: str,
        metrics: Mapping[str, "Floats"],
        seed: int,
    ) -> Sequence[Picture]:
        """The kind's own charts. `metrics` has each replication's values, and none for `solve`."""
        return ()

    def plugins(self, scenario: ScenarioType) -> Sequence[type]:
        """The user's classes that the scenario names, loaded, so that their code can be sent."""
        return ()

    def generate(self, settings: Mapping[str, Any], seed: int) -> Mapping[str, Any]:
        """A synthetic scenario. Check `settings` with `loading.check_keys`."""
        raise ScenarioError(
            f"{self.name} has no generator. Start from `retailsim new {self.name}`."
        )

    def export(self, scenario: ScenarioType, path: Path) -> None:
        """Write the mixed-integer model as an LP or MPS file."""
        raise ScenarioError(f"{self.name} has no mixed-integer model. Leave out the export.")
