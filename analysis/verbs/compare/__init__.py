"""The verb `compare`."""

from collections.abc import Mapping
from typing import Unpack

from ....scenarios.errors import ScenarioError, shown, suggest
from ....scenarios.loading import ScenarioSource, load
from ....scenarios.registry import kind_named
from ....scenarios.scenario import Scenario
from ....sim.arrays import Floats
from ...options import Tolerance, number_option
from ...planning import Planned
from ...results.resumable import resumable
from ...running.sampling import Sample, most_replications, require_measured, require_room
from ...running.settings import Options, Settings
from ...statistics.estimates import FIRST_SAMPLE
from ...statistics.metrics import chosen_metric, direction, values_of
from .advice import advise
from .candidates import Candidates, Policies, VariantSources, plan_alternatives, plan_candidates
from .ranking import Ranking, RankingCriteria
from .result import CompareResult
from .selection import Selection, select


@resumable
def compare(
    scenario: ScenarioSource,
    policies: Policies | None = None,
    *,
    variants: VariantSources | None = None,
    metric: str | None = None,
    against: str | None = None,
    indifference: float | str | None = None,
    confidence: float = 0.95,
    **options: Unpack[Options],
) -> CompareResult:
    """Find which policy is best, by how much, and how sure that is.

    Args:
        scenario: Anything that `load` accepts.
        policies: Names, plans, plans' files or your own objects, in a list or in a dict by label.
            By default those of the kind, or with `variants` just `optimal`.
        variants: Changes by dotted key, or whole scenarios, in a list or in a dict by label. Each
            policy plans for each of them, and for the scenario as written.
        metric: What to rank them by; by default, the kind's objective.
        against: The label from which differences are measured; by default the kind's
            baseline, such as today's market, and otherwise the best.
        indifference: Sample until the best is known, taking a lead of less than this as a tie: an
            amount, or a share such as "1%". `replications` is then the most that may be played.
        confidence: The chance that all intervals of a metric hold, and that a selection is right.
        **options: `replications`, `seed`, `workers`, `engine` and the others of `Options`.
    """
    loaded, settings = load(scenario), Settings.of(options)
    criteria = RankingCriteria(
        chosen_metric(kind_named(loaded.kind), metric),
        number_option("confidence", confidence, 0.5, 1),
        None if indifference is None else Tolerance.of("indifference", indifference),
        against,
    )
    if policies is None and variants is None:
        candidates = plan_alternatives(loaded, settings)
    else:
        candidates = plan_candidates(loaded, policies, variants, settings)
    return compare_plans(loaded, candidates, settings, criteria)


def compare_plans(
    scenario: Scenario,
    candidates: Candidates,
    settings: Settings,
    criteria: RankingCriteria | None = None,
) -> CompareResult:
    """Compare plans that are already made."""
    kind = kind_named(scenario.kind)
    criteria = criteria or RankingCriteria(kind.objective)
    plans = candidates.plans
    if plans and criteria.against not in (None, *plans):
        remedy = suggest(criteria.against, plans)
        raise ScenarioError(f"against = {shown(criteria.against)}: it has no plan here. {remedy}")
    jobs = [each.job for each in plans.values()]
    require_measured(criteria.metric, jobs, settings)
    headlines = (name for job in jobs for name in kind.headline_metrics(job.scenario))
    metrics = list(dict.fromkeys([criteria.metric, *headlines]))
    samples = {label: Sample(each.job, settings, keep=metrics) for label, each in plans.items()}
    selection = None
    if criteria.indifference is not None and len(plans) > 1:
        selection = _select(plans, samples, criteria, most_replications(settings, jobs))
    else:
        require_room(settings, jobs, kept=len(jobs) * len(metrics))
        for sample in samples.values():
            sample.grow(settings.replications_for(*jobs))
    outcomes = {label: sample.outcomes for label, sample in samples.items()}
    ranking = Ranking(kind, criteria, outcomes, selection)
    advice = advise(scenario, candidates, samples, criteria, settings)
    return CompareResult(scenario, candidates, ranking, advice, metrics, settings.seed)


def _select(
    plans: Mapping[str, Planned],
    samples: Mapping[str, Sample],
    criteria: RankingCriteria,
    most: int,
) -> Selection:
    assert criteria.indifference is not None
    metric, kind = criteria.metric, next(iter(plans.values())).job.kind

    def scores(label: str, count: int) -> Floats:
        return direction(kind, metric) * values_of(metric, samples[label].grow(count))

    first = min(FIRST_SAMPLE, most)
    labels = [each for each in plans if criteria.can_rank(samples[each].grow(first))]
    leading = max(float(scores(label, first).mean()) for label in labels)
    return select(
        labels,
        scores,
        indifference=criteria.indifference.around(leading),
        error_rate=1 - criteria.confidence,
        most=most,
        swing=max(kind.swing(plans[x].job.scenario, plans[x].solution, metric) for x in labels),
    )
