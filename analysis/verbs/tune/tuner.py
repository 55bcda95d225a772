"""Moving a kind's levers: first a policy's parameters, then the numbers of its plan."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ....scenarios.editing import plain_copy, put, value_at
from ....scenarios.errors import KeyPath
from ....scenarios.kind import Lever
from ....scenarios.variants import Variants, is_number
from ...planning import Planned, Policy
from ...progress import tracking
from ...replanning import NoPlan, Planner, attempt, revise
from .incumbent import Goal, IncumbentPlan
from .search import PatternSearch, Position

Values = Mapping[KeyPath, float]


class LeverChange(NamedTuple):
    """A lever's value before and after tuning."""

    key: str
    before: float
    after: float


@dataclass
class Tuning:
    """What a search set out to do, and what it did. It is plain data, for the result to keep."""

    goal: Goal
    measure: str
    most_trials: int
    trials: int = 0
    is_cut_short: bool = False
    moves: list[LeverChange] = field(default_factory=list)
    changes: dict[str, float] = field(default_factory=dict)
    """The scenario's keys that moved, which the plan does not hold."""


class Tuner:
    """Improves on the incumbent, which is then the tuned plan, and records that in `tuning`."""

    def __init__(self, policy: Policy, incumbent: IncumbentPlan, tuning: Tuning) -> None:
        self._planner = Planner(policy, incumbent.settings)
        self._incumbent = incumbent
        self._tuning = tuning
        self._metric = tuning.goal.metric

    def run(self) -> None:
        """Search. A parameter comes first, as each of its values makes a new plan."""
        tuning = self._tuning
        self._tune_parameters()
        tuning.changes = {key: after for key, before, after in tuning.moves if after != before}
        self._tune_plan()
        if not self._incumbent.confirm():
            tuning.moves = [move._replace(after=move.before) for move in tuning.moves]
            tuning.changes = {}

    def _tune_parameters(self) -> None:
        start = self._incumbent.planned
        variants = Variants(start.job.scenario)

        def replan(values: Values) -> Planned | NoPlan:
            return attempt(lambda: self._planner.plan(variants.make_at(values)))

        levers = [lever for lever in levers_of(start, self._metric) if lever.path[0] != "plan"]
        self._search({lever: variants.at(lever.path) for lever in levers}, replan)

    def _tune_plan(self) -> None:
        start = self._incumbent.planned
        document = {"plan": plain_copy(start.solution.plan)}

        def edit(values: Values) -> Planned | NoPlan:
            edited = plain_copy(document)
            for path, value in values.items():
                put(edited, path, value)
            return revise(start, edited["plan"], self._incumbent.settings)

        levers = [lever for lever in levers_of(start, self._metric) if lever.path[0] == "plan"]
        self._search({lever: value_at(document, lever.path) for lever in levers}, edit)

    def _search(
        self, found: Mapping[Lever, float | None], make: Callable[[Values], Planned | NoPlan]
    ) -> None:
        tuning, levers = self._tuning, [lever for lever in found if lever.step > 0]
        start = tuple(_start(lever, found[lever]) for lever in levers)
        with tracking("Tuning") as advance:

            def improves(position: Position) -> bool:
                advance(1)
                planned = make({x.path: value for x, value in zip(levers, position, strict=True)})
                return isinstance(planned, Planned) and self._incumbent.challenge(planned)

            search = PatternSearch(levers, start, improves, tuning.most_trials - tuning.trials)
            end = search.run()
        tuning.trials += search.trials
        tuning.is_cut_short |= search.is_cut_short
        tuning.moves += map(LeverChange, (".".join(lever.path) for lever in levers), start, end)


def levers_of(planned: Planned, metric: str) -> Sequence[Lever]:
    """What the kind lets a search move for the sake of a metric."""
    job = planned.job
    return job.kind.levers(job.scenario, job.plan, job.policy, metric)


def _start(lever: Lever, value: float | None) -> float:
    return value if value is not None and is_number(value) else max(lever.low, 0)
