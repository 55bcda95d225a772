"""Moving a kind's levers, within one allowance of trials."""

from collections.abc import Callable, Mapping, Sequence

from ....scenarios.editing import plain_copy, put, value_at
from ....scenarios.errors import KeyPath
from ....scenarios.kind import Lever
from ....scenarios.solution import Plan
from ....scenarios.variants import Variants, is_number
from ...planning import Planned
from ...replanning import NoPlan, Planner, attempt, revise
from ...running.settings import Settings
from .groups import MOST_ALONE
from .incumbent import BestTrial
from .search import PatternSearch, Position

Values = Mapping[KeyPath, float]


class LeverSearch:
    """Tunes incumbents. It tries no plan that breaks a rule to which the first plan keeps."""

    def __init__(
        self,
        first: Planned,
        metric: str,
        settings: Settings,
        most: int,
        tick: Callable[[int], None],
    ) -> None:
        """`tick` is told of each trial, of which there may be `most` in all."""
        self.trials_left = most
        self._metric, self._settings, self._tick = metric, settings, tick
        self._broken = _broken_rules(first)

    def tune_parameters(self, incumbent: BestTrial, planner: Planner) -> dict[Lever, float]:
        """Move keys of the scenario, with a new plan for each value. Return the best values."""
        variants = Variants(incumbent.planned.job.scenario)

        def replan(values: Values) -> Planned | NoPlan:
            return attempt(lambda: planner.plan(variants.make_at(values)))

        start = parameter_values(incumbent.planned, self._metric)
        end = self._search(incumbent, start, replan, self.trials_left).position
        return dict(zip(start, end, strict=True))

    def tune_plan(self, incumbent: BestTrial, most: int, product: str | None = None) -> bool:
        """Move the plan's numbers, a `product`'s first. Return whether moves were left to try."""
        first = incumbent.planned

        def edit(values: Values) -> Planned | NoPlan:
            edited = {"plan": plain_copy(first.solution.plan)}
            for path, value in values.items():
                put(edited, path, value)
            return revise(first, edited["plan"], self._settings)

        start = plan_values(first, self._metric)
        if product is not None:
            own = {lever: value for lever, value in start.items() if lever.path[-1] == product}
            start = own if len(start) > MOST_ALONE else own | start
        return self._search(incumbent, start, edit, most).is_cut_short

    def try_plan(self, planned: Planned, plan: Plan) -> Planned | None:
        """Spend a trial on another plan, unless none is left or the plan is not allowed."""
        other = self.trials_left and self._allowed(revise(planned, plan, self._settings))
        if not other:
            return None
        self._spend()
        return other

    def _search(
        self,
        incumbent: BestTrial,
        start: Mapping[Lever, float],
        make: Callable[[Values], Planned | NoPlan],
        most: int,
    ) -> PatternSearch:
        def improves(position: Position) -> bool:
            self._spend()
            pairs = zip(start, position, strict=True)
            values: Values = {path: x for lever, x in pairs for path in (lever.path, *lever.tied)}
            planned = self._allowed(make(values))
            return planned is not None and incumbent.challenge(planned)

        most = min(most, self.trials_left)
        search = PatternSearch(list(start), tuple(start.values()), improves, most)
        search.run()
        return search

    def _spend(self) -> None:
        self.trials_left -= 1
        self._tick(1)

    def _allowed(self, planned: Planned | NoPlan) -> Planned | None:
        if isinstance(planned, Planned) and _broken_rules(planned) <= self._broken:
            return planned
        return None


def levers_of(planned: Planned, metric: str) -> Sequence[Lever]:
    """What the kind lets a search move for the sake of a metric."""
    job = planned.job
    return [x for x in job.kind.levers(job.scenario, job.plan, job.policy, metric) if x.step > 0]


def parameter_values(planned: Planned, metric: str) -> dict[Lever, float]:
    """The levers that are keys of the scenario, with their values."""
    variants = Variants(planned.job.scenario)
    levers = (lever for lever in levers_of(planned, metric) if lever.path[0] != "plan")
    return {lever: _number(lever, variants.at(lever.path)) for lever in levers}


def plan_values(planned: Planned, metric: str) -> dict[Lever, float]:
    """The levers that are places in the plan, with their values."""
    document = {"plan": plain_copy(planned.solution.plan)}
    levers = (lever for lever in levers_of(planned, metric) if lever.path[0] == "plan")
    return {lever: _number(lever, value_at(document, lever.path)) for lever in levers}


def _number(lever: Lever, value: float | None) -> float:
    return value if value is not None and is_number(value) else max(lever.low, 0)


def _broken_rules(planned: Planned) -> set[str]:
    return set(planned.solution.details.get("broken_rules", ()))
