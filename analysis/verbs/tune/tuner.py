"""The order of a search: a policy's parameters, the numbers of its plan, and its range."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ....scenarios.kind import Lever
from ...planning import Policy
from ...progress import tracking
from ...replanning import Planner
from .incumbent import BestTrial, Goal
from .levers import LeverSearch, parameter_values, plan_values
from .ranges import RangeSearch


class LeverChange(NamedTuple):
    """A lever's value before and after tuning; None where its product is not in the range."""

    key: str
    before: float | None
    after: float | None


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
    added: list[str] = field(default_factory=list)
    dropped: list[str] = field(default_factory=list)


def improve(policy: Policy, incumbent: BestTrial, tuning: Tuning) -> None:
    """Improve on the incumbent, which is then the tuned plan, and record that in `tuning`."""
    first, metric, settings = incumbent.planned, tuning.goal.metric, incumbent.settings
    keys, plan = parameter_values(first, metric), plan_values(first, metric)
    with tracking("Tuning") as advance:
        levers = LeverSearch(first, metric, settings, tuning.most_trials, advance)
        # A parameter comes first, as each of its values makes a new plan.
        tuned_keys = levers.tune_parameters(incumbent, Planner(policy, settings))
        ranges = RangeSearch(incumbent, levers, metric)
        _tune_plan_and_range(incumbent, levers, ranges, tuning)
    tuning.trials = tuning.most_trials - levers.trials_left
    if not incumbent.confirm():
        tuned_keys, tuning.added, tuning.dropped = keys, [], []
    tuning.changes = {_key(lever): x for lever, x in tuned_keys.items() if x != keys[lever]}
    tuning.moves = _moves(keys | plan, tuned_keys | plan_values(incumbent.planned, metric))


def _tune_plan_and_range(
    incumbent: BestTrial, levers: LeverSearch, ranges: RangeSearch, tuning: Tuning
) -> None:
    """Where the range can change, half of the trials are kept for it."""
    if ranges.changes_of(incumbent.planned):
        is_unfinished = levers.tune_plan(incumbent, -(-levers.trials_left // 2))
        before = incumbent.planned
        for change in ranges.run():
            (tuning.added if change.is_added else tuning.dropped).append(change.label)
        if incumbent.planned is before and not is_unfinished:
            tuning.is_cut_short = not levers.trials_left
            return
    is_unfinished = levers.tune_plan(incumbent, levers.trials_left)
    tuning.is_cut_short = is_unfinished or not levers.trials_left


def _moves(before: Mapping[Lever, float], after: Mapping[Lever, float]) -> list[LeverChange]:
    old, new = ({_key(lever): value for lever, value in each.items()} for each in (before, after))
    return [LeverChange(key, old.get(key), new.get(key)) for key in old | new]


def _key(lever: Lever) -> str:
    return ".".join(lever.path)
