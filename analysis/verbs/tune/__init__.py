"""The verb `tune`."""

from typing import Unpack

from ....scenarios.errors import ScenarioError, shown, suggest
from ....scenarios.loading import ScenarioSource, load
from ....scenarios.registry import kind_named
from ...options import whole_option
from ...planning import Planned, Policy, make_plan
from ...results.resumable import resumable
from ...running.replicate import replicate
from ...running.sampling import replications_each, require_measured
from ...running.settings import Options, Settings
from ...statistics.metrics import chosen_metric, direction
from ...statistics.risk import MEASURES
from .incumbent import BestTrial, Goal
from .levers import levers_of
from .result import TuneResult
from .tuner import Tuning, improve

_FULL_RUNS_PER_LEVER = 6
_SEARCH_SECONDS = 60
_FEWEST_REPLICATIONS = 20
_FEWEST_TRIALS, _MOST_TRIALS = 20, 500


@resumable
def tune(
    scenario: ScenarioSource,
    policy: Policy = "optimal",
    *,
    metric: str | None = None,
    measure: str = "mean",
    trials: int | None = None,
    **options: Unpack[Options],
) -> TuneResult:
    """Search for the plan that does best in the simulated world, starting from a policy's.

    Args:
        scenario: Anything that `load` accepts.
        policy: Where to start: a policy by name, a plan or its file, or your own object.
        metric: What to improve; by default, the kind's objective.
        measure: Which statistic of it: `mean`, `tail_mean` (CVaR, the mean of the worst 5%),
            `tail_quantile` (value at risk, the edge of the worst 5%) or `loss_probability`.
        trials: The most plans to try: by default 500, or fewer where that would take minutes.
        **options: `replications`, `seed`, `workers`, `engine` and the others of `Options`.
    """
    loaded, settings = load(scenario), Settings.of(options)
    kind = kind_named(loaded.kind)
    metric = chosen_metric(kind, metric)
    goal = _goal(metric, direction(kind, metric), measure)
    trials = None if trials is None else whole_option("trials", trials, 1, 1_000_000)
    start = make_plan(loaded, policy, settings)
    tuning = Tuning(goal, measure, trials or _affordable_trials(start))
    if not start.solution.has_plan:
        return TuneResult(start, start, settings, {}, {}, tuning)
    require_measured(metric, [start.job], settings)

    runs = min(_FULL_RUNS_PER_LEVER * len(levers_of(start, metric)), tuning.most_trials) + 1
    incumbent = BestTrial(start, goal, settings, replications_each(settings, [start.job], runs))
    improve(policy, incumbent, tuning)

    tuned, fresh = incumbent.planned, range(settings.replications_for(start.job))
    before = replicate(start.job, settings, fresh)
    after = before if tuned is start else replicate(tuned.job, settings, fresh)
    return TuneResult(start, tuned, settings, before, after, tuning)


def _affordable_trials(start: Planned) -> int:
    """By the kind's own estimate on the fast engine, so that any machine makes the same search."""
    seconds = _FEWEST_REPLICATIONS * Settings().seconds_per_replication(start.job)
    return min(max(int(_SEARCH_SECONDS / seconds), _FEWEST_TRIALS), _MOST_TRIALS)


def _goal(metric: str, sign: int, measure: str) -> Goal:
    if not isinstance(measure, str) or measure not in MEASURES:
        raise ScenarioError(f"There is no measure {shown(measure)}. {suggest(measure, MEASURES)}")
    if MEASURES[measure].is_chance and sign < 0:
        remedy = "Use the measure 'tail_mean' or 'tail_quantile'."
        raise ScenarioError(f"Less {metric} is better, so it has no chance of a loss. {remedy}")
    return Goal(metric, sign, MEASURES[measure])
