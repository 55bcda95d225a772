"""Moving a kind's levers: first a policy's parameters, then the numbers of its plan."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from ...scenarios.editing import plain_copy, put, value_at
from ...scenarios.errors import KeyPath, ScenarioError
from ...scenarios.kind import Lever
from ...scenarios.variants import Variants, is_number
from ..holding import Setback, revise
from ..planning import Planned, Policy
from ..progress import tracking
from ..worlds.planner import Planner
from .race import Race
from .search import PatternSearch, Position

Values = Mapping[KeyPath, float]


class Move(NamedTuple):
    """What became of a lever."""

    key: str
    before: float
    after: float


class Tuner:
    """Improves on the leader of a race, which is then the tuned plan."""

    def __init__(self, policy: Policy, metric: str, race: Race, most_trials: int) -> None:
        self.moves: list[Move] = []
        self.changes: dict[str, float] = {}
        """The scenario's keys that moved, which the plan does not hold."""
        self.trials = 0
        self.is_cut_short = False
        self._policy = policy
        self._metric = metric
        self._race = race
        self._most_trials = most_trials

    def run(self) -> None:
        """Search. A parameter comes first, as each of its values makes a new plan."""
        self._tune_parameters()
        self.changes = {key: after for key, before, after in self.moves if after != before}
        self._tune_plan()
        if not self._race.confirm():
            self.moves = [move._replace(after=move.before) for move in self.moves]
            self.changes = {}

    def _tune_parameters(self) -> None:
        start = self._race.leader
        variants = Variants(start.job.scenario)
        planner = Planner(self._policy, start.job.customer_rule)

        def replan(values: Values) -> Planned | Setback:
            try:
                return planner.plan(variants.make_at(values))
            except ScenarioError as error:
                return Setback("invalid", str(error))

        levers = [lever for lever in levers_of(start, self._metric) if lever.path[0] != "plan"]
        self._search({lever: variants.at(lever.path) for lever in levers}, replan)

    def _tune_plan(self) -> None:
        start = self._race.leader
        document = {"plan": plain_copy(start.solution.plan)}

        def edit(values: Values) -> Planned | Setback:
            edited = plain_copy(document)
            for path, value in values.items():
                put(edited, path, value)
            return revise(start, edited["plan"])

        levers = [lever for lever in levers_of(start, self._metric) if lever.path[0] == "plan"]
        self._search({lever: value_at(document, lever.path) for lever in levers}, edit)

    def _search(
        self, found: Mapping[Lever, float | None], make: Callable[[Values], Planned | Setback]
    ) -> None:
        levers = [lever for lever in found if lever.step > 0]
        start = tuple(_start(lever, found[lever]) for lever in levers)
        with tracking("Tuning") as advance:

            def improves(position: Position) -> bool:
                advance(1)
                planned = make({x.path: value for x, value in zip(levers, position, strict=True)})
                return isinstance(planned, Planned) and self._race.challenge(planned)

            search = PatternSearch(levers, start, improves, self._most_trials - self.trials)
            end = search.run()
        self.trials += search.trials
        self.is_cut_short |= search.is_cut_short
        self.moves += map(Move, (".".join(lever.path) for lever in levers), start, end)


def levers_of(planned: Planned, metric: str) -> Sequence[Lever]:
    """What the kind lets a search move for the sake of a metric."""
    job = planned.job
    return job.kind.levers(job.scenario, job.plan, job.policy, metric)


def _start(lever: Lever, value: float | None) -> float:
    return value if value is not None and is_number(value) else max(lever.low, 0)
